import { setTimeout as sleep } from 'node:timers/promises';
import { MullionError } from '../../../core/errors.js';
import type { KeyboardDevice, KeyTransition } from '../display-server.js';
import { Keymap } from './keymap.js';
import type { InputQueue } from './queue.js';

/** For `keyboard.setLayout`: what to set besides the layout. */
export interface LayoutOptions {
  /** XKB options: `compose:ralt,grp:alt_shift_toggle`. Default: none. */
  readonly options?: string;
}

const CONTROL_CHARACTERS: Partial<Record<string, string>> = { '\n': 'Enter', '\t': 'Tab' };

/**
 * The desktop's keyboard. A key is named by the web's `key` (`a`, `Enter`, `ArrowLeft`, `Control`), which is looked up
 * in the layout, or by its `code` (`KeyA`, `Space`, `Numpad7`), which is a place on the keyboard. `+` joins a chord.
 */
export class Keyboard {
  readonly #device: KeyboardDevice;
  readonly #queue: InputQueue;
  readonly #pause: () => number;
  readonly #holdsModifiers: () => boolean;
  /** The keycodes that each `down` pressed. */
  readonly #held = new Map<string, readonly number[]>();
  #current: Keymap | undefined;

  /** @internal */
  constructor(device: KeyboardDevice, queue: InputQueue, pause: () => number, holdsModifiers = (): boolean => false) {
    this.#device = device;
    this.#queue = queue;
    this.#pause = pause;
    this.#holdsModifiers = holdsModifiers;
  }

  /** Presses and releases each chord in turn: `press('Control+a', 'Delete')`. */
  press(...chords: string[]): Promise<void> {
    return this.#queue.addInput({ call: 'keyboard.press', args: chords, typing: 'keys' }, async () => {
      // A wrong name is refused before any key is sent. An earlier chord may change the layout, so look again later.
      for (const chord of chords) for (const name of namesIn(chord)) if (!isCharacter(name)) this.#keycodesOf(name);
      for (const chord of chords) await this.#tap(namesIn(chord).flatMap((name) => this.#keycodesOf(name)));
    });
  }

  /** Types text key by key. A character that the layout lacks is put on a spare key first. */
  type(text: string): Promise<void> {
    return this.#queue.addInput({ call: 'keyboard.type', args: [text], typing: 'text' }, async () => {
      if (typeof text !== 'string' || /(?![\n\t])[\p{Cc}\p{Cs}\p{NChar}]/u.test(text)) {
        const rule = 'Type a string of characters, with no control characters but "\\n" and "\\t".';
        throw new MullionError('invalid-argument', `${rule} Use press() for other keys.`);
      }
      const names = Array.from(text, (character) => CONTROL_CHARACTERS[character] ?? character);
      // All at once and before the first key: an X client reads a late key by the keymap of the moment.
      await this.#addMissing(names);
      for (const [index, name] of names.entries()) {
        // More characters than spare keys take turns.
        if (!this.#keymap.find(name)) await this.#addMissing(names.slice(index));
        await this.#tap(this.#keycodesOf(name));
      }
    });
  }

  /** Holds a key or chord until `up`. The display repeats it as it would a real one. */
  down(chord: string): Promise<void> {
    return this.#queue.addInput({ call: 'keyboard.down', args: [chord], typing: 'keys' }, async () => {
      const keys = namesIn(chord).map((name) => [name, this.#keycodesOf(name)] as const);
      const transitions = keys.flatMap(([name, keycodes]) => {
        const fresh = this.#notHeld(keycodes);
        if (!this.#held.has(name)) this.#held.set(name, keycodes);
        return this.#apply(fresh, true);
      });
      await this.#send(transitions);
    });
  }

  /** Releases what `down` pressed under the same names. */
  up(chord: string): Promise<void> {
    return this.#queue.addInput({ call: 'keyboard.up', args: [chord], typing: 'release' }, async () => {
      const names = namesIn(chord);
      const loose = names.find((name) => !this.#held.has(name));
      if (loose) throw new MullionError('invalid-state', `The key "${loose}" is not held. Call down() first.`);
      await this.#release(names);
    });
  }

  /** Changes to other XKB layouts, such as `de` or `us,ru`. Held keys are released and lock keys turned off. */
  setLayout(layout: string, { options = '' }: LayoutOptions = {}): Promise<void> {
    return this.#queue.add(async () => {
      if (typeof layout !== 'string' || typeof options !== 'string') {
        throw new MullionError('invalid-argument', 'Give a layout and its options as strings.');
      }
      if (this.#held.size > 0) await this.#release([...this.#held.keys()]);
      this.#queue.assertOpen();
      const keymap = new Keymap(layout, options, this.#device.spareKeycodes);
      this.close();
      this.#current = keymap;
      await this.#upload();
    });
  }

  /** @internal */
  close(): void {
    this.#current?.close();
    this.#current = undefined;
  }

  get #keymap(): Keymap {
    // Only a closed desktop has none.
    this.#queue.assertOpen();
    return this.#current!;
  }

  #keycodesOf(name: string): number[] {
    const keycodes = this.#keymap.find(name);
    if (keycodes) return keycodes;
    const remedy = 'Name a key as the web does ("Enter", "ArrowLeft", "Control+a", "KeyA"), or use type() for text.';
    throw new MullionError(
      'invalid-argument',
      `The layout "${this.#keymap.names.layout}" has no key "${name}". ${remedy}`,
    );
  }

  async #addMissing(names: readonly string[]): Promise<void> {
    const missing = [...new Set(names)].filter((name) => !this.#keymap.find(name));
    if (missing.length === 0) return;
    this.#keymap.add(missing);
    await this.#upload();
  }

  async #upload(): Promise<void> {
    const { source, state } = this.#keymap;
    await this.#device.setKeymap(source);
    await this.#device.setState(state);
  }

  #notHeld(keycodes: readonly number[]): number[] {
    const held = [...this.#held.values()].flat();
    return [...new Set(keycodes)].filter((keycode) => !held.includes(keycode));
  }

  /** The last key's release is sent with its press, so that a stall of this process cannot make it repeat. */
  async #tap(keycodes: readonly number[]): Promise<void> {
    const fresh = this.#notHeld(keycodes);
    const releases = fresh.toReversed();
    const lateReleases = this.#holdsModifiers() ? releases.splice(1) : [];
    await this.#send([...this.#apply(fresh, true), ...this.#apply(releases, false)]);
    if (lateReleases.length === 0) return;
    await this.#queue.pace();
    await this.#send(this.#apply(lateReleases, false));
  }

  #release(names: readonly string[]): Promise<void> {
    const keycodes = names.flatMap((name) => this.#held.get(name) ?? []);
    for (const name of names) this.#held.delete(name);
    return this.#send(this.#apply(this.#notHeld(keycodes).toReversed(), false));
  }

  #apply(keycodes: readonly number[], down: boolean): KeyTransition[] {
    return keycodes.map((keycode) => this.#keymap.apply(keycode, down));
  }

  async #send(transitions: readonly KeyTransition[]): Promise<void> {
    if (transitions.some(({ down }) => down)) await this.#queue.pace();
    await this.#device.send(transitions);
    await sleep(this.#pause());
  }
}

/** The names in a chord, where `+` may also be the last key. */
function namesIn(chord: string): string[] {
  if (typeof chord === 'string') return chord.split(/(?<=[^+])\+/);
  throw new MullionError('invalid-argument', `Name a key with a string, not ${String(chord)}.`);
}

function isCharacter(name: string): boolean {
  return /^.$/u.test(name);
}
