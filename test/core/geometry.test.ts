import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  containsPoint,
  coveringPixels,
  inflate,
  intersect,
  overlaps,
  sameRect,
  toLogicalRect,
  toPhysicalSize,
  translate,
  union,
} from '../../core/geometry.js';
import { allocatePixels, copyPixels } from '../../core/pixels.js';

const rect = (x, y, width, height) => ({ x, y, width, height });
const place = fc.integer({ min: -6, max: 6 });
const anyRect = fc.tuple(place, place, fc.nat(9), fc.nat(9)).map((numbers) => rect(...numbers));

test('a point is in the intersection just when it is in both, and in the union if it is in either', () => {
  const property = fc.property(anyRect, anyRect, fc.record({ x: place, y: place }), (a, b, point) => {
    const [inA, inB] = [containsPoint(a, point), containsPoint(b, point)];
    return (
      containsPoint(intersect(a, b), point) === (inA && inB) && (containsPoint(union(a, b), point) || !(inA || inB))
    );
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('the right and bottom edges are outside', () => {
  const square = rect(0, 0, 2, 2);
  const inside = (x, y) => containsPoint(square, { x, y });
  expect([inside(0, 0), inside(2, 0), inside(0, 2)]).toEqual([true, false, false]);
  expect([overlaps(square, translate(square, 1, 1)), overlaps(square, translate(square, 2, 0))]).toEqual([true, false]);
  expect([sameRect(square, rect(0, 0, 2, 2)), sameRect(square, translate(square, 0, 1))]).toEqual([true, false]);
});

test('an empty rectangle adds nothing to a union', () => {
  expect(union(rect(-50, -50, 0, 9), rect(1, 2, 3, 4))).toEqual(rect(1, 2, 3, 4));
});

test('inflating by a negative amount stops at nothing', () => {
  expect([2, -3].map((by) => inflate(rect(5, 5, 4, 10), by))).toEqual([rect(3, 3, 8, 14), rect(8, 8, 0, 4)]);
});

test('sizes round to the nearest pixel and damage rounds outward', () => {
  expect(toPhysicalSize({ width: 801, height: 0.1 }, 1.5)).toEqual({ width: 1202, height: 1 });
  expect(coveringPixels(rect(1, -1, 2, 2), 1.5)).toEqual(rect(1, -2, 4, 4));
  expect(toLogicalRect(rect(3, 6, 9, 12), 1.5)).toEqual(rect(2, 4, 6, 8));
});

test('copying pixels follows each stride and writes nothing else', () => {
  const source = { width: 2, height: 2, stride: 12, data: Uint8Array.from(Array(24).keys()) };
  const target = allocatePixels({ width: 2, height: 2 });
  copyPixels(source, rect(1, 0, 1, 2), target, 0, 0);
  expect([...target.data]).toEqual([4, 5, 6, 7, 0, 0, 0, 0, 16, 17, 18, 19, 0, 0, 0, 0]);
});
