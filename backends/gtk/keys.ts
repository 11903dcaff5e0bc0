import type { Pointer } from '../../native/ffi.js';
import { EventType, gdk, KeyEventStruct } from '../../native/gtk/gdk.js';
import { Composer } from '../keyboard/composer.js';
import { describeKey } from '../keyboard/keyboard.js';
import type { Layouts } from '../keyboard/shortcut-key.js';
import type { Display } from './display.js';
import type { GtkWindow } from './window.js';

/** IBus and Fcitx5 answer later, and set this bit on a key that they put back in GDK's queue. */
const GIVEN_BACK = 1 << 25;
const MAX_LAYOUTS = 4;

/** Turns GDK's key events into input. It takes them ahead of GTK, so that a screen reader hears before an input method. */
export class KeyInput {
  readonly #composer: Composer;
  readonly #layouts: Layouts;
  readonly #held = new Set<number>();

  constructor({ context, toolkit }: Display) {
    const keymap = gdk().gdk_keymap_get_for_display(toolkit.display);
    this.#composer = new Composer(context.env);
    this.#layouts = {
      count: MAX_LAYOUTS,
      keysymAt(keycode, layout, level) {
        const keysym = new Uint32Array(1);
        // The mask of Shift is 1.
        gdk().gdk_keymap_translate_keyboard_state(keymap, keycode, level, layout, keysym, null, null, null);
        return keysym[0]!;
      },
    };
  }

  /** Runs inside C. */
  take(event: Pointer, window: GtkWindow): void {
    const { type, time, state, keyval: keysym, keycode, group: layout } = KeyEventStruct.read(event);
    const [pressed, mask] = [type === EventType.keyPress, state & 0xff];
    window.later(() => {
      if (state & GIVEN_BACK) {
        return window.textInput?.giveBack({ type: pressed ? 'keydown' : 'keyup', keysym, keycode, modifierMask: mask });
      }
      const repeat = pressed && this.#held.has(keycode);
      if (pressed) this.#held.add(keycode);
      else this.#held.delete(keycode);
      window.layout = layout;
      const meaning = { keysym, mask, layout, layouts: this.#layouts };
      window.owner.notifyInput(describeKey({ keycode, pressed, repeat, time }, meaning, this.#composer));
    });
  }

  /** Takes the keys at the head of GDK's queue. One that was given back there must not fall behind a later commit. */
  takeQueued(window: GtkWindow): void {
    for (let copy; (copy = gdk().gdk_event_peek());) {
      const type = gdk().gdk_event_get_event_type(copy);
      gdk().gdk_event_free(copy);
      const event = (type === EventType.keyPress || type === EventType.keyRelease) && gdk().gdk_event_get();
      if (!event) return;
      this.take(event, window);
      gdk().gdk_event_free(event);
    }
  }

  /** The releases of the keys that are down will go to someone else. */
  reset(): void {
    this.#held.clear();
    this.#composer.reset();
  }

  close(): void {
    this.#composer.close();
  }
}
