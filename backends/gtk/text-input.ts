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
import { connect, glib, setIntProperty, takeString } from '../../native/gtk/glib.js';
import { gtk } from '../../native/gtk/gtk.js';
import { ATTR_BACKGROUND, pango } from '../../native/gtk/pango.js';
import { KeyOffers, type OfferedKey } from './key-offers.js';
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

/** The modules that compose within GTK, and ask no daemon about a key. */
const BUILT_IN_CONTEXTS = new Set<string | null>(['gtk-im-context-simple', 'wayland']);

const NO_KEY: OfferedKey = { type: 'keyup', keysym: 0xffffff, keycode: 0, modifierMask: 0, time: 0 };

/** GTK's input-method context, which loads whichever module `GTK_IM_MODULE` or the desktop names. */
export class GtkTextInput implements TextInputClient {
  readonly name = 'gtk';
  readonly available = true;
  readonly #window: GtkWindow;
  readonly #sink: TextInputSink;
  readonly #context: Pointer;
  readonly #keys: KeyOffers;
  readonly #disconnects: (() => void)[];
  /** What the context says while it is being offered a key. */
  #newsOfKey: (() => void)[] | undefined;
  #state: TextInputState | undefined;
  #commits = 0;
  #committed: string | undefined;
  /** The preedit that the sink has, and the number of commits before it. */
  #shown = { text: '', commits: 0 };
  /** A reset came while a key was with the daemon, which may have started a composition with it since. */
  #owesReset = false;
  #abandoning = false;
  /** How many compositions have been abandoned. What is still queued about one of them is void. */
  #abandoned = 0;
  #catchingUp: Promise<void> | undefined;
  #closed = false;

  constructor(window: GtkWindow, sink: TextInputSink) {
    const context = gtk().gtk_im_multicontext_new();
    this.#window = window;
    this.#sink = sink;
    this.#context = context;
    this.#keys = new KeyOffers(window, context);
    gtk().gtk_im_context_set_client_window(context, window.contentWindow);
    this.#disconnects = [
      connect(context, 'commit', ['str'], (text) => {
        this.#commits++;
        this.#committed = text;
        this.#tell(() => sink.commit(text));
      }),
      connect(context, 'preedit-changed', [], () => {
        const [preedit, commits] = [readPreedit(context), this.#commits];
        this.#tell(() => this.#showPreedit(preedit, commits));
      }),
      connect(context, 'retrieve-surrounding', [], () => this.#sendSurrounding()),
      connect(context, 'delete-surrounding', ['int', 'int'], (offset, count) => this.#deleteSurrounding(offset, count)),
    ];
  }

  get getsKeysFirst(): boolean {
    return !this.#closed && gtk().gtk_im_multicontext_get_context_id(this.#context) === 'wayland';
  }

  focus(state: TextInputState): void {
    const focused = this.#state !== undefined;
    this.update(state);
    if (!this.#closed && !focused) gtk().gtk_im_context_focus_in(this.#context);
    if (this.#owesReset) this.reset();
  }

  update(state: TextInputState, previous?: TextInputState): void {
    if (this.#closed) return;
    this.#state = state;
    if (state.purpose !== previous?.purpose) setIntProperty(this.#context, 'input-purpose', PURPOSES[state.purpose]);
    if (state.caret !== previous?.caret)
      gtk().gtk_im_context_set_cursor_location(this.#context, this.#window.toGtk(state.caret));
    if (state.surrounding !== previous?.surrounding) this.#sendSurrounding();
  }

  filterKey(event: KeyEvent): boolean | Promise<boolean> {
    if (this.#catchingUp) return this.#catchingUp.then(() => this.filterKey(event));
    if (this.#closed || this.#beginsHexEntry(event)) return false;
    const news: (() => void)[] = (this.#newsOfKey = []);
    this.#committed = undefined;
    const answer = this.#keys.offer(event);
    this.#newsOfKey = undefined;
    // GTK's own modules commit each plain letter. As a key it can reach shortcuts, and is undone with its word.
    if (answer === true && news.length === 1 && this.#committed === event.text) return false;
    for (const task of news) task();
    // A key that the daemon did not want has been given back by then.
    return typeof answer === 'boolean' ? answer : answer.then(() => true);
  }

  giveBack(key: ForwardedKey): void {
    if (key.keysym !== NO_KEY.keysym) this.#sink.forwardKey(key);
  }

  reset(): void {
    this.#abandon(gtk().gtk_im_context_reset);
    if (this.#shown.text) this.#abandoned++;
    this.#shown.text = '';
    this.#owesReset = this.#keys.waiting;
    if (this.#closed || this.#owesReset) return;
    // An engine may commit in reply, and only a key goes there and back.
    const answer = this.#keys.offer(NO_KEY);
    if (typeof answer === 'boolean') return;
    const wait = answer.then(() => void (this.#catchingUp === wait && (this.#catchingUp = undefined)));
    this.#catchingUp = wait;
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
    this.#keys.close();
    for (const disconnect of this.#disconnects) disconnect();
    gtk().gtk_im_context_set_client_window(this.#context, null);
    glib().g_object_unref(this.#context);
  }

  /** Fields do that themselves, so that an app's shortcut comes first and a click leaves no digits behind. */
  #beginsHexEntry({ shortcutKey, modifiers }: KeyEvent): boolean {
    if (shortcutKey !== 'u' || !modifiers.control || !modifiers.shift) return false;
    return BUILT_IN_CONTEXTS.has(gtk().gtk_im_multicontext_get_context_id(this.#context));
  }

  #abandon(action: (context: Pointer) => void): void {
    this.#abandoning = true;
    if (!this.#closed) action(this.#context);
    this.#abandoning = false;
  }

  #tell(task: () => void): void {
    if (this.#abandoning || this.#catchingUp) return;
    // Through IBus's module, Fcitx5 gives a key back before the commit that it caused. The key ends the composition.
    const abandoned = this.#abandoned;
    if (this.#newsOfKey) this.#newsOfKey.push(task);
    else this.#keys.behindQueuedEvents(() => this.#closed || abandoned !== this.#abandoned || task());
  }

  #showPreedit(preedit: Preedit, commits: number): void {
    const { text, commits: before } = this.#shown;
    this.#shown = { text: preedit.text, commits };
    // GTK's Wayland module discards the composition as the keyboard leaves, before the window hears that it has.
    const discarded = text && !preedit.text && before === this.#commits && this.getsKeysFirst;
    if (discarded && !gtk().gtk_window_has_toplevel_focus(this.#window.widget)) this.#sink.commit(text);
    this.#sink.preedit(preedit);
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
