import { closeSync, fstatSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { MullionError } from '../../core/errors.js';
import { lastErrorName } from '../../native/ffi.js';
import {
  AF_UNIX,
  F_GETFD,
  F_SETFD,
  FD_CLOEXEC,
  libc,
  SOCK_CLOEXEC,
  SOCK_NONBLOCK,
  SOCK_STREAM,
} from '../../native/libc.js';

// The room in sockaddr_un, less the final NUL.
const MAX_PATH_BYTES = 107;

const CONNECT_FAILURES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such socket',
  ECONNREFUSED: 'nothing is listening there',
  EACCES: 'this user may not use it',
  EAGAIN: 'the compositor has stopped accepting connections',
};

export interface CompositorSocket {
  /** Names the socket in messages. */
  readonly address: string;
  /** Gives a connected descriptor, without blocking. */
  open(): number;
}

/** Follows libwayland's rules, which it applies only to the process's own environment. */
export function findSocket(env: NodeJS.ProcessEnv): CompositorSocket {
  const { WAYLAND_SOCKET: inherited, WAYLAND_DISPLAY: name, XDG_RUNTIME_DIR: folder } = env;
  if (inherited) {
    const open = (): number => {
      // The descriptor serves one connection, so neither a later one nor a child process may find it.
      delete env.WAYLAND_SOCKET;
      return takeOver(inherited);
    };
    return { address: `WAYLAND_SOCKET=${inherited}`, open };
  }
  if (!name) throw new MullionError('unavailable', 'WAYLAND_DISPLAY is not set.');
  if (!isAbsolute(name) && !folder) {
    throw new MullionError('unavailable', `WAYLAND_DISPLAY is ${name}, but XDG_RUNTIME_DIR, its folder, is not set.`);
  }
  const path = isAbsolute(name) ? name : join(folder ?? '', name);
  return { address: path, open: () => connectTo(path) };
}

function takeOver(variable: string): number {
  const fd = Number(variable);
  if (!/^\d{1,9}$/.test(variable) || libc().fcntl(fd, F_GETFD, 0) < 0 || !fstatSync(fd).isSocket()) {
    throw new MullionError('unavailable', `WAYLAND_SOCKET is ${variable}, which is not an open socket. Unset it.`);
  }
  libc().fcntl(fd, F_SETFD, FD_CLOEXEC);
  return fd;
}

function connectTo(path: string): number {
  const refused = (why: string): MullionError =>
    new MullionError('unavailable', `Cannot connect to ${path}: ${why}. Check WAYLAND_DISPLAY.`);
  if (Buffer.byteLength(path) > MAX_PATH_BYTES) throw refused(`a socket's path holds ${MAX_PATH_BYTES} bytes at most`);
  const address = Buffer.concat([new Uint8Array(Uint16Array.of(AF_UNIX).buffer), Buffer.from(`${path}\0`)]);
  const fd = libc().socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (fd >= 0 && libc().connect(fd, address, address.length) === 0) return fd;
  const failure = lastErrorName();
  if (fd >= 0) closeSync(fd);
  throw refused(CONNECT_FAILURES[failure] ?? failure);
}
