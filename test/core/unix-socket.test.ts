import { once } from 'node:events';
import { closeSync, mkdtempSync, readdirSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { connectUnixSocket } from '../../core/unix-socket.js';

const folder = mkdtempSync(join(tmpdir(), 'mullion-socket-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function listen(name, backlog) {
  const server = createServer().listen({ path: join(folder, name), backlog });
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return server;
}

test('gives a connected descriptor', async () => {
  const server = await listen('open');
  const { fd } = connectUnixSocket(server.address());
  writeSync(fd, 'hello');
  closeSync(fd);
  const [peer] = await once(server, 'connection');
  expect(String(await once(peer, 'data'))).toBe('hello');
});

test('does not wait for a server that has stopped accepting', async () => {
  const server = await listen('full', 1);
  const attempts = Array.from({ length: 4 }, () => connectUnixSocket(server.address()));
  for (const attempt of attempts) if ('fd' in attempt) closeSync(attempt.fd);
  expect(attempts.at(-1)).toEqual({ failure: 'the server has stopped accepting connections' });
});

test('says why it failed, and keeps no descriptor', () => {
  writeFileSync(join(folder, 'plain'), '');
  const before = readdirSync('/proc/self/fd').length;
  expect(['absent', 'plain', 'x'.repeat(108)].map((name) => connectUnixSocket(join(folder, name)).failure)).toEqual([
    'there is no such socket',
    'nothing is listening there',
    "a socket's path holds 107 bytes at most",
  ]);
  expect(readdirSync('/proc/self/fd')).toHaveLength(before);
});
