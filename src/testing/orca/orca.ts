import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { MullionError } from '../../../core/errors.js';
import type { Keyboard } from '../input/keyboard.js';
import {
  chordOf,
  keysymsOf,
  needsBrowseMode,
  type OrcaCommand,
  TOGGLE_MODE,
  withoutEcho,
  withoutHandedEcho,
} from './commands.js';
import { HookChannel, type Place } from './hook/channel.js';
import { cannotDrive, LAST_OLD_RELEASE, type LaunchedOrca, launchOrca } from './launcher.js';
import type { Program } from '../processes/program.js';
import type { Session } from '../processes/session.js';
import { DEFAULT_TIMEOUT, describeExpected, excerpt, toPattern, type Wait, type WaitOptions } from '../waiting.js';

/** Orca has finished when it has had nothing to do or say for so many milliseconds. Twice this keeps two commands
 * from counting as a double press, which takes half a second. */
const QUIET = 300;
/** Milliseconds within which a second press of a key is another command. */
const DOUBLE_PRESS = 550;
const FINISHING = 'Orca to finish speaking';
const NOT_ON_A_PAGE = 'Its focus is not on a web page.';

/** What to change from Orca's default settings. */
export interface OrcaOptions {
  /** By the names and values of Orca 43 to 49, on every release: `{ enablePositionSpeaking: true }`. */
  readonly settings?: Readonly<Record<string, boolean | number | string>>;
}

/** On a web page, keys move Orca's own caret in `browse` mode, and go to the page in `focus` mode. */
export type OrcaMode = 'browse' | 'focus';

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
  readonly #hook: HookChannel;
  readonly #isOnWayland: boolean;
  #nextUtterance = 0;
  #handed = { chord: '', time: 0 };

  /** @internal */
  static async start(session: Session, xDisplay: string, input: Input, { settings = {} }: OrcaOptions): Promise<Orca> {
    const orca = new Orca(await launchOrca(session, xDisplay, settings), input, session);
    try {
      // The hook answers only from Orca's main loop.
      await orca.catchUp({ timeout: 60_000 });
    } catch (cause) {
      await orca.stop();
      throw cannotDrive(`Orca ${orca.version}`, cause);
    }
    return orca;
  }

  private constructor({ program, speech, version }: LaunchedOrca, input: Input, session: Session) {
    this.#hook = new HookChannel(program, version);
    this.#isOnWayland = session.env.XDG_SESSION_TYPE === 'wayland';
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
        excerpt("Orca's standard error", this.#hook.errors),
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

  /**
   * Gives Orca one of its own commands, and gives what it answers. One that moves through a web page, such as
   * `next-heading`, rejects unless Orca is in browse mode, and its key never reaches the page.
   */
  async perform(command: OrcaCommand, options: WaitOptions = {}): Promise<string[]> {
    const chord = chordOf(command, Number.parseInt(this.version));
    if (needsBrowseMode(command)) {
      await this.#assertBrowsing(command, options);
      return this.#answerTo(chord, options);
    }
    // On Wayland, Chromium tells Orca of no key.
    if (this.#isOnWayland && (await this.#place(options)).isInBrowser) {
      await this.waitUntilQuiet(options);
      return this.#answerTo(chord, options);
    }
    const speech = await this.speechAfter(() => this.#input.keyboard.press(chord), options);
    return this.isRecent ? withoutEcho(chord, speech) : speech;
  }

  /** The mode that Orca is in once it has caught up, or `undefined` while its focus is not on a web page. */
  async mode(options: WaitOptions = {}): Promise<OrcaMode | undefined> {
    const { mode } = await this.#place(options);
    return mode ?? undefined;
  }

  /** Switches the mode as Insert+A does, unless Orca is in it already. Rejects while its focus is not on a web page. */
  async setMode(mode: OrcaMode, options: WaitOptions = {}): Promise<void> {
    if (mode !== 'browse' && mode !== 'focus') {
      throw new MullionError('invalid-argument', `Orca has no mode ${inspect(mode)}. Use: browse, focus.`);
    }
    const current = await this.mode(options);
    if (!current) throw new MullionError('invalid-state', `Orca cannot enter ${mode} mode. ${NOT_ON_A_PAGE}`);
    if (current === mode) return;
    await this.#toggleMode(options);
    if ((await this.mode(options)) === mode) return;
    throw new MullionError('invalid-state', `Orca did not stay in ${mode} mode.\n${this.#allSpeech()}`);
  }

  /** @internal Lets typed keys through to the field that has the focus. Does nothing unless Orca is in browse mode. */
  async leaveBrowseMode(options: WaitOptions = {}): Promise<void> {
    if ((await this.mode(options)) === 'browse') await this.#toggleMode(options);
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
  async catchUp(options: WaitOptions): Promise<number> {
    const answer = await this.#hook.ask(this.#finishing(options), 'catch-up');
    // What it said before is in the speech server's pipe by now, but may be read later in this turn of the loop.
    await setImmediate();
    return answer;
  }

  async #place(options: WaitOptions): Promise<Place> {
    await this.#input.pace();
    return this.#hook.ask(this.#finishing(options), 'place');
  }

  async #assertBrowsing(command: OrcaCommand, options: WaitOptions): Promise<void> {
    await this.waitUntilQuiet(options);
    const { mode, canBrowse } = await this.#place(options);
    if (canBrowse) return;
    const reason = mode
      ? "It is in focus mode, where that key is the page's. Call setMode('browse') first."
      : NOT_ON_A_PAGE;
    throw new MullionError('invalid-state', `Orca cannot perform "${command}". ${reason}`);
  }

  async #answerTo(chord: string, options: WaitOptions): Promise<string[]> {
    const start = this.transcript.length;
    this.#nextUtterance = start;
    await this.#hand(chord, options);
    const answer = (): string[] => withoutHandedEcho(chord, this.transcript.slice(start));
    const waitingFor = `Orca to answer ${chord}`;
    const check = (): true | undefined => {
      this.program.assertRunning(waitingFor);
      return answer().length > 0 || undefined;
    };
    await this.#speech.waits.until({ ...options, waitingFor, check, seen: () => this.#allSpeech() });
    await this.waitUntilQuiet(options);
    return answer();
  }

  async #toggleMode(options: WaitOptions): Promise<void> {
    await this.#hand(TOGGLE_MODE, options);
    await this.#input.pace();
  }

  /** Gives Orca a chord past the display. On sway, Orca 48 and later cannot keep a real key from the program. */
  async #hand(chord: string, options: WaitOptions): Promise<void> {
    if (chord === this.#handed.chord) await sleep(Math.max(0, this.#handed.time + DOUBLE_PRESS - performance.now()));
    const hasKeys = await this.#hook.ask(this.#finishing(options), 'press', keysymsOf(chord));
    if (!hasKeys) throw new MullionError('invalid-state', `Orca needs ${chord}, which the keyboard layout lacks.`);
    await this.catchUp(options);
    this.#handed = { chord, time: performance.now() };
  }

  #finishing(options: WaitOptions): Omit<Wait<unknown>, 'check'> {
    return { ...options, waitingFor: FINISHING, seen: () => this.#allSpeech() };
  }

  #allSpeech(): string {
    return excerpt('Speech', this.transcript.join('\n'));
  }
}
