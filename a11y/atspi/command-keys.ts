/**
 * Tells the keys of Orca's commands for an Orca that does not. From 46 it never takes its modifier. With libatspi 2.55
 * and later it grabs keys by keysym while libatspi matches reported keys by keycode, so it takes none, although the
 * command runs. These are the keys of its default, desktop layout: any key with Insert, and the keypad while Num Lock is
 * off.
 */
import type { KeyEvent } from '../../core/input.js';

const MODIFIER_KEYS = new Set(['Shift', 'Control', 'Alt', 'AltGraph', 'Meta', 'NumLock']);
const COMMANDS_WITH_CAPS_LOCK = new Set(['Enter', 'Backspace']);

export class CommandKeys {
  /** Keycodes. */
  readonly #heldModifiers = new Set<number>();
  readonly #withheld = new Set<number>();
  #heldCapsLock: number | undefined;

  /** Whether the key must be kept from the app, whatever the verdict. Call it for each press and release. */
  withholds(event: KeyEvent, leavesCommandKeys: boolean): boolean {
    const { type, key, keycode } = event;
    if (type === 'keyup') {
      this.#heldModifiers.delete(keycode);
      if (keycode === this.#heldCapsLock) this.#heldCapsLock = undefined;
      return this.#withheld.delete(keycode);
    }
    if (!leavesCommandKeys || MODIFIER_KEYS.has(key)) return false;
    const isCommand = this.#isCommand(event);
    if (isOrcaModifier(event)) this.#heldModifiers.add(keycode);
    if (key === 'CapsLock') this.#heldCapsLock = keycode;
    if (isCommand) this.#withheld.add(keycode);
    return isCommand;
  }

  forget(): void {
    this.#heldModifiers.clear();
    this.#withheld.clear();
    this.#heldCapsLock = undefined;
  }

  #isCommand(event: KeyEvent): boolean {
    const { shift, control, alt, meta, numLock } = event.modifiers;
    const isPlain = !shift && !control && !alt && !meta;
    // With Shift or Control it is the app's paste or copy.
    if (isOrcaModifier(event)) return isPlain;
    // The laptop layout's modifier. A character with it may be a quick typist's capital, and stays the app's.
    if (this.#heldCapsLock !== undefined && COMMANDS_WITH_CAPS_LOCK.has(event.key)) return true;
    return this.#heldModifiers.size > 0 || (isPlain && !numLock && event.code.startsWith('Numpad'));
  }
}

/** The keypad's 0 is an Insert too while Num Lock is off. */
function isOrcaModifier({ key }: KeyEvent): boolean {
  return key === 'Insert';
}
