import { copyBytes, type Pointer } from '../../../native/ffi.js';
import { gdk, SelectionEvent } from '../../../native/gtk/gdk.js';
import { takeString } from '../../../native/gtk/glib.js';
import { gtk } from '../../../native/gtk/gtk.js';
import type { TransferSource } from '../../transfer/source.js';
import type { MainLoop } from '../main-loop.js';

export const atomOf = (name: string): Pointer => gdk().gdk_atom_intern(name, false);
export const nameOf = (atom: Pointer): string => takeString(gdk().gdk_atom_name(atom));

/** The bytes in a `GtkSelectionData`. Undefined if the owner refused. */
export function bytesIn(data: Pointer): Uint8Array | undefined {
  const [address, length] = [gtk().gtk_selection_data_get_data(data), gtk().gtk_selection_data_get_length(data)];
  if (length < 0) return undefined;
  return address && length > 0 ? copyBytes(address, length) : new Uint8Array();
}

/** GTK wants data at once, and a source gives it later. So a request is held back from GTK until its bytes are ready. */
export class SelectionRequests {
  /** What we offer as each selection, by its atom. */
  readonly sources = new Map<Pointer, TransferSource>();
  readonly #loop: MainLoop;
  readonly #ready = new WeakMap<TransferSource, Map<string, Uint8Array | undefined>>();

  constructor(loop: MainLoop) {
    this.#loop = loop;
  }

  /** Runs inside C. Returns whether it kept the request. */
  take(event: Pointer): boolean {
    const { selection, target } = SelectionEvent.read(event);
    const source = this.sources.get(selection);
    if (!source) return false;
    const name = nameOf(target);
    const names = name === 'MULTIPLE' ? source.names : source.names.filter((each) => each === name);
    if (names.length === 0) return false;
    const copy = gdk().gdk_event_copy(event);
    this.#loop.later(async () => {
      await this.prepare(source, names);
      gtk().gtk_main_do_event(copy);
      gdk().gdk_event_free(copy);
    });
    return true;
  }

  /** A web page's request comes from within this process, with no event to hold back. It gets only what is prepared. */
  async prepare(source: TransferSource, names = source.givenNames): Promise<void> {
    const ready = this.#ready.get(source) ?? new Map();
    this.#ready.set(source, ready);
    for (const name of names) ready.set(name, await source.bytesOf(name));
  }

  /** Fills a `GtkSelectionData`. Left alone, it tells GTK to refuse. */
  fill(data: Pointer, source: TransferSource | undefined): void {
    const target = gtk().gtk_selection_data_get_target(data);
    const name = nameOf(target);
    const bytes = source && this.#ready.get(source)?.get(name);
    // TEXT leaves the encoding to us, and the type tells which it was.
    if (bytes)
      gtk().gtk_selection_data_set(data, name === 'TEXT' ? atomOf('UTF8_STRING') : target, 8, bytes, bytes.length);
  }
}
