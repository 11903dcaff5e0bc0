import type { LogicalPoint } from '../../../core/geometry.js';
import type { Pointer } from '../../../native/ffi.js';
import { DragAction, gdk, NEW_OWNER, OwnerChangeEvent } from '../../../native/gtk/gdk.js';
import { glib, listItems } from '../../../native/gtk/glib.js';
import { gtk } from '../../../native/gtk/gtk.js';
import type { DropAction } from '../../transfer/contract.js';
import { chooseAction, DROP_ACTIONS, type IncomingDrag } from '../../transfer/incoming-drag.js';
import type { Offer } from '../../transfer/offer.js';
import type { GtkSurface } from '../surface.js';
import { atomOf, bytesIn, nameOf } from './requests.js';

export const actionsOfMask = (mask: number): DropAction[] => DROP_ACTIONS.filter((action) => mask & DragAction[action]);

interface Visit {
  /** The `GdkDragContext`, to which we hold a reference. */
  readonly context: Pointer;
  drag?: IncomingDrag;
  action?: DropAction | undefined;
  dropTime?: number;
  /** The reference is given up. */
  ended?: boolean;
}

/** The drags that cross one surface. */
export class DropReceiver {
  readonly #surface: GtkSurface;
  /** The visit that GTK's signals are about. */
  #visit: Visit | undefined;
  /** GTK reports a leave just before each drop, so this one may yet be dropped. */
  #left: Visit | undefined;
  readonly #reads = new Map<Pointer, (bytes: Uint8Array | undefined) => void>();

  constructor(surface: GtkSurface) {
    const { content } = surface;
    const { loop } = surface.display;
    this.#surface = surface;
    surface.connect(content, 'drag-motion', ['ptr', 'int', 'int', 'uint'], (context, x, y, time) => {
      if (this.#visit?.context !== context) this.#leave();
      const visit = (this.#visit ??= { context: glib().g_object_ref(context) });
      surface.later(() => this.#move(visit, { x: x / surface.zoom, y: y / surface.zoom }, time));
      return true;
    });
    surface.connect(content, 'drag-leave', ['ptr', 'uint'], () => this.#leave());
    if (surface.display.isX11) {
      // A source that crashes sends no leave.
      surface.connect(gtk().gtk_clipboard_get(atomOf('XdndSelection')), 'owner-change', ['ptr'], (event) => {
        if (OwnerChangeEvent.read(event).reason !== NEW_OWNER) this.#leave();
      });
    }
    surface.connect(content, 'drag-drop', ['ptr', 'int', 'int', 'uint'], (context, _x, _y, time) => {
      this.#leave();
      if (this.#left?.context !== context) return false;
      this.#left.dropTime = time;
      return true;
    });
    surface.connect(
      content,
      'drag-data-received',
      ['ptr', 'int', 'int', 'ptr', 'uint', 'uint'],
      (context, _x, _y, data) => {
        const [bytes, resolve] = [bytesIn(data), this.#reads.get(context)];
        loop.later(() => resolve?.(bytes));
      },
    );
  }

  setEnabled(enabled: boolean): void {
    if (enabled) gtk().gtk_drag_dest_set(this.#surface.content, 0, null, 0, DragAction.copy | DragAction.move);
    else gtk().gtk_drag_dest_unset(this.#surface.content);
  }

  destroy(): void {
    this.#leave();
  }

  #leave(): void {
    const visit = this.#visit;
    if (!visit) return;
    this.#visit = undefined;
    this.#left = visit;
    this.#surface.display.loop.later(() => this.#end(visit));
  }

  #move(visit: Visit, position: LogicalPoint, time: number): void {
    const { context } = visit;
    visit.drag ??= this.#surface.owner.drags.receive(this.#offerOf(visit));
    const [asked] = actionsOfMask(gdk().gdk_drag_context_get_suggested_action(context));
    const allowed = actionsOfMask(gdk().gdk_drag_context_get_actions(context));
    visit.action = chooseAction(visit.drag.over(position, allowed), asked);
    if (visit === this.#visit) gdk().gdk_drag_status(context, visit.action ? DragAction[visit.action] : 0, time);
  }

  async #end(visit: Visit): Promise<void> {
    const { context, drag, action, dropTime } = visit;
    if (this.#left === visit) this.#left = undefined;
    if (dropTime === undefined) {
      drag?.leave();
    } else {
      const taken = (await drag?.drop(action)) ?? false;
      gtk().gtk_drag_finish(context, taken, taken && action === 'move', dropTime);
    }
    visit.ended = true;
    this.#reads.delete(context);
    glib().g_object_unref(context);
  }

  #offerOf(visit: Visit): Offer {
    const { context } = visit;
    const { content, owner, display } = this.#surface;
    // GTK answers a request within one process at once, with no event for `requests` to hold back.
    const own =
      gtk().gtk_drag_get_source_widget(context) && display.requests.sources.get(gdk().gdk_drag_get_selection(context));
    if (own) return own;
    let queue: Promise<unknown> = Promise.resolve();
    const ask = (name: string): Promise<Uint8Array | undefined> =>
      new Promise((resolve) => {
        if (owner.closed || visit.ended) return resolve(undefined);
        this.#reads.set(context, resolve);
        gtk().gtk_drag_get_data(content, context, atomOf(name), visit.dropTime ?? 0);
      });
    return {
      names: listItems(gdk().gdk_drag_context_list_targets(context)).map(nameOf),
      fetch(name, wait) {
        const answer = queue.then(() => ask(name));
        queue = answer;
        return wait.step(answer);
      },
    };
  }
}
