// A program of its own, one for each desktop. It makes the desktop's folder and prints its path, then reads lines of
// `leader PID` and `file PATH`. Its input ends when the desktop closes or the test process dies, however that happens;
// it then ends those processes and removes the files.
import { mkdtempSync, rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { endFamilies, type Leader, leaderOf, processesOwnedBy } from './families.js';

// A runner that cancels a job signals every process in it, and this one has to be the last to go.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
process.stdout.on('error', () => {});

// Not TMPDIR: socket paths are limited to 107 bytes, and a compositor that runs as nobody has to reach the folder.
const directory = mkdtempSync('/tmp/mullion-desktop-');
const leaders: Leader[] = [];
const files = [directory];
process.stdout.write(`${directory}\n`);

try {
  for await (const line of createInterface({ input: process.stdin })) {
    const [, kind, value = ''] = /^(\w+) (.+)$/.exec(line) ?? [];
    if (kind === 'leader') leaders.push(leaderOf(Number(value)));
    else if (kind === 'file') files.push(value);
  }
} finally {
  await endFamilies(leaders, 'SIGTERM');
  await endFamilies(processesOwnedBy(directory), 'SIGTERM');
  for (const file of files) rmSync(file, { recursive: true, force: true, maxRetries: 5 });
}
