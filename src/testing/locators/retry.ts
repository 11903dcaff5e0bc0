import { listLines } from '../../../a11y/format.js';
import { MullionError } from '../../../core/errors.js';
import { logOfDriver } from '../trace/actions.js';
import { assertTimeout, DEFAULT_TIMEOUT, type WaitOptions } from '../waiting.js';
import { type Driver, type Element, NotYet } from './driver.js';

// No toolkit sends an event when a control moves or is painted, so a wait has to look again.
const PAUSES = [10, 20, 50, 100, 200];
const MOST_LINES = 150;

/** The waits of one action, which share its timeout. */
export class Attempts {
  readonly driver: Driver;
  readonly #timeout: number;
  readonly #started = performance.now();

  constructor(driver: Driver, { timeout = DEFAULT_TIMEOUT }: WaitOptions = {}) {
    assertTimeout(timeout);
    this.driver = driver;
    this.#timeout = timeout;
  }

  /** Reads the tree and tries, until `attempt` no longer throws a `NotYet`. */
  until<T>(waitingFor: string, attempt: (root: Element) => T | Promise<T>): Promise<T> {
    return logOfDriver(this.driver).wait(`Wait for ${waitingFor}`, () => this.#repeat(waitingFor, attempt));
  }

  async #repeat<T>(waitingFor: string, attempt: (root: Element) => T | Promise<T>): Promise<T> {
    let root: Element | undefined;
    for (let count = 0; ; count++) {
      this.driver.assertRunning(waitingFor);
      try {
        return await attempt((root = await this.driver.read()));
      } catch (error) {
        if (!(error instanceof NotYet)) throw error;
        if (performance.now() - this.#started >= this.#timeout) throw this.#timedOut(waitingFor, error, root);
      }
      await this.driver.pause(PAUSES[count] ?? PAUSES.at(-1)!);
    }
  }

  #timedOut(waitingFor: string, { message }: NotYet, root: Element | undefined): MullionError {
    const lines = root?.children.flatMap((window) => listLines(window, { focus: true })) ?? [];
    const shown =
      lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), `… ${lines.length - MOST_LINES} more`] : lines;
    const tree = shown.length > 0 ? ['The tree:', ...shown].join('\n  ') : 'The tree: no window is showing';
    const head = `Timed out after ${this.#timeout} ms waiting for ${waitingFor}: ${message}`;
    return new MullionError('timeout', [head, tree, ...this.driver.context()].join('\n'));
  }
}

/** Waits for something that need not happen, and gives whether it did. */
export function happens(driver: Driver, timeout: number, test: (root: Element) => boolean): Promise<boolean> {
  const attempt = (root: Element): true => test(root) || notYet('it did not happen.');
  const watch = (): Promise<boolean> =>
    new Attempts(driver, { timeout }).until('a change', attempt).catch((error: unknown) => {
      if (error instanceof MullionError && error.code === 'timeout') return false;
      throw error;
    });
  // Its timeout is no failure, in a trace either.
  return logOfDriver(driver).wait('Wait for a change', watch);
}

export function notYet(reason: string): never {
  throw new NotYet(reason);
}
