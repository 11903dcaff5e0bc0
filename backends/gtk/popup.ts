import { toPhysicalSize, translate, type LogicalPoint, type PhysicalSize } from '../../core/geometry.js';
import { oneShot } from '../../native/gtk/binder.js';
import { ALL_POINTING_DEVICES, AnchorHint, gdk, Gravity, Rectangle, TypeHint } from '../../native/gtk/gdk.js';
import { gtk, WindowType } from '../../native/gtk/gtk.js';
import { BasePopup, type PopupDriver } from '../base-popup.js';
import type { DrawTarget } from '../base-surface.js';
import type { PlatformPopup, PopupOptions } from '../contract.js';
import { nearestMonitor } from '../monitors.js';
import { placePopup } from '../popup-placement.js';
import { GtkSurface } from './surface.js';
import type { GtkWindow } from './window.js';

type Options = Required<PopupOptions>;

/** For each side: the corner of the anchor, the corner of the popup that goes there, and how it may flip. */
const CORNERS = {
  below: [Gravity.southWest, Gravity.northWest, AnchorHint.flipY],
  above: [Gravity.northWest, Gravity.southWest, AnchorHint.flipY],
  left: [Gravity.northWest, Gravity.northEast, AnchorHint.flipX],
  right: [Gravity.northEast, Gravity.northWest, AnchorHint.flipX],
} as const;
const GRAB_SUCCESS = 0;
// A window manager may still hold the pointer for the click that opened the popup. No event says when it lets go.
const GRAB_RETRIES = 10;
const RETRY_DELAY = 50;
const EVERYWHERE = { x: -1e6, y: -1e6, width: 2e6, height: 2e6 };

export function openPopup(parent: GtkSurface, options: Options): PlatformPopup {
  const { display, owner } = parent;
  return new BasePopup<GtkPopup>(
    display.dispatcher,
    options.size,
    owner.scale,
    (popup) => new GtkPopup(popup, parent, options),
  );
}

export class GtkPopup extends GtkSurface implements PopupDriver {
  readonly window: GtkWindow;
  position: LogicalPoint;
  readonly #parent: GtkSurface;
  readonly #options: Options;
  #grabRefused = false;

  constructor(owner: BasePopup, parent: GtkSurface, options: Options) {
    super(parent.display, owner, WindowType.popup, true);
    this.window = parent.window;
    this.#parent = parent;
    this.#options = options;
    // On Wayland this stands until the compositor has placed the popup.
    const at = parent.screenPosition;
    const monitor = at && nearestMonitor(this.display.monitors, translate(options.anchor, at.x, at.y));
    this.position = placePopup(
      { ...options, size: owner.size },
      monitor ? translate(monitor.bounds, -at.x, -at.y) : EVERYWHERE,
    );

    const { width, height } = toPhysicalSize(owner.size, this.zoom);
    gtk().gtk_window_set_type_hint(this.widget, options.dismissable ? TypeHint.popupMenu : TypeHint.tooltip);
    gtk().gtk_window_set_transient_for(this.widget, parent.widget);
    gtk().gtk_widget_set_size_request(this.content, width, height);
    gtk().gtk_window_resize(this.widget, width, height);
    this.realize();
    this.window.popups.add(this);
    // GDK hides a popup that the compositor has dismissed.
    this.connect(this.widget, 'window-state-event', ['ptr'], () =>
      this.later(() => gdk().gdk_window_is_visible(this.gdkWindow) || this.#notifyDismissed()),
    );
    this.connect(this.gdkWindow, 'moved-to-rect', ['ptr', 'ptr', 'int', 'int'], (_flipped, final) => {
      const [{ x, y }, inset] = [Rectangle.read(final), parent.allocationOf(parent.content)];
      this.position = { x: x - inset.x, y: y - inset.y };
    });
  }

  get offset(): LogicalPoint {
    return { x: this.#parent.offset.x + this.position.x, y: this.#parent.offset.y + this.position.y };
  }

  get screenPosition(): LogicalPoint | undefined {
    const origin = this.window.screenPosition;
    return origin && { x: origin.x + this.offset.x, y: origin.y + this.offset.y };
  }

  /** On Wayland, a popup on a parent that the compositor has refused is a protocol error, and GDK then exits. */
  override acquire(size: PhysicalSize): DrawTarget | undefined {
    return this.display.isX11 || this.#parent.painted ? super.acquire(size) : undefined;
  }

  followWindow(): void {
    const at = this.screenPosition;
    if (at) gtk().gtk_window_move(this.widget, Math.round(at.x * this.zoom), Math.round(at.y * this.zoom));
  }

  openPopup(options: Options): PlatformPopup {
    return openPopup(this, options);
  }

  override destroy(): void {
    const { grabs, chain, seat } = this.display;
    const held = grabs.at(-1) === this;
    for (const list of [grabs, chain]) remove(list, this);
    this.window.popups.delete(this);
    if (held && seat) gdk().gdk_seat_ungrab(seat);
    super.destroy();
    const next = grabs.at(-1);
    if (held && next) next.#grab(GRAB_RETRIES);
  }

  protected map(): void {
    if (this.display.isX11) {
      this.followWindow();
      // Before the grab, since GDK hides a window that was shown for one that fails.
      gtk().gtk_widget_show(this.widget);
    } else {
      const stacked = this.#makeWay();
      if (this.owner.closed) return;
      if (stacked) this.display.chain.push(this);
      if (stacked && this.#parent === this.#base) this.#anchorToParent();
      else this.#pinToParent();
    }
    if (this.#options.dismissable) {
      this.display.grabs.push(this);
      this.#grab(GRAB_RETRIES);
    }
    gtk().gtk_widget_show(this.widget);
  }

  /** What GDK opens this popup on: the nearest ancestor that is no subsurface. */
  get #base(): GtkSurface {
    const parent = this.#parent;
    return parent instanceof GtkPopup && !this.display.chain.includes(parent) ? parent.#base : parent;
  }

  /** GDK lets a popup open only on the newest one. Returns whether this popup can now be the next in the chain. */
  #makeWay(): boolean {
    const [{ chain }, base] = [this.display, this.#base];
    const inTheWay = chain.slice(chain.findIndex((popup) => popup === base) + 1).reverse();
    if (!this.#options.dismissable) return base === this.#parent && inTheWay.length === 0;
    for (const popup of inTheWay) {
      if (popup.#options.dismissable || popup.owner.closed) {
        popup.owner.close();
        continue;
      }
      gtk().gtk_widget_hide(popup.widget);
      remove(chain, popup);
      popup.#pinToParent();
      gtk().gtk_widget_show(popup.widget);
    }
    return true;
  }

  #anchorToParent(): void {
    const [from, to, flip] = CORNERS[this.#options.side];
    const anchor = this.#parent.toGtkWindow(this.#options.anchor);
    gdk().gdk_window_move_to_rect(this.gdkWindow, anchor, from, to, flip | AnchorHint.slide, 0, 0);
  }

  /** mutter and weston refuse a grab that no press of the user's led to, as when a screen reader opens a menu. */
  #notifyDismissed(): void {
    const { isX11, grabs, chain, seat } = this.display;
    const refused = !isX11 && !this.painted && !this.#grabRefused && grabs.at(-1) === this && chain.at(-1) === this;
    if (!refused) return this.owner.close();
    this.#grabRefused = true;
    gtk().gtk_widget_hide(this.widget);
    if (seat) gdk().gdk_seat_ungrab(seat);
    gtk().gtk_widget_show(this.widget);
  }

  /** Makes a tooltip a subsurface, which can lie beside any other but is not kept on the screen. */
  #pinToParent(): void {
    const [x = 0, y = 0] = this.#parent.toGtkWindow({ ...this.position, width: 0, height: 0 });
    gdk().gdk_window_move(this.gdkWindow, x, y);
    gtk().gtk_window_move(this.widget, x, y);
  }

  /** Holds the pointer, so that a click elsewhere is seen. On Wayland the window must be shown from within the grab. */
  #grab(retries: number): void {
    const { seat, grabs, dispatcher } = this.display;
    if (!seat || grabs.at(-1) !== this || this.#grabRefused) return;
    const grab = (ownerEvents: boolean): number => {
      const show = oneShot(['ptr', 'ptr'], () => gtk().gtk_widget_show(this.widget));
      return gdk().gdk_seat_grab(seat, this.gdkWindow, ALL_POINTING_DEVICES, ownerEvents, null, null, ...show);
    };
    // On Wayland, GDK takes a grab to have moved the pointer into the popup, and then reports the window's events there.
    // It looks again where the pointer is only when a grab without owner events gives way to one with them.
    if (!this.display.isX11) grab(false);
    const status = grab(true);
    if (status === GRAB_SUCCESS || retries === 0) return;
    dispatcher.addTimeout(RETRY_DELAY, () => this.#grab(retries - 1), { keepAlive: false });
  }
}

function remove(list: GtkPopup[], popup: GtkPopup): void {
  if (list.includes(popup)) list.splice(list.indexOf(popup), 1);
}
