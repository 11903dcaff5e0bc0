import { MullionError } from '../../core/errors.js';
import type { KeyEvent, Modifiers } from '../../core/input.js';
import type { Pointer } from '../../native/ffi.js';
import {
  createXkbContext,
  keysymAt,
  XKB_FORMAT_TEXT_V1,
  XKB_STATE_MODS_EFFECTIVE,
  xkbcommon,
} from '../../native/xkbcommon.js';
import { Composer } from './composer.js';
import { KEY_CODES } from './key-codes.js';
import { characterOf, keyNameOf } from './keysyms.js';
import { shortcutKeyOf, type Layouts } from './shortcut-key.js';

/** Modifier masks and the layout's index, as the display server reports them. */
export interface KeyboardState {
  readonly depressed: number;
  readonly latched: number;
  readonly locked: number;
  readonly layout: number;
}

export interface RawKey {
  /** The X keycode. Add 8 to Wayland's. */
  readonly keycode: number;
  readonly pressed: boolean;
  readonly repeat: boolean;
  readonly time: number;
}

/** Reads an X core state mask. Every keymap has these eight modifiers first, and in this order. */
export function modifiersOfMask(mask: number): Modifiers {
  const has = (bit: number): boolean => (mask & (1 << bit)) !== 0;
  return {
    shift: has(0),
    capsLock: has(1),
    control: has(2),
    alt: has(3),
    numLock: has(4),
    meta: has(6),
    altGraph: has(7),
  };
}

/** What a keymap makes of a key. */
interface KeyMeaning {
  readonly keysym: number;
  readonly mask: number;
  readonly layout: number;
  readonly layouts?: Layouts;
}

/** A press moves `composer` on. */
export function describeKey(raw: RawKey, { keysym, mask, layout, layouts }: KeyMeaning, composer: Composer): KeyEvent {
  const { keycode, pressed, repeat, time } = raw;
  const modifiers = modifiersOfMask(mask);
  const character = characterOf(keysym);
  const key = character || keyNameOf(keysym);
  const isShortcut = modifiers.control || modifiers.alt || modifiers.meta;
  const types = pressed && !isShortcut;
  if (pressed && isShortcut) composer.reset();
  const composed = types ? composer.feed(keysym) : undefined;
  return {
    type: pressed ? 'keydown' : 'keyup',
    key,
    code: KEY_CODES.get(keycode) ?? 'Unidentified',
    shortcutKey:
      character && layouts ? shortcutKeyOf(layouts, { character, keycode, layout, shift: modifiers.shift }) : key,
    text: composed ?? (types ? character : ''),
    composing: composed !== undefined,
    repeat,
    modifiers,
    time,
    keysym,
    keycode,
    modifierMask: mask,
  };
}

/** Turns keycodes into key events, by the display's keymap. Without a keymap every `key` is `Unidentified`. */
export class Keyboard {
  readonly #composer: Composer;
  #xkb: { readonly keymap: Pointer; readonly state: Pointer } | undefined;
  #reported: KeyboardState = { depressed: 0, latched: 0, locked: 0, layout: 0 };
  #mask = 0;

  /** Throws now, not at the first key, if libxkbcommon is missing. `env` gives the locale and the Compose file. */
  constructor(env: NodeJS.ProcessEnv) {
    xkbcommon();
    this.#composer = new Composer(env);
  }

  get modifiers(): Modifiers {
    return modifiersOfMask(this.#mask);
  }

  /** Takes a keymap in XKB's text format. One that does not compile throws, and leaves the old one in use. */
  setKeymapText(text: string): void {
    const context = createXkbContext();
    const keymap = xkbcommon().xkb_keymap_new_from_string(context, text, XKB_FORMAT_TEXT_V1, 0);
    xkbcommon().xkb_context_unref(context);
    if (!keymap) {
      throw new MullionError('protocol', "The display's keymap does not compile. Choose another keyboard layout.");
    }
    this.adoptKeymap(keymap);
  }

  /** Takes over the caller's reference to an `xkb_keymap`. The modifiers and the layout's index carry over. */
  adoptKeymap(keymap: Pointer): void {
    this.#releaseKeymap();
    this.#xkb = { keymap, state: xkbcommon().xkb_state_new(keymap) };
    this.updateState(this.#reported);
  }

  updateState(reported: KeyboardState): void {
    this.#reported = reported;
    if (!this.#xkb) return;
    const { depressed, latched, locked, layout } = reported;
    xkbcommon().xkb_state_update_mask(this.#xkb.state, depressed, latched, locked, 0, 0, layout);
    this.#mask = xkbcommon().xkb_state_serialize_mods(this.#xkb.state, XKB_STATE_MODS_EFFECTIVE) & 0xff;
  }

  /** Call it once for each key event, in order, because a press moves a Compose sequence on. */
  translate(key: RawKey): KeyEvent {
    if (!this.#xkb) return describeKey(key, { keysym: 0, mask: this.#mask, layout: 0 }, this.#composer);
    const { keymap, state } = this.#xkb;
    const keysym = xkbcommon().xkb_state_key_get_one_sym(state, key.keycode);
    const layout = xkbcommon().xkb_state_key_get_layout(state, key.keycode);
    const layouts: Layouts = {
      count: xkbcommon().xkb_keymap_num_layouts(keymap),
      keysymAt: (...place) => keysymAt(keymap, ...place),
    };
    return describeKey(key, { keysym, mask: this.#mask, layout, layouts }, this.#composer);
  }

  /** Whether holding the key repeats it. Modifiers do not. */
  repeats(keycode: number): boolean {
    return this.#xkb !== undefined && xkbcommon().xkb_keymap_key_repeats(this.#xkb.keymap, keycode) !== 0;
  }

  /** Drops a half-typed sequence, as is right when the focus moves. */
  resetCompose(): void {
    this.#composer.reset();
  }

  close(): void {
    this.#releaseKeymap();
    this.#composer.close();
  }

  #releaseKeymap(): void {
    if (!this.#xkb) return;
    xkbcommon().xkb_state_unref(this.#xkb.state);
    xkbcommon().xkb_keymap_unref(this.#xkb.keymap);
    this.#xkb = undefined;
  }
}
