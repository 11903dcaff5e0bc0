import { describe, expect, test } from 'vitest';
import {
  absolute,
  column,
  divider,
  flex,
  grid,
  label,
  overlay,
  responsive,
  row,
  signal,
  spacer,
  splitPane,
  wrappingRow,
} from '../../src/index.js';
import { mullionError } from '../support.js';
import { appearance, show } from './harness.js';

const box = (props = {}) => overlay({ alignX: undefined, ...props });
const boxes = (views) => views.map(({ bounds: { x, y, width, height } }) => [x, y, width, height]);
const SIZE = { width: 300, height: 200 };

describe('containers', () => {
  test('a row shares what is left by portion, within limits, with no gap lost to rounding', async () => {
    const items = [
      box({ width: 50, height: 10 }),
      box({ width: 'fill', maxWidth: 40 }),
      box({ width: 'fill' }),
      box({ width: { portion: 2 } }),
    ];
    await show(row({ spacing: 2, align: 'stretch', padding: { start: 4, top: 6 } }, items), SIZE);
    expect(boxes(items)).toEqual([
      [4, 6, 50, 10],
      [56, 6, 40, 194],
      [98, 6, 67, 194],
      [167, 6, 133, 194],
    ]);
  });

  test('right to left mirrors places and padding', async () => {
    const items = [box({ width: 50, height: 10 }), box({ width: 20, height: 10 })];
    await show(row({ spacing: 5, padding: { start: 10 }, align: 'start' }, items), {
      ...SIZE,
      app: { locale: 'ar-EG' },
    });
    expect(boxes(items)).toEqual([
      [240, 0, 50, 10],
      [215, 0, 20, 10],
    ]);
  });

  test.each([
    ['end', [160, 180]],
    ['space-between', [0, 180]],
    ['space-evenly', [53, 127]],
  ])('a column justifies to %s', async (justify, tops) => {
    const items = [box({ height: 20 }), box({ height: 20 })];
    await show(column({ justify }, items), SIZE);
    expect(items.map(({ bounds }) => bounds.y)).toEqual(tops);
  });

  test('a spacer pushes and a divider spans', async () => {
    const [line, last] = [divider(), box({ height: 20 })];
    await show(column({}, [line, spacer(), last]), SIZE);
    expect(boxes([line, last])).toEqual([
      [0, 0, 300, 1],
      [0, 180, 300, 20],
    ]);
  });

  test('a wrapping row starts a line when one is full, and is then taller', async () => {
    const items = [0, 1, 2].map(() => box({ width: 120, height: 20 }));
    const below = box({ height: 5 });
    await show(column({}, [wrappingRow({ spacing: 10, lineSpacing: 4 }, items), below]), SIZE);
    expect(boxes([...items, below])).toEqual([
      [0, 0, 120, 20],
      [130, 0, 120, 20],
      [0, 24, 120, 20],
      [0, 44, 300, 5],
    ]);
  });

  test('flex follows a changing axis', async () => {
    const axis = signal('row');
    const items = [box({ flex: { grow: 1 } }), box({ flex: { basis: 100 } })];
    await show(flex({ axis, align: 'stretch' }, items), SIZE);
    expect(boxes(items)).toEqual([
      [0, 0, 200, 200],
      [200, 0, 100, 200],
    ]);
    axis.value = 'column';
    expect(boxes(items)).toEqual([
      [0, 0, 300, 100],
      [0, 100, 300, 100],
    ]);
  });

  test('a grid has fixed, fitted and shared tracks, and spans', async () => {
    const items = [
      box({ gridArea: { rowSpan: 2 } }),
      box({ minWidth: 30, height: 20 }),
      box(),
      box({ gridArea: { columnSpan: 2 } }),
    ];
    await show(
      grid({ columns: [50, 'shrink', 'fill'], rows: ['shrink', 'fill'], spacing: 10, align: 'stretch' }, items),
      SIZE,
    );
    expect(boxes(items)).toEqual([
      [0, 0, 50, 200],
      [60, 0, 30, 20],
      [100, 0, 200, 20],
      [60, 30, 240, 170],
    ]);
  });

  test('absolute places by pixels and by proportion', async () => {
    const items = [
      box({ width: 20, height: 20, position: { x: 5, y: 7 } }),
      box({ width: { portion: 0.5 }, height: 20, position: { x: '100%', y: '50%' } }),
    ];
    await show(absolute({}, items), SIZE);
    expect(boxes(items)).toEqual([
      [5, 7, 20, 20],
      [150, 90, 150, 20],
    ]);
  });

  test('zIndex decides what is on top of an overlay', async () => {
    const zIndex = signal(0);
    const ui = await show(
      overlay({ align: 'stretch' }, [
        box({ zIndex, style: { background: '#ff0000' } }),
        box({ style: { background: '#0000ff' } }),
      ]),
      SIZE,
    );
    expect(await ui.colorAt({ x: 9, y: 9 })).toBe('#0000ff');
    zIndex.value = 1;
    await ui.advance(20);
    expect(await ui.colorAt({ x: 9, y: 9 })).toBe('#ff0000');
  });

  test('nearby content takes no room, and covers the next view', async () => {
    const mark = (background) => box({ width: 10, height: 10, style: { background } });
    const nearby = {
      above: mark(),
      below: mark('#00ff00'),
      start: mark(),
      end: mark(),
      inFront: mark('#ff0000'),
      behind: mark('#0000ff'),
    };
    const next = box({ height: 30, style: { background: '#000000' } });
    const ui = await show(column({ padding: 20 }, [box({ width: 40, height: 40, nearby }), next]), SIZE);
    expect(boxes(Object.values(nearby)).map(([x, y]) => [x, y])).toEqual([
      [20, 10],
      [20, 60],
      [10, 20],
      [60, 20],
      [20, 20],
      [20, 20],
    ]);
    expect(next.bounds.y).toBe(60);
    expect([await ui.colorAt(nearby.below), await ui.colorAt(nearby.behind)]).toEqual(['#00ff00', '#ff0000']);
  });

  test('a label wraps to its column, and grows with the text scale', async () => {
    const look = appearance();
    const [short, long] = [label({ text: 'word' }), label({ text: 'word '.repeat(30) })];
    await show(column({}, [short, long]), { ...SIZE, height: 600, app: { services: { appearance: look } } });
    const { width, height } = short.bounds;
    expect(long.bounds.width).toBeLessThanOrEqual(300);
    expect(long.bounds.height).toBeGreaterThan(3 * height);
    look.textScale.value = 2;
    expect(short.bounds.width / width).toBeCloseTo(2, 0);
  });

  test('size classes follow the room', async () => {
    const ui = await show(
      responsive({}, ({ sizeClass }) => label({ text: sizeClass })),
      { width: 900, height: 100 },
    );
    for (const [width, expected] of [
      [900, 'expanded'],
      [700, 'medium'],
      [400, 'compact'],
    ]) {
      ui.window.platform.resize({ width, height: 100 });
      await ui.settle();
      expect(ui.names('label')).toEqual([expected]);
    }
  });

  test('the debug outline draws on every view', async () => {
    const ui = await show(column({ padding: 20 }, box({ height: 20 })), SIZE);
    const before = await ui.colorAt({ x: 50, y: 20 });
    ui.app.debugOutlines.value = true;
    await ui.advance(20);
    expect(await ui.colorAt({ x: 50, y: 20 })).not.toBe(before);
  });
});

describe('a split pane', () => {
  test.each(['ltr', 'rtl'])('is dragged and keyed within its minimums, %s', async (direction) => {
    const [value, panes, sign] = [
      signal(0.5),
      [box({ minWidth: 40 }), box({ minWidth: 60 })],
      direction === 'rtl' ? -1 : 1,
    ];
    const ui = await show(splitPane({ label: 'Split', value, direction }, panes), { width: 301, height: 100 });
    ui.drag(ui.find('separator', 'Split'), 30 * sign, 0);
    expect([panes[0].bounds.width, value.value]).toEqual([180, 0.6]);
    ui.press(sign > 0 ? 'ArrowLeft' : 'ArrowRight');
    expect(ui.state('separator').value.current).toBe(58);
    ui.press('Home');
    expect(panes[0].bounds.width).toBe(40);
    ui.press('End');
    expect(panes[1].bounds.width).toBe(60);
  });
});

test.each([
  [() => row({ width: -1 }), /size must be 0 or more/],
  [() => row({ height: NaN }), /NaN/],
  [() => row({ padding: { left: 4 } }), /side must be one of/],
  [() => row({ spacing: -2 }), /spacing/],
  [() => row([label({ text: 'a' })]), /props first/],
  [() => row({}, ['text']), /must be a view/],
  [() => grid({ columns: [] }), /columns/],
  [() => label({ text: 'a', style: { opacity: 2 } }), /opacity/],
])('a wrong prop is refused where it is given: %s', (make, message) => {
  expect(make).toThrow(mullionError('invalid-argument', message));
});
