import type { Reading } from './reading.js';
import type { Secrets } from './secrets.js';
import type { Step } from './step.js';
import type { Piece } from './typing.js';
import { type Evidence, judge } from './verdict.js';

/** Keys that leave the caret at the end of what has been typed. */
const MODIFIER = /^(?:Shift|AltGraph|AltRight|CapsLock|Compose)/;
/** Steps wait for a reading that may never come. */
const MOST_WAITING = 100;

/** Follows what is typed from step to step, reveals what is no password, and makes a secret of the rest. */
export class Keystrokes {
  /** Whether anything is known to have gone to a password field. */
  typedPassword = false;
  readonly #secrets: Secrets;
  readonly #waiting: Step[] = [];
  /** By chord, what `keyboard.down` typed. */
  readonly #pressed = new Map<string, Piece>();
  #before: Reading | undefined;
  #wasOnTime = false;
  #hasMissedReading = false;
  /** The hidden characters since the focus may last have moved: a password that is typed key by key. */
  #run = '';
  #isInPassword = false;

  constructor(secrets: Secrets) {
    this.#secrets = secrets;
  }

  add(step: Step): void {
    this.#waiting.push(step);
    if (this.#waiting.length > MOST_WAITING) this.settle(undefined, false, this.#waiting.length);
  }

  /** How many steps have no verdict yet. */
  get count(): number {
    return this.#waiting.length;
  }

  /** Judges the first `count` steps by a reading that began after them. */
  settle(after: Reading | undefined, isOnTime: boolean, count: number): void {
    const steps = this.#waiting.splice(0, count);
    const isAdjacent = steps.length === 1 && !this.#hasMissedReading;
    const readings = { before: this.#before, after, isAdjacent, wasOnTime: this.#wasOnTime, isOnTime };
    for (const step of steps) {
      const isFilled = step.typing === 'fill' && step.outcome === 'passed' && step === steps.at(-1);
      this.#judgeStep(step, { ...readings, isFilled });
    }
    this.#before = after;
    this.#wasOnTime = isOnTime;
    this.#hasMissedReading = false;
  }

  /** The tree could not be read between two steps, so what came and went there is not known. */
  missReading(): void {
    this.#hasMissedReading = true;
  }

  /** Call it before the secrets are used. */
  finish(): void {
    this.settle(undefined, false, this.#waiting.length);
    this.#endRun();
  }

  #judgeStep({ typing, pieces }: Step, evidence: Evidence): void {
    if (!typing || typing === 'fill') this.#endRun();
    for (const piece of pieces) {
      const chord = piece.written.join();
      if (piece.text === undefined) this.#edit(chord);
      else if (typing === 'release') piece.isHidden = this.#pressed.get(chord)?.isHidden ?? true;
      else this.#judgePiece(piece, piece.text, evidence);
      if (typing === 'keys' && piece.written.length === 1) this.#pressed.set(chord, piece);
    }
    if (typing === 'fill') this.#endRun();
  }

  #judgePiece(piece: Piece, text: string, evidence: Evidence): void {
    const verdict = judge(text, evidence);
    // The last digit of a PIN may close its dialog.
    piece.isHidden = verdict !== 'plain' || (this.#isInPassword && text.length === 1);
    if (!piece.isHidden) return this.#endRun();
    this.#isInPassword ||= verdict === 'password';
    this.typedPassword ||= verdict === 'password';
    this.#run += text;
    if (text.length > 1) this.#secrets.add(text);
  }

  #edit(chord: string): void {
    if (MODIFIER.test(chord) && !chord.includes('+')) return;
    if (chord !== 'Backspace') return this.#endRun();
    this.#keepRun();
    this.#run = this.#run.slice(0, -1);
  }

  #keepRun(): void {
    // One key of unknown purpose is no password, and its letter is all over the trace.
    if (this.#run.length > 1 || this.#isInPassword) this.#secrets.add(this.#run);
  }

  #endRun(): void {
    this.#keepRun();
    this.#run = '';
    this.#isInPassword = false;
  }
}
