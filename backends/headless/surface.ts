import type { Dispatcher } from '../../core/dispatcher.js';
import { sameSize, type LogicalPoint, type PhysicalRect, type PhysicalSize } from '../../core/geometry.js';
import type { Cursor } from '../../core/input.js';
import { allocatePixels, copyPixels, type PixelBuffer } from '../../core/pixels.js';
import { BasePopup } from '../base-popup.js';
import type { BaseSurface, DrawTarget, SurfaceDriver } from '../base-surface.js';
import type { PlatformPopup, PopupOptions } from '../contract.js';
import { placePopup } from '../popup-placement.js';

const SCREEN = { width: 1920, height: 1080 };
const FRAME_INTERVAL = 1000 / 60;

/** What a headless window or popup shows. */
export interface HeadlessOutput {
  /** Only presented damage ever reaches these. Undefined before the first frame. */
  readonly pixels: PixelBuffer | undefined;
  /** The damage of the last frame. */
  readonly damage: readonly PhysicalRect[];
  readonly frameCount: number;
  readonly cursor: Cursor;
  readonly popups: readonly PlatformPopup[];
}

export class HeadlessSurface implements SurfaceDriver, HeadlessOutput {
  readonly screenPosition: LogicalPoint;
  pixels: PixelBuffer | undefined;
  damage: readonly PhysicalRect[] = [];
  frameCount = 0;
  cursor: Cursor = 'default';
  popups: readonly PlatformPopup[] = [];
  readonly #surface: BaseSurface;
  readonly #dispatcher: Dispatcher;
  #back: PixelBuffer | undefined;
  #waitingForClock = false;

  constructor(surface: BaseSurface, dispatcher: Dispatcher, screenPosition: LogicalPoint) {
    this.#surface = surface;
    this.#dispatcher = dispatcher;
    this.screenPosition = screenPosition;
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
    this.#dispatcher.addTimeout(FRAME_INTERVAL, () => {
      this.#waitingForClock = false;
      this.#surface.notifyReady();
    });
  }

  setCursor(cursor: Cursor): void {
    this.cursor = cursor;
  }

  openPopup(options: Required<PopupOptions>): PlatformPopup {
    const { x, y } = this.screenPosition;
    const position = placePopup(options, { x: -x, y: -y, ...SCREEN });
    const popup = new BasePopup(this.#dispatcher, options.size, this.#surface.scale, (surface) =>
      Object.assign(new HeadlessSurface(surface, this.#dispatcher, { x: x + position.x, y: y + position.y }), {
        position,
        translucent: true,
      }),
    );
    this.popups = [...this.popups, popup];
    popup.on('close', () => (this.popups = this.popups.filter((other) => other !== popup)));
    return popup;
  }

  destroy(): void {
    this.#back = undefined;
  }
}
