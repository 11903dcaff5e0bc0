// We open the socket, not `xcb_connect`: nothing can interrupt that call, and Node cannot exit while it waits.
import { once } from 'node:events';
import { messageOf, MullionError } from '../../../core/errors.js';
import { connectUnixSocket } from '../../../core/unix-socket.js';
import type { Pointer } from '../../../native/ffi.js';
import { closeDescriptor, F_DUPFD_CLOEXEC, libc, SHUT_RDWR } from '../../../native/libc.js';
import { xcb } from '../../../native/xcb.js';
import type { DisplayAddress } from './address.js';
import { findCookie } from './authority.js';

const FIRST_TCP_PORT = 6000;

export interface Link {
  /** The `xcb_connection_t`, which owns `fd`. */
  readonly handle: Pointer;
  readonly fd: number;
}

export async function shakeHands(address: DisplayAddress, env: NodeJS.ProcessEnv, signal: AbortSignal): Promise<Link> {
  const { xcb_connect_to_fd, xcb_connection_has_error } = xcb();
  const { fd, peer } = address.host ? await openTcp(address, signal) : openLocal(address);
  const cookie = findCookie(env, address.display, peer);
  const auth = cookie ? { ...cookie, namelen: cookie.name.length, datalen: cookie.data.length } : null;
  // libxcb closes `fd` on its own thread when the handshake fails, so only a copy is safe to hang up on.
  const copy = libc().fcntl(fd, F_DUPFD_CLOEXEC, 0);
  const handle = await interruptible(copy, signal, xcb_connect_to_fd(fd, auth)).finally(() => closeDescriptor(copy));
  if (!xcb_connection_has_error(handle)) return { handle, fd };
  const remedy = cookie ? 'The cookie in XAUTHORITY may be out of date' : 'Set XAUTHORITY to a file with its cookie';
  throw new MullionError('unavailable', `The X server at ${address.name} refused the connection. ${remedy}.`);
}

/** Waits for a call that reads `fd` on a pool thread. An abort, or `process.exit`, ends it by hanging up. */
export async function interruptible<T>(fd: number, signal: AbortSignal, call: Promise<T>): Promise<T> {
  const hangUp = (): void => void libc().shutdown(fd, SHUT_RDWR);
  signal.addEventListener('abort', hangUp);
  process.on('exit', hangUp);
  try {
    return await call;
  } finally {
    signal.removeEventListener('abort', hangUp);
    process.off('exit', hangUp);
  }
}

function openLocal(address: DisplayAddress): { fd: number; peer?: string } {
  const path = `/tmp/.X11-unix/X${address.display}`;
  const named = connectUnixSocket(path);
  if ('fd' in named) return named;
  // A sandbox with its own /tmp still sees the abstract socket.
  const abstract = connectUnixSocket(`\0${path}`);
  if ('fd' in abstract) return abstract;
  throw unreachable(address, `${path}: ${named.failure}`);
}

async function openTcp(address: DisplayAddress, signal: AbortSignal): Promise<{ fd: number; peer?: string }> {
  // Loading it would slow every start on a local display.
  const socket = new (process.getBuiltinModule('node:net').Socket)();
  try {
    socket.setNoDelay().connect({ host: address.host, port: FIRST_TCP_PORT + address.display });
    await once(socket, 'connect', { signal });
    // Node has no public way to give a socket's descriptor away.
    const { fd } = (socket as unknown as { _handle: { fd: number } })._handle;
    return { fd: libc().fcntl(fd, F_DUPFD_CLOEXEC, 0), peer: socket.remoteAddress };
  } catch (error) {
    throw unreachable(address, messageOf(error instanceof AggregateError ? error.errors[0] : error));
  } finally {
    socket.destroy();
  }
}

function unreachable({ name }: DisplayAddress, why: string): MullionError {
  return new MullionError('unavailable', `Cannot connect to the X server at ${name} (${why}). Check DISPLAY.`);
}
