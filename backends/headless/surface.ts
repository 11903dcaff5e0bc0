import {
  sameSize,
  translate,
  type LogicalPoint,
  type LogicalRect,
  type PhysicalRect,
  type PhysicalSize,
} from '../../core/geometry.js';
import type { Cursor } from '../../core/input.js';
import { allocatePixels, copyPixels, type PixelBuffer } from '../../core/pixels.js';
import { BasePopup } from '../base-popup.js';
import type { BaseSurface, DrawTarget, SurfaceDriver } from '../base-surface.js';
import type { Backend, PlatformPopup, PopupOptions, ResizeEdge } from '../contract.js';
import { nearestMonitor } from '../monitors.js';
import { placePopup } from '../popup-placement.js';
import type { DragDriver, OutgoingDrag } from '../transfer/outgoing-drag.js';
import { HeadlessDrag } from './drag.js';

const FRAME_INTERVAL = 1000 / 60;

export const SCREEN: LogicalRect = { x: 0, y: 0, width: 1920, height: 1080 };

/** Something that a window left to the window manager. */
export type HeadlessRequest =
  | { readonly type: 'move' }
  | { readonly type: 'resize'; readonly edge: ResizeEdge }
  | { readonly type: 'menu'; readonly position: LogicalPoint };

/** What a headless window or popup shows. */
export interface HeadlessOutput {
  /** Only presented damage ever reaches these. Undefined before the first frame. */
  readonly pixels: PixelBuffer | undefined;
  /** The damage of the last frame. */
  readonly damage: readonly PhysicalRect[];
  readonly frameCount: number;
  readonly cursor: Cursor;
  readonly popups: readonly PlatformPopup[];
  readonly icon: readonly PixelBuffer[];
  /** Each `beginMove`, `beginResize` and `showWindowMenu` so far. */
  readonly requests: readonly HeadlessRequest[];
}

export class HeadlessSurface implements SurfaceDriver, HeadlessOutput {
  pixels: PixelBuffer | undefined;
  damage: readonly PhysicalRect[] = [];
  frameCount = 0;
  cursor: Cursor = 'default';
  popups: readonly PlatformPopup[] = [];
  icon: readonly PixelBuffer[] = [];
  readonly requests: HeadlessRequest[] = [];
  readonly #locate: () => LogicalPoint;
  readonly #surface: BaseSurface;
  readonly #backend: Backend;
  #back: PixelBuffer | undefined;
  #waitingForClock = false;

  constructor(surface: BaseSurface, backend: Backend, locate: () => LogicalPoint) {
    this.#surface = surface;
    this.#backend = backend;
    this.#locate = locate;
  }

  get screenPosition(): LogicalPoint {
    return this.#locate();
  }

  acquire(size: PhysicalSize): DrawTarget | undefined {
    if (this.#waitingForClock) return undefined;
    const retained = this.#back !== undefined && sameSize(this.#back, size);
    if (!this.#back || !retained) this.#back = allocatePixels(size);
    return { pixels: this.#back, retained };
  }

  present(damage: readonly PhysicalRect[]): void {
    if (!this.#back) return;
    if (!this.pixels || !sameSize(this.pixels, this.#back)) this.pixels = allocatePixels(this.#back);
    for (const rect of damage) copyPixels(this.#back, rect, this.pixels);
    this.damage = damage;
    this.frameCount++;
  }

  /** A change shows at once, but a frame asked for by a frame waits for the clock, or an animation would never rest. */
  afterFrame(wantsAnother: boolean): void {
    if (!wantsAnother) return;
    this.#waitingForClock = true;
    this.#backend.dispatcher.addTimeout(FRAME_INTERVAL, () => {
      this.#waitingForClock = false;
      this.#surface.notifyReady();
    });
  }

  setCursor(cursor: Cursor): void {
    this.cursor = cursor;
  }

  openPopup(options: Required<PopupOptions>): PlatformPopup {
    const { x, y } = this.screenPosition;
    const area = nearestMonitor(this.#backend.monitors, translate(options.anchor, x, y))?.bounds ?? SCREEN;
    const position = placePopup(options, translate(area, -x, -y));
    const locate = (): LogicalPoint => ({
      x: this.screenPosition.x + position.x,
      y: this.screenPosition.y + position.y,
    });
    const popup = new BasePopup(this.#backend.dispatcher, options.size, this.#surface.scale, (surface) =>
      Object.assign(new HeadlessSurface(surface, this.#backend, locate), {
        position,
        translucent: true,
      }),
    );
    this.popups = [...this.popups, popup];
    popup.on('close', () => (this.popups = this.popups.filter((other) => other !== popup)));
    return popup;
  }

  startDrag(drag: OutgoingDrag): DragDriver {
    return new HeadlessDrag(drag);
  }

  destroy(): void {
    this.#back = undefined;
  }
}
