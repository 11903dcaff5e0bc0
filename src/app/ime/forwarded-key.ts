import { KEY_CODES } from '../../../backends/keyboard/key-codes.js';
import { modifiersOfMask } from '../../../backends/keyboard/keyboard.js';
import { characterOf, keyNameOf } from '../../../backends/keyboard/keysyms.js';
import type { KeyEvent } from '../../../core/input.js';
import type { ForwardedKey } from '../../../core/text-input.js';

export function isSameKey(event: KeyEvent, { type, keysym, keycode, modifierMask }: ForwardedKey): boolean {
  const samePlace = keycode === 0 || keycode === event.keycode;
  return samePlace && type === event.type && keysym === event.keysym && modifierMask === event.modifierMask;
}

/** An event for a key that an input method made up. */
export function eventOf(forwarded: ForwardedKey, time: number): KeyEvent {
  const modifiers = modifiersOfMask(forwarded.modifierMask);
  const character = characterOf(forwarded.keysym);
  const key = character || keyNameOf(forwarded.keysym);
  const types = forwarded.type === 'keydown' && !modifiers.control && !modifiers.alt && !modifiers.meta;
  return {
    ...forwarded,
    key,
    code: KEY_CODES.get(forwarded.keycode) ?? 'Unidentified',
    shortcutKey: character.toLowerCase() || key,
    text: types ? character : '',
    composing: false,
    repeat: false,
    modifiers,
    time,
  };
}
