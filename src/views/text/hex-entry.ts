/**
 * Enters a character by its code point, as GTK does with no input method.
 *
 * 1. Control+Shift+U begins, if neither an input method nor the app has taken it. The field shows an underlined "u".
 * 2. If both modifiers stay down for the digits, letting go of one ends it. Otherwise Space or Enter does.
 * 3. Meanwhile the keys count as composing, which keeps them from the app's handlers, and a password's from a screen
 *    reader. The field is hidden from input methods, which would compose with the digits.
 */
import { effect, untracked } from '@preact/signals-core';
import type { KeyEvent } from '../../../core/input.js';
import { NO_PREEDIT } from '../../../core/text-input.js';
import { isPlain, matchesChord } from '../base/chords.js';
import type { ViewNode } from '../base/node.js';
import type { Behaviour, ViewPointerEvent } from '../base/spec.js';
import type { Editable } from './editable.js';

const BEGIN = 'Control+Shift+U';
const MOST_DIGITS = 8;
const OWN_KEYS = new Set([' ', 'Enter', 'Backspace', 'Escape', 'Shift', 'Control']);

export class HexEntry implements Behaviour {
  readonly #editable: Editable;
  /** Undefined while no character is being entered. */
  #digits: string | undefined;
  #modifiersHeld = false;

  constructor(editable: Editable) {
    this.#editable = editable;
  }

  get active(): boolean {
    return this.#digits !== undefined;
  }

  /** Any key but Tab or another shortcut. */
  composes(event: KeyEvent): boolean {
    if (!this.active || event.key === 'Tab') return false;
    if (isPlain(event) || OWN_KEYS.has(event.key) || matchesChord(event, BEGIN)) return true;
    return !event.modifiers.alt && !event.modifiers.meta && digitOf(event) !== undefined;
  }

  fallbackKey(event: KeyEvent): boolean {
    if (!matchesChord(event, BEGIN) || this.#editable.options.readOnly()) return false;
    this.#begin();
    return true;
  }

  key(event: KeyEvent): boolean {
    const digits = this.#digits;
    if (digits === undefined) return false;
    const { key } = event;
    if (event.type === 'keyup') {
      if (key === 'Control' || key === 'Shift') this.#modifierReleased();
      return false;
    }
    if (!this.composes(event)) {
      this.#show(undefined);
      return false;
    }
    const digit = digitOf(event);
    if (digit !== undefined) this.#show((digits + digit).slice(0, MOST_DIGITS));
    else if (key === 'Escape') this.#show(undefined);
    else if (key === 'Backspace') this.#show(digits ? digits.slice(0, -1) : undefined);
    else if (digits && (key === ' ' || key === 'Enter')) this.#commit();
    else if (matchesChord(event, BEGIN)) this.#begin();
    return true;
  }

  pointer({ type }: ViewPointerEvent): boolean {
    if (type === 'pointerdown') this.blur();
    return false;
  }

  blur(): void {
    if (this.active) this.#show(undefined);
  }

  mount({ window }: ViewNode): () => void {
    const stop = effect(() => {
      if (!window.active.value) untracked(() => this.blur());
    });
    return () => {
      stop();
      this.#digits = undefined;
      this.#editable.dropPreedit();
    };
  }

  #begin(): void {
    if (this.#digits) this.#commit();
    this.#modifiersHeld = true;
    this.#show('');
  }

  #modifierReleased(): void {
    if (this.#modifiersHeld && this.#digits) this.#commit();
    this.#modifiersHeld = false;
  }

  #commit(): void {
    const codePoint = Number.parseInt(this.#digits!, 16);
    this.#show(undefined);
    const isSurrogate = codePoint >= 0xd800 && codePoint <= 0xdfff;
    if (codePoint > 0 && codePoint <= 0x10ffff && !isSurrogate) this.#editable.enter(String.fromCodePoint(codePoint));
  }

  #show(digits: string | undefined): void {
    this.#digits = digits;
    if (digits === undefined) return this.#editable.compose(NO_PREEDIT);
    const text = `u${digits}`;
    this.#editable.compose({ text, cursor: text.length, spans: [] });
  }
}

/** A key counts by any of its levels: Shift may be held, and on a French keyboard a digit needs it. */
function digitOf({ shortcutKey, code }: KeyEvent): string | undefined {
  if (/^[\da-f]$/.test(shortcutKey)) return shortcutKey;
  return /^(?:Digit|Numpad)(\d)$/.exec(code)?.[1];
}
