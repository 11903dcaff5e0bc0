/** A string is one, and so is a `TextBuffer`. */
export interface Sliceable {
  readonly length: number;
  slice(start: number, end: number): string;
}

/** The most text around the edits that is copied with each of them. */
const MAX_MIDDLE = 8192;

/**
 * An immutable text that is cheap to edit again and again near one place: the two ends of an older string, with a short
 * new middle. Joining strings is free in V8, but the first look into the result copies all of it. So `string` is for
 * handing on, and whatever runs at each key uses `slice`.
 */
export class TextBuffer implements Sliceable {
  readonly string: string;
  readonly length: number;
  /** An object, so that two buffers can be seen to share it without comparing its text. */
  readonly #base: { readonly text: string };
  /** How many units of the base are kept at the start, and at the end. */
  readonly #head: number;
  readonly #tail: number;
  readonly #middle: string;

  static of(text: string): TextBuffer {
    return new TextBuffer({ text }, text.length, '', 0);
  }

  private constructor(base: { readonly text: string }, head: number, middle: string, tail: number) {
    this.#base = base;
    this.#head = head;
    this.#middle = middle;
    this.#tail = tail;
    this.string = base.text.slice(0, head) + middle + base.text.slice(base.text.length - tail);
    this.length = this.string.length;
  }

  /** Offsets out of range count as the nearest end. */
  slice(start: number, end: number): string {
    const { text } = this.#base;
    const part = (source: string, from: number, length: number, at: number): string =>
      source.slice(from + Math.max(0, start - at), from + Math.max(0, Math.min(length, end - at)));
    return (
      part(text, 0, this.#head, 0) +
      part(this.#middle, 0, this.#middle.length, this.#head) +
      part(text, text.length - this.#tail, this.#tail, this.length - this.#tail)
    );
  }

  replace(start: number, end: number, inserted: string): TextBuffer {
    const [head, tail] = [Math.min(start, this.#head), Math.min(this.length - end, this.#tail)];
    if (this.length - head - tail > MAX_MIDDLE) {
      return new TextBuffer({ text: this.string }, start, inserted, this.length - end);
    }
    return new TextBuffer(
      this.#base,
      head,
      this.slice(head, start) + inserted + this.slice(end, this.length - tail),
      tail,
    );
  }

  /** How many units two texts share at their starts, and how many more at their ends. */
  sharedEnds(other: TextBuffer): { prefix: number; suffix: number } {
    const related = this.#base === other.#base;
    const shortest = Math.min(this.length, other.length);
    const fromEnd = (text: TextBuffer, from: number, to: number): string =>
      text.slice(text.length - to, text.length - from);
    const head = related ? Math.min(this.#head, other.#head) : 0;
    const tail = related ? Math.min(this.#tail, other.#tail) : 0;
    const prefix = longest(head, shortest - tail, (from, to) => this.slice(from, to) === other.slice(from, to));
    const suffix = longest(tail, shortest - prefix, (from, to) => fromEnd(this, from, to) === fromEnd(other, from, to));
    return { prefix, suffix };
  }
}

// Comparing slices runs at the speed of memory, which a loop over characters is far from.
function longest(known: number, limit: number, same: (from: number, to: number) => boolean): number {
  for (let step = 1 << 16; step > 0; step >>= 2) {
    while (known + step <= limit && same(known, known + step)) known += step;
  }
  return known;
}
