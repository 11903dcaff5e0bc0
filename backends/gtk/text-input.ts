import type { KeyEvent } from '../../core/input.js';
import type {
  ForwardedKey,
  InputPurpose,
  Preedit,
  PreeditSpan,
  TextInputClient,
  TextInputSink,
  TextInputState,
} from '../../core/text-input.js';
import type { Pointer } from '../../native/ffi.js';
import { PointerSlot } from '../../native/gtk/binder.js';
import { EventType, gdk, KeyEventStruct } from '../../native/gtk/gdk.js';
import { connect, glib, setIntProperty, takeString } from '../../native/gtk/glib.js';
import { gtk } from '../../native/gtk/gtk.js';
import { ATTR_BACKGROUND, pango } from '../../native/gtk/pango.js';
import type { GtkWindow } from './window.js';

const PURPOSES: Record<InputPurpose, number> = {
  text: 0,
  digits: 2,
  number: 3,
  phone: 4,
  url: 5,
  email: 6,
  name: 7,
  terminal: 10,
};

/** GTK's input-method context, which loads whichever module `GTK_IM_MODULE` or the desktop names. */
export class GtkTextInput implements TextInputClient {
  readonly name = 'gtk';
  readonly available = true;
  readonly #window: GtkWindow;
  readonly #sink: TextInputSink;
  readonly #context: Pointer;
  readonly #disconnects: (() => void)[];
  /** What the context has said and the sink has yet to hear. */
  readonly #news: (() => void)[] = [];
  #state: TextInputState | undefined;
  #abandoning = false;
  #closed = false;

  constructor(window: GtkWindow, sink: TextInputSink) {
    const context = gtk().gtk_im_multicontext_new();
    this.#window = window;
    this.#sink = sink;
    this.#context = context;
    gtk().gtk_im_context_set_client_window(context, window.contentWindow);
    this.#disconnects = [
      connect(context, 'commit', ['str'], (text) => this.#tell(() => sink.commit(text))),
      connect(context, 'preedit-changed', [], () => {
        const preedit = readPreedit(context);
        this.#tell(() => sink.preedit(preedit));
      }),
      connect(context, 'retrieve-surrounding', [], () => this.#sendSurrounding()),
      connect(context, 'delete-surrounding', ['int', 'int'], (offset, count) => this.#deleteSurrounding(offset, count)),
    ];
  }

  focus(state: TextInputState): void {
    this.update(state);
    if (!this.#closed) gtk().gtk_im_context_focus_in(this.#context);
  }

  update(state: TextInputState, previous?: TextInputState): void {
    if (this.#closed) return;
    this.#state = state;
    if (state.purpose !== previous?.purpose) setIntProperty(this.#context, 'input-purpose', PURPOSES[state.purpose]);
    if (state.caret !== previous?.caret)
      gtk().gtk_im_context_set_cursor_location(this.#context, this.#window.toGtk(state.caret));
    if (state.surrounding !== previous?.surrounding) this.#sendSurrounding();
  }

  filterKey({ type, time, keysym, keycode, modifierMask }: KeyEvent): boolean {
    const event = this.#closed
      ? null
      : gdk().gdk_event_new(type === 'keydown' ? EventType.keyPress : EventType.keyRelease);
    if (!event) return false;
    const { gdkWindow, display } = this.#window;
    const owned = { window: glib().g_object_ref(gdkWindow), string: glib().g_strdup('') };
    KeyEventStruct.write(event, {
      ...owned,
      time,
      state: modifierMask,
      keyval: keysym,
      keycode,
      group: display.keys.layout,
    });
    gdk().gdk_event_set_device(event, display.seat && gdk().gdk_seat_get_keyboard(display.seat));
    const earlier = this.#news.length;
    const taken = gtk().gtk_im_context_filter_keypress(this.#context, event);
    gdk().gdk_event_free(event);
    // Earlier news keeps its place among the keys that are given back.
    if (earlier === 0) this.#flush();
    return taken;
  }

  giveBack(key: ForwardedKey): void {
    this.#sink.forwardKey(key);
  }

  reset(): void {
    this.#abandon(gtk().gtk_im_context_reset);
  }

  blur(): void {
    this.reset();
    this.#abandon(gtk().gtk_im_context_focus_out);
    this.#state = undefined;
  }

  close(): void {
    if (this.#closed) return;
    if (this.#state) this.blur();
    this.#closed = true;
    if (this.#window.textInput === this) this.#window.textInput = undefined;
    for (const disconnect of this.#disconnects) disconnect();
    gtk().gtk_im_context_set_client_window(this.#context, null);
    glib().g_object_unref(this.#context);
  }

  #abandon(action: (context: Pointer) => void): void {
    this.#abandoning = true;
    if (!this.#closed) action(this.#context);
    this.#abandoning = false;
  }

  #tell(task: () => void): void {
    if (this.#abandoning) return;
    this.#window.display.keys.takeQueued(this.#window);
    this.#news.push(task);
    // One at a time, so that each keeps its place among the keys that are given back.
    this.#window.later(() => this.#news[0] === task && !this.#closed && this.#news.shift()!());
  }

  #flush(): void {
    for (const task of this.#news.splice(0)) task();
  }

  #sendSurrounding(): boolean {
    if (!this.#state) return false;
    const { text, caret } = this.#state.surrounding;
    gtk().gtk_im_context_set_surrounding(this.#context, text, -1, Buffer.byteLength(text.slice(0, caret)));
    return true;
  }

  /** GTK counts code points from the caret. */
  #deleteSurrounding(offset: number, count: number): boolean {
    if (!this.#state || offset > 0 || offset + count < 0) return false;
    const { text, caret } = this.#state.surrounding;
    const before = offset === 0 ? '' : Array.from(text.slice(0, caret)).slice(offset).join('');
    const after = Array.from(text.slice(caret))
      .slice(0, offset + count)
      .join('');
    this.#tell(() => this.#sink.deleteSurrounding(before.length, after.length));
    return true;
  }
}

function readPreedit(context: Pointer): Preedit {
  const [string, attributes, cursor] = [new PointerSlot(), new PointerSlot(), new Int32Array(1)];
  gtk().gtk_im_context_get_preedit_string(context, string, attributes, cursor);
  const text = takeString(string.value);
  const spans = attributes.value ? takeSpans(attributes.value, Buffer.from(text)) : [];
  return { text, cursor: Array.from(text).slice(0, cursor[0]).join('').length, spans };
}

/** Pango counts bytes. Input methods give the clause being converted a background. */
function takeSpans(attributes: Pointer, utf8: Buffer): PreeditSpan[] {
  const spans: PreeditSpan[] = [];
  const iterator = pango().pango_attr_list_get_iterator(attributes);
  do {
    const range = new Int32Array(2);
    pango().pango_attr_iterator_range(iterator, range, range.subarray(1));
    const [start = 0, end = 0] = range.map((bytes) => utf8.subarray(0, bytes).toString().length);
    const style = pango().pango_attr_iterator_get(iterator, ATTR_BACKGROUND) ? 'highlight' : 'underline';
    if (end > start) spans.push({ start, end, style });
  } while (pango().pango_attr_iterator_next(iterator));
  pango().pango_attr_iterator_destroy(iterator);
  pango().pango_attr_list_unref(attributes);
  return spans;
}
