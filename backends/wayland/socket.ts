import { fstatSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { MullionError } from '../../core/errors.js';
import { connectUnixSocket } from '../../core/unix-socket.js';
import { F_GETFD, F_SETFD, FD_CLOEXEC, libc } from '../../native/libc.js';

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
  const result = connectUnixSocket(path);
  if ('fd' in result) return result.fd;
  throw new MullionError('unavailable', `Cannot connect to ${path}: ${result.failure}. Check WAYLAND_DISPLAY.`);
}
