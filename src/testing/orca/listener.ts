import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { MullionError } from '../../../core/errors.js';
import type { Program } from '../processes/program.js';
import { assertTimeout, DEFAULT_TIMEOUT, describeExpected, excerpt, toPattern, type WaitOptions } from '../waiting.js';
import { type ExpectedSpeech, speechFinder } from './expected/finder.js';
import { FINISHING, HookChannel } from './hook/channel.js';
import type { LaunchedOrca } from './launcher.js';
import { OutputRecord, type VoicedUtterance } from './record.js';

/** For `orca.waitForSpeech` and `toHaveSpoken`. */
export interface SpeechOptions extends WaitOptions {
  /** Passes over what is interrupted, and waits for as long as a voice would take to say it. Default: false. */
  readonly inFull?: boolean;
}

/** Orca has finished when it has had nothing to do or say for so many milliseconds. Twice this keeps two commands
 * from counting as a double press, which takes half a second. */
const QUIET = 300;
const VOICE_POLL = 50;

/** Waits for what Orca presents, and for it to have nothing more to present. */
export class Listener {
  readonly record: OutputRecord;
  readonly hook: HookChannel;
  /** Settles when Orca has all that the programs have to tell, and has dealt with it. */
  readonly pace: () => Promise<void> | undefined;
  readonly #program: Program;
  readonly #server: Program;
  readonly #release: number;
  #nextUtterance = 0;
  #nextBrailleLine = 0;

  constructor({ program, speech, version }: LaunchedOrca, pace: Listener['pace']) {
    this.record = new OutputRecord(() => speech.stdout);
    this.hook = new HookChannel(program, version, () => this.describeSpeech());
    this.pace = pace;
    this.#program = program;
    this.#server = speech;
    this.#release = Number.parseInt(version);
  }

  textsFrom(start: number): string[] {
    return this.record.speech.slice(start).map(({ text }) => text);
  }

  /** Makes the next wait pass over all speech so far, and gives how many utterances that is. */
  skipSpeech(): number {
    this.#nextUtterance = this.record.speech.length;
    return this.#nextUtterance;
  }

  async waitForSpeech(expected: ExpectedSpeech, { inFull = false, ...options }: SpeechOptions): Promise<string> {
    const finder = speechFinder(expected, this.#release);
    const check = (): string | undefined => {
      const { speech } = this.record;
      for (let start = this.#nextUtterance; start < speech.length; start++) {
        const found = finder.at(speech, start);
        if (!found || (inFull && !isHeard(found))) continue;
        this.#nextUtterance = start + found.length;
        return textOf(found);
      }
      return undefined;
    };
    const describe = ({ text, interrupted }: VoicedUtterance): string =>
      inFull && interrupted ? `${text} (interrupted)` : text;
    const seen = (): string => {
      const lines = this.record.speech.map(describe);
      return [
        excerpt('Speech up to the last match', lines.slice(0, this.#nextUtterance).slice(-8).join('\n')),
        excerpt('Speech since', lines.slice(this.#nextUtterance).join('\n')),
        excerpt("Orca's standard error", this.hook.errors),
      ].join('\n');
    };
    // The voice gets to the end of an utterance with no word from the server.
    const timer = inFull ? setInterval(() => this.#server.waits.changed(), VOICE_POLL) : undefined;
    try {
      return await this.until(`Orca to say ${finder.description}${inFull ? ' in full' : ''}`, check, options, seen);
    } finally {
      clearInterval(timer);
    }
  }

  /** Each time so far that Orca has said it. With `inFull`, those that it has not interrupted. */
  findAll(expected: ExpectedSpeech, inFull: boolean): string[] {
    const finder = speechFinder(expected, this.#release);
    const { speech } = this.record;
    const matches = speech.map((_utterance, start) => finder.at(speech, start)).filter((found) => found !== undefined);
    return matches.filter((found) => !inFull || !found.some(({ interrupted }) => interrupted)).map(textOf);
  }

  async waitForBraille(expected: RegExp | string, options: WaitOptions): Promise<string> {
    const pattern = toPattern(expected);
    const lines = (): string[] => this.record.braille.map(({ text }) => text);
    const check = (): string | undefined => {
      const texts = lines();
      const index = texts.findIndex((text, at) => at >= this.#nextBrailleLine && pattern.test(text));
      if (index >= 0) this.#nextBrailleLine = index + 1;
      return texts[index];
    };
    const seen = (): string =>
      [
        excerpt('Braille up to the last match', lines().slice(0, this.#nextBrailleLine).slice(-8).join('\n')),
        excerpt('Braille since', lines().slice(this.#nextBrailleLine).join('\n')),
      ].join('\n');
    return this.until(`Orca to show ${describeExpected(expected)} in braille`, check, options, seen);
  }

  /** Tries `find` at each output of Orca's, for as long as Orca runs. */
  until<T>(
    waitingFor: string,
    find: () => T | undefined,
    options: WaitOptions,
    seen = (): string => this.describeSpeech(),
  ): Promise<T> {
    const check = (): T | undefined => {
      const found = find();
      if (found === undefined) this.#program.assertRunning(waitingFor);
      return found;
    };
    return this.#server.waits.until({ ...options, waitingFor, check, seen });
  }

  async waitUntilQuiet({ timeout = DEFAULT_TIMEOUT }: WaitOptions): Promise<void> {
    assertTimeout(timeout);
    const deadline = performance.now() + timeout;
    for (let heard = -1; heard < this.record.speech.length;) {
      if (heard >= 0 && performance.now() > deadline)
        throw new MullionError('timeout', `Timed out waiting for ${FINISHING}.\n${this.describeSpeech()}`);
      heard = this.record.speech.length;
      await sleep(QUIET);
      await this.pace();
      await this.catchUp({ timeout });
    }
  }

  async catchUp(options: WaitOptions): Promise<number> {
    const answer = await this.hook.ask(options, 'catch-up');
    // What it said before is in the speech server's pipe by now, but may be read later in this turn of the loop.
    await setImmediate();
    return answer;
  }

  describeSpeech(): string {
    return excerpt('Speech', this.textsFrom(0).join('\n'));
  }
}

function isHeard(utterances: readonly VoicedUtterance[]): boolean {
  // With a margin for a cancel that is still in the pipe.
  return utterances.every(({ interrupted, end }) => !interrupted && end + VOICE_POLL <= Date.now());
}

function textOf(utterances: readonly VoicedUtterance[]): string {
  return utterances.map(({ text }) => text).join(' ');
}
