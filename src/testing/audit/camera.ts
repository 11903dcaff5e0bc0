import type { Driver, Element } from '../locators/driver.js';
import type { Screenshot } from '../screenshot.js';

/** Milliseconds. A window is described before it is painted, and may fade in. */
const PAUSE = { frame: 40, firstDoubt: 500, doubt: 150 };
const MOST_FRAMES = 6;

/** Takes pictures that have caught up with the tree. */
export class Camera {
  readonly #driver: Driver;
  /** The last picture from before a scroll. */
  #stale: Screenshot | undefined;
  #last: Screenshot | undefined;
  #hasMoved = false;
  #hasDoubted = false;

  constructor(driver: Driver) {
    this.#driver = driver;
  }

  noteScroll(): void {
    this.#hasMoved = true;
    this.#stale = this.#last;
  }

  /** After a scroll, it waits for a new picture that stays. One that never does, as with a video, has to do. */
  async take(window: Element): Promise<Screenshot> {
    let picture = await this.#driver.screenshotOf(window);
    // An app of this process has painted by now.
    const mayLag = this.#hasMoved && this.#driver.probe !== undefined;
    for (let frame = 0; mayLag && frame < MOST_FRAMES; frame++) {
      await this.#driver.pause(PAUSE.frame);
      const before = picture;
      picture = await this.#driver.screenshotOf(window);
      if (isSame(picture, before) && !isSame(picture, this.#stale)) break;
    }
    this.#hasMoved = false;
    this.#last = picture;
    return picture;
  }

  /** Before a second look at what seems to fail. */
  async wait(): Promise<void> {
    await this.#driver.pause(this.#hasDoubted ? PAUSE.doubt : PAUSE.firstDoubt);
    this.#hasDoubted = true;
  }
}

function isSame(a: Screenshot, b: Screenshot | undefined): boolean {
  return b !== undefined && Buffer.from(a.data.buffer).equals(Buffer.from(b.data.buffer));
}
