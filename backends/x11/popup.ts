import {
  coveringPixels,
  toLogicalRect,
  toPhysicalSize,
  translate,
  type LogicalPoint,
  type Point,
} from '../../core/geometry.js';
import type { BasePopup, PopupDriver } from '../base-popup.js';
import type { PopupOptions } from '../contract.js';
import { placePopup } from '../popup-placement.js';
import { configureWindow } from './protocol/requests.js';
import { X11Surface, type SurfaceHost } from './surface.js';

/** An override-redirect window, which the window manager leaves alone. */
export class X11Popup extends X11Surface implements PopupDriver {
  readonly window: X11Surface['window'];
  readonly position: LogicalPoint;
  readonly translucent: boolean;
  readonly #parent: X11Surface;
  readonly #dismissable: boolean;

  constructor(display: SurfaceHost, owner: BasePopup, parent: X11Surface, options: Required<PopupOptions>) {
    const { desktop, atoms } = display;
    const { x, y } = parent.origin;
    const area = desktop.areaAround(translate(coveringPixels(options.anchor, owner.scale), x, y));
    const position = placePopup({ ...options, size: owner.size }, toLogicalRect(translate(area, -x, -y), owner.scale));
    const bounds = { ...originAt(parent, position), ...toPhysicalSize(owner.size, owner.scale) };
    const alphaVisual = desktop.composited ? desktop.screen.alphaVisual : undefined;
    super(display, owner, bounds, alphaVisual ?? desktop.screen.opaqueVisual, { overrideRedirect: 1 });

    this.window = parent.window;
    this.position = position;
    this.translucent = alphaVisual !== undefined;
    this.#parent = parent;
    this.#dismissable = options.dismissable;
    parent.children.add(this);
    // Compositing managers choose shadows and fades by these.
    const type = options.dismissable ? atoms._NET_WM_WINDOW_TYPE_POPUP_MENU : atoms._NET_WM_WINDOW_TYPE_TOOLTIP;
    this.setProperty('_NET_WM_WINDOW_TYPE', 'ATOM', [type]);
    this.setProperty('WM_TRANSIENT_FOR', 'WINDOW', [this.window.id]);
  }

  followParent(): void {
    this.setOrigin(originAt(this.#parent, this.position));
    this.display.connection.send(configureWindow(this.id, { x: this.origin.x, y: this.origin.y }));
  }

  override rescale(): void {
    this.owner.notifyResize(this.owner.size, this.display.desktop.scale);
    const { width, height } = toPhysicalSize(this.owner.size, this.owner.scale);
    this.display.connection.send(configureWindow(this.id, { width, height }));
    this.followParent();
    super.rescale();
  }

  dismiss(): void {
    this.owner.close();
  }

  override destroy(): void {
    this.#parent.children.delete(this);
    this.display.popupGrab.remove(this);
    this.window.presenter.withoutBackground(() => super.destroy());
  }

  protected override map(): void {
    this.raise();
    super.map();
    if (this.#dismissable) this.display.popupGrab.add(this);
  }
}

function originAt({ origin, owner }: X11Surface, { x, y }: LogicalPoint): Point<'physical'> {
  return { x: origin.x + Math.round(x * owner.scale), y: origin.y + Math.round(y * owner.scale) };
}
