/**
 * Where the failures of the app's callbacks go.
 *
 * Any callback may be async, even one whose value is needed at once. Code that calls one passes the result through
 * `watched`, and whoever is running that code, such as a dispatcher or a view, hears of the promise.
 */
import { MullionError } from './errors.js';

/** Receives what a callback threw or rejected with, in place of the process ending. */
export type ErrorSink = (error: unknown) => void;

export type Watcher = (promise: PromiseLike<unknown>) => void;

let active: Watcher | undefined;
/** The last promise that `active` was told of. */
let latest: PromiseLike<unknown> | undefined;
const fallbacks: Watcher[] = [];
const refused = new WeakMap<object, PromiseLike<unknown>>();

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && typeof (value as Partial<PromiseLike<unknown>> | null)?.then === 'function';
}

/** Gives `result` back. If it is a promise, its rejection will be reported. */
export function watched<T>(result: T): T {
  if (!isThenable(result)) return result;
  if (active) latest = result;
  const watcher = active ?? fallbacks.at(-1) ?? rejectionsTo(console.error);
  watcher(result);
  return result;
}

/** `refusal` says that a value cannot be a promise. If that one is rejected, the rejection is reported in its place. */
export function refusePromise(promise: PromiseLike<unknown>, refusal: Error): Error {
  refused.set(refusal, watched(promise));
  return refusal;
}

/** A copy of `props` in which the results of the named functions are `watched`. */
export function watchingCallbacks<Props extends object>(props: Props, ...names: (keyof Props)[]): Props {
  let copy = props;
  for (const name of names) {
    const callback = props?.[name];
    if (typeof callback !== 'function') continue;
    copy = { ...copy, [name]: (...args: unknown[]): unknown => watched(callback.apply(props, args)) };
  }
  return copy;
}

/** Runs `work`, and tells `watcher` of each promise that is `watched` meanwhile. */
export function withWatcher<T>(watcher: Watcher, work: () => T): T {
  const outer = active;
  const outerLatest = latest;
  active = watcher;
  latest = undefined;
  try {
    return work();
  } catch (error) {
    // A check that shows only the type of a value cannot call `refusePromise` itself.
    const isRefusal = error instanceof MullionError && error.code === 'invalid-argument';
    if (latest && isRefusal && !refused.has(error)) refused.set(error, latest);
    throw error;
  } finally {
    active = outer;
    latest = outerLatest;
  }
}

/** For callbacks that run under no watcher, as while a view is being made. The returned function takes it back. */
export function addFallbackSink(sink: ErrorSink): () => void {
  const watcher = rejectionsTo(sink);
  fallbacks.push(watcher);
  return () => {
    if (fallbacks.includes(watcher)) fallbacks.splice(fallbacks.indexOf(watcher), 1);
  };
}

export function rejectionsTo(sink: ErrorSink): Watcher {
  return (promise) => void Promise.resolve(promise).catch(sink);
}

/** A sink that never fails itself. An error that arrives by several ways in one turn of the loop passes once. */
export function safeSink(onError: ErrorSink): ErrorSink {
  const recent = new Set<unknown>();
  const pass = (error: unknown): void => {
    if (recent.has(error)) return;
    if (typeof error === 'object' && error !== null) {
      if (recent.size === 0) setImmediate(() => recent.clear());
      recent.add(error);
    }
    const complain = (sinkError: unknown): void =>
      console.error(new AggregateError([error, sinkError], 'The error handler threw while handling an error.'));
    try {
      const result: unknown = onError(error);
      if (isThenable(result)) rejectionsTo(complain)(result);
    } catch (sinkError) {
      complain(sinkError);
    }
  };
  return (error) => {
    const promise = refused.get(error as object);
    if (!promise) return pass(error);
    void promise.then(
      () => pass(error),
      () => {},
    );
  };
}
