/**
 * Filling and blending pixels. A call into Skia costs more than these loops take for a whole letter, so Skia draws each
 * shape once, and frames are put together here.
 */
import { intersect, type PhysicalRect } from '../../core/geometry.js';
import { LruCache } from '../../core/lru-cache.js';
import { BYTES_PER_PIXEL, type PixelBuffer } from '../../core/pixels.js';
import { parseColor } from './css-color.js';
import { withCanvas, type Context } from './skia.js';

/** Premultiplied ARGB, one word a pixel, that covers its rectangle. */
export interface Bitmap extends PhysicalRect {
  readonly words: Int32Array;
  /** Words from one row to the next. */
  readonly pitch: number;
}

const LOW = 0x00ff00ff;
const colors = new LruCache<number>(256);

export function blankBitmap({ x, y, width, height }: PhysicalRect): Bitmap {
  return { x, y, width, height, words: new Int32Array(width * height), pitch: width };
}

/** It shares the buffer's memory. */
export function bitmapOver({ data, width, height, stride }: PixelBuffer, x = 0, y = 0): Bitmap {
  const words = new Int32Array(data.buffer, data.byteOffset, data.byteLength >> 2);
  return { x, y, width, height, words, pitch: stride / BYTES_PER_PIXEL };
}

/** What Skia draws within `rect`. */
export function drawBitmap(rect: PhysicalRect, draw: (context: Context) => void, gpu = false): Bitmap {
  const read = (context: Context): Buffer => {
    context.translate(-rect.x, -rect.y);
    draw(context);
    return context.canvas.toBufferSync('raw', { colorType: 'bgra', premultiplied: true });
  };
  const { x, y, width, height } = rect;
  return bitmapOver({ width, height, stride: width * BYTES_PER_PIXEL, data: withCanvas(rect, read, gpu) }, x, y);
}

/** A CSS colour as a pixel. */
export function wordOf(color: string): number {
  return colors.obtain(color, () => {
    const [red, green, blue, alpha] = parseColor(color);
    return faded((255 << 24) | (red << 16) | (green << 8) | blue, Math.round(alpha * 255));
  });
}

/** Each channel times `amount` over 255, rounded, two channels at a time. */
function faded(word: number, amount: number): number {
  const low = (Math.imul(word & LOW, amount) + 0x00800080) | 0;
  const high = (Math.imul((word >>> 8) & LOW, amount) + 0x00800080) | 0;
  return (((low + ((low >>> 8) & LOW)) >>> 8) & LOW) | ((high + ((high >>> 8) & LOW)) & ~LOW);
}

/** Replaces the pixels, whatever the word's alpha. `rect` must be within the target. */
export function overwrite({ words, pitch, x, y }: Bitmap, rect: PhysicalRect, word: number): void {
  let start = (rect.y - y) * pitch + rect.x - x;
  for (let row = 0; row < rect.height; row++, start += pitch) words.fill(word, start, start + rect.width);
}

/** Lays a colour over what `rect` and `area` share. */
export function fill(target: Bitmap, area: PhysicalRect, rect: PhysicalRect, word: number): void {
  const [shown, rest] = [intersect(area, rect), 255 - (word >>> 24)];
  if (shown.width <= 0 || rest === 255) return;
  if (rest === 0) return overwrite(target, shown, word);
  const { words, pitch } = target;
  let start = (shown.y - target.y) * pitch + shown.x - target.x;
  for (let row = 0; row < shown.height; row++, start += pitch) {
    for (let at = start, end = start + shown.width; at < end; at++) words[at] = word + faded(words[at]!, rest);
  }
}

/** Lays `source`, moved by `dx` and `dy`, over `area` of the target. `alpha` is from 0 to 255. */
export function blend(target: Bitmap, area: PhysicalRect, source: Bitmap, dx = 0, dy = 0, alpha = 255): void {
  const left = Math.max(area.x, source.x + dx);
  const width = Math.min(area.x + area.width, source.x + dx + source.width) - left;
  const bottom = Math.min(area.y + area.height, source.y + dy + source.height);
  const from = source.words;
  const to = target.words;
  for (let y = Math.max(area.y, source.y + dy); y < bottom; y++) {
    let read = (y - dy - source.y) * source.pitch + left - dx - source.x;
    for (let at = (y - target.y) * target.pitch + left - target.x, end = at + width; at < end; at++, read++) {
      const word = alpha === 255 ? from[read]! : faded(from[read]!, alpha);
      if (word >>> 24 === 255) to[at] = word;
      else if (word !== 0) to[at] = word + faded(to[at]!, 255 - (word >>> 24));
    }
  }
}

/** Rubs out as much of each pixel in `area` as `mask`, moved by `dx` and `dy`, is opaque. The mask must cover the area. */
export function erase(target: Bitmap, area: PhysicalRect, mask: Bitmap, dx: number, dy: number): void {
  for (let y = area.y; y < area.y + area.height; y++) {
    for (let x = area.x; x < area.x + area.width; x++) {
      const at = (y - target.y) * target.pitch + x - target.x;
      target.words[at] = faded(
        target.words[at]!,
        255 - (mask.words[(y - dy - mask.y) * mask.pitch + x - dx - mask.x]! >>> 24),
      );
    }
  }
}
