import { lettersOf } from './characters.js';

/** More than any date or time has between two of its numbers, and in all. They bound the search. */
const MOST_WORDS = 6;
const MOST_READINGS = 256;

/** Words and what each may mean. It needs no spaces between them, since many scripts have none. */
export class Vocabulary<Meaning> {
  readonly #meanings = new Map<string, Map<string, Meaning>>();

  add(word: string, meaning: Meaning): void {
    const letters = lettersOf(word);
    if (!letters) return;
    const known = this.#meanings.get(letters) ?? new Map<string, Meaning>();
    known.set(JSON.stringify(meaning), meaning);
    this.#meanings.set(letters, known);
  }

  meaningsOf(word: string): Meaning[] {
    return [...(this.#meanings.get(lettersOf(word))?.values() ?? [])];
  }

  /** Every way to read all the letters of the text as words. A word that is all of them is not taken apart. */
  readings(text: string): Meaning[][] {
    const whole = this.meaningsOf(text);
    return whole.length > 0 ? whole.map((meaning) => [meaning]) : this.#split(lettersOf(text), MOST_WORDS);
  }

  #split(letters: string, words: number): Meaning[][] {
    if (!letters) return [[]];
    const readings: Meaning[][] = [];
    for (let length = 1; words > 0 && length <= letters.length; length++) {
      const meanings = this.#meanings.get(letters.slice(0, length));
      if (!meanings) continue;
      const rests = this.#split(letters.slice(length), words - 1);
      for (const meaning of meanings.values()) readings.push(...rests.map((rest) => [meaning, ...rest]));
    }
    return readings;
  }
}

/** Each way to take one choice from every list, or none if there are too many for the text to be a value. */
export function combinations<T>(lists: readonly (readonly T[])[]): T[][] {
  const count = lists.reduce((product, choices) => product * choices.length, 1);
  if (count === 0 || count > MOST_READINGS) return [];
  return lists.reduce<T[][]>((ways, choices) => ways.flatMap((way) => choices.map((each) => [...way, each])), [[]]);
}

/** The runs of digits, and the gaps before, between and after them. */
export function splitAtNumbers(text: string): { readonly numbers: string[]; readonly gaps: string[] } {
  return { numbers: text.match(/\d+/g) ?? [], gaps: text.split(/\d+/) };
}

/** The one value of them all, or undefined if there are none or they differ. */
export function agreed<T>(values: readonly T[]): T | undefined {
  return new Set(values).size === 1 ? values[0] : undefined;
}
