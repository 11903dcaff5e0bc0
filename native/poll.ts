import { ffi, lastErrorName } from './ffi.js';
import { closeDescriptor, F_DUPFD_CLOEXEC, libc } from './libc.js';

export interface Interest {
  readonly readable: boolean;
  readonly writable: boolean;
}

/** What a descriptor can do now without blocking. */
export interface Readiness extends Interest {
  /** The other end has closed, or the descriptor is in error. */
  readonly hangUp: boolean;
}

export interface Poll {
  setKeepAlive(keepAlive: boolean): void;
  /** Closing twice is harmless. */
  close(): void;
}

type RawEvents = Interest & { disconnect: boolean };
type StartPoll = (fd: number, wanted: RawEvents, callback: (status: number, events: RawEvents) => void) => RawPoll;

interface RawPoll {
  stop(): void;
  ref(): void;
  unref(): void;
  close(): void;
}

const EPOLL_CLOEXEC = 0o2000000;
const EPOLL_CTL_ADD = 1;
const EPOLL_EVENT_BYTES = 16;
const FIRST_AFTER_STDIO = 3;

const open = new Set<RawPoll>();
let exiting = false;

// Node turns its loop once more while it shuts down, and koffi aborts the process if a descriptor is ready then.
process.prependListener('exit', () => {
  exiting = true;
  for (const handle of open) handle.stop();
});

/**
 * Watches a descriptor on libuv, and makes it non-blocking. Throws with the name of an `errno` if it cannot be watched.
 *
 * `koffi.node.poll` is undocumented and its published types omit the status argument, hence the pinned version.
 * It calls back outside Node's callback scope, where promises do not run: `onReady` should only schedule work.
 */
export function pollDescriptor(fd: number, interest: Interest, onReady: (readiness: Readiness) => void): Poll {
  const copy = watchableCopy(fd);
  const wanted = { readable: interest.readable, writable: interest.writable, disconnect: true };
  const handle = (ffi().node.poll as unknown as StartPoll)(copy, wanted, (status, { readable, writable, disconnect }) =>
    onReady({ readable, writable, hangUp: disconnect || status < 0 }),
  );
  open.add(handle);
  if (exiting) handle.stop();
  return {
    setKeepAlive(keepAlive) {
      if (open.has(handle)) handle[keepAlive ? 'ref' : 'unref']();
    },
    close() {
      if (!open.delete(handle)) return;
      handle.close();
      closeDescriptor(copy);
    },
  };
}

/**
 * koffi aborts the process on a descriptor that libuv refuses: one it watches already, or one that epoll cannot take.
 * A copy is never the first, and is tried here for the second. Nor can anyone close it behind libuv's back.
 */
function watchableCopy(fd: number): number {
  if (fd !== (fd | 0)) throw new Error('EBADF');
  const copy = libc().fcntl(fd, F_DUPFD_CLOEXEC, FIRST_AFTER_STDIO);
  if (copy < 0) throw new Error(lastErrorName());
  const epoll = libc().epoll_create1(EPOLL_CLOEXEC);
  const taken = epoll >= 0 && libc().epoll_ctl(epoll, EPOLL_CTL_ADD, copy, new Uint8Array(EPOLL_EVENT_BYTES)) === 0;
  const failure = taken ? undefined : lastErrorName();
  if (epoll >= 0) closeDescriptor(epoll);
  if (!failure) return copy;
  closeDescriptor(copy);
  throw new Error(failure);
}
