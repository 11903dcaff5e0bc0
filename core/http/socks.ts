/** SOCKS5 (RFC 1928), with a user name and password (RFC 1929). */
import { lookup } from 'node:dns/promises';
import { isIPv4, type Socket } from 'node:net';
import type { Proxy } from './proxy-choice.js';

const VERSION = 5;
const CONNECT = 1;
const Method = { none: 0, password: 2 } as const;
const Address = { ipv4: 1, name: 3, ipv6: 4 } as const;

export async function socksTunnel(socket: Socket, { scheme, login }: Proxy, host: string, port: number): Promise<void> {
  const methods = login ? [Method.none, Method.password] : [Method.none];
  socket.write(Buffer.of(VERSION, methods.length, ...methods));
  const [version, method] = await read(socket, 2);
  if (version !== VERSION) throw new Error('it does not speak SOCKS5');
  if (method === Method.password && login) {
    socket.write(Buffer.of(1, ...counted(login.user), ...counted(login.password)));
    const [, refused] = await read(socket, 2);
    if (refused) throw new Error('it needs a valid login');
  } else if (method !== Method.none) {
    throw new Error('it needs a valid login');
  }

  // Only with "socks5h" does the proxy look the name up.
  const target = scheme === 'socks5h' ? host : await addressOf(host);
  const address = isIPv4(target)
    ? [Address.ipv4, ...target.split('.').map(Number)]
    : [Address.name, ...counted(target)];
  socket.write(Buffer.of(VERSION, CONNECT, 0, ...address, port >> 8, port & 0xff));
  const [, failure, , kind, first = 0] = await read(socket, 5);
  if (failure) throw new Error(`it could not connect (SOCKS reply ${failure})`);
  // What is left of the proxy's own address, and its port.
  const left = kind === Address.ipv4 ? 3 : kind === Address.ipv6 ? 15 : first;
  await read(socket, left + 2);
}

/** Not every proxy has IPv6. */
async function addressOf(host: string): Promise<string> {
  const found = await lookup(host, { all: true });
  return (found.find(({ family }) => family === 4) ?? found[0]!).address;
}

function counted(text: string): number[] {
  const bytes = Buffer.from(text);
  if (bytes.length > 255) throw new Error('SOCKS5 takes names and passwords of up to 255 bytes');
  return [bytes.length, ...bytes];
}

function read(socket: Socket, length: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const attempt = (): void => {
      const bytes = socket.read(length) as Buffer | null;
      if (!bytes && !socket.destroyed) return;
      socket.off('readable', attempt).off('close', attempt);
      if (bytes?.length === length) resolve(bytes);
      else reject(new Error('it hung up'));
    };
    socket.on('readable', attempt).on('close', attempt);
    attempt();
  });
}
