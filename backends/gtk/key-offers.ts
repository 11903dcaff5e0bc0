/**
 * Tells when GTK's input-method module has answered a key, which GTK itself does not.
 *
 * 1. The modules of IBus and Fcitx5 claim every key at once, and ask their daemon afterwards.
 * 2. Meanwhile they keep a copy of the event, to put back if it is unwanted. They free it when the answer comes.
 * 3. Each copy holds a reference to the event's window. Our events name a window that nothing else uses, so its count
 *    of references rises with the question and falls with the answer.
 * 4. A key that is put back waits in GDK's queue, and so does one from a compositor. Whatever else the module says must
 *    not overtake those, so a blank event keeps its place there.
 */
import type { KeyEvent } from '../../core/input.js';
import type { Pointer } from '../../native/ffi.js';
import { AnyEvent, EventType, gdk, KeyEventStruct, UNSEEN_CHILD } from '../../native/gtk/gdk.js';
import { glib, ObjectStruct } from '../../native/gtk/glib.js';
import { gtk } from '../../native/gtk/gtk.js';
import type { GtkWindow } from './window.js';

export type OfferedKey = Pick<KeyEvent, 'type' | 'time' | 'keysym' | 'keycode' | 'modifierMask'>;

export class KeyOffers {
  readonly #window: GtkWindow;
  readonly #context: Pointer;
  /** The windows that our keys and our blank events name. */
  readonly #marker: Pointer;
  readonly #place: Pointer;
  /** Fcitx5's module can be told to answer at once, and then keeps a copy for other ends. */
  readonly #answersAtOnce = !/^(|0|false)$/i.test(process.env.FCITX_ENABLE_SYNC_MODE ?? '');
  readonly #inLine: (() => void)[] = [];
  #stopWaiting: (() => void) | undefined;

  constructor(window: GtkWindow, context: Pointer) {
    this.#window = window;
    this.#context = context;
    this.#marker = gdk().gdk_window_new(window.contentWindow, UNSEEN_CHILD, 0);
    this.#place = gdk().gdk_window_new(window.contentWindow, UNSEEN_CHILD, 0);
    window.display.surfaces.set(this.#marker, window);
    window.display.toolkit.filters.add(this.#takePlace);
  }

  /** Whether a key is with the daemon. No other may be offered meanwhile. */
  get waiting(): boolean {
    return this.#stopWaiting !== undefined;
  }

  /** Whether the module took the key, or a promise for when all that the key caused has been heard. */
  offer({ type, time, keysym, keycode, modifierMask }: OfferedKey): boolean | Promise<void> {
    const { display } = this.#window;
    const event = gdk().gdk_event_new(type === 'keydown' ? EventType.keyPress : EventType.keyRelease);
    if (!event) return false;
    const before = this.#references;
    const owned = { window: glib().g_object_ref(this.#marker), string: glib().g_strdup('') };
    const group = display.keys.layout;
    KeyEventStruct.write(event, { ...owned, time, state: modifierMask, keyval: keysym, keycode, group });
    gdk().gdk_event_set_device(event, display.seat && gdk().gdk_seat_get_keyboard(display.seat));
    const taken = gtk().gtk_im_context_filter_keypress(this.#context, event);
    gdk().gdk_event_free(event);
    const asking = this.#references;
    if (!taken || asking <= before || this.#answersAtOnce) return taken;
    return new Promise((resolve) => {
      const unsubscribe = display.loop.afterEachTurn(() => this.#references < asking && this.#stopWaiting?.());
      this.#stopWaiting = () => {
        this.#stopWaiting = undefined;
        unsubscribe();
        this.behindQueuedEvents(resolve);
      };
    });
  }

  /** Runs `task` outside C. */
  behindQueuedEvents(task: () => void): void {
    this.#inLine.push(task);
    const event = gdk().gdk_event_new(EventType.client);
    if (!event) return;
    AnyEvent.write(event, { window: glib().g_object_ref(this.#place) });
    gdk().gdk_event_put(event);
    gdk().gdk_event_free(event);
  }

  close(): void {
    const { display } = this.#window;
    this.#stopWaiting?.();
    for (const task of this.#inLine.splice(0)) display.loop.later(task);
    display.toolkit.filters.delete(this.#takePlace);
    display.surfaces.delete(this.#marker);
    for (const window of [this.#marker, this.#place]) gdk().gdk_window_destroy(window);
  }

  readonly #takePlace = (event: Pointer): boolean => {
    const { type, window } = AnyEvent.read(event);
    if (type !== EventType.client || window !== this.#place) return false;
    this.#window.display.loop.later(this.#inLine.shift()!);
    return true;
  };

  get #references(): number {
    return ObjectStruct.read(this.#marker).references;
  }
}
