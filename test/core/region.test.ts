import fc from 'fast-check';
import { expect, test } from 'vitest';
import { containsPoint, intersect, overlaps, union } from '../../core/geometry.js';
import { Region } from '../../core/region.js';

const place = fc.integer({ min: -100, max: 2000 });
const side = fc.integer({ min: 0, max: 120 });
const anyRects = fc.array(fc.record({ x: place, y: place, width: side, height: side }), { maxLength: 60, size: 'max' });
const area = ({ width, height }) => width * height;

function merge(rects) {
  const region = new Region();
  for (const rect of rects) region.add(rect);
  return region.take();
}

test('any damage becomes at most 16 rectangles that cover it, do not overlap and stay within its bounds', () => {
  const property = fc.property(anyRects, (added) => {
    const merged = merge(added);
    const bounds = added.reduce(union, { x: 0, y: 0, width: 0, height: 0 });
    expect(merged.length).toBeLessThanOrEqual(16);
    expect(merged.filter((a) => merged.some((b) => a !== b && overlaps(a, b)))).toEqual([]);
    expect(merged.filter((rect) => area(rect) === 0 || area(intersect(rect, bounds)) !== area(rect))).toEqual([]);
    const covered = (rect) => merged.reduce((sum, part) => sum + area(intersect(part, rect)), 0);
    expect(added.map(covered)).toEqual(added.map(area));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('neighbours merge and distant rectangles stay apart', () => {
  const cell = (x, y) => ({ x, y, width: 20, height: 20 });
  expect(merge([cell(0, 0), cell(500, 500), cell(20, 0)])).toEqual([cell(500, 500), { ...cell(0, 0), width: 40 }]);
});

test('past the limit, a rectangle joins its nearest neighbour', () => {
  const dots = Array.from({ length: 16 }, (_, index) => ({ x: index * 1000, y: index * 1000, width: 9, height: 9 }));
  const merged = merge([...dots, { x: 3100, y: 3100, width: 9, height: 9 }]);
  expect(merged.filter((rect) => containsPoint(rect, { x: 3100, y: 3100 }))).toEqual([
    { x: 3000, y: 3000, width: 109, height: 109 },
  ]);
});

test('taking empties it', () => {
  const region = new Region();
  region.add({ x: 0, y: 0, width: 1, height: 1 });
  expect([region.isEmpty, region.take().length, region.isEmpty]).toEqual([false, 1, true]);
});
