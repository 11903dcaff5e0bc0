import type { Orca } from '../orca/orca.js';

/** Groups Orca's utterances into phrases: one for each command, and one for what it said between two. */
export class Phrases {
  readonly all: string[] = [];
  readonly #orca: Orca;
  #nextUtterance = 0;

  constructor(orca: Orca) {
    this.#orca = orca;
  }

  /** Makes a phrase of what has been said since the last one, if anything has. The last `except` utterances stay. */
  collect(except = 0): void {
    const phrase = this.#take(except);
    if (phrase) this.all.push(phrase);
  }

  /** As `collect`, but silence is an empty phrase, so that an earlier one does not pass for a command's answer. */
  collectAnswer(): string {
    const phrase = this.#take(0);
    this.all.push(phrase);
    return phrase;
  }

  #take(except: number): string {
    const { transcript } = this.#orca;
    const fresh = transcript.slice(this.#nextUtterance, transcript.length - except);
    this.#nextUtterance += fresh.length;
    return fresh.map((utterance) => utterance.trim()).join(' ');
  }
}
