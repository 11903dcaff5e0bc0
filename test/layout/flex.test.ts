import fc from 'fast-check';
import { expect, test } from 'vitest';
import Yoga, { Align, FlexDirection, Gutter, Justify, Wrap } from 'yoga-layout';
import { flexLayout } from '../../src/layout/flex.js';
import { placementOf } from '../../src/views/base/placement.js';

const JUSTIFY = {
  start: Justify.FlexStart,
  center: Justify.Center,
  end: Justify.FlexEnd,
  'space-between': Justify.SpaceBetween,
  'space-around': Justify.SpaceAround,
  'space-evenly': Justify.SpaceEvenly,
};
const ALIGN = { start: Align.FlexStart, center: Align.Center, end: Align.FlexEnd, stretch: Align.Stretch };
const LINES = {
  ...ALIGN,
  'space-between': Align.SpaceBetween,
  'space-around': Align.SpaceAround,
  'space-evenly': Align.SpaceEvenly,
};

const oneOf = (record) => fc.constantFrom(...Object.keys(record));
const item = fc.record({
  basis: fc.integer({ min: 20, max: 160 }),
  grow: fc.integer({ min: 0, max: 3 }),
  shrink: fc.integer({ min: 1, max: 3 }),
  thickness: fc.integer({ min: 1, max: 40 }),
  align: fc.option(oneOf(ALIGN), { nil: undefined }),
});
const container = fc.record({
  direction: fc.constantFrom('row', 'column'),
  wrap: fc.boolean(),
  spacing: fc.integer({ min: 0, max: 12 }),
  justify: oneOf(JUSTIFY),
  align: oneOf(ALIGN),
  alignLines: oneOf(LINES),
  length: fc.integer({ min: 200, max: 500 }),
});
const ACROSS = 500;

function ours({ length, ...options }, items) {
  const row = options.direction === 'row';
  const boxes = items.map(({ thickness, align, ...flex }) => ({
    placement: placementOf({ flex, [row ? 'alignY' : 'alignX']: align }, false),
    measure: () =>
      row ? { width: 0, height: thickness, minHeight: thickness } : { width: thickness, height: 0, minHeight: 0 },
  }));
  return flexLayout(options).arrange(
    boxes,
    row ? { width: length, height: ACROSS } : { width: ACROSS, height: length },
  );
}

function yoga({ direction, wrap, spacing, justify, align, alignLines, length }, items) {
  const row = direction === 'row';
  const config = Yoga.Config.create();
  config.setPointScaleFactor(0);
  const root = Yoga.Node.create(config);
  root.setFlexDirection(row ? FlexDirection.Row : FlexDirection.Column);
  root.setFlexWrap(wrap ? Wrap.Wrap : Wrap.NoWrap);
  root.setGap(Gutter.All, spacing);
  root.setJustifyContent(JUSTIFY[justify]);
  root.setAlignItems(ALIGN[align]);
  root.setAlignContent(LINES[alignLines]);
  const children = items.map((wanted, index) => {
    const child = Yoga.Node.create(config);
    child.setFlexBasis(wanted.basis);
    child.setFlexGrow(wanted.grow);
    child.setFlexShrink(wanted.shrink);
    if (wanted.align) child.setAlignSelf(ALIGN[wanted.align]);
    child.setMeasureFunc(() => (row ? { width: 0, height: wanted.thickness } : { width: wanted.thickness, height: 0 }));
    root.insertChild(child, index);
    return child;
  });
  root.calculateLayout(row ? length : ACROSS, row ? ACROSS : length);
  const rects = children
    .map((child) => child.getComputedLayout())
    .map(({ left, top, width, height }) => ({ x: left, y: top, width, height }));
  root.freeRecursive();
  return rects;
}

test('flex puts every item within rounding of where Yoga does', () => {
  const property = fc.property(container, fc.array(item, { minLength: 1, maxLength: 8 }), (options, items) => {
    // Unlike CSS, Yoga stretches items into the room between lines, and over all of a wrapping container of one line.
    const excess =
      items.reduce((total, { basis }) => total + basis + options.spacing, -options.spacing) - options.length;
    const differs = options.wrap && (excess <= 0 || options.alignLines.startsWith('space'));
    fc.pre(!(differs && items.some(({ align = options.align }) => align === 'stretch')));
    // It also overflows once an item has shrunk to nothing, where CSS has the others shrink further.
    const weight = items.reduce((total, { basis, shrink }) => total + basis * shrink, 0);
    fc.pre(options.wrap || items.every(({ shrink }) => excess * shrink < weight));
    const [actual, expected] = [ours(options, items), yoga(options, items)];
    const worst = Math.max(
      ...actual.flatMap((rect, index) =>
        ['x', 'y', 'width', 'height'].map((key) => Math.abs(rect[key] - expected[index][key])),
      ),
    );
    expect(worst, JSON.stringify({ actual, expected })).toBeLessThanOrEqual(1.5);
  });
  fc.assert(property, { seed: 6, numRuns: 1500 });
});

test('when one item has shrunk to nothing, the others take the rest', () => {
  const items = [1, 1, 30].map((shrink) => ({ basis: 150, grow: 0, shrink, thickness: 1 }));
  expect(ours({ direction: 'row', length: 200 }, items).map(({ width }) => width)).toEqual([100, 100, 0]);
});
