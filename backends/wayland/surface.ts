import { Priority, type Source } from '../../core/dispatcher.js';
import type { PhysicalRect, PhysicalSize } from '../../core/geometry.js';
import type { Cursor } from '../../core/input.js';
import type { BaseSurface, DrawTarget, SurfaceDriver } from '../base-surface.js';
import type { PlatformPopup, PopupOptions } from '../contract.js';
import type { DragDriver, OutgoingDrag } from '../transfer/outgoing-drag.js';
import type { Display } from './display.js';
import { ShellSurface } from './shell-surface.js';
import { startDrag } from './transfer/drag-sender.js';
import type { WaylandWindow } from './window.js';

const FRAME_INTERVAL = 1000 / 60;

/** What the drivers of windows and popups share. */
export abstract class WaylandSurface<Owner extends BaseSurface = BaseSurface> implements SurfaceDriver {
  readonly screenPosition = undefined;
  readonly owner: Owner;
  readonly display: Display;
  /** The window that this is, or is a popup of. */
  abstract readonly window: WaylandWindow;
  cursor: Cursor = 'default';
  /** Undefined while hidden. */
  shell: ShellSurface | undefined;
  protected readonly waitingForMap: (() => void)[] = [];
  #presented = false;
  #pause: Source | undefined;

  constructor(owner: Owner, display: Display) {
    this.owner = owner;
    this.display = display;
  }

  abstract openPopup(options: Required<PopupOptions>): PlatformPopup;
  abstract destroy(): void;

  acquire(size: PhysicalSize): DrawTarget | undefined {
    this.#presented = false;
    return this.#pause ? undefined : this.shell?.acquire(size);
  }

  present(damage: readonly PhysicalRect[]): void {
    this.shell?.present(damage);
    this.#presented = true;
    for (const action of this.waitingForMap.splice(0)) action();
  }

  /** A frame that shows nothing gets no frame callback, so an animation of such frames needs a clock. */
  afterFrame(wantsAnother: boolean): void {
    if (this.#presented || !wantsAnother || !this.shell) return;
    const resume = (): void => {
      this.#pause = undefined;
      this.owner.notifyReady();
    };
    this.#pause = this.display.context.dispatcher.addTimeout(FRAME_INTERVAL, resume, { priority: Priority.paint });
  }

  setCursor(cursor: Cursor): void {
    this.cursor = cursor;
    this.#refreshCursor();
  }

  startDrag(drag: OutgoingDrag): DragDriver {
    return startDrag(this, drag);
  }

  updateScale(): void {
    const { forcedScale, outputs } = this.display;
    const scale =
      forcedScale ?? this.shell?.preferredScale ?? outputs.scaleOf(this.shell?.outputs ?? []) ?? this.owner.scale;
    if (scale === this.owner.scale) return;
    this.owner.notifyResize(this.owner.size, scale);
    this.#refreshCursor();
  }

  /** Runs `action` once the surface is on screen, unless it is hidden first. */
  whenMapped(action: () => void): void {
    if (this.shell?.mapped) action();
    else this.waitingForMap.push(action);
  }

  protected createShell(opaque: boolean, onConfigure: () => void): ShellSurface {
    const onScaleChanged = (): void => this.updateScale();
    this.shell = new ShellSurface(this.owner, this.display, { opaque, onConfigure, onScaleChanged });
    this.display.surfaces.set(this.shell.wl, this);
    return this.shell;
  }

  protected destroyShell(): void {
    if (!this.shell) return;
    this.display.surfaces.delete(this.shell.wl);
    this.shell.destroy();
    this.shell = undefined;
    this.#pause?.remove();
    this.#pause = undefined;
    for (const seat of this.display.seats) seat.forget(this);
  }

  #refreshCursor(): void {
    for (const { pointer } of this.display.seats) if (pointer?.focus === this) pointer.showCursor();
  }
}
