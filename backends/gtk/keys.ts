import type { KeyEvent } from '../../core/input.js';
import type { Pointer } from '../../native/ffi.js';
import { EventType, gdk, KeyEventStruct } from '../../native/gtk/gdk.js';
import { gtk } from '../../native/gtk/gtk.js';
import { Composer } from '../keyboard/composer.js';
import { describeKey } from '../keyboard/keyboard.js';
import type { Layouts } from '../keyboard/shortcut-key.js';
import type { GtkWindow } from './window.js';

/** IBus and Fcitx5 answer later, and set this bit on a key that they put back in GDK's queue. */
const GIVEN_BACK = 1 << 25;
const MAX_LAYOUTS = 4;

/** Turns GDK's key events into input. It takes them ahead of GTK, so that a screen reader hears before an input method. */
export class KeyInput {
  /** Of the last key. */
  layout = 0;
  readonly #composer: Composer;
  readonly #layouts: Layouts;
  readonly #held = new Set<number>();

  constructor(gdkDisplay: Pointer, env: NodeJS.ProcessEnv) {
    const keymap = gdk().gdk_keymap_get_for_display(gdkDisplay);
    this.#composer = new Composer(env);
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

  /** Runs inside C. Returns whether GTK is to be spared the event. */
  take(event: Pointer, window: GtkWindow): boolean {
    const focus = gtk().gtk_window_get_focus(window.widget);
    const webView = [...window.webViews].find(({ widget }) => widget === focus);
    // Anything else with the focus is a part of a page's alert.
    const ours = focus === null || focus === window.content;
    const { type, state, keyval: keysym, keycode, group } = KeyEventStruct.read(event);
    const pressed = type === EventType.keyPress;
    if (state & GIVEN_BACK) {
      const key = { type: pressed ? 'keydown' : 'keyup', keysym, keycode, modifierMask: state & 0xff } as const;
      if (ours) window.later(() => window.textInput?.giveBack(key));
      return ours;
    }
    const key = this.describe(event, pressed && this.#held.has(keycode));
    if (pressed) this.#held.add(keycode);
    else this.#held.delete(keycode);
    this.layout = group;
    if (ours) window.later(() => window.owner.notifyInput(key));
    return ours || (webView?.takeKey(event, key) ?? false);
  }

  describe(event: Pointer, repeat = false): KeyEvent {
    const { type, time, state, keyval: keysym, keycode, group: layout } = KeyEventStruct.read(event);
    const raw = { keycode, pressed: type === EventType.keyPress, repeat, time };
    return describeKey(raw, { keysym, mask: state & 0xff, layout, layouts: this.#layouts }, this.#composer);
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
