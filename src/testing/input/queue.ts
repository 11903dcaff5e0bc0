import type { Session } from '../processes/session.js';
import { type Action, logOf } from '../trace/actions.js';

/** Runs keyboard and pointer actions one at a time, in the order they were asked for. */
export class InputQueue {
  readonly #session: Pick<Session, 'assertOpen'>;
  /** Settles when whoever listens is ready for the next key or click. */
  readonly pace: () => Promise<void> | undefined;
  #last: Promise<unknown> = Promise.resolve();

  constructor(session: Pick<Session, 'assertOpen'>, pace: InputQueue['pace'] = () => undefined) {
    this.#session = session;
    this.pace = pace;
  }

  assertOpen(): void {
    this.#session.assertOpen();
  }

  /** As `add`, for what is a step of a trace. */
  addInput(action: Action, send: () => Promise<void>): Promise<void> {
    return this.add(() => logOf(this).act({ ...action, isInput: true }, send));
  }

  add(action: () => Promise<void>): Promise<void> {
    const result = this.#last.then(() => {
      this.assertOpen();
      return action();
    });
    this.#last = result.catch(() => {});
    return result;
  }
}
