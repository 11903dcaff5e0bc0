import type { Typeface } from './typeface.js';

export interface FontCandidate {
  covers(codePoint: number): boolean;
  /** Undefined when the file turns out to be unusable. */
  load(): Typeface | undefined;
}

/**
 * Fonts, best first. The short list is quick to search, since it leaves out each font that adds no character. But an
 * unusable font, such as the Type 1 copy of a family, then hides the usable ones. So the first such font that is met
 * makes this change to the complete list.
 */
export class FontList {
  readonly #list: (complete: boolean) => readonly FontCandidate[];
  #fonts: readonly FontCandidate[] | undefined;
  #complete = false;

  constructor(list: (complete: boolean) => readonly FontCandidate[]) {
    this.#list = list;
  }

  /** The first usable font that has all the characters of one of the spellings. */
  firstWith(...spellings: string[]): Typeface | undefined {
    const wanted = [...new Set(spellings)].map((text) => Array.from(text, (character) => character.codePointAt(0)!));
    this.#fonts ??= this.#list(this.#complete);
    for (const font of this.#fonts) {
      if (!wanted.some((codePoints) => codePoints.every((each) => font.covers(each)))) continue;
      const typeface = font.load();
      if (typeface) return typeface;
      if (this.#complete) continue;
      this.#complete = true;
      this.#fonts = undefined;
      return this.firstWith(...spellings);
    }
    return undefined;
  }
}
