export type BusKind = 'session' | 'system';

/** Taken by every call that waits for a daemon. */
export interface CallOptions {
  /** Ends the call, and closes any dialog but a keyring's. The call then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** What services need of a window. Mullion's windows have both methods. */
export interface ParentWindow {
  /** `x11:…`, `wayland:…` or the empty string. */
  portalParent(): Promise<string>;
  createActivationToken?(): Promise<string>;
}

/** Taken by every call that can show a dialog. */
export interface ParentOptions extends CallOptions {
  /** The window that a dialog belongs to. Default: the app's active window. */
  readonly parent?: ParentWindow;
}

/** Settles as `promise` does, or as soon as `signal` is aborted. */
export function untilAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

export type InTurn = <T>(task: () => Promise<T>, signal?: AbortSignal) => Promise<T>;

/** Runs tasks one at a time, in the order given. One that is aborted while it waits never starts. */
export function takeTurns(): InTurn {
  let last: Promise<unknown> = Promise.resolve();
  return (task, signal) => {
    const result = last.then(() => (signal?.throwIfAborted(), task()));
    last = result.catch(() => {});
    return untilAborted(result, signal);
  };
}
