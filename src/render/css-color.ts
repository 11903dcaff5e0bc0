import { MullionError } from '../../core/errors.js';
import { clamp } from '../../core/geometry.js';
import { LruCache } from '../../core/lru-cache.js';
import { drawOffscreen, withCanvas } from './skia.js';

const verdicts = new LruCache<boolean>(1024);

/** Whether Skia understands `color`. Given one it does not, it silently goes on with the last colour. */
export function isCssColor(color: string): boolean {
  if (color === 'transparent' || /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(color)) return true;
  return verdicts.obtain(color, () =>
    withCanvas({ width: 1, height: 1 }, (context) => {
      const [overBlack, overWhite] = ['black', 'white'].map((last) => {
        context.fillStyle = last;
        context.fillStyle = color;
        return context.fillStyle;
      });
      return overBlack === overWhite;
    }),
  );
}

/** Red, green and blue from 0 to 255, and alpha from 0 to 1. */
export type Rgba = readonly [red: number, green: number, blue: number, alpha: number];

const channels = new LruCache<Rgba>(1024);

export function parseColor(color: string): Rgba {
  if (color === 'transparent') return [0, 0, 0, 0];
  const hex = /^#([\da-f]{2})([\da-f]{2})([\da-f]{2})([\da-f]{2})?$/i.exec(color);
  if (hex)
    return [parseInt(hex[1]!, 16), parseInt(hex[2]!, 16), parseInt(hex[3]!, 16), parseInt(hex[4] ?? 'ff', 16) / 255];
  if (typeof color !== 'string' || !isCssColor(color)) {
    throw new MullionError('invalid-argument', `"${String(color)}" is not a CSS colour.`);
  }
  return channels.obtain(color, () => {
    const { data } = drawOffscreen({ width: 1, height: 1 }, (context) => {
      context.fillStyle = color;
      context.fillRect(0, 0, 1, 1);
    });
    return [data[0]!, data[1]!, data[2]!, data[3]! / 255];
  });
}

export function formatColor([red, green, blue, alpha]: Rgba): string {
  const bytes = alpha >= 1 ? [red, green, blue] : [red, green, blue, alpha * 255];
  return `#${bytes
    .map((byte) =>
      Math.round(clamp(byte, 0, 255))
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`;
}

/** The colour that lies `amount` of the way, from 0 to 1, between two CSS colours. */
export function mixColors(from: string, to: string, amount: number): string {
  const [a, b] = [parseColor(from), parseColor(to)];
  // Weighted by alpha, so that a fade from transparent does not pass through black.
  const [weightA, weightB] = [a[3] * (1 - amount), b[3] * amount];
  const alpha = weightA + weightB;
  const channel = (index: 0 | 1 | 2): number => (alpha > 0 ? (a[index] * weightA + b[index] * weightB) / alpha : 0);
  return formatColor([channel(0), channel(1), channel(2), alpha]);
}
