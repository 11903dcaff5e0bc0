import type { PhysicalRect, PhysicalSize } from './geometry.js';

export const BYTES_PER_PIXEL = 4;

/** Pixels in rows from the top. Each is four bytes: blue, green, red, alpha, with premultiplied alpha. */
export interface PixelBuffer extends PhysicalSize {
  readonly data: Uint8Array;
  /** Bytes from the start of one row to the start of the next. */
  readonly stride: number;
}

export function allocatePixels({ width, height }: PhysicalSize): PixelBuffer {
  const stride = width * BYTES_PER_PIXEL;
  return { width, height, stride, data: new Uint8Array(stride * height) };
}

/** Copies `rect` of `source` to `x`, `y` of `target`: by default to the same place. Both must contain it. */
export function copyPixels(source: PixelBuffer, rect: PhysicalRect, target: PixelBuffer, x = rect.x, y = rect.y): void {
  const rowBytes = rect.width * BYTES_PER_PIXEL;
  for (let row = 0; row < rect.height; row++) {
    const from = (rect.y + row) * source.stride + rect.x * BYTES_PER_PIXEL;
    target.data.set(source.data.subarray(from, from + rowBytes), (y + row) * target.stride + x * BYTES_PER_PIXEL);
  }
}
