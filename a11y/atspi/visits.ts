import type { Entry } from '../entry.js';

/** Milliseconds: Orca's two seconds, and some for it to lag. */
const CACHE_LIFE = 2500;

/** What each control's hint and error were when the focus reached it lately, which Orca may still have in its cache. */
export class Visits {
  readonly #recent = new WeakMap<Entry, { readonly help: string; readonly time: number }[]>();

  /** Notes that the focus has arrived, and says whether the entry has an error that a recent visit did not find. */
  findsNewError(entry: Entry, time: number): boolean {
    const earlier = (this.#recent.get(entry) ?? []).filter((visit) => time - visit.time < CACHE_LIFE);
    this.#recent.set(entry, [...earlier, { help: entry.help, time }]);
    return Boolean(entry.description.invalid) && earlier.some(({ help }) => help !== entry.help);
  }
}
