import { MullionError } from './errors.js';

export interface DeadlineOptions {
  readonly milliseconds: number;
  /** Completes "Timed out waiting for …". */
  readonly waitingFor: string;
  /** Whether the wait keeps the process running. Default: true. */
  readonly keepAlive?: boolean;
}

/** Rejects with a `timeout` error unless `promise` settles in time. Runs on real time, as other processes do. */
export function withDeadline<T>(promise: Promise<T>, options: DeadlineOptions): Promise<T> {
  const { milliseconds, waitingFor, keepAlive = true } = options;
  return new Promise((resolve, reject) => {
    const expire = (): void =>
      reject(new MullionError('timeout', `Timed out after ${milliseconds} ms waiting for ${waitingFor}.`));
    // After a long task of ours, timers run before sockets are read: an answer that already came must still win.
    // A dispatcher hands that answer over in an immediate of its own, queued behind the first of these.
    const timer = setTimeout(() => setImmediate(() => setImmediate(expire)), milliseconds);
    if (!keepAlive) timer.unref();
    void promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
