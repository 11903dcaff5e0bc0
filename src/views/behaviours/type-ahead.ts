import type { KeyEvent } from '../../../core/input.js';

const PAUSE = 1000;

/** Finds an item by the first letters of its text. */
export class TypeAhead {
  #typed = '';
  #time = -Infinity;

  /** Whether the key is part of a search. A space is only in the middle of one. */
  takes(event: KeyEvent, now: number): boolean {
    return event.text !== '' && (event.text !== ' ' || now - this.#time < PAUSE);
  }

  find(
    event: KeyEvent,
    now: number,
    from: number,
    count: number,
    textOf: (index: number) => string | undefined,
  ): number | undefined {
    const letter = event.text.toLowerCase();
    const before = now - this.#time < PAUSE ? this.#typed : '';
    this.#time = now;
    this.#typed = before + letter;
    const search = (prefix: string, start: number): number | undefined => {
      for (let step = 0; step < count; step++) {
        const index = (Math.max(0, start) + step) % count;
        if (
          textOf(index)
            ?.slice(0, prefix.length + 2)
            .toLowerCase()
            .startsWith(prefix)
        )
          return index;
      }
      return undefined;
    };
    // The same letter again goes on to the next item that starts with it.
    const repeated = before.replaceAll(letter, '') === '';
    return (before ? search(this.#typed, from) : undefined) ?? (repeated ? search(letter, from + 1) : undefined);
  }
}
