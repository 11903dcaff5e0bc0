import type { KeyEvent } from '../../core/input.js';

/** What a screen reader is told of a key, apart from when and whether it went down. */
export interface KeyIdentity {
  readonly keysym: number;
  readonly keycode: number;
  readonly modifiers: number;
  /** The character, or empty for a key that the listener names from its keysym. */
  readonly text: string;
}

export interface Disclosure {
  /** Undefined for a key that is not reported at all. */
  readonly identity: KeyIdentity | undefined;
  /** The key was disclosed as a command, so it must not also become part of the password. */
  readonly swallow?: boolean;
}

const VOID_KEYSYM = 0xffffff;
// No key has keycode 1. With 0, Orca would match its bindings for keys that the keyboard lacks.
const BULLET: KeyIdentity = { keysym: 0x1002022, keycode: 1, modifiers: 0, text: '•' };
const ORCA_MODIFIERS = new Set(['Insert', 'CapsLock']);
const LEVEL_KEYS = new Set(['Shift', 'AltGraph']);
const KEYPAD_COMMANDS = new Set(['NumpadAdd', 'NumpadSubtract', 'NumpadMultiply', 'NumpadDivide']);

/**
 * Decides what may be said of each key while a password is typed:
 *
 * - A character is a bullet. Shift and AltGr, which would give away its case, are not reported.
 * - Named keys and shortcuts are no part of the password, and are reported as they are.
 * - So is a character that may be a command of Orca's, which is then never typed.
 * - A release says what its press said, wherever the focus has gone since.
 */
export class KeyPrivacy {
  readonly #secretPresses = new Map<number, Disclosure>();
  /** The keycodes of the held keys that the screen reader has taken for its own modifier. */
  readonly #commandKeys = new Set<number>();
  readonly #openPresses = new Set<number>();

  disclose(event: KeyEvent, secret: boolean): Disclosure {
    const { keycode } = event;
    const earlier = this.#secretPresses.get(keycode);
    if (event.type === 'keyup') {
      this.#commandKeys.delete(keycode);
      this.#secretPresses.delete(keycode);
      const pressedOpenly = this.#openPresses.delete(keycode);
      return earlier ?? (secret && !pressedOpenly ? conceal(event) : { identity: identify(event) });
    }
    if (event.repeat && earlier?.identity === BULLET) return earlier;
    if (!secret) {
      this.#secretPresses.delete(keycode);
      this.#openPresses.add(keycode);
      return { identity: identify(event) };
    }
    const isCommand = this.#commandKeys.size > 0 || (KEYPAD_COMMANDS.has(event.code) && !event.modifiers.numLock);
    const disclosure = isCommand ? { identity: identify(event), swallow: mayBeTyped(event) } : conceal(event);
    this.#secretPresses.set(keycode, disclosure);
    return disclosure;
  }

  /** Notes that the screen reader has taken a key. */
  taken({ type, key, code, keycode }: KeyEvent): void {
    if (type === 'keydown' && (ORCA_MODIFIERS.has(key) || code === 'Numpad0')) this.#commandKeys.add(keycode);
  }

  /** For when the release of Orca's modifier may go to another program. */
  forgetCommandKeys(): void {
    this.#commandKeys.clear();
  }
}

function conceal(event: KeyEvent): Disclosure {
  if (LEVEL_KEYS.has(event.key)) return { identity: undefined };
  return { identity: mayBeTyped(event) ? BULLET : identify(event) };
}

function mayBeTyped({ key, text, composing, modifiers }: KeyEvent): boolean {
  if (text || composing) return true;
  const named = /^[A-Z][A-Za-z\d]+$/.test(key) && !['Dead', 'Compose', 'Unidentified'].includes(key);
  return !named && !modifiers.control && !modifiers.alt && !modifiers.meta;
}

function identify({ key, keysym, keycode, modifierMask }: KeyEvent): KeyIdentity {
  // Orca fails on keysym 0, which has no name.
  return {
    keysym: keysym || VOID_KEYSYM,
    keycode,
    modifiers: modifierMask,
    text: /^[^\p{C}\p{Z}]$/u.test(key) ? key : '',
  };
}
