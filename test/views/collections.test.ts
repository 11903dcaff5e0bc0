import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  button,
  carousel,
  column,
  dataTable,
  label,
  overlay,
  pullToRefresh,
  scrollView,
  signal,
  swipeActions,
  tree,
  virtualGrid,
  virtualList,
} from '../../src/index.js';
import { Heights } from '../../src/views/collections/heights.js';
import { mullionError } from '../support.js';
import { show } from './harness.js';

const SIZE = { width: 400, height: 300 };
const numbered = (length) => ({ length, at: (index) => `Item ${index}` });
const inSight = (node) => node.bounds().y >= 0 && node.bounds().y + node.bounds().height <= SIZE.height;

async function stroke(ui, from, dx, dy, pause = 16) {
  ui.touch('touchstart', from);
  for (let step = 1; step <= 5; step++) {
    await ui.advance(pause);
    ui.touch('touchmove', { x: from.x + (dx * step) / 5, y: from.y + (dy * step) / 5 });
  }
  ui.touch('touchend', { x: from.x + dx, y: from.y + dy });
}

describe('a scroll view', () => {
  const buttons = (onPress?) =>
    column(
      {},
      Array.from({ length: 50 }, (_, index) => button({ label: `B${index}`, width: 'fill', onPress })),
    );

  test('scrolls by wheel, bar and signal, within its limits', async () => {
    const scrollY = signal(0);
    const ui = await show(scrollView({ scrollY }, buttons()), SIZE);
    ui.wheel({ x: 50, y: 50 }, 100);
    expect([scrollY.value, ui.find('button', 'B0').bounds().y]).toEqual([100, -100]);
    ui.drag({ x: 395, y: 40 }, 0, 900);
    expect(scrollY.value).toBe(1400);
    scrollY.value = -5;
    expect([scrollY.value, ui.state('scrollbar').value]).toMatchObject([0, { current: 0, max: 1400 }]);
  });

  test('brings the focus into sight', async () => {
    const ui = await show(scrollView({}, buttons()), SIZE);
    ui.press('Shift+Tab');
    expect([ui.focused(), inSight(ui.find('button', 'B49'))]).toEqual(['button B49', true]);
  });

  test('with no control inside takes the keys itself, and hands on what it cannot scroll', async () => {
    const [inner, outer] = [signal(0), signal(0)];
    const ui = await show(
      scrollView(
        { scrollY: outer },
        column({ height: 900 }, scrollView({ scrollY: inner, height: 100, label: 'Text' }, column({ height: 300 }))),
      ),
      SIZE,
    );
    ui.press('End');
    ui.wheel({ x: 50, y: 50 }, 30);
    expect([ui.focused(), inner.value, outer.value]).toEqual(['scrollpane Text', 200, 30]);
  });

  test('a fast stroke flings and presses nothing, and a slow one stops where it is', async () => {
    const scrollY = signal(0);
    const ui = await show(
      scrollView(
        { scrollY },
        buttons(() => expect.unreachable()),
      ),
      SIZE,
    );
    await stroke(ui, { x: 50, y: 250 }, 0, -100, 200);
    await ui.advance(2000);
    expect(scrollY.value).toBe(100);
    await stroke(ui, { x: 50, y: 250 }, 0, -100);
    await ui.advance(3000);
    expect([scrollY.value > 450, ui.app.dispatcher.busy]).toEqual([true, false]);
  });

  test('stays pinned to the end until the user scrolls away', async () => {
    const [scrollY, height] = [signal(0), signal(500)];
    const ui = await show(scrollView({ scrollY, pinToEnd: true }, column({}, overlay({ height }))), SIZE);
    const after = async (grown) => ((height.value = grown), await ui.settle(), scrollY.value);
    expect(await after(800)).toBe(500);
    ui.wheel({ x: 50, y: 50 }, -100);
    expect(await after(900)).toBe(400);
  });
});

test('the tops of measured lines are the sums of their heights', () => {
  const sets = fc.array(fc.tuple(fc.nat(99), fc.integer({ min: 1, max: 90 })));
  const property = fc.property(sets, (measured) => {
    const [heights, plain] = [new Heights(100, 30), Array(100).fill(30)];
    for (const [line, height] of measured) heights.set(line, (plain[line] = height));
    const tops = plain.map((_, line) => plain.slice(0, line).reduce((a, b) => a + b, 0));
    expect(tops.map((top, line) => [heights.topOf(line), heights.lineAt(top)])).toEqual(
      tops.map((top, line) => [top, line]),
    );
  });
  fc.assert(property, { seed: 3, numRuns: 50 });
});

describe('a virtual list', () => {
  test('of a million makes views for the rows in sight only, and serves any other to a screen reader', async () => {
    let [made, asked] = [0, 0];
    const items = { length: 1_000_000, at: (index) => (asked++, `Item ${index}`) };
    const ui = await show(
      virtualList({ label: 'All', items, render: (text) => (made++, label({ text, padding: 5 })) }),
      SIZE,
    );
    ui.press('End');
    expect([ui.focused(), inSight(ui.find('option', 'Item 999999')), ui.state('listbox').itemCount]).toEqual([
      'option Item 999999',
      true,
      1_000_000,
    ]);
    expect(ui.find('listbox').itemAt(654_321).describe()).toMatchObject({ name: 'Item 654321', index: 654_321 });
    expect([made < 40, asked < 1000]).toEqual([true, true]);
  });

  test('with rows of any height scrolls up by exactly what the wheel says', async () => {
    const render = (text, index) => label({ text, height: 24 + ((index.value * 37) % 60) });
    const list = virtualList({ label: 'All', items: numbered(10_000), render });
    const ui = await show(list, SIZE);
    list.scrollToItem(5000);
    for (let step = 0; step < 20; step++) {
      const name = ui.names('option')[2];
      const before = ui.find('option', name).bounds().y;
      ui.wheel({ x: 50, y: 50 }, -48);
      expect(ui.find('option', name).bounds().y - before).toBe(48);
    }
  });

  test('keeps its place, selection and cursor when items come in above', async () => {
    const [items, value] = [signal(Array.from({ length: 200 }, (_, index) => `Item ${index}`)), signal([])];
    const ui = await show(virtualList({ label: 'All', items, key: (item) => item, value }), SIZE);
    ui.press('PageDown', 'PageDown', 'PageDown');
    const [name] = value.value;
    const before = ui.find('option', name).bounds();
    items.value = ['New 1', 'New 2', ...items.value];
    expect([ui.find('option', name).bounds(), ui.focused(), ui.state('option', name).selected]).toEqual([
      before,
      `option ${name}`,
      true,
    ]);
  });

  test('selects several by Shift and Control, and activates', async () => {
    const [value, opened] = [signal([]), []];
    const ui = await show(
      virtualList({
        label: 'All',
        items: numbered(50),
        selectionMode: 'multiple',
        value,
        onActivate: (item) => opened.push(item),
      }),
      SIZE,
    );
    ui.click(ui.find('option', 'Item 1'));
    ui.press('Shift+ArrowDown', 'Shift+ArrowDown', 'Control+ArrowDown', 'Control+ArrowDown', 'Space');
    ui.click(ui.find('option', 'Item 2'), { held: ['Control'] });
    expect([value.value, ui.state('listbox').selectedItems.length]).toEqual([[1, 3, 5], 3]);
    ui.press('Enter', 'Control+a');
    expect(ui.state('listbox').selectedItems).toEqual([{ start: 0, end: 50 }]);
    ui.click(ui.find('option', 'Item 4'), { count: 2 });
    expect([opened, value.value]).toEqual([['Item 2', 'Item 4'], [4]]);
  });

  test('finds by letters, shows groups, and a placeholder when empty', async () => {
    const items = signal(['Apple', 'Apricot', 'Banana', 'Blueberry']);
    const ui = await show(
      virtualList({ label: 'Fruit', items, group: (item) => item[0], placeholder: label({ text: 'Nothing' }) }),
      SIZE,
    );
    ui.type('bl');
    expect([ui.focused(), ui.state('option', 'Banana').description]).toEqual(['option Blueberry', 'B']);
    const tops = items.value.map((name) => ui.find('option', name).bounds().y);
    expect(tops[2] - tops[1]).toBeGreaterThan(tops[1] - tops[0] + 20);
    items.value = [];
    expect([ui.names('option'), ui.names('label'), ui.focused()]).toEqual([[], ['Nothing'], 'listbox Fruit']);
  });

  test('keeps the active row for a screen reader when it is scrolled away', async () => {
    const ui = await show(virtualList({ label: 'All', items: numbered(1000) }), SIZE);
    ui.wheel({ x: 50, y: 50 }, 9000);
    expect([ui.focused(), ui.names('option').length < 14]).toEqual(['option Item 0', true]);
  });
});

test('a virtual grid moves in two directions, and has fewer columns when narrower', async () => {
  const ui = await show(virtualGrid({ label: 'All', items: numbered(100), cellWidth: 90 }), SIZE);
  ui.press('ArrowDown', 'ArrowRight');
  expect(ui.focused()).toBe('option Item 5');
  ui.window.platform.resize({ width: 210, height: 300 });
  await ui.settle();
  ui.press('ArrowDown');
  expect(ui.focused()).toBe('option Item 7');
});

describe('a table', () => {
  const items = [
    { name: 'item 10', size: 5 },
    { name: 'Item 9', size: 100 },
    { name: 'Élan', size: 20 },
  ];
  const columns = [
    { label: 'Name', text: ({ name }) => name },
    { label: 'Size', text: ({ size }) => size, width: 100 },
  ];

  test('sorts by header, by pointer and keyboard, and the selection stays with its item', async () => {
    const [sort, value] = [signal(undefined), signal([0])];
    const ui = await show(dataTable({ label: 'Files', items, columns, sort, value }), SIZE);
    ui.click(ui.find('columnheader', 'Name'));
    expect(ui.names('gridcell')).toEqual(['Élan', '20', 'Item 9', '100', 'item 10', '5']);
    expect(ui.state('grid').selectedItems).toEqual([{ start: 2, end: 3 }]);
    ui.press('Tab', 'ArrowRight', 'Enter', 'Enter');
    expect([sort.value, ui.state('columnheader', 'Size').sort, ui.names('gridcell')[1]]).toEqual([
      { column: 'Size', direction: 'descending' },
      'descending',
      '100',
    ]);
  });

  test('moves by cell, and resizes by drag and by keys', async () => {
    const ui = await show(dataTable({ label: 'Files', items, columns }), SIZE);
    ui.press('ArrowDown', 'ArrowRight');
    expect(ui.focused()).toBe('gridcell 100');
    const { x, y, width } = ui.find('columnheader', 'Name').bounds();
    ui.drag({ x: x + width, y: y + 10 }, -100, 0);
    ui.press('Tab', 'Shift+ArrowRight');
    expect([ui.find('gridcell', 'Élan').bounds().width, ui.state('columnheader', 'Name').sort]).toEqual([
      width - 84,
      undefined,
    ]);
  });
});

describe('a tree', () => {
  test('asks for children only when opened, and is walked by arrows', async () => {
    const asked = [];
    const children = async (item) => (asked.push(item), [`${item}1`, `${item}2`]);
    const ui = await show(
      tree({ label: 'Files', items: ['a', 'b'], children, hasChildren: (item) => item.length < 2 }),
      SIZE,
    );
    ui.press('ArrowRight');
    expect(ui.state('treeitem', 'a')).toMatchObject({ expanded: true, busy: true });
    await ui.settle();
    ui.press('ArrowRight', 'ArrowDown');
    expect([asked, ui.focused(), ui.state('treeitem', 'a2')]).toMatchObject([
      ['a'],
      'treeitem a2',
      { level: 2, positionInSet: 2, setSize: 2, expanded: undefined },
    ]);
    ui.press('ArrowLeft', 'ArrowLeft');
    expect([ui.names('treeitem'), ui.focused()]).toEqual([['a', 'b'], 'treeitem a']);
  });

  test('reports a failed load and closes, and reports a cycle', async () => {
    const children = (item) => (item === 'loop' ? ['loop'] : Promise.reject(new Error('offline')));
    const ui = await show(tree({ label: 'Files', items: ['far', 'loop'], children, hasChildren: () => true }), SIZE);
    ui.press('ArrowRight');
    await ui.settle();
    expect([ui.state('treeitem', 'far').expanded, ui.errors.splice(0)]).toEqual([false, [new Error('offline')]]);
    ui.press('ArrowDown', 'ArrowRight');
    await ui.settle();
    expect(ui.errors.splice(0)).toContainEqual(mullionError('invalid-argument', /inside itself/));
  });
});

test('a carousel turns by drag, button and arrows, and has only its slide in the tree', async () => {
  const value = signal(0);
  const ui = await show(
    carousel(
      { label: 'Seasons', value },
      ['A', 'B', 'C'].map((text) => label({ text })),
    ),
    SIZE,
  );
  ui.drag({ x: 200, y: 100 }, -20, 0);
  expect(value.value).toBe(0);
  ui.drag({ x: 200, y: 100 }, -120, 0);
  await ui.advance(400);
  expect([value.value, ui.names('label'), ui.find('label').bounds().x]).toEqual([1, ['B'], 0]);
  ui.click(ui.find('button', 'Next slide'));
  ui.click(ui.find('radio', 'Slide 3 of 3'));
  ui.press('ArrowLeft', 'ArrowLeft');
  expect(value.value).toBe(0);
});

test('swipe actions come by a swipe, the Menu key and a screen reader', async () => {
  const done = [];
  const render = (text) =>
    swipeActions(
      { actions: [{ label: 'Delete', onPress: () => done.push(text.value) }] },
      label({ text, padding: 10 }),
    );
  const ui = await show(virtualList({ label: 'Mail', items: ['a', 'b'], render }), SIZE);
  await stroke(ui, ui.pointOf(ui.find('option', 'b')), -120, 0);
  await ui.advance(400);
  ui.click(ui.find('button', 'Delete'));
  ui.press('Home', 'ContextMenu', 'Enter');
  ui.find('group').perform({ type: 'action', name: 'Delete' });
  expect(done).toEqual(['b', 'a', 'a']);
});

test('a pull from the top refreshes once, and one from further down scrolls', async () => {
  let [calls, finish] = [0, () => {}];
  const scrollY = signal(500);
  const onRefresh = () => (calls++, new Promise((resolve) => (finish = resolve)));
  const ui = await show(
    pullToRefresh({ onRefresh }, virtualList({ label: 'Mail', items: numbered(100), scrollY })),
    SIZE,
  );
  await stroke(ui, { x: 50, y: 50 }, 0, 150, 200);
  expect([calls, scrollY.value]).toEqual([0, 350]);
  scrollY.value = 0;
  await stroke(ui, { x: 50, y: 50 }, 0, 150);
  ui.press('F5');
  expect([calls, ui.names('progressbar')]).toEqual([1, ['Refreshing']]);
  finish();
  await ui.advance(400);
  ui.press('F5');
  expect(calls).toBe(2);
});

test('the keyboard goes on from a row that the program selects', async () => {
  const value = signal([]);
  const ui = await show(virtualList({ label: 'All', items: numbered(50), value }), SIZE);
  ui.press('ArrowDown');
  value.value = [30];
  ui.press('ArrowDown');
  expect(value.value).toEqual([31]);
});
