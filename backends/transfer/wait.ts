import { inspect } from 'node:util';
import { withDeadline } from '../../core/deadline.js';
import { MullionError } from '../../core/errors.js';
import type { ReadOptions } from './contract.js';

const DEFAULT_SILENCE = 5000;
const MAX_SILENCE = 2 ** 31 - 1;
/** Stops a program that sends for ever from taking all memory. */
const MAX_TRANSFER_BYTES = 500 * 1024 * 1024;
/** Milliseconds after which we stop sending to a program that has stopped reading. */
export const READER_PATIENCE = 30_000;

export function checkWaitOptions({ timeout = DEFAULT_SILENCE, signal }: ReadOptions): void {
  if (!(typeof timeout === 'number' && timeout > 0 && timeout <= MAX_SILENCE)) {
    throw new MullionError('invalid-argument', `The timeout must be milliseconds above 0, not ${inspect(timeout)}.`);
  }
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw new MullionError('invalid-argument', `The signal must be an AbortSignal, not ${inspect(signal)}.`);
  }
}

/** The limits on one read. The deadline is for each step, so a large transfer may take as long as it keeps moving. */
export class Wait {
  readonly #silence: number;
  readonly #ended: AbortSignal;
  readonly #signals: AbortSignal[];

  constructor(options: ReadOptions | undefined, ended: AbortSignal) {
    checkWaitOptions(options ?? {});
    this.#silence = options?.timeout ?? DEFAULT_SILENCE;
    this.#ended = ended;
    this.#signals = options?.signal ? [options.signal, ended] : [ended];
    for (const signal of this.#signals) signal.throwIfAborted();
  }

  /** The same limits without the caller's signal, for a transfer that has to run to its end. */
  detached(): Wait {
    return new Wait({ timeout: this.#silence }, this.#ended);
  }

  /** Waits for the other program's next answer. */
  step<T>(answer: Promise<T>, waitingFor = 'the program that has the data'): Promise<T> {
    return this.#watching((aborted) =>
      withDeadline(Promise.race([aborted, answer]), { milliseconds: this.#silence, waitingFor }),
    );
  }

  /** Waits for work that has deadlines of its own. */
  unlessAborted<T>(work: Promise<T>): Promise<T> {
    return this.#watching((aborted) => Promise.race([aborted, work]));
  }

  /** Joins what `next` gives, until it gives nothing. */
  async collect(next: () => Promise<Uint8Array | undefined>): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    let length = 0;
    for (let chunk; (chunk = await this.step(next()))?.length;) {
      chunks.push(chunk);
      length += chunk.length;
      checkTransferSize(length);
    }
    return Buffer.concat(chunks, length);
  }

  async #watching<T>(wait: (aborted: Promise<never>) => Promise<T>): Promise<T> {
    let check!: () => void;
    const aborted = new Promise<never>((_, reject) => {
      check = () => this.#signals.forEach((signal) => signal.aborted && reject(signal.reason));
    });
    check();
    for (const signal of this.#signals) signal.addEventListener('abort', check);
    try {
      return await wait(aborted);
    } finally {
      for (const signal of this.#signals) signal.removeEventListener('abort', check);
    }
  }
}

export function checkTransferSize(length: number): void {
  if (length <= MAX_TRANSFER_BYTES) return;
  throw new MullionError('protocol', 'The other program sent over 500 MB. Pass that much data as a file.');
}
