import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { MullionError } from '../../../core/errors.js';
import type { Keyboard } from '../input/keyboard.js';
import { ORCA_COMMANDS, type OrcaCommand, withoutEcho } from './commands.js';
import { cannotDrive, LAST_OLD_RELEASE, type LaunchedOrca, launchOrca } from './launcher.js';
import type { Program } from '../processes/program.js';
import type { Session } from '../processes/session.js';
import { DEFAULT_TIMEOUT, describeExpected, excerpt, toPattern, type WaitOptions } from '../waiting.js';

/** Orca has finished when it has had nothing to do or say for so many milliseconds. Twice this keeps two commands
 * from counting as a double press, which takes half a second. */
const QUIET = 300;
const CAUGHT_UP = /Caught up with .*\n/g;
const FINISHING = 'Orca to finish speaking';

/** What to change from Orca's default settings. */
export interface OrcaOptions {
  /** By the names and values of Orca 43 to 49, on every release: `{ enablePositionSpeaking: true }`. */
  readonly settings?: Readonly<Record<string, boolean | number | string>>;
}

interface Input {
  readonly keyboard: Keyboard;
  /** Settles when Orca has all that the programs have to tell, and has dealt with it. */
  pace(): Promise<void> | undefined;
}

/** The real Orca screen reader, with its speech recorded instead of spoken. */
export class Orca {
  /** As `orca --version` gives it, such as `48.1`. What Orca says for a control differs from one release to the next. */
  readonly version: string;
  /** @internal */
  readonly program: Program;
  readonly #speech: Program;
  readonly #input: Input;
  #nextUtterance = 0;
  #timesAsked = 0;

  /** @internal */
  static async start(session: Session, xDisplay: string, input: Input, { settings = {} }: OrcaOptions): Promise<Orca> {
    const orca = new Orca(await launchOrca(session, xDisplay, settings), input);
    try {
      // The hook answers only from Orca's main loop.
      await orca.catchUp({ timeout: 60_000 });
    } catch (cause) {
      await orca.stop();
      throw cannotDrive(`Orca ${orca.version}`, cause);
    }
    return orca;
  }

  private constructor({ program, speech, version }: LaunchedOrca, input: Input) {
    this.#input = input;
    this.#speech = speech;
    this.program = program;
    this.version = version;
  }

  /** Every utterance so far, including those that a later one would have cut short. */
  get transcript(): string[] {
    return this.#speech.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line) as string);
  }

  /** Waits for an utterance that matches or contains `expected`, and gives it. Each wait continues after the last match. */
  async waitForSpeech(expected: RegExp | string, options: WaitOptions = {}): Promise<string> {
    const pattern = toPattern(expected);
    const waitingFor = `Orca to say ${describeExpected(expected)}`;
    const check = (): string | undefined => {
      const { transcript } = this;
      const index = transcript.findIndex((utterance, at) => at >= this.#nextUtterance && pattern.test(utterance));
      if (index < 0) this.program.assertRunning(waitingFor);
      else this.#nextUtterance = index + 1;
      return transcript[index];
    };
    const seen = (): string =>
      [
        excerpt('Speech up to the last match', this.transcript.slice(0, this.#nextUtterance).slice(-8).join('\n')),
        excerpt('Speech since', this.transcript.slice(this.#nextUtterance).join('\n')),
        excerpt("Orca's standard error", this.program.stderr.replaceAll(CAUGHT_UP, '')),
      ].join('\n');
    return this.#speech.waits.until({ ...options, waitingFor, check, seen });
  }

  /** Lets Orca finish, does `action`, and gives all that Orca then says. Rejects if it says nothing. */
  async speechAfter(action: () => unknown, options: WaitOptions = {}): Promise<string[]> {
    await this.waitUntilQuiet(options);
    const start = (this.#nextUtterance = this.transcript.length);
    await action();
    await this.waitForSpeech(/./s, options);
    await this.waitUntilQuiet(options);
    return this.transcript.slice(start);
  }

  /** Presses the keys of one of Orca's own commands, and gives what it answers. */
  async perform(command: OrcaCommand, options?: WaitOptions): Promise<string[]> {
    if (!Object.hasOwn(ORCA_COMMANDS, command)) {
      const known = Object.keys(ORCA_COMMANDS).join(', ');
      throw new MullionError('invalid-argument', `Orca has no command "${command}" here. Use: ${known}.`);
    }
    const chord = ORCA_COMMANDS[command];
    const speech = await this.speechAfter(() => this.#input.keyboard.press(chord), options);
    return this.isRecent ? withoutEcho(chord, speech) : speech;
  }

  /** @internal Whether it is 46 or later. */
  get isRecent(): boolean {
    return Number.parseInt(this.version) > LAST_OLD_RELEASE;
  }

  /** Ends Orca. The transcript stays, and `desktop.startOrca()` starts a new one. */
  async stop(): Promise<void> {
    // Asked politely, Orca would put back the keyboard layout that it found at its start.
    await this.program.close('SIGKILL');
    await this.#speech.close();
  }

  /** @internal */
  async waitUntilQuiet({ timeout = DEFAULT_TIMEOUT }: WaitOptions): Promise<void> {
    const deadline = performance.now() + timeout;
    for (let heard = -1; heard < this.#speech.stdout.length;) {
      if (heard >= 0 && performance.now() > deadline)
        throw new MullionError('timeout', `Timed out waiting for ${FINISHING}.\n${this.#allSpeech()}`);
      heard = this.#speech.stdout.length;
      await sleep(QUIET);
      await this.#input.pace();
      await this.catchUp({ timeout });
    }
  }

  /** @internal Waits until Orca has worked off its events. What it gives changes with each key that Orca hears of. */
  async catchUp(options: WaitOptions): Promise<string> {
    const { program } = this;
    program.assertRunning(FINISHING);
    program.write('?');
    const turn = this.#timesAsked++;
    const check = (): string | undefined => {
      program.assertRunning(FINISHING);
      return program.stderr.match(CAUGHT_UP)?.[turn];
    };
    const seen = (): string => this.#allSpeech();
    const answer = await program.waits.until({ ...options, waitingFor: FINISHING, check, seen });
    // What it said before is in the speech server's pipe by now, but may be read later in this turn of the loop.
    await setImmediate();
    return answer;
  }

  #allSpeech(): string {
    return excerpt('Speech', this.transcript.join('\n'));
  }
}
