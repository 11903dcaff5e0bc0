import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findCookie } from '../../../backends/x11/protocol/authority.js';

/** Has xauth write a file from its own commands. */
function authority(input, ...args) {
  const folder = mkdtempSync(join(tmpdir(), 'mullion-authority-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const XAUTHORITY = join(folder, 'file');
  execFileSync('xauth', ['-n', '-f', XAUTHORITY, ...args], { input, stdio: 'pipe' });
  const cookie = (display, peer) => findCookie({ XAUTHORITY }, display, peer)?.data.toString('hex');
  return { XAUTHORITY, cookie };
}

test('a cookie goes only to its own host and display', () => {
  const entries = [':1 . 01', ':2 . 02', '192.0.2.7:1 . 03', '[2001:db8::7]:1 . 04', ':3 XDM-AUTHORIZATION-1 05'];
  const { cookie } = authority(entries.map((entry) => `add ${entry}\n`).join(''), 'source', '-');
  expect([cookie(1), cookie(2), cookie(2, '::1')]).toEqual(['01', '02', '02']);
  expect([cookie(1, '192.0.2.7'), cookie(1, '2001:db8::7')]).toEqual(['03', '04']);
  expect([cookie(3), cookie(1, '192.0.2.8'), cookie(2, '192.0.2.7')]).toEqual([undefined, undefined, undefined]);
});

test('a wildcard entry, as containers are given, fits any host and display', () => {
  const name = Buffer.from('MIT-MAGIC-COOKIE-1').toString('hex');
  const { cookie } = authority(`ffff 0000 0000 0012 ${name} 0001 aa\n`, 'nmerge', '-');
  expect([cookie(0), cookie(9, '192.0.2.7')]).toEqual(['aa', 'aa']);
});

test('a file that is cut short keeps its whole entries', () => {
  const { XAUTHORITY, cookie } = authority('add :1 . 0101\nadd :2 . 0202\n', 'source', '-');
  truncateSync(XAUTHORITY, statSync(XAUTHORITY).size - 1);
  expect([cookie(1), cookie(2)]).toEqual(['0101', undefined]);
});
