import type { Source } from '../../core/dispatcher.js';
import { rectOfSize, sameSize, type PhysicalRect, type PhysicalSize } from '../../core/geometry.js';
import type { DrawTarget } from '../base-surface.js';
import type { Display } from './display.js';
import { Image } from './image.js';
import { NONE } from './protocol/constants.js';
import {
  changeWindowAttributes,
  createGraphicsContext,
  freeGraphicsContext,
  type ImageTarget,
} from './protocol/requests.js';

// Core X has no frame clock, so an animation runs at about 60 frames a second.
const FRAME_INTERVAL = 16;

/** Gets one window's frames on screen, and keeps the last for repairs. */
export class Presenter {
  readonly #display: Display;
  readonly #target: ImageTarget;
  readonly #onReady: () => void;
  #image: Image | undefined;
  #holdsFrame = false;
  #putsInFlight = 0;
  #frameStart = 0;
  #pause: Source | undefined;
  #backgroundPixel: number | undefined;

  constructor(display: Display, window: number, depth: number, onReady: () => void) {
    this.#display = display;
    this.#target = { window, depth, context: display.connection.newId() };
    this.#onReady = onReady;
    display.connection.send(createGraphicsContext(this.#target.context, window));
  }

  /** Gives nothing while the server may be reading the pixels. That also keeps frames from piling up on a slow link. */
  acquire(size: PhysicalSize): DrawTarget | undefined {
    if (this.#putsInFlight > 0 || this.#pause) return undefined;
    if (!this.#image || !sameSize(this.#image.pixels, size)) {
      this.#image?.destroy();
      this.#image = new Image(this.#display, this.#target, size, () => this.repair([rectOfSize(size)]));
      this.#holdsFrame = false;
    }
    this.#frameStart = this.#display.dispatcher.now();
    return { pixels: this.#image.pixels, retained: this.#holdsFrame };
  }

  /** Takes what was drawn as the window's content. `repair` shows it. */
  keepFrame(): void {
    if (!this.#image) return;
    this.#holdsFrame = true;
    // The server fills new area with this until the next frame, so a window that maps or grows shows no black.
    const { data } = this.#image.pixels;
    const backgroundPixel = new DataView(data.buffer, data.byteOffset).getUint32(data.length - 4, true);
    if (backgroundPixel === this.#backgroundPixel) return;
    this.#backgroundPixel = backgroundPixel;
    this.#display.connection.send(changeWindowAttributes(this.#target.window, { backgroundPixel }));
  }

  /** Sends parts of the kept frame. */
  repair(rects: readonly PhysicalRect[]): void {
    if (!this.#holdsFrame) return;
    for (const rect of rects) this.#image?.put(rect);
    this.#putsInFlight++;
    void this.#display.connection.sync().then(() => {
      if (--this.#putsInFlight === 0) this.#onReady();
    });
  }

  /** What `uncover` exposes stays as it is until the repair, in place of blinking in the background colour. */
  withoutBackground(uncover: () => void): void {
    const { connection } = this.#display;
    connection.send(changeWindowAttributes(this.#target.window, { backgroundPixmap: NONE }));
    uncover();
    connection.send(changeWindowAttributes(this.#target.window, { backgroundPixel: this.#backgroundPixel }));
  }

  /** Holds the next frame back until one interval after the start of the last. */
  pace(): void {
    const { dispatcher } = this.#display;
    const wait = Math.max(0, this.#frameStart + FRAME_INTERVAL - dispatcher.now());
    this.#pause = dispatcher.addTimeout(wait, () => {
      this.#pause = undefined;
      this.#onReady();
    });
  }

  destroy(): void {
    this.#pause?.remove();
    this.#image?.destroy();
    this.#display.connection.send(freeGraphicsContext(this.#target.context));
  }
}
