/**
 * What Orca has presented. The server answers Orca as a voice that takes no time, so what a listener would have heard
 * is worked out here: a voice speaks the utterances one after another, and a cancel drops those that it has not ended.
 */
import type { OutputEvent } from '../speech-server/events.js';

/** Something that Orca has said. */
export interface Utterance {
  readonly text: string;
  /** When Orca sent it to the voice, in milliseconds as from `Date.now()`. */
  readonly time: number;
  /** Whether Orca stopped the voice before one of about 180 words a minute would have got to the end of it. */
  readonly interrupted: boolean;
}

/** What a braille display has shown. */
export interface BrailleLine {
  /** One character a cell, without the blank cells at the end. */
  readonly text: string;
  /** The cell that has the cursor, from 0. */
  readonly cursor: number | undefined;
  /** In milliseconds, as from `Date.now()`. */
  readonly time: number;
}

export interface VoicedUtterance extends Utterance {
  /** When the voice gets to its end, unless it is interrupted. */
  readonly end: number;
  /** How many cancels came before it. Orca presents one thing within one turn. */
  readonly turn: number;
}

/** In milliseconds: 180 words a minute, at six characters a word with its space. */
const TIME_PER_CHARACTER = 55;
const SHORTEST_UTTERANCE = 200;

export class OutputRecord {
  readonly #output: () => string;
  readonly #speech: VoicedUtterance[] = [];
  readonly #braille: BrailleLine[] = [];
  #readUpTo = 0;
  #turn = 0;
  #voiceIsFreeAt = 0;

  /** `output` gives all that the server has printed. */
  constructor(output: () => string) {
    this.#output = output;
  }

  get speech(): readonly VoicedUtterance[] {
    this.#read();
    return this.#speech;
  }

  get braille(): readonly BrailleLine[] {
    this.#read();
    return this.#braille;
  }

  #read(): void {
    const lines = this.#output().slice(this.#readUpTo).split('\n').slice(0, -1);
    for (const line of lines) {
      this.#readUpTo += line.length + 1;
      const event = JSON.parse(line) as OutputEvent;
      if (event.kind === 'speech') this.#speak(event.text, event.time);
      else if (event.kind === 'cancel') this.#cancel(event.time);
      else this.#show({ text: event.text, cursor: event.cursor, time: event.time });
    }
  }

  #speak(text: string, time: number): void {
    const duration = Math.max(SHORTEST_UTTERANCE, text.length * TIME_PER_CHARACTER);
    this.#voiceIsFreeAt = Math.max(time, this.#voiceIsFreeAt) + duration;
    this.#speech.push({ text, time, interrupted: false, end: this.#voiceIsFreeAt, turn: this.#turn });
  }

  #cancel(time: number): void {
    for (let index = this.#speech.length - 1; index >= 0; index--) {
      const utterance = this.#speech[index]!;
      if (utterance.turn < this.#turn || utterance.end <= time) break;
      this.#speech[index] = { ...utterance, interrupted: true };
    }
    this.#turn++;
    this.#voiceIsFreeAt = time;
  }

  /** Orca often writes a line again, which a reader does not notice. */
  #show(line: BrailleLine): void {
    const last = this.#braille.at(-1) ?? { text: '', cursor: undefined };
    if (line.text !== last.text || line.cursor !== last.cursor) this.#braille.push(line);
  }
}
