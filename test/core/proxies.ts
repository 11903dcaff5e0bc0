import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { scratch } from '../cli/support.js';

/** Listens on loopback for one test, and gives the port. */
export async function listen(server): Promise<number> {
  const sockets = new Set<{ destroy() }>();
  server.on('connection', (socket) => sockets.add(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

export async function freePort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), 'close');
  return port;
}

async function isListening(port: number) {
  const socket = connect(port, '127.0.0.1');
  const answered = await once(socket, 'connect').catch(() => false);
  socket.destroy();
  return answered !== false;
}

async function start(program: string, debian: string, args: string[], port: number) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  await once(child, 'spawn').catch(() => Promise.reject(new Error(`Install ${debian} for ${program}.`)));
  onTestFinished(() => void child.kill('SIGKILL'));
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text));
  await expect.poll(() => isListening(port)).toBe(true);
  return { address: `127.0.0.1:${port}`, log: () => log };
}

export async function startTinyproxy(settings = '') {
  const port = await freePort();
  const folder = scratch({ 'proxy.conf': `Listen 127.0.0.1\nPort ${port}\nLogLevel Connect\n${settings}\n` });
  return start('tinyproxy', 'tinyproxy-bin', ['-d', '-c', join(folder, 'proxy.conf')], port);
}

export async function startSocks(...args: string[]) {
  const port = await freePort();
  return start('microsocks', 'microsocks', ['-i', '127.0.0.1', '-p', String(port), ...args], port);
}
