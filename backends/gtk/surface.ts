import {
  coveringPixels,
  sameSize,
  toLogicalRect,
  translate,
  type LogicalPoint,
  type LogicalRect,
  type PhysicalRect,
  type PhysicalSize,
} from '../../core/geometry.js';
import type { Cursor } from '../../core/input.js';
import { allocatePixels, type PixelBuffer } from '../../core/pixels.js';
import type { Pointer } from '../../native/ffi.js';
import type { TypeName, Values } from '../../native/gtk/binder.js';
import { gdk, POINTER_EVENTS } from '../../native/gtk/gdk.js';
import { connect, glib } from '../../native/gtk/glib.js';
import { gtk } from '../../native/gtk/gtk.js';
import type { BaseSurface, DrawTarget, SurfaceDriver } from '../base-surface.js';
import type { PlatformPopup, PopupOptions } from '../contract.js';
import type { DragDriver, OutgoingDrag } from '../transfer/outgoing-drag.js';
import type { Display } from './display.js';
import { CairoImage } from './image.js';
import { startDrag } from './transfer/drag-sender.js';
import { DropReceiver } from './transfer/drop-receiver.js';
import type { GtkWindow } from './window.js';

const PHASE_AFTER_PAINT = 1 << 6;

/** The GTK window behind a window or a popup. It is shown with its first frame, so it never shows empty. */
export abstract class GtkSurface<Owner extends BaseSurface = BaseSurface> implements SurfaceDriver {
  readonly display: Display;
  readonly owner: Owner;
  /** The `GtkWindow`. */
  readonly widget: Pointer;
  /** The `GtkLayout` that shows our pixels and holds any web views. */
  readonly content: Pointer;
  /** The top-level window that this is, or belongs to. */
  abstract readonly window: GtkWindow;
  /** Where the content is, relative to that of `window`. */
  abstract readonly offset: LogicalPoint;
  abstract readonly screenPosition: LogicalPoint | undefined;
  /** As the display's was when the surface was last laid out. */
  zoom: number;
  /** GTK has drawn it since it was mapped. On Wayland that shows that the compositor has taken it. */
  painted = false;
  protected mapped = false;
  readonly #hasAlpha: boolean;
  readonly #disconnects: (() => void)[] = [];
  #drawn: PixelBuffer | undefined;
  #shown: CairoImage | undefined;
  #awaitingClock = false;
  #drops: DropReceiver | undefined;

  /** The subclass sets the window up, and then calls `realize`. */
  constructor(display: Display, owner: Owner, type: number, wantsAlpha: boolean) {
    this.display = display;
    this.owner = owner;
    this.zoom = display.zoom;
    this.widget = glib().g_object_ref(gtk().gtk_window_new(type));
    this.content = glib().g_object_ref_sink(gtk().gtk_layout_new(null, null));
    const visual = wantsAlpha && display.composited ? gdk().gdk_screen_get_rgba_visual(display.toolkit.screen) : null;
    this.#hasAlpha = visual !== null;
    if (visual) gtk().gtk_widget_set_visual(this.widget, visual);
    gtk().gtk_widget_set_app_paintable(this.widget, this.#hasAlpha);
    gtk().gtk_widget_add_events(this.content, POINTER_EVENTS);
    gtk().gtk_container_add(this.widget, this.content);
    gtk().gtk_widget_show(this.content);
    this.connect(this.content, 'draw', ['ptr'], (context) => {
      this.#shown?.paint(context);
      if (!this.painted) this.later(() => this.#notifyPainted());
    });
  }

  abstract openPopup(options: Required<PopupOptions>): PlatformPopup;
  protected abstract map(): void;

  get translucent(): boolean {
    return this.#hasAlpha && this.display.composited;
  }

  get gdkWindow(): Pointer {
    return gtk().gtk_widget_get_window(this.widget);
  }

  get contentWindow(): Pointer {
    return gtk().gtk_layout_get_bin_window(this.content);
  }

  /** The smallest rectangle of GTK's units that covers `rect`, as a `GdkRectangle`. */
  toGtk(rect: LogicalRect): Int32Array {
    const { x, y, width, height } = coveringPixels(rect, this.zoom);
    return Int32Array.of(x, y, width, height);
  }

  /** Like `toGtk`, but relative to `gdkWindow`, which may include GTK's title bar and shadows. */
  toGtkWindow(rect: LogicalRect): Int32Array {
    const { x, y } = this.allocationOf(this.content);
    return this.toGtk(translate(rect, x / this.zoom, y / this.zoom));
  }

  /** In GTK's units. */
  allocationOf(widget: Pointer): Record<'x' | 'y' | 'width' | 'height', number> {
    const allocation = new Int32Array(4);
    gtk().gtk_widget_get_allocation(widget, allocation);
    const [x = 0, y = 0, width = 0, height = 0] = allocation;
    return { x, y, width, height };
  }

  acquire(size: PhysicalSize): DrawTarget | undefined {
    if (this.#awaitingClock) return undefined;
    const retained = this.#drawn !== undefined && sameSize(this.#drawn, size);
    if (!this.#drawn || !retained) this.#drawn = allocatePixels(size);
    return { pixels: this.#drawn, retained };
  }

  present(damage: readonly PhysicalRect[]): void {
    if (!this.#drawn) return;
    if (!this.#shown || !sameSize(this.#shown, this.#drawn)) {
      const image = new CairoImage(this.#drawn, this.#hasAlpha);
      this.#shown?.destroy();
      this.#shown = image;
    }
    const density = this.owner.scale / this.zoom;
    this.#shown.setDensity(density);
    this.#shown.copy(this.#drawn, damage);
    for (const rect of damage) {
      // One unit more, for the edge that rounding or resampling touches.
      const { x, y, width, height } = coveringPixels(toLogicalRect(rect, density), 1);
      gtk().gtk_widget_queue_draw_area(this.content, x - 1, y - 1, width + 2, height + 2);
    }
    if (!this.mapped) {
      this.mapped = true;
      this.map();
    }
    if (this.mapped) this.#awaitClock();
  }

  afterFrame(wantsAnother: boolean): void {
    if (!wantsAnother || this.#awaitingClock) return;
    if (this.mapped) return this.#awaitClock();
    // GTK's clock stands still until the window is on screen.
    this.#awaitingClock = true;
    this.display.dispatcher.addTimeout(1000 / 60, () => this.resume());
  }

  setCursor(name: Cursor): void {
    const cursor = gdk().gdk_cursor_new_from_name(this.display.toolkit.display, name);
    gdk().gdk_window_set_cursor(this.contentWindow, cursor);
    if (cursor) glib().g_object_unref(cursor);
  }

  setAcceptsDrops(accepts: boolean): void {
    (this.#drops ??= new DropReceiver(this)).setEnabled(accepts);
  }

  startDrag(drag: OutgoingDrag): DragDriver {
    return startDrag(this, drag);
  }

  destroy(): void {
    this.mapped = false;
    for (const disconnect of this.#disconnects.splice(0)) disconnect();
    this.#drops?.destroy();
    for (const [key, surface] of this.display.surfaces) if (surface === this) this.display.surfaces.delete(key);
    gtk().gtk_widget_destroy(this.widget);
    // If a listener closed the surface, the method that called it has yet to return, and may pass these to GTK.
    queueMicrotask(() => {
      for (const widget of [this.content, this.widget]) glib().g_object_unref(widget);
    });
    this.#shown?.destroy();
    this.#shown = this.#drawn = undefined;
  }

  /** Connects a signal for the life of the surface. `handler` runs inside C. */
  connect<const Names extends readonly TypeName[]>(
    instance: Pointer,
    signal: string,
    parameters: Names,
    handler: (...args: Values<Names>) => unknown,
  ): void {
    this.#disconnects.push(connect(instance, signal, parameters, handler));
  }

  /** Runs `task` outside C, unless the surface has closed by then. */
  later(task: () => unknown): void {
    this.display.loop.later(() => this.owner.closed || task());
  }

  protected realize(): void {
    gtk().gtk_widget_realize(this.content);
    for (const window of [this.gdkWindow, this.contentWindow]) this.display.surfaces.set(window, this);
    gdk().gdk_window_set_event_compression(this.contentWindow, false);
    this.connect(gdk().gdk_window_get_frame_clock(this.gdkWindow), 'after-paint', [], () =>
      this.later(() => this.resume()),
    );
  }

  protected resume(): void {
    this.#awaitingClock = false;
    this.owner.notifyReady();
  }

  #notifyPainted(): void {
    this.painted = this.mapped;
    for (const popup of this.window.popups) popup.owner.notifyReady();
  }

  #awaitClock(): void {
    this.#awaitingClock = true;
    gdk().gdk_frame_clock_request_phase(gdk().gdk_window_get_frame_clock(this.gdkWindow), PHASE_AFTER_PAINT);
  }
}
