import { inspect } from 'node:util';
import { withDeadline } from '../../core/deadline.js';
import { MullionError } from '../../core/errors.js';
import type { ReadOptions } from './contract.js';

export const DEFAULT_SILENCE = 5000;
const MAX_SILENCE = 2 ** 31 - 1;
/** Stops a program that sends for ever from taking all memory. */
export const MAX_TRANSFER_BYTES = 500 * 1024 * 1024;

/** The limits on one read. The deadline is for each step, so a large transfer may take as long as it keeps moving. */
export class Wait {
  readonly #silence: number;
  readonly #signals: AbortSignal[];

  constructor(options: ReadOptions | undefined, ended: AbortSignal) {
    const { timeout = DEFAULT_SILENCE, signal } = options ?? {};
    if (!(typeof timeout === 'number' && timeout > 0 && timeout <= MAX_SILENCE)) {
      throw new MullionError('invalid-argument', `The timeout must be milliseconds above 0, not ${inspect(timeout)}.`);
    }
    if (signal !== undefined && !(signal instanceof AbortSignal)) {
      throw new MullionError('invalid-argument', `The signal must be an AbortSignal, not ${inspect(signal)}.`);
    }
    this.#silence = timeout;
    this.#signals = signal ? [signal, ended] : [ended];
    for (const each of this.#signals) each.throwIfAborted();
  }

  /** Waits for the other program's next answer. */
  async step<T>(answer: Promise<T>, waitingFor = 'the program that has the data'): Promise<T> {
    const { promise, stop } = untilAborted(this.#signals);
    try {
      return await withDeadline(Promise.race([promise, answer]), { milliseconds: this.#silence, waitingFor });
    } finally {
      stop();
    }
  }

  /** Joins what `next` gives, until it gives nothing. */
  async collect(next: () => Promise<Uint8Array | undefined>): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    let length = 0;
    for (let chunk; (chunk = await this.step(next()))?.length;) {
      chunks.push(chunk);
      length += chunk.length;
      if (length > MAX_TRANSFER_BYTES) {
        throw new MullionError('protocol', 'The other program sent over 500 MB. Pass that much data as a file.');
      }
    }
    return Buffer.concat(chunks, length);
  }
}

function untilAborted(signals: readonly AbortSignal[]): { promise: Promise<never>; stop(): void } {
  let check!: () => void;
  const promise = new Promise<never>((_, reject) => {
    check = () => {
      const aborted = signals.find((signal) => signal.aborted);
      if (aborted) reject(aborted.reason);
    };
  });
  check();
  for (const signal of signals) signal.addEventListener('abort', check);
  return { promise, stop: () => signals.forEach((signal) => signal.removeEventListener('abort', check)) };
}
