/** The matchers that take `desktop.orca`. */
import { type Matchers, outcome, refuse, TIMEOUT } from '../matching.js';
import { excerpt, toPattern, type WaitOptions } from '../waiting.js';
import type { ExpectedSpeech } from './expected/finder.js';
import type { SpeechOptions } from './listener.js';
import { type ListenOptions, Orca } from './orca.js';

/** For `toStaySilent`. */
export interface SilenceOptions extends ListenOptions {
  /** Utterances that do not count, such as the echo of a key. A string is a whole utterance. */
  readonly except?: readonly (string | RegExp)[];
}

/** The part of `MullionMatchers` that takes `desktop.orca`. */
export interface OrcaMatchers {
  /** As `waitForSpeech` for each in turn. With `not`, nothing in the transcript so far matches. */
  toHaveSpoken(expected: ExpectedSpeech | readonly ExpectedSpeech[], options?: SpeechOptions): Promise<void>;
  /** As `waitForBraille` for each in turn. With `not`, no line so far matches. */
  toHaveBrailled(expected: string | RegExp | readonly (string | RegExp)[], options?: WaitOptions): Promise<void>;
  /** Does `action`, and passes if `speechDuring` hears nothing. */
  toStaySilent(action: () => unknown, options?: SilenceOptions): Promise<void>;
}

export const orcaMatchers: Matchers<OrcaMatchers> = {
  async toHaveSpoken(received, expected, options = {}) {
    const { timeout = TIMEOUT, inFull = false } = warnOfUnknown(options, ['timeout', 'inFull']);
    const orca = orcaOf(received, 'toHaveSpoken');
    const wanted = warnIfEmpty([expected].flat());
    if (this.isNot) {
      await catchUp(orca, timeout);
      const said = wanted.flatMap((each) => orca.listener.findAll(each, inFull));
      return { pass: said.length > 0, message: () => excerpt('Orca did say', said.join('\n')) };
    }
    return outcome(this, async () => {
      for (const each of wanted) await orca.waitForSpeech(each, { timeout, inFull });
    });
  },
  async toHaveBrailled(received, expected, { timeout = TIMEOUT } = {}) {
    const orca = orcaOf(received, 'toHaveBrailled');
    const patterns = warnIfEmpty([expected].flat()).map(toPattern);
    if (this.isNot) {
      await catchUp(orca, timeout);
      const lines = orca.brailleLines.map(({ text }) => text);
      const shown = lines.filter((text) => patterns.some((pattern) => pattern.test(text)));
      return { pass: shown.length > 0, message: () => excerpt('Orca did show', shown.join('\n')) };
    }
    return outcome(this, async () => {
      for (const each of [expected].flat()) await orca.waitForBraille(each, { timeout });
    });
  },
  async toStaySilent(received, action, options = {}) {
    const { except = [], timeout = TIMEOUT, duration } = warnOfUnknown(options, ['except', 'timeout', 'duration']);
    if (!Array.isArray(except)) refuse('The option "except" takes a list of strings or patterns.');
    const orca = orcaOf(received, 'toStaySilent');
    const isExcepted = (text: string): boolean =>
      except.some((each) => (typeof each === 'string' ? each === text : toPattern(each).test(text)));
    const speech = await orca.speechDuring(action, { timeout, duration });
    const said = speech.filter((text) => !isExcepted(text));
    return { pass: said.length === 0, message: () => excerpt('Orca said', said.join('\n')) };
  },
};

function orcaOf(received: unknown, matcher: keyof OrcaMatchers): Orca {
  return received instanceof Orca ? received : refuse(`Pass desktop.orca to expect() for ${matcher}.`);
}

/** A misspelt option would weaken the assertion. */
function warnOfUnknown<Options extends object>(options: Options, names: readonly string[]): Options {
  for (const name of Object.keys(options).filter((each) => !names.includes(each))) {
    process.emitWarning(`There is no option "${name}". Use: ${names.join(', ')}.`, 'MullionWarning');
  }
  return options;
}

function warnIfEmpty<Item>(items: Item[]): Item[] {
  if (items.length === 0)
    process.emitWarning('An empty list asserts nothing. For silence, use toStaySilent.', 'MullionWarning');
  return items;
}

/** What Orca has yet to work off would otherwise count as not presented. One that was stopped has its record complete. */
async function catchUp(orca: Orca, timeout: number): Promise<void> {
  if (orca.isStopped) return;
  orca.program.assertRunning('Orca to catch up');
  await orca.listener.pace();
  await orca.catchUp({ timeout });
}
