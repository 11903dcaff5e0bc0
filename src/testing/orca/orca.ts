import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { MullionError } from '../../../core/errors.js';
import type { KeyTransition } from '../display-server.js';
import type { Keyboard } from '../input/keyboard.js';
import type { Program } from '../processes/program.js';
import type { Session } from '../processes/session.js';
import { DEFAULT_TIMEOUT, type WaitOptions } from '../waiting.js';
import { expectsBrowser } from './browsers.js';
import { Browsing, type OrcaMode, type PageWaitOptions } from './browsing.js';
import { chordOf, needsBrowseMode, type OrcaCommand, withoutEcho } from './commands.js';
import type { ExpectedSpeech } from './expected/finder.js';
import { cannotDrive, FIRST_WITH_GSETTINGS, LAST_OLD_RELEASE, type LaunchedOrca, launchOrca } from './launcher.js';
import { Listener, type SpeechOptions } from './listener.js';
import { cellsOf, type OrcaOptions } from './options.js';
import type { BrailleLine, Utterance } from './record.js';
import { planSetting } from './settings.js';

export type { OrcaOptions };

/** For `orca.speechDuring`. */
export interface ListenOptions extends WaitOptions {
  /** Milliseconds to listen for after the action. Default: 1,000. */
  readonly duration?: number;
}

interface Input {
  readonly keyboard: Keyboard;
  /** Settles when Orca has all that the programs have to tell, and has dealt with it. */
  pace(): Promise<void> | undefined;
}

/** Milliseconds. A test may stop Orca on purpose, so input goes ahead without an answer that is later than this. */
const STALLED = 3000;

/** The real Orca screen reader, with its speech recorded instead of spoken. */
export class Orca {
  /** As `orca --version` gives it, such as `48.1`. What Orca says for a control differs from one release to the next. */
  readonly version: string;
  /** @internal */
  readonly program: Program;
  /** @internal Whether input last went ahead without the answer of a program, or of Orca. */
  isBehind = false;
  /** @internal Whether the test has ended it. */
  isStopped = false;
  readonly #server: Program;
  readonly #keyboard: Keyboard;
  readonly #listener: Listener;
  readonly #browsing: Browsing;
  readonly #options: OrcaOptions;
  readonly #isOnWayland: boolean;
  #isPreparedForBrowser = false;

  /** @internal */
  static async start(session: Session, xDisplay: string, input: Input, options: OrcaOptions): Promise<Orca> {
    const launched = await launchOrca(session, xDisplay, options.settings ?? {}, cellsOf(options));
    const orca = new Orca(launched, input, session, options);
    try {
      // The hook answers only from Orca's main loop.
      await orca.catchUp({ timeout: 60_000 });
      if (expectsBrowser(session)) {
        await orca.prepareForBrowser();
        await orca.#browsing.arrive({});
      }
    } catch (cause) {
      await orca.stop();
      throw cannotDrive(`Orca ${orca.version}`, cause);
    }
    return orca;
  }

  private constructor(launched: LaunchedOrca, input: Input, session: Session, options: OrcaOptions) {
    this.version = launched.version;
    this.program = launched.program;
    this.#server = launched.speech;
    this.#keyboard = input.keyboard;
    this.#listener = new Listener(launched, () => input.pace());
    this.#browsing = new Browsing(this.#listener);
    this.#options = options;
    this.#isOnWayland = session.env.XDG_SESSION_TYPE === 'wayland';
  }

  /** Every utterance so far, including those that a later one would have cut short. */
  get transcript(): string[] {
    return this.#listener.textsFrom(0);
  }

  /** The transcript with times, and with which utterances a listener would not have heard to their end. */
  get utterances(): Utterance[] {
    return this.#listener.record.speech.map(({ text, time, interrupted }) => ({ text, time, interrupted }));
  }

  /** Every line that the braille display has shown; the last is there now. Throws without the option `braille`. */
  get brailleLines(): BrailleLine[] {
    this.#assertHasBraille();
    return [...this.#listener.record.braille];
  }

  /**
   * Waits for an utterance that matches or contains `expected`, or for a control to be presented in this release's
   * words, and gives what was said. Each wait continues after the last match.
   */
  waitForSpeech(expected: ExpectedSpeech, options: SpeechOptions = {}): Promise<string> {
    return this.#listener.waitForSpeech(expected, options);
  }

  /** Waits for a braille line that matches or contains `expected`, and gives it. Each wait continues after the last match. */
  async waitForBraille(expected: RegExp | string, options: WaitOptions = {}): Promise<string> {
    this.#assertHasBraille();
    return this.#listener.waitForBraille(expected, options);
  }

  /** Lets Orca finish, does `action`, and gives all that Orca then says. Rejects if it says nothing. */
  async speechAfter(action: () => unknown, options: WaitOptions = {}): Promise<string[]> {
    await this.waitUntilQuiet(options);
    const start = this.#listener.skipSpeech();
    await action();
    await this.waitForSpeech(/./s, options);
    await this.waitUntilQuiet(options);
    return this.#listener.textsFrom(start);
  }

  /**
   * Lets Orca finish, does `action`, listens for a while, and gives what Orca has said, which may be nothing. Rejects
   * where silence would prove nothing: when Orca has ended or has its speech off, or it or a program does not answer.
   */
  async speechDuring(action: () => unknown, { duration = 1000, ...options }: ListenOptions = {}): Promise<string[]> {
    if (typeof action !== 'function') {
      throw new MullionError('invalid-argument', `Give the action as a function, not ${inspect(action)}.`);
    }
    if (!(duration >= 0 && duration < 2 ** 31)) {
      throw new MullionError('invalid-argument', `A duration is a number of milliseconds, not ${inspect(duration)}.`);
    }
    await this.waitUntilQuiet(options);
    const start = this.#listener.skipSpeech();
    await action();
    await this.waitUntilListening(options);
    await sleep(duration);
    await this.waitUntilListening(options);
    return this.#listener.textsFrom(start);
  }

  /**
   * Gives Orca one of its own commands, and gives what it answers. One that moves through a web page, such as
   * `next-heading`, rejects unless Orca is in browse mode, and its key never reaches the page.
   */
  async perform(command: OrcaCommand, options: WaitOptions = {}): Promise<string[]> {
    const chord = chordOf(command, this.#release);
    if (needsBrowseMode(command)) {
      await this.waitUntilQuiet(options);
      return this.#browsing.move(command, chord, options);
    }
    if (this.needsKeyRelay && (await this.#browsing.place(options)).isInBrowser) {
      await this.waitUntilQuiet(options);
      return this.#browsing.answerTo(chord, options);
    }
    const speech = await this.speechAfter(() => this.#keyboard.press(chord), options);
    return this.isRecent ? withoutEcho(chord, speech) : speech;
  }

  /** The mode that Orca is in once it has caught up, or `undefined` while its focus is not on a web page. */
  mode(options: WaitOptions = {}): Promise<OrcaMode | undefined> {
    return this.#browsing.mode(options);
  }

  /** Switches the mode as Insert+A does, unless Orca is in it already. Rejects while its focus is not on a web page. */
  setMode(mode: OrcaMode, options: WaitOptions = {}): Promise<void> {
    return this.#browsing.setMode(mode, options);
  }

  /** Waits until Orca's focus is on a web page that has loaded, and Orca has finished speaking. `openBrowser` does so too. */
  waitUntilOnPage(options: PageWaitOptions = {}): Promise<void> {
    return this.#browsing.waitUntilOnPage(options);
  }

  /** Ends Orca. The transcript stays, and `desktop.startOrca()` starts a new one. */
  async stop(): Promise<void> {
    this.isStopped = true;
    // Asked politely, Orca would put back the keyboard layout that it found at its start.
    await this.program.close('SIGKILL');
    await this.#server.close();
  }

  /** @internal Whether it is 46 or later. */
  get isRecent(): boolean {
    return this.#release > LAST_OLD_RELEASE;
  }

  /** @internal See `key-relay.ts`. */
  get needsKeyRelay(): boolean {
    return this.#isOnWayland && this.#isPreparedForBrowser;
  }

  /** @internal */
  get listener(): Listener {
    return this.#listener;
  }

  /** @internal Lets typed keys through to the field that has the focus. Does nothing unless Orca is in browse mode. */
  async leaveBrowseMode(options: WaitOptions = {}): Promise<void> {
    if ((await this.mode(options)) === 'browse') await this.#browsing.toggleMode(options);
  }

  /** @internal Keeps Orca from reading each page that loads. With a voice that takes no time, it would start at the end. */
  async prepareForBrowser(options: WaitOptions = {}): Promise<void> {
    if (this.#isPreparedForBrowser) return;
    this.#isPreparedForBrowser = true;
    if (Object.hasOwn(this.#options.settings ?? {}, 'sayAllOnLoad')) return;
    const usesGSettings = this.#release >= FIRST_WITH_GSETTINGS;
    await this.#listener.hook.ask(options, 'fix-setting', planSetting('sayAllOnLoad', false), usesGSettings);
  }

  /** @internal Call it before a click or a move of the focus. After a browse key, Orca would pass over either in silence. */
  async expectFocusMove(): Promise<void> {
    if (!this.#isPreparedForBrowser) return;
    await this.#listener.hook.ask({ timeout: STALLED }, 'forget-navigation').catch(() => {});
  }

  /** @internal Tells Orca of a key that a browser would not tell it of. Gives whether the program must not get it. */
  async relayKey({ down, keycode, state }: KeyTransition): Promise<boolean> {
    const modifiers = state.depressed | state.latched | state.locked;
    const asking = this.#listener.hook.ask({ timeout: STALLED }, 'relay', down, keycode, modifiers, state.group);
    return asking.catch(() => false);
  }

  /** @internal */
  waitUntilQuiet(options: WaitOptions): Promise<void> {
    return this.#listener.waitUntilQuiet(options);
  }

  /** @internal Waits until Orca has worked off its events. What it gives changes with each key that Orca hears of. */
  catchUp(options: WaitOptions): Promise<number> {
    return this.#listener.catchUp(options);
  }

  /** @internal Waits until Orca would have said whatever it has to say. */
  async waitUntilListening({ timeout = DEFAULT_TIMEOUT }: WaitOptions): Promise<void> {
    if (this.#options.settings?.enableSpeech === false) {
      throw new MullionError('invalid-state', 'Orca has its speech off, so its silence proves nothing.');
    }
    const deadline = performance.now() + timeout;
    do {
      await this.waitUntilQuiet({ timeout });
      this.#server.assertRunning('Orca to be heard');
      if (!this.isBehind) return;
    } while (performance.now() < deadline);
    throw new MullionError(
      'timeout',
      `A program has not answered for ${timeout} ms, so Orca's silence proves nothing.`,
    );
  }

  get #release(): number {
    return Number.parseInt(this.version);
  }

  #assertHasBraille(): void {
    if (this.#options.braille) return;
    throw new MullionError('invalid-state', 'This Orca has no braille display. Use startOrca({ braille: true }).');
  }
}
