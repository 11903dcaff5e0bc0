import type { Pointer } from '../../native/ffi.js';
import {
  readXkbString,
  XKB_COMPOSE_CANCELLED,
  XKB_COMPOSE_COMPOSED,
  XKB_COMPOSE_COMPOSING,
  XKB_COMPOSE_FEED_IGNORED,
  xkbcommon,
} from '../../native/xkbcommon.js';
import { createComposeState, readUserComposeFile } from './compose-table.js';
import { characterOf, keyNameOf } from './keysyms.js';

const SPACE = 0x20;
const MULTI_KEY = 0xff20;

/** Dead keys and Compose sequences. */
export class Composer {
  readonly #env: NodeJS.ProcessEnv;
  readonly #userFile: Buffer | undefined;
  /** Undefined until a key needs the table, which takes milliseconds to compile. Null if there is none. */
  #state: Pointer | null | undefined;
  #sequence: number[] = [];

  constructor(env: NodeJS.ProcessEnv) {
    this.#env = env;
    this.#userFile = readUserComposeFile(env);
  }

  /** Takes a key press. Returns the text to insert, often none, if a sequence took the key, and else undefined. */
  feed(keysym: number): string | undefined {
    if (this.#state === undefined && (this.#userFile || mayStartSystemSequence(keysym))) {
      this.#state = createComposeState(this.#env, this.#userFile);
    }
    const state = this.#state;
    if (!state || xkbcommon().xkb_compose_state_feed(state, keysym) === XKB_COMPOSE_FEED_IGNORED) return undefined;

    switch (xkbcommon().xkb_compose_state_get_status(state)) {
      case XKB_COMPOSE_COMPOSING:
        this.#sequence.push(keysym);
        return '';
      case XKB_COMPOSE_COMPOSED:
        return this.#finish(state);
      case XKB_COMPOSE_CANCELLED:
        return this.#recover(state, keysym);
      default:
        return undefined;
    }
  }

  reset(): void {
    this.#sequence = [];
    if (this.#state) xkbcommon().xkb_compose_state_reset(this.#state);
  }

  close(): void {
    if (this.#state) xkbcommon().xkb_compose_state_unref(this.#state);
    this.#state = null;
  }

  #finish(state: Pointer): string {
    const text = readXkbString((buffer, size) => xkbcommon().xkb_compose_state_get_utf8(state, buffer, size));
    this.reset();
    return text;
  }

  /** `keysym` fits no sequence. As in GTK, the accents typed so far and the key itself are not lost. */
  #recover(state: Pointer, keysym: number): string | undefined {
    const abandoned = this.#sequence;
    this.reset();
    const name = keyNameOf(keysym);
    if (name === 'Escape' || name === 'Backspace') return '';
    if (!characterOf(keysym) && name !== 'Dead' && name !== 'Compose') return undefined;
    if (abandoned[0] === MULTI_KEY) return this.feed(keysym) ?? '';
    const typed = abandoned.map((each) => characterOf(each) || this.#spacingAccent(state, each)).join('');
    return typed + (this.feed(keysym) ?? characterOf(keysym));
  }

  #spacingAccent(state: Pointer, deadKey: number): string {
    for (const keysym of [deadKey, SPACE]) xkbcommon().xkb_compose_state_feed(state, keysym);
    return this.#finish(state);
  }
}

/** The system's tables start no sequence with a Latin-1 character or a function key, but some do with other letters. */
function mayStartSystemSequence(keysym: number): boolean {
  return keysym > 0xff && (keysym >> 8 !== 0xff || keysym === MULTI_KEY);
}
