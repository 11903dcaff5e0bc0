import { ffi } from './ffi.js';

export interface Interest {
  readonly readable: boolean;
  readonly writable: boolean;
}

export interface Readiness extends Interest {
  /** The other end has closed, or the descriptor is in error. */
  readonly hangUp: boolean;
}

export interface Poll {
  setInterest(interest: Interest): void;
  setKeepAlive(keepAlive: boolean): void;
  close(): void;
}

type RawCallback = (status: number, events: Interest & { disconnect: boolean }) => void;

interface RawPoll {
  start(options: Interest & { disconnect: boolean }, callback: RawCallback): void;
  stop(): void;
  ref(): void;
  unref(): void;
  close(): void;
}

const open = new Set<RawPoll>();
let exiting = false;

// Node turns its loop once more while it shuts down, and koffi aborts the process if a descriptor is ready then.
function stopForExit(): void {
  exiting = true;
  for (const handle of open) handle.stop();
}

/**
 * Watches a descriptor on libuv, which allows one watcher for each descriptor and makes it non-blocking.
 *
 * `koffi.node.poll` is undocumented and its published types omit the status argument, hence the pinned version.
 * It calls back outside Node's callback scope, where promises do not run: `onReady` should only schedule work.
 */
export function pollDescriptor(fd: number, interest: Interest, onReady: (readiness: Readiness) => void): Poll {
  const callback: RawCallback = (status, { readable, writable, disconnect }) =>
    onReady({ readable, writable, hangUp: disconnect || status < 0 });
  const start = ffi().node.poll as unknown as (fd: number, ...rest: Parameters<RawPoll['start']>) => RawPoll;
  const handle = start(fd, { ...interest, disconnect: true }, callback);
  if (open.size === 0) process.on('exit', stopForExit);
  open.add(handle);
  if (exiting) handle.stop();
  return {
    setInterest: (next) => void (exiting || handle.start({ ...next, disconnect: true }, callback)),
    setKeepAlive: (keepAlive) => (keepAlive ? handle.ref() : handle.unref()),
    close() {
      handle.close();
      if (open.delete(handle) && open.size === 0) process.off('exit', stopForExit);
    },
  };
}
