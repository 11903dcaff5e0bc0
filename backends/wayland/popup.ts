import {
  clamp,
  rectOfSize,
  translate,
  type LogicalPoint,
  type LogicalRect,
  type LogicalSize,
} from '../../core/geometry.js';
import { BasePopup, type PopupDriver } from '../base-popup.js';
import type { PlatformPopup, PopupOptions } from '../contract.js';
import { placePopup } from '../popup-placement.js';
import {
  XdgPositionerAnchor as Anchor,
  XdgPositionerConstraintAdjustment as Adjustment,
  XdgPositionerGravity as Gravity,
  type XdgPopup,
  type XdgPositioner,
} from './generated/xdg-shell.js';
import type { Seat } from './seat.js';
import { WaylandSurface } from './surface.js';
import type { WaylandWindow } from './window.js';

const PLACEMENTS = {
  below: { anchor: Anchor.bottom_left, gravity: Gravity.bottom_right, flip: Adjustment.flip_y },
  above: { anchor: Anchor.top_left, gravity: Gravity.top_right, flip: Adjustment.flip_y },
  left: { anchor: Anchor.top_left, gravity: Gravity.bottom_left, flip: Adjustment.flip_x },
  right: { anchor: Anchor.top_right, gravity: Gravity.bottom_right, flip: Adjustment.flip_x },
};

const ENDLESS_SCREEN = { x: -(2 ** 30), y: -(2 ** 30), width: 2 ** 31, height: 2 ** 31 };

export function openPopup(parent: WaylandSurface, options: Required<PopupOptions>): PlatformPopup {
  const { dispatcher } = parent.display.context;
  const createDriver = (popup: BasePopup<WaylandPopup>): WaylandPopup => new WaylandPopup(popup, parent, options);
  return new BasePopup(dispatcher, options.size, parent.owner.scale, createDriver);
}

/** An `xdg_popup`. A dismissable one takes a grab where it can, and otherwise closes when its window loses focus. */
export class WaylandPopup extends WaylandSurface<BasePopup<WaylandPopup>> implements PopupDriver {
  readonly translucent = true;
  readonly window: WaylandWindow;
  /** A guess until the compositor has placed it, which is before the first frame. */
  position: LogicalPoint;
  readonly #parent: WaylandSurface;
  readonly #options: Required<PopupOptions>;
  #popup: XdgPopup | undefined;
  #grabbing = false;

  constructor(owner: BasePopup<WaylandPopup>, parent: WaylandSurface, options: Required<PopupOptions>) {
    super(owner, parent.display);
    this.window = parent.window;
    this.position = placePopup(options, ENDLESS_SCREEN);
    this.#parent = parent;
    this.#options = options;
    parent.whenMapped(() => owner.closed || this.#create(this.#seatToGrab()));
    this.display.popups.add(this);
  }

  get dismissable(): boolean {
    return this.#options.dismissable;
  }

  openPopup(options: Required<PopupOptions>): PlatformPopup {
    return openPopup(this, options);
  }

  destroy(): void {
    this.#destroyRole();
    this.display.popups.delete(this);
    // weston 10 drops what it has not read at a hang-up, and crashes if a submenu is then still open.
    if (this.display.isWeston && this.#parent !== this.window) this.display.linger();
  }

  /** Grabs must form one chain of parents and children. Any other grab is a protocol error. */
  #seatToGrab(): Seat | undefined {
    const topmost = [...this.display.popups].findLast((popup) => popup.#grabbing) ?? this.window;
    return this.#options.dismissable && topmost === this.#parent ? this.display.activeSeat : undefined;
  }

  #create(seat: Seat | undefined): void {
    let placed: LogicalRect = { ...this.position, ...this.owner.size };
    const shell = this.createShell(false, () => {
      this.position = { x: placed.x, y: placed.y };
      this.owner.notifyResize(placed);
    });
    const positioner = this.#createPositioner();
    this.#popup = shell.xdg.get_popup(this.#parent.shell?.xdg ?? null, positioner).listen({
      configure: (x, y, width, height) => (placed = { x, y, width, height }),
      popup_done: () => (seat && !shell.configured ? this.#retryWithoutGrab() : this.#dismiss()),
    });
    positioner.destroy();
    this.#grabbing = seat !== undefined;
    if (seat) this.#popup.grab(seat.object, seat.pressSerial);
    shell.wl.commit();
  }

  /** mutter and weston refuse a grab that no press of the user's led to, as when a screen reader opens a menu. */
  #retryWithoutGrab(): void {
    this.#destroyRole();
    this.#create(undefined);
  }

  #dismiss(): void {
    // Dismissable popups outside the chain of grabs get no word of the click that ended it.
    const bystanders = [...this.display.popups].filter((popup) => popup.#options.dismissable && !popup.#grabbing);
    if (this.#grabbing) for (const popup of bystanders.reverse()) popup.owner.close();
    this.owner.close();
  }

  #createPositioner(): XdgPositioner {
    const { anchor, gravity, flip } = PLACEMENTS[this.#options.side];
    const { x, y, width, height } = withinParent(this.#options.anchor, this.#parent.owner.size);
    const positioner = this.display.shell.create_positioner();
    positioner.set_size(this.owner.size.width, this.owner.size.height);
    positioner.set_anchor_rect(x, y, width, height);
    positioner.set_anchor(anchor);
    positioner.set_gravity(gravity);
    positioner.set_constraint_adjustment(flip | Adjustment.slide_x | Adjustment.slide_y);
    const { maximized, fullscreen } = this.window.owner.state;
    // weston lets popups run off the screen. Only a window that fills it tells where the edges are.
    if (this.display.isWeston && (maximized || fullscreen)) {
      const options = { ...this.#options, size: this.owner.size, anchor: { x, y, width, height } };
      const [free, fitted] = [placePopup(options, ENDLESS_SCREEN), placePopup(options, this.#windowInParent())];
      positioner.set_offset(fitted.x - free.x, fitted.y - free.y);
    }
    return positioner;
  }

  #windowInParent(): LogicalRect {
    const parent = this.#parent;
    if (!(parent instanceof WaylandPopup)) return rectOfSize(parent.owner.size);
    return translate(parent.#windowInParent(), -parent.position.x, -parent.position.y);
  }

  #destroyRole(): void {
    this.#popup?.destroy();
    this.#grabbing = false;
    this.destroyShell();
  }
}

/** The protocol wants an anchor of whole pixels inside the parent, and weston one that is not empty. */
function withinParent(anchor: LogicalRect, parent: LogicalSize): LogicalRect {
  const x = clamp(Math.round(anchor.x), 0, parent.width - 1);
  const y = clamp(Math.round(anchor.y), 0, parent.height - 1);
  const right = clamp(Math.round(anchor.x + anchor.width), x + 1, parent.width);
  const bottom = clamp(Math.round(anchor.y + anchor.height), y + 1, parent.height);
  return { x, y, width: right - x, height: bottom - y };
}
