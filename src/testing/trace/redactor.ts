/** Makes steps fit to show. It runs last, since a text may turn out to be a password long after it was seen. */
import { inspect, stripVTControlCharacters } from 'node:util';
import type { BrailleLine } from '../orca/record.js';
import type { ShownStep, Spoken } from './report.js';
import { MASK, type Secrets } from './secrets.js';
import type { Echo, Picture, Scene, Step } from './step.js';
import type { Piece } from './typing.js';

const LIMITS = { title: 300, line: 300, utterance: 600, utterances: 60, error: 12_000 };
const PROGRAM_OUTPUT = /(?=Standard (?:output|error):)/;

export class Redactor {
  readonly #secrets: Secrets;
  readonly #launchValues: Secrets;
  readonly #speech: readonly Spoken[] | undefined;
  readonly #braille: readonly BrailleLine[];
  /** The places of the utterances that may spell a password. */
  readonly #echoes = new Set<number>();
  /** The lines that a display showed while a password grew on it. */
  readonly #secretBraille = new Set<string>();

  constructor(
    secrets: Secrets,
    launchValues: Secrets,
    speech: readonly Spoken[] | undefined,
    braille: readonly BrailleLine[],
  ) {
    this.#braille = braille;
    this.#secrets = secrets;
    this.#launchValues = launchValues;
    this.#speech = speech;
  }

  show(steps: readonly Step[], echoes: readonly Echo[]): ShownStep[] {
    const speechCount = this.#speech?.length ?? 0;
    const endOf = (index: number): number => steps[index]!.speechEnd ?? steps[index + 1]?.speechStart ?? speechCount;
    for (const { pieces, start, end = speechCount } of echoes) {
      if (pieces.some(({ isHidden }) => isHidden)) this.#findEchoes(start, end);
    }
    for (const [index, step] of steps.entries()) {
      if (step.pieces.some(({ isHidden }) => isHidden)) this.#findSecretBraille(steps[index - 1]?.scene, step.scene);
      // Orca may be asked to spell it.
      const showsPassword = [steps[index - 1], step].some((each) => this.#showsPassword(each?.scene));
      if (showsPassword) this.#findEchoes(step.speechStart, endOf(index));
    }
    return steps.map((step, index) => this.#show(step, endOf(index)));
  }

  /** Call it after `show`, which finds the echoes. */
  allSpeech(): string[] {
    return this.#withoutEchoes(0, this.#speech?.length ?? 0).map(({ text }) => text);
  }

  #show(step: Step, speechEnd: number): ShownStep {
    const { scene, start, duration, outcome } = step;
    const title = step.args ? `${step.call}(${argumentsOf(step).join(', ')})` : step.call;
    return {
      number: step.number!,
      title: this.#clean(title, LIMITS.title),
      start,
      duration,
      outcome,
      error: step.error === undefined ? undefined : this.#errorOf(step, step.error),
      speech: this.#speechBetween(step.speechStart, speechEnd),
      braille: this.#brailleOf(step),
      picture: this.#pictureOf(scene),
      tree: scene?.lines?.map((line) => this.#clean(line, LIMITS.line)) ?? scene?.noTree ?? 'The tree was not read.',
    };
  }

  #findEchoes(start: number, end: number): void {
    for (let index = start; index < end; index++) {
      if (mayBeEcho(this.#speech![index]!.text)) this.#echoes.add(index);
    }
  }

  #findSecretBraille(before: Scene | undefined, after: Scene | undefined): void {
    for (const { text, time } of this.#braille) {
      if (time >= (before?.time ?? 0) && time <= (after?.time ?? Infinity)) this.#secretBraille.add(text.trim());
    }
  }

  #speechBetween(start: number, end: number): Spoken[] | undefined {
    if (!this.#speech) return undefined;
    const spoken = this.#withoutEchoes(start, end);
    const over = spoken.length - LIMITS.utterances;
    if (over > 1) spoken.splice(LIMITS.utterances / 2, over, { text: `… ${over} more` });
    return spoken;
  }

  #withoutEchoes(start: number, end: number): Spoken[] {
    const spoken: Spoken[] = [];
    for (let index = start; index < end; index++) {
      const { text, interrupted } = this.#speech![index]!;
      if (!this.#echoes.has(index)) spoken.push({ text: this.#clean(text, LIMITS.utterance), interrupted });
      else if (spoken.at(-1)?.text !== MASK) spoken.push({ text: MASK });
    }
    return spoken;
  }

  /** A display may hold only a part of a password, which no search would find. */
  #brailleOf({ scene, pieces }: Step): string | undefined {
    const line = scene && this.#braille.findLast(({ time }) => time <= scene.time);
    if (!line) return undefined;
    const mayBeSecret = pieces.some(({ isHidden }) => isHidden) || this.#showsPassword(scene);
    return mayBeSecret ? MASK : this.#clean(line.text, LIMITS.line);
  }

  #errorOf({ pieces }: Step, error: string): string {
    // It may name a key that the layout lacks.
    const keys = pieces.filter(({ isHidden }) => isHidden).flatMap(({ written }) => written);
    const names = [...keys, ...keys.flatMap((chord) => chord.split('+'))];
    const withoutKeys = names.reduce(
      (text, name) => text.replaceAll(`"${name}"`, MASK),
      stripVTControlCharacters(error),
    );
    const [head = '', ...output] = this.#secrets.scrub(withoutKeys).split(PROGRAM_OUTPUT);
    // It lists the recent speech, one utterance a line.
    const echoes = new Set(Array.from(this.#echoes, (index) => this.#speech![index]!.text.trim()));
    const lines = `${head}${this.#launchValues.scrub(output.join(''))}`.split('\n');
    const isEcho = (line: string): boolean => echoes.has(line.trim()) || this.#secretBraille.has(line.trim());
    const masked = lines.map((line) => (isEcho(line) ? `  ${MASK}` : line));
    const merged = masked.filter((line, index) => line.trim() !== MASK || line !== masked[index - 1]);
    // A password's bullets tell its length.
    return shorten(merged.join('\n').replace(/[•●]{2,}/g, MASK), LIMITS.error);
  }

  #pictureOf(scene: Scene | undefined): Picture | string {
    if (this.#showsPassword(scene)) return 'No screenshot: a password was on the screen.';
    if (scene?.isDoubtful) return 'No screenshot: a password may have been on the screen.';
    if (scene?.isDropped) return 'No screenshot: it was left out to keep this file small.';
    return scene?.picture ?? 'No screenshot was taken.';
  }

  #showsPassword(scene: Scene | undefined): boolean {
    return Boolean(scene?.showsPassword) || this.#secrets.appearIn(scene?.words ?? '');
  }

  #clean(text: string, limit: number): string {
    return shorten(this.#secrets.scrub(text), limit);
  }
}

function argumentsOf({ args = [], typing, pieces }: Step): readonly string[] {
  if (!pieces.some(({ isHidden }) => isHidden)) return args;
  const shown = ({ isHidden, written }: Piece): string[] => (isHidden ? [MASK] : written);
  const parts = pieces.flatMap(shown);
  return typing === 'fill' || typing === 'text' ? [inspect(parts.join(''))] : parts.map((part) => inspect(part));
}

/** Orca echoes a character, a key's name such as "left shift", or a word. A sentence starts with a capital or is long. */
function mayBeEcho(utterance: string): boolean {
  const words = utterance.trim().split(/\s+/);
  const startsSentence = words.length > 1 && /^\p{Lu}\p{Ll}/u.test(utterance);
  return !startsSentence && words.length <= 6;
}

function shorten(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit)}…` : text;
}
