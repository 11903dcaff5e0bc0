import { GifReader } from 'omggif';

const RESTORE_BACKGROUND = 2;
const RESTORE_PREVIOUS = 3;
// Views that show one GIF at different moments would otherwise make each other start again from the first frame.
const MAX_CURSORS = 3;

interface Cursor {
  index: number;
  pixels: Uint8Array;
  /** What the pixels were before this frame, if it is to be undone. */
  before?: Uint8Array;
}

/** The frames of a GIF. Each is drawn over the one before, so the latest is kept to go on from. */
export class GifFrames {
  readonly width: number;
  readonly height: number;
  readonly delays: readonly number[];
  readonly plays: number;
  readonly #reader: GifReader;
  #cursors: Cursor[] = [];

  constructor(bytes: Uint8Array) {
    const reader = new GifReader(bytes);
    this.#reader = reader;
    ({ width: this.width, height: this.height } = reader);
    this.delays = Array.from({ length: reader.numFrames() }, (_, index) => {
      const { x, y, width, height, delay } = reader.frameInfo(index);
      if (x + width > this.width || y + height > this.height) throw new Error('A frame lies outside the image.');
      // As in browsers: files that say "no delay" were made for machines that took this long.
      return delay < 2 ? 100 : delay * 10;
    });
    const repeats = reader.loopCount() as number | null;
    this.plays = repeats === 0 ? Infinity : (repeats ?? 0) + 1;
  }

  /** RGBA. They are overwritten by a later call. */
  pixelsOf(index: number): Uint8Array {
    const [nearest] = this.#cursors.filter((cursor) => cursor.index <= index).sort((a, b) => b.index - a.index);
    const cursor = nearest ?? { index: -1, pixels: new Uint8Array(4 * this.width * this.height) };
    while (cursor.index < index) this.#advance(cursor);
    const others = this.#cursors.filter((other) => other !== cursor && other.index < this.delays.length - 1);
    this.#cursors = [cursor, ...others].slice(0, MAX_CURSORS);
    return cursor.pixels;
  }

  #advance(cursor: Cursor): void {
    const last = cursor.index < 0 ? undefined : this.#reader.frameInfo(cursor.index);
    if (cursor.before) cursor.pixels = cursor.before;
    for (let row = 0; last?.disposal === RESTORE_BACKGROUND && row < last.height; row++) {
      const start = 4 * ((last.y + row) * this.width + last.x);
      cursor.pixels.fill(0, start, start + 4 * last.width);
    }
    cursor.index++;
    const undone = this.#reader.frameInfo(cursor.index).disposal === RESTORE_PREVIOUS;
    cursor.before = undone ? cursor.pixels.slice() : undefined;
    this.#reader.decodeAndBlitFrameRGBA(cursor.index, cursor.pixels);
  }
}
