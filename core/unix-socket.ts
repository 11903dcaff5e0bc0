import { lastErrorName } from '../native/ffi.js';
import { AF_UNIX, closeDescriptor, libc, SOCK_CLOEXEC, SOCK_NONBLOCK, SOCK_STREAM } from '../native/libc.js';

// The room in sockaddr_un, less one NUL.
const MAX_PATH_BYTES = 107;

const FAILURES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such socket',
  ECONNREFUSED: 'nothing is listening there',
  EACCES: 'this user may not use it',
  EAGAIN: 'the server has stopped accepting connections',
};

/** Gives a connected, non-blocking descriptor at once, or the reason why not. An abstract name starts with NUL. */
export function connectUnixSocket(path: string): { fd: number } | { failure: string } {
  const name = Buffer.from(path.startsWith('\0') ? path : `${path}\0`);
  if (name.length > MAX_PATH_BYTES + 1) return { failure: `a socket's path holds ${MAX_PATH_BYTES} bytes at most` };
  const address = Buffer.concat([new Uint8Array(Uint16Array.of(AF_UNIX).buffer), name]);
  const fd = libc().socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (fd >= 0 && libc().connect(fd, address, address.length) === 0) return { fd };
  const error = lastErrorName();
  if (fd >= 0) closeDescriptor(fd);
  return { failure: FAILURES[error] ?? error };
}
