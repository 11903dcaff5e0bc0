import { describe, expect, test, vi } from 'vitest';
import {
  button,
  column,
  comboBox,
  label,
  numberField,
  pullToRefresh,
  routedShell,
  scrollView,
  showAlert,
  signal,
  slider,
  stepper,
  timePicker,
  tree,
  virtualList,
} from '../../src/index.js';
import { show } from './harness.js';

const SIZE = { width: 480, height: 320 };
const PRIMARY = { button: 'primary' };
const numbers = (length) => Array.from({ length }, (_, index) => index);

describe('in the middle of a press', () => {
  test.each(['visible', 'disabled'])('a slider whose %s changes lets go of the pointer', async (prop) => {
    const [value, flag] = [signal(50), signal(prop === 'visible')];
    const ui = await show(column({}, slider({ label: 'Level', value, [prop]: flag })), SIZE);
    const { x, y } = ui.pointOf(ui.find('slider'));
    ui.pointer('pointerdown', { x, y }, PRIMARY);
    flag.value = !flag.value;
    ui.pointer('pointerup', { x, y }, PRIMARY);
    flag.value = !flag.value;
    ui.hover({ x: x + 100, y });
    expect(value.value).toBe(50);
  });

  test('a step button that its own press disabled does not repeat later', async () => {
    const value = signal(9);
    const ui = await show(column({}, stepper({ label: 'Count', value, max: 10 })), SIZE);
    const { x, y, width, height } = ui.find('spinbutton').bounds();
    ui.click({ x: x + width - 12, y: y + height / 2 });
    expect(value.value).toBe(10);
    ui.press('ArrowDown', 'ArrowDown');
    await ui.advance(1000);
    expect(value.value).toBe(8);
  });

  test('a dialog that opens keeps the button under it from being pressed', async () => {
    const onPress = vi.fn();
    const target = button({ label: 'Launch', onPress });
    const ui = await show(column({}, target), SIZE);
    ui.pointer('pointerdown', target, PRIMARY);
    void showAlert(ui.window, { title: 'Wait' });
    ui.pointer('pointerup', target, PRIMARY);
    expect(onPress).not.toHaveBeenCalled();
  });
});

describe('scrolling', () => {
  test('the wheel beside an open list closes it, and does not move its button away', async () => {
    const scrollY = signal(0);
    const content = column({ height: 2000 }, comboBox({ label: 'Size', options: ['S', 'M'], width: 120 }));
    const ui = await show(scrollView({ scrollY }, content), SIZE);
    ui.click(ui.find('combobox'));
    await ui.settle();
    expect(ui.popups()).toHaveLength(1);
    ui.wheel({ x: 400, y: 250 }, 100);
    expect([ui.popups().length, scrollY.value]).toEqual([0, 0]);
  });

  test('a log that was scrolled back keeps its place while hidden', async () => {
    const [scrollY, visible] = [signal(0), signal(true)];
    const log = scrollView({ scrollY, visible, pinToEnd: true, height: 200 }, column({ height: 2000 }));
    const ui = await show(column({}, log), SIZE);
    expect(scrollY.value).toBe(1800);
    scrollY.value = 300;
    for (visible.value of [false, true]) await ui.settle();
    expect(scrollY.value).toBe(300);
  });

  test('a list starts at its scroll position, and keeps it while hidden', async () => {
    const [scrollY, visible] = [signal(5000), signal(true)];
    const ui = await show(column({}, virtualList({ label: 'Rows', items: numbers(999), scrollY, visible })), SIZE);
    const shown = ui.names('option');
    expect(Number(shown[1])).toBeGreaterThan(100);
    for (visible.value of [false, true]) await ui.settle();
    expect([scrollY.value, ui.names('option')]).toEqual([5000, shown]);
  });

  test('the first tap counts after a view went in mid-fling', async () => {
    const [visible, onPress] = [signal(true), vi.fn()];
    const content = button({ label: 'Tall', height: 5000, width: 'fill', onPress });
    const ui = await show(column({}, scrollView({ visible, height: 300 }, content)), SIZE);
    ui.touch('touchstart', { x: 100, y: 250 });
    for (const y of [200, 150, 100]) {
      await ui.advance(10);
      ui.touch('touchmove', { x: 100, y });
    }
    ui.touch('touchend', { x: 100, y: 100 });
    visible.value = false;
    ui.window.stage.update();
    visible.value = true;
    for (const type of ['touchstart', 'touchend']) ui.touch(type, { x: 100, y: 100 });
    expect(onPress).toHaveBeenCalledOnce();
  });

  test('the mouse pulls to refresh only from the top', async () => {
    const [scrollY, onRefresh] = [signal(500), vi.fn()];
    const ui = await show(
      pullToRefresh({ onRefresh }, virtualList({ label: 'Rows', items: numbers(99), scrollY })),
      SIZE,
    );
    ui.drag({ x: 100, y: 40 }, 0, 200);
    expect(onRefresh).not.toHaveBeenCalled();
    scrollY.value = 0;
    ui.drag({ x: 100, y: 40 }, 0, 200);
    expect(onRefresh).toHaveBeenCalledOnce();
  });
});

test('a double tap activates a row', async () => {
  const onActivate = vi.fn();
  const ui = await show(virtualList({ label: 'Fruit', items: ['Fig', 'Lime'], onActivate }), SIZE);
  const tap = () => ['touchstart', 'touchend'].forEach((type) => ui.touch(type, ui.find('option', 'Lime')));
  tap();
  await ui.advance(1000);
  tap();
  expect(onActivate).not.toHaveBeenCalled();
  tap();
  expect(onActivate.mock.calls).toEqual([['Lime']]);
});

describe('a tree whose children are promised', () => {
  test('asks once after a failure, and again when the item is opened', async () => {
    let calls = 0;
    const children = (item) => {
      if (item !== 'Root') return [];
      return ++calls < 2 ? Promise.reject(new Error('Offline')) : Promise.resolve(['Leaf']);
    };
    const ui = await show(tree({ label: 'Files', items: ['Root'], children }), SIZE);
    await ui.settle();
    expect([calls, ui.errors.splice(0).length]).toEqual([1, 1]);
    ui.press('ArrowRight');
    await expect.poll(() => ui.names('treeitem')).toEqual(['Root', 'Leaf']);
  });

  test('asks again when an item is replaced', async () => {
    const items = signal([{ name: 'Root', inside: 'Old' }]);
    const children = ({ inside }) => inside && Promise.resolve([{ name: inside }]);
    const name = (item) => item.name;
    const ui = await show(tree({ label: 'Files', items, children, key: name, text: name, expanded: signal(['Root']) }));
    await expect.poll(() => ui.names('treeitem')).toEqual(['Root', 'Old']);
    items.value = [{ name: 'Root', inside: 'New' }];
    await expect.poll(() => ui.names('treeitem')).toEqual(['Root', 'New']);
  });
});

describe('values', () => {
  test('refused text does not come back with the value that it was typed over', async () => {
    const value = signal(5);
    const ui = await show(numberField({ label: 'Count', value }));
    ui.press('Control+A', 'x', 'Enter');
    expect(ui.state('spinbutton').invalid).toBe(true);
    for (value.value of [6, 5]) await ui.settle();
    expect(ui.state('spinbutton')).toMatchObject({ invalid: undefined, text: { content: '5' } });
  });

  test('null can be the first choice', async () => {
    const ui = await show(comboBox({ label: 'Size', value: null, options: [{ value: null, label: 'Any' }, 'S'] }));
    ui.press('Enter');
    expect(ui.state('option', 'Any').selected).toBe(true);
  });

  test('Enter on the wheels of an empty time picker takes the time that they show', async () => {
    const value = signal(undefined);
    const ui = await show(timePicker({ label: 'At', value }));
    ui.press('Alt+ArrowDown', 'Escape');
    expect(value.value).toBeUndefined();
    ui.press('Alt+ArrowDown', 'Enter');
    expect([value.value, ui.popups().length]).toEqual(['12:00', 0]);
  });

  test('a screen reader cannot choose an option that is behind a dialog', async () => {
    const value = signal('S');
    const ui = await show(column({}, comboBox({ label: 'Size', options: ['S', 'M'], value })), SIZE);
    const [, option] = ui.state('combobox').children[0].describe().children;
    void showAlert(ui.window, { title: 'Wait' });
    await ui.settle();
    expect([option.perform({ type: 'activate' }), value.value]).toEqual([false, 'S']);
  });

  test('Back leads to the first page from a path that the shell started on', async () => {
    const value = signal('/mail/7');
    const routes = ['/inbox', '/mail/:id'].map((path) => ({ path, title: path, content: () => label({ text: path }) }));
    const ui = await show(routedShell({ label: 'Pages', routes, value }), SIZE);
    ui.click(ui.find('button', 'Back'));
    expect(value.value).toBe('/inbox');
  });
});
