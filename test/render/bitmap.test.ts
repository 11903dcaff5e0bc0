import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blend, drawBitmap, fill, wordOf } from '../../src/render/bitmap.js';

const PIXEL = { x: 0, y: 0, width: 1, height: 1 };
const color = fc.uint8Array({ minLength: 4, maxLength: 4 }).map((bytes) => `#${Buffer.from(bytes).toString('hex')}`);
const bySkia = (...colors) =>
  drawBitmap(PIXEL, (context) => {
    for (const each of colors) {
      context.fillStyle = each;
      context.fillRect(0, 0, 1, 1);
    }
  });

test('filling and blending give what Skia gives, within rounding', () => {
  const property = fc.property(color, color, (under, over) => {
    const [filled, blended, expected] = [bySkia(under), bySkia(under), bySkia(under, over)];
    fill(filled, PIXEL, PIXEL, wordOf(over));
    blend(blended, PIXEL, bySkia(over));
    const apart = ({ words }) =>
      [0, 8, 16, 24].map((shift) => Math.abs(((words[0] >>> shift) & 255) - ((expected.words[0] >>> shift) & 255)));
    expect(Math.max(...apart(filled), ...apart(blended))).toBeLessThanOrEqual(2);
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});
