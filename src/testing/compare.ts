import { MullionError } from '../../core/errors.js';
import { BYTES_PER_PIXEL } from '../../core/pixels.js';
import { Screenshot } from './screenshot.js';

/** How strictly two screenshots' pixels must agree. */
export interface CompareOptions {
  /** How far a channel may be off, from 0 to 255, before its pixel counts as different. Default: 8. */
  readonly tolerance?: number;
}

/** How many pixels of two screenshots differ, and where. */
export interface Comparison {
  /** Pixels that only one of the two has count too. */
  readonly differentPixels: number;
  /** The expected image, faded, with the different pixels in red. */
  readonly difference: Screenshot;
}

const RED = [255, 0, 0];

/** Finds the pixels that differ. The two may be of different sizes. */
export function compareScreenshots(
  actual: Screenshot,
  expected: Screenshot,
  { tolerance = 8 }: CompareOptions = {},
): Comparison {
  if (!(actual instanceof Screenshot && expected instanceof Screenshot)) {
    throw new MullionError('invalid-argument', 'Compare two screenshots. loadScreenshot() reads one from a file.');
  }
  if (!(tolerance >= 0 && tolerance <= 255))
    throw new MullionError('invalid-argument', `A tolerance is from 0 to 255, not ${tolerance}.`);
  const [width, height] = [Math.max(actual.width, expected.width), Math.max(actual.height, expected.height)];
  const [sharedWidth, sharedHeight] = [
    Math.min(actual.width, expected.width),
    Math.min(actual.height, expected.height),
  ];
  const bytes = new Uint8Array(width * height * RED.length);
  let differentPixels = 0;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += RED.length) {
      const [here, there] = [(y * actual.width + x) * BYTES_PER_PIXEL, (y * expected.width + x) * BYTES_PER_PIXEL];
      let differs = x >= sharedWidth || y >= sharedHeight;
      for (let channel = 0; channel < RED.length && !differs; channel++) {
        differs = Math.abs(actual.data[here + channel]! - expected.data[there + channel]!) > tolerance;
        bytes[at + channel] = 192 + (expected.data[there + channel]! >> 2);
      }
      if (!differs) continue;
      differentPixels++;
      bytes.set(RED, at);
    }
  }
  return { differentPixels, difference: new Screenshot({ width, height, bytes, format: 'RGB' }) };
}
