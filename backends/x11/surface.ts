import type { LogicalPoint, PhysicalRect, PhysicalSize, Point } from '../../core/geometry.js';
import type { Cursor } from '../../core/input.js';
import { Region } from '../../core/region.js';
import type { BaseSurface, DrawTarget, SurfaceDriver } from '../base-surface.js';
import type { PlatformPopup, PopupOptions } from '../contract.js';
import type { DragDriver, DragPointer, OutgoingDrag } from '../transfer/outgoing-drag.js';
import type { Display } from './display.js';
import type { PointerTracker } from './pointer.js';
import { Presenter } from './presenter.js';
import type { AtomName } from './protocol/atoms.js';
import { EventMask } from './protocol/constants.js';
import {
  changeProperty,
  changeWindowAttributes,
  configureWindow,
  createWindow,
  destroyWindow,
  mapWindow,
  type Visual,
  type WindowAttributes,
} from './protocol/requests.js';
import { DragSender } from './transfer/drag-sender.js';
import { transfersOf } from './transfer/transfers.js';

const NORTH_WEST_GRAVITY = 1;
const STACK_ABOVE = 0;

export interface SurfaceHost extends Display {
  /** The open surfaces by their X ids, least recently focused or opened first. */
  readonly surfaces: Map<number, X11Surface>;
  readonly pointer: PointerTracker;
  openPopup(parent: X11Surface, options: Required<PopupOptions>): PlatformPopup;
}

/** The X window behind a window or a popup. It is mapped with its first frame, so it never shows empty. */
export abstract class X11Surface implements SurfaceDriver {
  readonly id: number;
  readonly owner: BaseSurface;
  readonly presenter: Presenter;
  /** The popups opened on this surface. */
  readonly children = new Set<X11Surface & { followParent(): void }>();
  /** The top-level window that this is, or belongs to. */
  abstract readonly window: X11Surface & { notifyClicked(): void };
  protected readonly display: SurfaceHost;
  protected mapRequested = false;
  mapped = false;
  readonly #exposed = new Region();
  #origin: Point<'physical'>;
  #cursor: Cursor | undefined;

  constructor(display: SurfaceHost, owner: BaseSurface, bounds: PhysicalRect, visual: Visual, extra: WindowAttributes) {
    const { connection, desktop } = display;
    this.id = connection.newId();
    this.display = display;
    this.owner = owner;
    this.#origin = { x: bounds.x, y: bounds.y };
    connection.send(
      createWindow(this.id, desktop.screen.root, bounds, visual, {
        ...extra,
        // Keeps the pixels through a resize.
        bitGravity: NORTH_WEST_GRAVITY,
        // A visual other than the root's needs these two.
        borderPixel: 0,
        colormap: desktop.colormapFor(visual),
        eventMask: EventMask.exposure | EventMask.structure | EventMask.pointer | (extra.eventMask ?? 0),
      }),
    );
    display.xinput?.selectFor(this.id);
    this.presenter = new Presenter(display, this.id, visual.depth, () => owner.notifyReady());
    display.surfaces.set(this.id, this);
  }

  get origin(): Point<'physical'> {
    return this.#origin;
  }

  get screenPosition(): LogicalPoint {
    return { x: this.#origin.x / this.owner.scale, y: this.#origin.y / this.owner.scale };
  }

  /** Between the first frame and the mapping, and while minimised, there is nowhere to show a frame. */
  acquire(size: PhysicalSize): DrawTarget | undefined {
    return this.mapRequested && !this.mapped ? undefined : this.presenter.acquire(size);
  }

  present(damage: readonly PhysicalRect[]): void {
    this.presenter.keepFrame();
    if (this.mapRequested) this.presenter.repair(damage);
    else this.map();
  }

  afterFrame(wantsAnother: boolean): void {
    if (wantsAnother) this.presenter.pace();
  }

  setCursor(cursor: Cursor): void {
    this.#cursor = cursor;
    void this.display.cursors.get(cursor).then((id) => {
      if (this.#cursor !== cursor || this.owner.closed) return;
      this.display.connection.send(changeWindowAttributes(this.id, { cursor: id }));
    });
  }

  openPopup(options: Required<PopupOptions>): PlatformPopup {
    return this.display.openPopup(this, options);
  }

  setAcceptsDrops(accepts: boolean): void {
    transfersOf(this.display).drops.setAware(this.id, accepts);
  }

  startDrag(drag: OutgoingDrag, pointer: DragPointer): DragDriver {
    return new DragSender(transfersOf(this.display), this, drag, pointer);
  }

  destroy(): void {
    this.display.surfaces.delete(this.id);
    this.presenter.destroy();
    this.display.connection.send(destroyWindow(this.id));
  }

  /** Takes on the desktop's new scale. */
  rescale(): void {
    if (this.#cursor) this.setCursor(this.#cursor);
    for (const child of this.children) child.rescale();
  }

  /** The arrow loads only now, which keeps it out of start-up. Without it a bare server shows its cross. */
  notifyEntered(): void {
    if (!this.#cursor) this.setCursor('default');
  }

  notifyExposed(rect: PhysicalRect, isLast: boolean): void {
    this.#exposed.add(rect);
    if (isLast) this.presenter.repair(this.#exposed.take());
  }

  notifyMapped(mapped: boolean): void {
    this.mapped = mapped;
    this.owner.notifyReady();
  }

  /** The frame follows in answer to the Expose event. */
  protected map(): void {
    this.mapRequested = true;
    this.display.connection.send(mapWindow(this.id));
  }

  protected raise(): void {
    this.display.connection.send(configureWindow(this.id, { stackMode: STACK_ABOVE }));
  }

  protected setOrigin(origin: Point<'physical'>): void {
    if (origin.x === this.#origin.x && origin.y === this.#origin.y) return;
    this.#origin = origin;
    for (const child of this.children) child.followParent();
  }

  setProperty(name: AtomName, type: AtomName, value: Buffer | number[]): void {
    const { atoms, connection } = this.display;
    connection.send(changeProperty(this.id, atoms[name], atoms[type], value));
  }
}
