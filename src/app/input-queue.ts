import type { Dispatcher } from '../../core/dispatcher.js';

const LONGEST_HOLD = 300;

/** Keeps input in order while a key waits for a screen reader or an input method. With no wait, nothing is deferred. */
export class InputQueue {
  readonly #dispatcher: Dispatcher;
  readonly #tasks: (() => void | Promise<void>)[] = [];
  #busy = false;

  constructor(dispatcher: Dispatcher) {
    this.#dispatcher = dispatcher;
  }

  push(task: () => void | Promise<void>): void {
    this.#tasks.push(task);
    if (!this.#busy) this.#drain();
  }

  /** Goes ahead of whatever is waiting. */
  hold(work: Promise<unknown>): void {
    this.#tasks.unshift(
      () =>
        new Promise((resolve) => {
          const timer = this.#dispatcher.addTimeout(LONGEST_HOLD, () => resolve(), { keepAlive: false });
          const done = (): void => resolve(timer.remove());
          work.then(done, done);
        }),
    );
    if (!this.#busy) this.#drain();
  }

  #drain(): void {
    this.#busy = true;
    for (let task = this.#tasks.shift(); task; task = this.#tasks.shift()) {
      let waiting: void | Promise<void> = undefined;
      try {
        waiting = task();
      } catch (error) {
        this.#dispatcher.reportError(error);
      }
      if (waiting) return void waiting.catch((error) => this.#dispatcher.reportError(error)).then(() => this.#drain());
    }
    this.#busy = false;
  }
}

/** Goes on at once when the answer is there already. */
export function unlessTaken(taken: boolean | Promise<boolean>, next: () => void | Promise<void>): void | Promise<void> {
  if (typeof taken !== 'boolean') return taken.then((answer) => unlessTaken(answer, next));
  return taken ? undefined : next();
}
