import fc from 'fast-check';
import { expect, test } from 'vitest';
import { roundScale } from '../../../src/views/charts/axes.js';
import { reduceLine, stack } from '../../../src/views/charts/reduce.js';

const SEEDED = { seed: 9, numRuns: 300 };
const lists = fc.array(fc.oneof(fc.integer({ min: -50, max: 50 }), fc.constant(NaN)), { maxLength: 120, size: 'max' });

test('a reduced line keeps the first, last, lowest and highest point of each column, in order', () => {
  const property = fc.property(lists, fc.integer({ min: 1, max: 20 }), (values, perColumn) => {
    const columnOf = (index) => Math.floor(index / perColumn);
    const kept = reduceLine(Float64Array.from(values), columnOf).flat();
    expect(kept).toEqual([...new Set(kept)].sort((a, b) => a - b));
    for (let column = 0; column * perColumn < values.length; column++) {
      const all = [...values.keys()].filter((index) => columnOf(index) === column && !Number.isNaN(values[index]));
      const own = kept.filter((index) => columnOf(index) === column);
      const outline = (indices) => {
        const heights = indices.map((index) => values[index]);
        return [indices[0], indices.at(-1), Math.min(...heights), Math.max(...heights)];
      };
      expect(outline(own)).toEqual(outline(all));
      expect(own.length).toBeLessThanOrEqual(4);
    }
  });
  fc.assert(property, SEEDED);
});

test('gaps break the line', () => {
  expect(reduceLine(Float64Array.of(NaN, 1, 2, NaN, 3, NaN, NaN, 4, 5), (index) => index)).toEqual([
    [1, 2],
    [4],
    [7, 8],
  ]);
});

test('a million points are each looked at once', () => {
  const values = new Float64Array(1_000_000).map((_, index) => (index % 2 ? NaN : Math.sin(index)));
  let looks = 0;
  const runs = reduceLine(values, (index) => (looks++, Math.floor(index / 2000)));
  expect(looks).toBe(500_000);
  expect(runs.flat().length).toBeLessThanOrEqual(4 * 500);
});

test('a stack piles positive values up and negative ones down, over gaps', () => {
  const bands = stack([[2], [-1], [NaN], [3], [-4]].map((list) => Float64Array.from(list)));
  expect(bands.map(({ from, to }) => [from[0], to[0]])).toEqual([
    [0, 2],
    [0, -1],
    [NaN, NaN],
    [2, 5],
    [-1, -5],
  ]);
});

test('a scale holds its values and has a length', () => {
  const number = fc.double({ min: -1e300, max: 1e300, noNaN: true });
  const property = fc.property(number, number, fc.boolean(), (a, b, flat) => {
    const extent = flat ? [a, a] : [Math.min(a, b), Math.max(a, b)];
    const { ends, ticks } = roundScale(extent, {}, 5);
    const slack = (ends[1] - ends[0]) * 1e-3;
    expect(slack).toBeGreaterThan(0);
    expect(ends[0] - slack).toBeLessThanOrEqual(extent[0]);
    expect(ends[1] + slack).toBeGreaterThanOrEqual(extent[1]);
    expect(ticks.length).toBeGreaterThan(0);
  });
  fc.assert(property, SEEDED);
});
