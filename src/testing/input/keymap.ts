import { KEY_CODES } from '../../../backends/keyboard/key-codes.js';
import { characterOf, keyNameOf } from '../../../backends/keyboard/keysyms.js';
import { MullionError } from '../../../core/errors.js';
import type { Pointer } from '../../../native/ffi.js';
import {
  createXkbContext,
  XKB_FORMAT_TEXT_V1,
  XKB_STATE_LAYOUT_EFFECTIVE,
  XKB_STATE_MODS_DEPRESSED,
  XKB_STATE_MODS_LATCHED,
  XKB_STATE_MODS_LOCKED,
  xkbcommon,
} from '../../../native/xkbcommon.js';
import type { KeyboardState, KeymapSource, KeyTransition } from '../display-server.js';

const KEYCODES = new Map([...KEY_CODES].map(([keycode, code]) => [code, keycode]));
const CAPS_LOCK_MASK = 0x02;

/** Shift levels, the easiest first: an X modifier mask, and the keys that set it. */
const LEVELS: readonly (readonly [mask: number, keys: readonly string[]])[] = [
  [0, []],
  [0x01, ['Shift']],
  [0x80, ['AltGraph']],
  [0x81, ['AltGraph', 'Shift']],
];

/** Keys that no keyboard has, but that hold a modifier in every keymap. */
const VIRTUAL_MODIFIERS = [92, 203, 204, 205, 206, 207];
const isRare = (keycode: number): boolean => /^(Numpad|Intl)/.test(KEY_CODES.get(keycode) ?? '');
/** A typist takes `*` from Shift and 8 sooner than from the keypad. */
const SEARCH_ORDER = [
  [...KEY_CODES.keys()].filter((keycode) => !isRare(keycode)),
  [...KEY_CODES.keys()].filter(isRare),
  VIRTUAL_MODIFIERS,
];
const SPARE_KEYCODES = Array.from({ length: 247 }, (_, index) => index + 9).filter(
  (keycode) => !KEY_CODES.has(keycode) && !VIRTUAL_MODIFIERS.includes(keycode),
);

/** An XKB layout and the state of the keyboard that has it. Finds the keys for a name or a character. */
export class Keymap {
  readonly names: KeymapSource['names'];
  readonly #keymap: Pointer;
  readonly #state: Pointer;
  /** For trying keys out, without a trace in the true state. */
  readonly #trial: Pointer;
  readonly #spareKeycodes: readonly number[];
  /** Characters on spare keys, the oldest first. */
  readonly #added = new Map<string, number>();

  constructor(layout: string, options: string, spareKeycodes: readonly number[] = SPARE_KEYCODES) {
    this.#spareKeycodes = spareKeycodes;
    const xkb = xkbcommon();
    const context = createXkbContext();
    const keymap = layout && xkb.xkb_keymap_new_from_names(context, ['evdev', 'pc105', layout, '', options], 0);
    xkb.xkb_context_unref(context);
    if (!keymap) {
      const remedy = 'Use names from the Debian package xkb-data, such as "de", "us(intl)" or "us,ru".';
      throw new MullionError('invalid-argument', `There is no keyboard layout "${layout}". ${remedy}`);
    }
    this.names = { layout, options };
    this.#keymap = keymap;
    this.#state = xkb.xkb_state_new(keymap);
    this.#trial = xkb.xkb_state_new(keymap);
  }

  get source(): KeymapSource {
    const text = xkbcommon().xkb_keymap_get_as_string(this.#keymap, XKB_FORMAT_TEXT_V1);
    const keys = [...this.#added].map(([character, keycode]) => {
      const levels = [character, character.toUpperCase()].map(keysymTextOf).join(', ');
      return `replace key <${this.#nameOf(keycode)}> { type = "ALPHABETIC", [ ${levels} ] };\n`;
    });
    const addedKeys = keys.join('');
    return { text: withKeys(text, addedKeys), names: this.names, addedKeys };
  }

  get state(): KeyboardState {
    const modifiers = (component: number): number => xkbcommon().xkb_state_serialize_mods(this.#state, component);
    return {
      depressed: modifiers(XKB_STATE_MODS_DEPRESSED),
      latched: modifiers(XKB_STATE_MODS_LATCHED),
      locked: modifiers(XKB_STATE_MODS_LOCKED),
      group: xkbcommon().xkb_state_serialize_layout(this.#state, XKB_STATE_LAYOUT_EFFECTIVE),
    };
  }

  /** The keys to hold, in order, for a web `code` or `key`. Follows the lock keys and the active layout. */
  find(name: string): number[] | undefined {
    const physical = KEYCODES.get(name);
    if (physical !== undefined) return [physical];
    if (name === 'Unidentified') return undefined;
    const { locked, group } = this.state;
    const added = this.#added.get(name);
    if (added !== undefined) return locked & CAPS_LOCK_MASK ? [...(this.find('Shift') ?? []), added] : [added];
    for (const keycodes of SEARCH_ORDER) {
      for (const [mask, modifiers] of LEVELS) {
        xkbcommon().xkb_state_update_mask(this.#trial, mask, 0, locked, 0, 0, group);
        const keycode = keycodes.find((each) => this.#trialKeyOf(each) === name);
        if (keycode !== undefined) return [...modifiers.flatMap((modifier) => this.find(modifier) ?? []), keycode];
      }
    }
    return undefined;
  }

  /** Puts as many of `characters` as fit on spare keys, in place of the oldest there. The display needs the new source. */
  add(characters: readonly string[]): void {
    const spare = this.#spareKeycodes.filter((keycode) => this.#nameOf(keycode));
    // The newer half stays, since an X client that is still behind would read those keys by the new keymap.
    const room = Math.max(spare.length - this.#added.size, spare.length / 2);
    for (const character of characters.slice(0, room)) {
      const [oldest = ''] = this.#added.keys();
      const keycode = spare[this.#added.size] ?? this.#added.get(oldest)!;
      if (this.#added.size === spare.length) this.#added.delete(oldest);
      this.#added.set(character, keycode);
    }
  }

  apply(keycode: number, down: boolean): KeyTransition {
    xkbcommon().xkb_state_update_key(this.#state, keycode, down ? 1 : 0);
    return { keycode, down, state: this.state };
  }

  close(): void {
    xkbcommon().xkb_state_unref(this.#trial);
    xkbcommon().xkb_state_unref(this.#state);
    xkbcommon().xkb_keymap_unref(this.#keymap);
  }

  #nameOf(keycode: number): string | null {
    return xkbcommon().xkb_keymap_key_get_name(this.#keymap, keycode);
  }

  #trialKeyOf(keycode: number): string {
    const keysym = xkbcommon().xkb_state_key_get_one_sym(this.#trial, keycode);
    return characterOf(keysym) || keyNameOf(keysym);
  }
}

/** Adds statements to a keymap's symbols, which are its last section. */
export function withKeys(keymap: string, statements: string): string {
  return keymap.replace(/(?=};\s*};\s*$)/, () => statements);
}

function keysymTextOf(character: string): string {
  return `0x${xkbcommon().xkb_utf32_to_keysym(character.codePointAt(0)!).toString(16)}`;
}
