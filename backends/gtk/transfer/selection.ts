import { MullionError } from '../../../core/errors.js';
import type { Pointer } from '../../../native/ffi.js';
import { oneShot, PointerSlot, readPointers } from '../../../native/gtk/binder.js';
import { gdk } from '../../../native/gtk/gdk.js';
import { connect, glib } from '../../../native/gtk/glib.js';
import { gtk } from '../../../native/gtk/gtk.js';
import type { SelectionDriver, SelectionName } from '../../transfer/clipboard.js';
import type { Offer } from '../../transfer/offer.js';
import type { TransferSource } from '../../transfer/source.js';
import { checkTransferSize, type Wait } from '../../transfer/wait.js';
import type { Display } from '../display.js';
import { atomOf, bytesIn, nameOf } from './requests.js';

const PRIMARY_GLOBALS = ['zwp_primary_selection_device_manager_v1', 'gtk_primary_selection_device_manager'];

/** The clipboard or the primary selection, through GTK. */
export class GtkSelection implements SelectionDriver {
  readonly #display: Display;
  readonly #name: SelectionName;
  readonly #atom: Pointer;
  readonly #clipboard: Pointer;
  /** A widget that is never seen, and owns the selection for us. */
  readonly #owner: Pointer;
  readonly #disconnects: (() => void)[];
  /** An owner gets one request at a time, since xclip drops those that come during a transfer. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(display: Display, name: SelectionName, onChange: () => void) {
    const { requests, loop } = display;
    this.#display = display;
    this.#name = name;
    this.#atom = atomOf(name.toUpperCase());
    this.#clipboard = gtk().gtk_clipboard_get(this.#atom);
    this.#owner = gtk().gtk_invisible_new();
    gtk().gtk_widget_realize(this.#owner);
    this.#disconnects = [
      connect(this.#owner, 'selection-get', ['ptr', 'uint', 'uint'], (data) =>
        requests.fill(data, requests.sources.get(this.#atom)),
      ),
      connect(this.#owner, 'selection-clear-event', ['ptr'], () => void requests.sources.delete(this.#atom)),
      connect(this.#clipboard, 'owner-change', ['ptr'], () => {
        this.#queue = Promise.resolve();
        loop.later(onChange);
      }),
    ];
  }

  get supported(): boolean {
    const { isX11, toolkit, seat } = this.#display;
    const has = (global: string): boolean => gdk().gdk_wayland_display_query_registry(toolkit.display, global);
    return isX11 || (seat !== null && (this.#name === 'clipboard' || PRIMARY_GLOBALS.some(has)));
  }

  async current(wait: Wait): Promise<Offer | undefined> {
    const own = this.#display.requests.sources.get(this.#atom);
    if (own) return own;
    this.#checkFocus('read');
    const names = await this.#request('TARGETS', targetsIn, wait);
    const fetch: Offer['fetch'] = async (name, limits) => {
      const bytes = await this.#request(name, bytesIn, limits);
      checkTransferSize(bytes?.length ?? 0);
      return bytes;
    };
    return { names, fetch };
  }

  async own(source: TransferSource | undefined, wait: Wait): Promise<void> {
    const { requests, isX11 } = this.#display;
    if (source) await wait.unlessAborted(requests.prepare(source));
    this.#checkFocus('change');
    if (!source && !isX11) {
      // There GDK can clear only a selection that it has.
      gtk().gtk_selection_owner_set(this.#owner, this.#atom, 0);
      gtk().gtk_selection_add_target(this.#owner, this.#atom, atomOf('text/plain'), 0);
    }
    gtk().gtk_selection_clear_targets(this.#owner, this.#atom);
    const owned = gtk().gtk_selection_owner_set(source ? this.#owner : null, this.#atom, 0);
    if (source && !owned) throw new MullionError('invalid-state', 'The display kept its selection. Write it again.');
    if (source) requests.sources.set(this.#atom, source);
    else requests.sources.delete(this.#atom);
    for (const name of source?.names ?? []) gtk().gtk_selection_add_target(this.#owner, this.#atom, atomOf(name), 0);
    await wait.unlessAborted(this.#display.roundtrip());
  }

  close(): void {
    for (const disconnect of this.#disconnects) disconnect();
    if (this.#display.requests.sources.delete(this.#atom)) gtk().gtk_selection_owner_set(null, this.#atom, 0);
    gtk().gtk_widget_destroy(this.#owner);
  }

  #checkFocus(verb: string): void {
    const { isX11, surfaces } = this.#display;
    if (isX11 || [...surfaces.values()].some(({ window }) => window.owner.focused)) return;
    throw new MullionError(
      'invalid-state',
      `Wayland lets an app ${verb} a selection only while one of its windows has the keyboard.`,
    );
  }

  /** GTK tells nothing of a transfer's progress, so the deadline is for the whole of it. */
  #request<T>(target: string, read: (data: Pointer) => T, wait: Wait): Promise<T> {
    const ask = (): Promise<T> =>
      new Promise((resolve) => {
        const onData = oneShot(['ptr', 'ptr'], (_, data) => {
          const value = read(data);
          this.#display.loop.later(() => resolve(value));
        });
        gtk().gtk_clipboard_request_contents(this.#clipboard, atomOf(target), ...onData);
      });
    const answer = this.#queue.then(ask);
    this.#queue = answer;
    return wait.step(answer);
  }
}

function targetsIn(data: Pointer): string[] {
  const [atoms, count] = [new PointerSlot(), new Int32Array(1)];
  if (!gtk().gtk_selection_data_get_targets(data, atoms, count) || !atoms.value) return [];
  const names = readPointers(atoms.value, count[0]!).filter(Boolean).map(nameOf);
  glib().g_free(atoms.value);
  return names;
}
