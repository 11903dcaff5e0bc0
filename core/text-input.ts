/**
 * What every input method client implements. Offsets and lengths are in UTF-16 units.
 *
 * A client only translates. Its owner does the rest, once for all of them: it hands over one key at a time and puts a
 * deadline on the answer, leaves out updates that change nothing, keeps password fields away, and inserts the preedit
 * itself when the user clicks or leaves in mid-composition.
 */
import type { LogicalRect } from './geometry.js';
import type { KeyEvent } from './input.js';

/** What a field is for, which picks an on-screen keyboard's layout and an engine's mode. */
export type InputPurpose = 'text' | 'digits' | 'number' | 'phone' | 'url' | 'email' | 'name' | 'terminal';

/** The text near the caret, without the preedit. It is at most 4000 bytes as UTF-8, well formed and free of NUL. */
export interface SurroundingText {
  readonly text: string;
  readonly anchor: number;
  readonly caret: number;
}

/** The focused field. A part that has not changed is the same object as before, so `!==` tells what to send. */
export interface TextInputState {
  readonly purpose: InputPurpose;
  readonly multiline: boolean;
  /** Relative to the window's content. */
  readonly caret: LogicalRect;
  readonly surrounding: SurroundingText;
}

export interface PreeditSpan {
  readonly start: number;
  readonly end: number;
  /** `highlight` marks the clause being converted. The theme picks the colours. */
  readonly style: 'underline' | 'highlight';
}

/** Text being composed, shown at the caret. With no text, nothing is. */
export interface Preedit {
  readonly text: string;
  /** Undefined hides the caret. */
  readonly cursor: number | undefined;
  readonly spans: readonly PreeditSpan[];
}

export const NO_PREEDIT: Preedit = { text: '', cursor: undefined, spans: [] };

/** One page of conversions, for the app to show where no panel does. */
export interface Candidates {
  /** A line above the list, such as the spelling typed so far. It may be empty. */
  readonly heading: string;
  readonly items: readonly { readonly label: string; readonly text: string }[];
  readonly selected: number | undefined;
  readonly vertical: boolean;
  /** Picks an item, as its number key would. */
  choose(index: number): void;
}

/** A key that the input method made up or gave back. A `keycode` of 0 means no physical key. */
export type ForwardedKey = Pick<KeyEvent, 'type' | 'keysym' | 'keycode' | 'modifierMask'>;

/** Where a client reports what the input method does. It may be called at any time, also inside `filterKey`. */
export interface TextInputSink {
  /** Inserts text in place of the selection. It leaves the preedit as it is. */
  commit(text: string): void;
  preedit(preedit: Preedit): void;
  /** Deletes this many units before the caret and after it. */
  deleteSurrounding(before: number, after: number): void;
  forwardKey(key: ForwardedKey): void;
  candidates(candidates: Candidates | undefined): void;
  /** `available` changed. Whatever was being composed is gone, and a client that became available has no focus. */
  availabilityChanged(): void;
}

/** A field that takes composed text. */
export interface TextTarget {
  describe(): TextInputState;
  commit(text: string): void;
  showPreedit(preedit: Preedit): void;
  showCandidates(candidates: Candidates | undefined): void;
  deleteSurrounding(before: number, after: number): void;
}

/** One window's link to an input method. No method throws, or waits for another process. */
export interface TextInputClient {
  readonly name: 'ibus' | 'fcitx5' | 'xim' | 'wayland' | 'gtk';
  /** Whether there is an input method to talk to just now. While there is none, only `close` is called. */
  readonly available: boolean;
  /** Resolves when the first attempt to reach the input method is over, either way. */
  readonly tried?: Promise<unknown>;
  /**
   * The input method gets keys from the compositor, so when Tab reaches us it may be composing for the next field
   * already. With nothing being composed for the old one, `focus` then follows `focus` with no `blur` between.
   */
  readonly getsKeysFirst?: boolean;
  /** A field has the keyboard. `update`, `filterKey` and `reset` come only between this and `blur`. */
  focus(state: TextInputState): void;
  update(state: TextInputState, previous: TextInputState): void;
  /** Whether the input method took the key. What the key caused reaches the sink before the answer does. */
  filterKey(event: KeyEvent): boolean | Promise<boolean>;
  /**
   * Ends a composition that the input method shows in a window of its own, and gives its text, which the sink does not
   * get. Undefined if there can be none.
   */
  takeUnseenText?(): Promise<string> | undefined;
  /** Abandons the composition. The owner has inserted it already, so a commit that this provokes must be dropped. */
  reset(): void;
  /** No field has the keyboard. It abandons the composition as `reset` does. */
  blur(): void;
  close(): void;
}

/** The XIM server that `XMODIFIERS` names, such as `ibus`. */
export function ximServerName(env: Readonly<Record<string, string | undefined>>): string | undefined {
  const name = /@im=([^@]+)/.exec(env.XMODIFIERS ?? '')?.[1];
  return name === 'none' || name === 'local' ? undefined : name;
}
