import { describe, expect, test, vi } from 'vitest';
import * as mullion from '../../src/index.js';
import { show } from './harness.js';

const views = { ...mullion };
const { column, label, signal } = views;
const text = (words = 'Text') => label({ text: words });
const OPTIONS = { options: ['One', 'Two'], value: 'One' };
const SEVERAL = { options: ['One', 'Two'], value: [] };
const ITEMS = { items: ['a', 'b'] };
const page = (id) => ({ id, label: id, path: `/${id}`, title: id, content: () => text(id) });

test.each([
  ['calendar', [{ value: '2025-03-14', autofocus: true }], ['ArrowRight', 'Enter'], '2025-03-15'],
  ['carousel', [{}, [text(), text()]], ['ArrowRight'], 1],
  ['choiceButtons', [OPTIONS], ['ArrowRight'], 'Two'],
  ['comboBox', [OPTIONS], ['Space', 'ArrowDown', 'Enter'], 'Two'],
  ['dataTable', [{ ...ITEMS, columns: [{ label: 'A', text: String }] }], ['End'], [1]],
  ['datePicker', [{}], ['1', '/', '2', '/', '2', '0', '2', '5', 'Enter'], '2025-01-02'],
  ['emailField', [{ maxLength: 1 }], ['a', 'b'], 'a'],
  ['flyout', [{ value: true, sidebar: views.button({ label: 'In' }) }, text()], ['Escape'], false],
  ['multiChoiceButtons', [SEVERAL], ['Space'], ['One']],
  ['multiComboBox', [SEVERAL], ['Space', 'Space'], ['One']],
  ['numberField', [{ step: 5 }], ['ArrowUp'], 5],
  ['passwordField', [{ maxLength: 1 }], ['a', 'b'], 'a'],
  ['radioGroup', [OPTIONS], ['ArrowDown'], 'Two'],
  ['routedShell', [{ routes: [page('a'), page('b')], value: '/a', width: 900 }], ['ArrowDown', 'Enter'], '/b'],
  ['scrollPicker', [OPTIONS], ['ArrowDown'], 'Two'],
  ['searchField', [{ maxLength: 1 }], ['a', 'b'], 'a'],
  ['slider', [{}], ['End'], 100],
  ['splitPane', [{ orientation: 'vertical', height: 101 }, [text(), text()]], ['ArrowDown'], 0.52],
  ['stepper', [{ step: 0.5 }], ['ArrowUp'], 0.5],
  ['tabs', [{ tabs: [page('a'), page('b')] }], ['ArrowRight'], 'b'],
  ['timePicker', [{}], ['9', ':', '0', '5', 'Enter'], '09:05'],
  ['toggleButton', [{ shortcut: 'Control+B' }], ['Control+b'], true],
  ['toggleSwitch', [{}], ['Space'], true],
  ['tree', [{ ...ITEMS, children: () => undefined, selectionMode: 'multiple' }], ['Control+a'], ['a', 'b']],
  ['virtualGrid', [{ ...ITEMS, cellWidth: 40, key: String }], ['ArrowRight'], ['b']],
  ['virtualList', [ITEMS], ['End'], [1]],
])('%s tells onChange what the user chose', async (name, [props, content], keys, expected) => {
  const onChange = vi.fn();
  const ui = await show(views[name]({ label: 'It', ...props, onChange }, content));
  for (const key of keys) {
    ui.press(key);
    await ui.settle();
  }
  expect(onChange).toHaveBeenLastCalledWith(expected);
});

test.each([
  ['dataTable', { columns: [{ label: 'A', text: String }] }],
  ['tree', { children: () => undefined }],
  ['virtualGrid', { cellWidth: 40 }],
])('Enter activates an item of a %s', async (name, props) => {
  const onActivate = vi.fn();
  const ui = await show(views[name]({ label: 'It', ...ITEMS, ...props, onActivate }));
  ui.press('End', 'Enter');
  expect(onActivate.mock.calls).toEqual([['b']]);
});

test.each([
  ['areaChart', { series: [{ name: 'A', values: [1, 2] }] }],
  ['scatterChart', { series: [{ name: 'A', x: [1], y: [2] }] }],
  ['pieChart', { slices: [{ name: 'A', value: 1 }] }],
  ['gauge', { value: 1 }],
  ['heatMap', { rows: ['r'], columns: ['c'], values: [[1]] }],
])('Enter presses a point of a %s', async (name, props) => {
  const onPress = vi.fn();
  const ui = await show(views[name]({ label: 'It', ...props, onPress }));
  ui.press('Home', 'Enter');
  expect(onPress.mock.calls).toEqual([[{ series: 0, index: 0 }]]);
});

test('a presorted table asks for an order and leaves the items alone', async () => {
  const sort = signal(undefined);
  const columns = [{ label: 'A', text: String }];
  const ui = await show(views.dataTable({ label: 'It', items: ['b', 'a'], columns, sort, presorted: true }));
  ui.click(ui.find('columnheader'));
  expect([sort.value, ui.names('gridcell')]).toEqual([{ column: 'A', direction: 'ascending' }, ['b', 'a']]);
});

test('a drag pans a gesture area', async () => {
  const onPan = vi.fn();
  const area = views.gestureArea({ width: 200, height: 100, onPan }, text());
  (await show(area)).drag(area, 40, 0);
  expect(onPan.mock.lastCall[0]).toMatchObject({ phase: 'end', translation: { x: 40, y: 0 } });
});

test('a dialog has the labels it is given, and its signal closes it', async () => {
  const [ui, controller] = [await show(text(), { width: 500, height: 300 }), new AbortController()];
  const options = { title: 'Sure?', confirmLabel: 'Yes', cancelLabel: 'No', signal: controller.signal };
  const answer = views.showConfirm(ui.window, options);
  expect(ui.names('button')).toEqual(['No', 'Yes']);
  controller.abort();
  expect(await answer).toBe(false);
});

test("a column's align places what it renders", async () => {
  const made = [];
  const render = () => (made.push(text()), made.at(-1));
  const columns = ['start', 'center', 'end'].map((align) => ({ label: align, align, text: String, render }));
  const ui = await show(views.dataTable({ label: 'It', items: ['a'], columns }), { width: 602, height: 100 });
  await ui.settle();
  const [start, center, end] = made.map((view) => view.bounds);
  expect([start.x, end.x + end.width]).toEqual([11, 591]);
  expect(Math.abs(center.x + center.width / 2 - 301)).toBeLessThan(1);
});

test('a toggle button refuses a kind that would hide whether it is down', () => {
  expect(() => views.toggleButton({ label: 'Bold', kind: 'primary' })).toThrow(/one of normal, flat/);
});

test("an error marks a file button's edge", async () => {
  const field = views.fileButton({ label: 'File', error: 'Choose one.' });
  const ui = await show(field);
  const { x, y, height } = ui.find('button').bounds();
  expect(await ui.colorAt({ x, y: y + height / 2 })).toBe(ui.app.theme.value.colors.danger);
});

describe.each([
  ['contextMenu', { items: [] }],
  ['dragSource', { content: { text: 'a' } }],
  ['dropZone', { types: [], onDrop() {} }],
  ['gestureArea', {}],
  ['pullToRefresh', { onRefresh() {} }],
  ['swipeActions', { actions: [{ label: 'Go', onPress() {} }] }],
])('%s', (name, props) => {
  test('lets its content fill the room, unless it has a size of its own', async () => {
    const height = signal('fill');
    const list = views.virtualList({ label: 'It', ...ITEMS, width: 'fill', height });
    const sized = views.virtualList({ label: 'Other', ...ITEMS, height: 'fill' });
    const wrapped = [views[name]({ ...props, height: 100 }, sized), views[name](props, list)];
    await show(column({ align: 'start' }, wrapped), { width: 500, height: 600 });
    expect(list.bounds).toEqual({ x: 0, y: 100, width: 500, height: 500 });
    height.value = 80;
    expect(list.bounds.height).toBe(80);
  });
});
