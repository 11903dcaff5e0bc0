import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { MullionError } from '../../../core/errors.js';
import type { Program } from '../processes/program.js';
import { DEFAULT_TIMEOUT, type WaitOptions } from '../waiting.js';
import {
  BROWSE_COMMANDS,
  keysymsOf,
  type OrcaCommand,
  searchesForward,
  TOGGLE_MODE,
  withoutHandedEcho,
} from './commands.js';
import type { Place } from './hook/channel.js';
import type { Listener } from './listener.js';

/** On a web page, keys move Orca's own caret in `browse` mode, and go to the page in `focus` mode. */
export type OrcaMode = 'browse' | 'focus';

/** For `orca.waitUntilOnPage`. */
export interface PageWaitOptions extends WaitOptions {
  /** @internal Whose page it must be. Default: any program's. */
  readonly browser?: Pick<Program, 'includes'>;
}

/** Milliseconds within which a second press of a key is another command. */
const DOUBLE_PRESS = 550;
const NOT_ON_A_PAGE = 'Its focus is not on a web page.';
const IN_FOCUS_MODE = "It is in focus mode, where that key is the page's. Call setMode('browse') first.";

/** Orca on a web page: its mode, and the commands that move through the page. */
export class Browsing {
  readonly #listener: Listener;
  #handed = { chord: '', time: 0 };

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  async place(options: WaitOptions): Promise<Place> {
    await this.#listener.pace();
    return this.#listener.hook.ask(options, 'place');
  }

  async mode(options: WaitOptions): Promise<OrcaMode | undefined> {
    const { mode } = await this.place(options);
    return mode ?? undefined;
  }

  async setMode(mode: OrcaMode, options: WaitOptions): Promise<void> {
    if (mode !== 'browse' && mode !== 'focus') {
      throw new MullionError('invalid-argument', `Orca has no mode ${inspect(mode)}. Use: browse, focus.`);
    }
    const current = await this.mode(options);
    if (!current) throw new MullionError('invalid-state', `Orca cannot enter ${mode} mode. ${NOT_ON_A_PAGE}`);
    if (current === mode) return;
    await this.toggleMode(options);
    if ((await this.mode(options)) === mode) return;
    throw new MullionError('invalid-state', `Orca did not stay in ${mode} mode.\n${this.#listener.describeSpeech()}`);
  }

  async toggleMode(options: WaitOptions): Promise<void> {
    await this.#hand(TOGGLE_MODE, options);
    await this.#listener.pace();
  }

  /** Orca must be quiet. */
  async move(command: OrcaCommand, chord: string, options: WaitOptions): Promise<string[]> {
    const { mode, canBrowse } = await this.place(options);
    if (!canBrowse) {
      const reason = mode ? IN_FOCUS_MODE : NOT_ON_A_PAGE;
      throw new MullionError('invalid-state', `Orca cannot perform "${command}". ${reason}`);
    }
    if (searchesForward(command)) await this.#listener.hook.ask(options, 'step-before-page');
    const answer = await this.answerTo(chord, options);
    // What moves the focus next may be no key, but a click or Playwright, of which Orca does not hear.
    await this.#listener.hook.ask(options, 'forget-navigation');
    return answer;
  }

  /** Orca must be quiet. */
  async answerTo(chord: string, options: WaitOptions): Promise<string[]> {
    const listener = this.#listener;
    const start = listener.skipSpeech();
    const answer = (): string[] => withoutHandedEcho(chord, listener.textsFrom(start));
    await this.#hand(chord, options);
    await listener.until(`Orca to answer ${chord}`, () => answer()[0], options);
    await listener.waitUntilQuiet(options);
    return answer();
  }

  async waitUntilOnPage({ browser, timeout = DEFAULT_TIMEOUT }: PageWaitOptions): Promise<void> {
    const deadline = performance.now() + timeout;
    do {
      const pid = await this.arrive({ timeout });
      if (pid !== undefined && (browser?.includes(pid) ?? true)) return;
    } while (performance.now() < deadline);
    const waited = `Timed out after ${timeout} ms waiting for Orca's focus to be on the page.`;
    throw new MullionError('timeout', `${waited}\n${this.#listener.describeSpeech()}`);
  }

  /** Lets Orca finish, and gives the process whose loaded page it is then on. */
  async arrive(options: WaitOptions): Promise<number | undefined> {
    await this.#listener.waitUntilQuiet(options);
    const arrival = await this.#listener.hook.ask(options, 'arrive');
    if (!arrival?.hasStrayed) return arrival?.pid;
    await this.setMode('browse', options);
    await this.move('first-line', BROWSE_COMMANDS['first-line'], options);
    const atTop = await this.#listener.hook.ask(options, 'arrive');
    return atTop?.pid;
  }

  /** Gives Orca a chord past the display, so that no program can get it. */
  async #hand(chord: string, options: WaitOptions): Promise<void> {
    if (chord === this.#handed.chord) await sleep(Math.max(0, this.#handed.time + DOUBLE_PRESS - performance.now()));
    const hasKeys = await this.#listener.hook.ask(options, 'press', keysymsOf(chord));
    if (!hasKeys) throw new MullionError('invalid-state', `Orca needs ${chord}, which the keyboard layout lacks.`);
    await this.#listener.catchUp(options);
    this.#handed = { chord, time: performance.now() };
  }
}
