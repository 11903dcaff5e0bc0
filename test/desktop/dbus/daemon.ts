import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { onTestFinished } from 'vitest';

/** A real dbus-daemon for the current test. `listen` gets a private folder and gives the address to listen on. */
export async function startDaemon(listen = (folder: string) => `unix:path=${folder}/bus`) {
  const folder = mkdtempSync(`${tmpdir()}/mullion-bus-`);
  const child = spawn('dbus-daemon', ['--session', '--nofork', '--print-address', `--address=${listen(folder)}`]);
  onTestFinished(() => {
    child.kill('SIGKILL');
    rmSync(folder, { recursive: true });
  });
  const [line] = await once(child.stdout, 'data');
  return { address: String(line).trim(), pid: child.pid! };
}
