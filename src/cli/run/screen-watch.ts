import { setTimeout as sleep } from 'node:timers/promises';
import type { Desktop } from '../../testing/desktop.js';
import type { Screenshot } from '../../testing/screenshot.js';

const PAUSE = 200;
const STILL_LOOKS = 4;
/** As many as a blinking caret or a pointer changes. */
const FEW_PIXELS = 600;

/** Remembers what the screen last showed: by the time a program has ended, its window is gone. */
export class ScreenWatch {
  /** Resolves once something shows and has stopped changing. */
  readonly settled: Promise<void>;
  readonly #desktop: Desktop;
  readonly #empty: Screenshot;
  #last: Screenshot;
  #stillFor = 0;
  #stopped = false;

  static async start(desktop: Desktop): Promise<ScreenWatch> {
    return new ScreenWatch(desktop, await desktop.screenshot());
  }

  private constructor(desktop: Desktop, empty: Screenshot) {
    this.#desktop = desktop;
    this.#last = this.#empty = empty;
    this.settled = new Promise((resolve, reject) => void this.#watch(resolve).catch(reject));
    this.settled.catch(() => {});
  }

  async finish(): Promise<Screenshot> {
    this.stop();
    await this.#look();
    return this.#last;
  }

  stop(): void {
    this.#stopped = true;
  }

  // Neither display tells a screenshot tool when another client paints.
  async #watch(onSettled: () => void): Promise<void> {
    for (; !this.#stopped; await sleep(PAUSE)) {
      await this.#look();
      if (this.#stillFor >= STILL_LOOKS) onSettled();
    }
  }

  async #look(): Promise<void> {
    const picture = await this.#desktop.screenshot();
    const shows = differ(picture, this.#empty);
    this.#stillFor = shows && !differ(picture, this.#last) ? this.#stillFor + 1 : 0;
    if (shows) this.#last = picture;
  }
}

function differ(first: Screenshot, second: Screenshot): boolean {
  const [a, b] = [new Uint32Array(first.data.buffer), new Uint32Array(second.data.buffer)];
  let changed = 0;
  for (let at = 0; at < a.length && changed <= FEW_PIXELS; at++) if (a[at] !== b[at]) changed++;
  return changed > FEW_PIXELS;
}
