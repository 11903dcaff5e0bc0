import { inspect } from 'node:util';

/** What makes two errors the same fault: the message, and on a last line the place that it was thrown from. */
export function faultOf(error: unknown): string {
  const { message, stack } = Object(error) as Partial<Error>;
  const place = /^ +at .*/m.exec(String(stack))?.[0] ?? '';
  return `${typeof message === 'string' ? message : inspect(error)}\n${place}`;
}

/** The faults that have been reported and are still there, so that other calls of the same function make no news. */
export class LastingFaults {
  readonly #holders = new Map<string, number>();

  has(fault: string): boolean {
    return this.#holders.has(fault);
  }

  hold(fault: string): void {
    this.#holders.set(fault, (this.#holders.get(fault) ?? 0) + 1);
  }

  release(fault: string): void {
    const holders = (this.#holders.get(fault) ?? 0) - 1;
    if (holders > 0) this.#holders.set(fault, holders);
    else this.#holders.delete(fault);
  }
}
