/**
 * Reports a fault in a view once, for as long as it lasts.
 *
 * A function of the app's is run to measure, to paint and to describe, by several views, and again for each frame.
 *
 * 1. An error object that has been reported is never reported again.
 * 2. A new one is the same fault if a phase of any view is still failing with that message, from that line of code.
 * 3. For the phase that it came from, numbers in the message do not count, so that a frame's time makes no news.
 * 4. A phase has recovered once it has run without an error, and its promises have been fulfilled.
 */
import { withWatcher } from '../../../core/callbacks.js';
import type { Dispatcher } from '../../../core/dispatcher.js';
import { faultOf } from '../../../core/faults.js';
import { naming, type Nameable } from './naming.js';

const reportedBy = new WeakMap<Dispatcher, WeakSet<object>>();

export class Failures {
  readonly #view: Nameable;
  readonly #dispatcher: Dispatcher;
  #faults: Map<string, ReadonlySet<string>> | undefined;
  #isClosed = false;

  constructor(view: Nameable, dispatcher: Dispatcher) {
    this.#view = view;
    this.#dispatcher = dispatcher;
  }

  attempt<T>(phase: string, compute: () => T, recover: (error: unknown) => T): T {
    const promises: PromiseLike<unknown>[] = [];
    const thrown: unknown[] = [];
    try {
      return withWatcher((promise) => promises.push(promise), compute);
    } catch (error) {
      thrown.push(naming(this.#view, error));
      return recover(error);
    } finally {
      if (promises.length > 0) this.#recordLater(phase, thrown, promises);
      else if (thrown.length > 0 || this.#faults) this.#record(phase, thrown);
    }
  }

  /** The view has left its window. */
  close(): void {
    for (const phase of this.#faults?.keys() ?? []) this.#hold(phase, new Set());
    this.#isClosed = true;
  }

  /** What the phase failed with before still counts until the promises have settled. */
  #recordLater(phase: string, thrown: readonly unknown[], promises: readonly PromiseLike<unknown>[]): void {
    const errors: unknown[] = [];
    const add = (error: unknown): void => {
      errors.push(error);
      this.#record(phase, [error], this.#faults?.get(phase));
    };
    for (const error of thrown) add(error);
    const settling = promises.map((promise) => Promise.resolve(promise).catch(add));
    void Promise.all(settling).then(() => this.#record(phase, errors));
  }

  #record(phase: string, errors: readonly unknown[], kept: Iterable<string> = []): void {
    const lasting = this.#dispatcher.faults;
    const reported = reportedBy.get(this.#dispatcher) ?? new WeakSet();
    reportedBy.set(this.#dispatcher, reported);
    const before = [...(this.#faults?.get(phase) ?? [])].map(withoutNumbers);
    const news = errors.filter((error) => {
      const fault = faultOf(error);
      return !reported.has(error as object) && !lasting.has(fault) && !before.includes(withoutNumbers(fault));
    });
    for (const error of errors) if (typeof error === 'object' && error !== null) reported.add(error);
    this.#hold(phase, new Set([...kept, ...errors.map(faultOf)]));
    for (const error of news) this.#dispatcher.reportError(error);
  }

  #hold(phase: string, faults: ReadonlySet<string>): void {
    // What fails after the view has left does not last, but `#faults` still keeps it from being reported twice.
    if (!this.#isClosed) {
      for (const fault of faults) this.#dispatcher.faults.hold(fault);
      for (const fault of this.#faults?.get(phase) ?? []) this.#dispatcher.faults.release(fault);
    }
    (this.#faults ??= new Map()).set(phase, faults);
  }
}

function withoutNumbers(fault: string): string {
  const place = fault.lastIndexOf('\n');
  return fault.slice(0, place).replace(/-?\d[\d.e+-]*/g, '0') + fault.slice(place);
}
