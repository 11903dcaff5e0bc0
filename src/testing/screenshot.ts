import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { messageOf, MullionError } from '../../core/errors.js';
import { intersect, isEmpty, type PhysicalRect, rectOfSize } from '../../core/geometry.js';
import { BYTES_PER_PIXEL } from '../../core/pixels.js';

/** One pixel, with each channel from 0 to 255. */
export type Rgba = [red: number, green: number, blue: number, alpha: number];

/** Three-channel pixels as a display server gives them. */
export interface Capture {
  readonly width: number;
  readonly height: number;
  readonly bytes: Uint8Array;
  readonly format: 'RGB' | 'RGBX' | 'BGRX';
}

/** The screen, or a part of it. Headless sway draws the pointer into it, and Xvfb does not. */
export class Screenshot {
  readonly width: number;
  readonly height: number;
  /** Rows from the top; red, green, blue and alpha for each pixel. */
  readonly data: Uint8ClampedArray;

  /** @internal */
  constructor({ width, height, bytes, format }: Capture) {
    this.width = width;
    this.height = height;
    const data = (this.data = new Uint8ClampedArray(width * height * BYTES_PER_PIXEL).fill(255));
    const [red, blue] = [format.indexOf('R'), format.indexOf('B')];
    for (let from = 0, to = 0; to < data.length; from += format.length, to += BYTES_PER_PIXEL) {
      data[to] = bytes[from + red]!;
      data[to + 1] = bytes[from + 1]!;
      data[to + 2] = bytes[from + blue]!;
    }
  }

  pixelAt(x: number, y: number): Rgba {
    assertOnScreen(x, y, this);
    const start = (Math.floor(y) * this.width + Math.floor(x)) * BYTES_PER_PIXEL;
    return [...this.data.subarray(start, start + BYTES_PER_PIXEL)] as Rgba;
  }

  /** The part of `rect` that is in this screenshot. */
  crop(rect: PhysicalRect): Screenshot {
    const [left, top] = [Math.round(rect.x), Math.round(rect.y)];
    const whole = { x: left, y: top, width: Math.round(rect.width), height: Math.round(rect.height) };
    const { x, y, width, height } = intersect(whole, rectOfSize(this));
    if (isEmpty({ width, height }) || Number.isNaN(width + height)) {
      throw new MullionError(
        'invalid-argument',
        `${JSON.stringify(rect)} is outside the ${this.width}×${this.height} screenshot.`,
      );
    }
    const bytes = new Uint8Array(width * height * BYTES_PER_PIXEL);
    for (let row = 0; row < height; row++) {
      const start = ((y + row) * this.width + x) * BYTES_PER_PIXEL;
      bytes.set(this.data.subarray(start, start + width * BYTES_PER_PIXEL), row * width * BYTES_PER_PIXEL);
    }
    return new Screenshot({ width, height, bytes, format: 'RGBX' });
  }

  /** Writes a PNG file, and any folders it needs. */
  async save(path: string): Promise<void> {
    const { Canvas, ImageData } = await import('skia-canvas');
    const canvas = new Canvas(this.width, this.height, { gpu: false });
    canvas.getContext('2d').putImageData(new ImageData(this.data, this.width, this.height), 0, 0);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, await canvas.toBuffer('png'));
  }
}

/** Reads an image file, such as one that `screenshot.save` wrote, to compare with. */
export async function loadScreenshot(path: string): Promise<Screenshot> {
  const { Canvas, loadImage } = await import('skia-canvas');
  const image = await readFile(path)
    .then((file) => loadImage(file))
    .catch((cause: unknown) => {
      throw new MullionError('invalid-argument', `Cannot read the image ${path}: ${messageOf(cause)}`, { cause });
    });
  const { width, height } = image;
  const context = new Canvas(width, height, { gpu: false }).getContext('2d');
  context.drawImage(image, 0, 0);
  return new Screenshot({
    width,
    height,
    bytes: new Uint8Array(context.getImageData(0, 0, width, height).data),
    format: 'RGBX',
  });
}

export function assertOnScreen(x: number, y: number, { width, height }: { width: number; height: number }): void {
  if (x >= 0 && x < width && y >= 0 && y < height) return;
  throw new MullionError('invalid-argument', `The point ${x}, ${y} is outside the ${width}×${height} screen.`);
}
