import type { Page } from '@playwright/test';
import type { Role } from '../../../a11y/node.js';
import type { Desktop } from '../desktop.js';
import { type Element, focusIn } from '../locators/driver.js';
import { Attempts } from '../locators/retry.js';
import type { OrcaCommand } from '../orca/commands.js';
import type { Orca } from '../orca/orca.js';
import { type Action, logOf } from '../trace/actions.js';
import type { WaitOptions } from '../waiting.js';
import type { PageOrca, SpeechCapture } from './page-orca.js';
import { Phrases } from './phrases.js';

type Added = Omit<PageOrca, Exclude<keyof Orca, 'perform'>>;
type Command = (options?: WaitOptions) => Promise<void>;

/** Enter would submit their form. */
const TAKE_SPACE: readonly Role[] = ['checkbox', 'radio', 'switch'];

/** Adds Guidepup's methods to the desktop's Orca itself, so that it is still one to the kit's matchers. */
export function toPageOrca(desktop: Desktop, page: Page): PageOrca {
  const { orca, keyboard } = desktop;
  const perform = orca.perform.bind(orca);
  const phrases = new Phrases(orca);
  const logStarts = { spoken: 0, items: 0 };

  async function settle(options: WaitOptions = {}): Promise<void> {
    await orca.waitUntilQuiet(options);
    phrases.collect();
  }

  async function capture<T>(action: () => T | Promise<T>, options: WaitOptions = {}): Promise<SpeechCapture<T>> {
    await settle(options);
    const result = await action();
    await orca.waitUntilListening(options);
    const spokenPhrase = phrases.collectAnswer();
    return { result, spokenPhrase, itemText: spokenPhrase };
  }

  async function hear(command: () => Promise<void>, options?: WaitOptions): Promise<void> {
    await capture(command, options);
    // Playwright may be the next to move the focus.
    await orca.expectFocusMove();
  }

  async function step(action: Action, body: () => Promise<unknown>): Promise<void> {
    await logOf(orca).act({ ...action, call: `orca.${action.call}` }, body);
  }

  async function answer(command: OrcaCommand, options?: WaitOptions): Promise<string[]> {
    const speech = await perform(command, options);
    phrases.collect(speech.length);
    phrases.collectAnswer();
    return speech;
  }

  function move(call: string, command: OrcaCommand): Command {
    return (options) =>
      step({ call, args: [] }, async () => {
        await orca.setMode('browse', options);
        await answer(command, options);
      });
  }

  /** By a real key, since `perform` would wait in vain for an answer at either end of the page. */
  function moveByLine(call: string, chord: string): Command {
    return (options) =>
      step({ call, args: [] }, async () => {
        await orca.setMode('browse', options);
        await hear(() => keyboard.press(chord), options);
      });
  }

  function focused(options?: WaitOptions): Promise<Element | undefined> {
    return new Attempts(desktop.query.driver, options).until('the tree', focusIn);
  }

  async function navigateToWebContent(options: WaitOptions = {}): Promise<void> {
    await page.waitForLoadState('load', options);
    await page.bringToFront();
    await orca.waitUntilOnPage(options);
    await orca.setMode('browse', options);
    // Whether Orca is on the first line already depends on the order of Chromium's events. It would leave out the role.
    await orca.listener.hook.ask(options, 'step-before-page');
    await answer('first-line', options);
    // So that a search for the next heading finds one on the first line.
    await orca.waitUntilOnPage(options);
    logStarts.spoken = phrases.all.length - 1;
    logStarts.items = phrases.all.length - 1;
  }

  async function act(options?: WaitOptions): Promise<void> {
    const role = (await focused(options))?.description.role;
    await keyboard.press(role && TAKE_SPACE.includes(role) ? 'Space' : 'Enter');
  }

  async function type(text: string, options?: WaitOptions): Promise<void> {
    await settle(options);
    if ((await focused(options))?.description.text?.editable) await orca.leaveBrowseMode(options);
    await hear(() => keyboard.type(text), options);
  }

  async function read(log: keyof typeof logStarts, options?: WaitOptions): Promise<string[]> {
    await settle(options);
    return phrases.all.slice(logStarts[log]);
  }

  async function clear(log: keyof typeof logStarts, options?: WaitOptions): Promise<void> {
    await settle(options);
    logStarts[log] = phrases.all.length;
  }

  function asCommand(call: string, body: Command): Command {
    return (options) => step({ call, args: [] }, () => hear(() => body(options), options));
  }

  const added: Added = {
    navigateToWebContent: (options) =>
      step({ call: 'navigateToWebContent', args: [] }, () => navigateToWebContent(options)),
    next: moveByLine('next', 'ArrowDown'),
    previous: moveByLine('previous', 'ArrowUp'),
    nextHeading: move('nextHeading', 'next-heading'),
    previousHeading: move('previousHeading', 'previous-heading'),
    nextLink: move('nextLink', 'next-link'),
    previousLink: move('previousLink', 'previous-link'),
    nextLandmark: move('nextLandmark', 'next-landmark'),
    previousLandmark: move('previousLandmark', 'previous-landmark'),
    act: asCommand('act', act),
    interact: asCommand('interact', (options) => orca.setMode('focus', options)),
    stopInteracting: asCommand('stopInteracting', (options) => orca.setMode('browse', options)),
    press: (chord, options) =>
      step({ call: 'press', args: [chord], typing: 'keys' }, () => hear(() => keyboard.press(chord), options)),
    type: (text, options) => step({ call: 'type', args: [text], typing: 'text' }, () => type(text, options)),
    perform: answer,
    capture,
    lastSpokenPhrase: async (options) => (await read('spoken', options)).at(-1) ?? '',
    spokenPhraseLog: (options) => read('spoken', options),
    clearSpokenPhraseLog: (options) => clear('spoken', options),
    itemText: async (options) => (await read('items', options)).at(-1) ?? '',
    itemTextLog: (options) => read('items', options),
    clearItemTextLog: (options) => clear('items', options),
  };
  return Object.assign(orca, added);
}
