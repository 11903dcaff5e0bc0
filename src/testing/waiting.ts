import { withDeadline } from '../../core/deadline.js';
import { MullionError } from '../../core/errors.js';

/** Generous, because a loaded CI machine can take seconds to start a program. */
export const DEFAULT_TIMEOUT = 30_000;

/** How long to wait before failing with what was seen. */
export interface WaitOptions {
  /** Milliseconds. Default: 30,000. */
  readonly timeout?: number;
}

export interface Wait<T> extends WaitOptions {
  /** Completes "Timed out waiting for …". */
  readonly waitingFor: string;
  /** The result, or `undefined` while there is none. Throws when there can never be one. */
  check(): T | undefined;
  /** What there was instead, for the message of a timeout. */
  seen(): string;
}

/** Waits that are checked again whenever their owner reports a change. */
export class Waits {
  readonly #checks = new Set<() => void>();

  changed(): void {
    for (const check of this.#checks) check();
  }

  /** Checks these waits at each change of `other` too. */
  follow(other: Waits): void {
    other.#checks.add(() => this.changed());
  }

  async until<T>({ waitingFor, timeout = DEFAULT_TIMEOUT, check, seen }: Wait<T>): Promise<T> {
    assertTimeout(timeout);
    let attempt!: () => void;
    const result = new Promise<T>((resolve, reject) => {
      attempt = () => {
        try {
          const value = check();
          if (value === undefined) return;
          this.#checks.delete(attempt);
          resolve(value);
        } catch (error) {
          reject(error);
        }
      };
    });
    this.#checks.add(attempt);
    attempt();
    try {
      return await withDeadline(result, { milliseconds: timeout, waitingFor });
    } catch (error) {
      if (!(error instanceof MullionError) || error.code !== 'timeout') throw error;
      throw new MullionError('timeout', `${error.message}\n${seen()}`);
    } finally {
      this.#checks.delete(attempt);
    }
  }
}

export function assertTimeout(timeout: number): void {
  if (timeout >= 0 && timeout < 2 ** 31) return;
  throw new MullionError('invalid-argument', `A timeout is a finite number of milliseconds, not ${timeout}.`);
}

/** Text is matched literally. A pattern loses the flags that would make it remember a position. */
export function toPattern(expected: RegExp | string): RegExp {
  if (typeof expected === 'string') return new RegExp(expected.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  if (expected instanceof RegExp) return new RegExp(expected.source, expected.flags.replace(/[gy]/g, ''));
  throw new MullionError('invalid-argument', `Wait for a string or a RegExp, not ${String(expected)}.`);
}

export function describeExpected(expected: RegExp | string): string {
  return typeof expected === 'string' ? JSON.stringify(expected) : String(expected);
}

/** The end of `text` under a heading, for an error message. */
export function excerpt(heading: string, text: string): string {
  if (text.trim() === '') return `${heading}: nothing`;
  const lines = text.slice(-6000).trimEnd().split('\n').slice(-30);
  return [`${heading}:`, ...lines].join('\n  ');
}
