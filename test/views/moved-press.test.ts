import { describe, expect, test, vi } from 'vitest';
import {
  button,
  checkBox,
  column,
  customView,
  label,
  link,
  paragraph,
  scrollView,
  signal,
  splitPane,
  textField,
  virtualList,
} from '../../src/index.js';
import { numbered, open } from './dragging.js';

describe('a view that moves as it is pressed', () => {
  async function openForm(view, { shown = false, delay } = {}) {
    const visible = signal(shown);
    const toggle = () => (visible.value = !shown);
    const onFocusChange = (focused) => focused || (delay ? ui.app.dispatcher.addTimeout(delay, toggle) : toggle());
    const message = label({ text: 'Wrong', height: 50, visible });
    const ui = await open(column({}, [textField({ label: 'First', onFocusChange }), message, view]));
    const { x, y } = view.bounds;
    const spot = { x: x + 10, y: y + 10 };
    return { ...ui, spot, moved: () => view.bounds.y - y };
  }
  const custom = (act) => {
    const onPointer = ({ type, position }) => {
      if (type === 'pointerup' && position.y >= 0 && position.y < 30) act();
      return true;
    };
    return customView(
      { width: 80, height: 30 },
      { focusable: true, onPointer, describe: () => ({ role: 'button', name: 'Go' }) },
    );
  };

  describe.each([
    ['a button', (onPress) => button({ label: 'Go', onPress })],
    ['a check box', (onChange) => checkBox({ label: 'Go', onChange })],
    ['a link', (onPress) => link({ label: 'Go on', onPress })],
    ['a custom view', custom],
  ])('%s', (_, make) => {
    test.each([
      ['appears', {}],
      ['disappears', { shown: true }],
      ['comes late', { delay: 40 }],
    ])('gets the click when a message %s', async (_when, options) => {
      const act = vi.fn();
      const ui = await openForm(make(act), options);
      await ui.down(ui.spot);
      await ui.advance(80);
      await ui.move(ui.spot, 2, 1);
      await ui.up();
      expect(Math.abs(ui.moved())).toBeGreaterThanOrEqual(50);
      expect(act).toHaveBeenCalledOnce();
    });

    test('gets the tap', async () => {
      const act = vi.fn();
      const ui = await openForm(make(act));
      ui.touch('touchstart', ui.spot);
      await ui.advance(80);
      ui.touch('touchend', ui.spot);
      expect(act).toHaveBeenCalledOnce();
    });

    test('is not clicked by a press that is dragged off it', async () => {
      const act = vi.fn();
      const ui = await openForm(make(act));
      await ui.down(ui.spot);
      await ui.move(ui.spot, 0, 150);
      await ui.up();
      expect(act).not.toHaveBeenCalled();
    });
  });

  test.each([
    ['within its old place', 20, 0],
    ['to its new place', 0, 50],
  ])('a button is clicked by a press that is dragged %s', async (_, dx, dy) => {
    const onPress = vi.fn();
    const ui = await openForm(button({ label: 'Go on', onPress }));
    await ui.down(ui.spot);
    await ui.move(ui.spot, dx, dy);
    await ui.up();
    expect(onPress).toHaveBeenCalledOnce();
  });

  test("a paragraph's link is followed", async () => {
    const onPress = vi.fn();
    const visible = signal(false);
    const text = paragraph({ spans: [{ text: 'terms', onPress }] });
    const ui = await open(column({}, [label({ text: 'Wrong', height: 50, visible }), text]));
    await ui.down({ x: 10, y: 10 });
    visible.value = true;
    await ui.up();
    expect(onPress).toHaveBeenCalledOnce();
  });

  test('a row gets both halves of a double click', async () => {
    const onActivate = vi.fn();
    const ui = await openForm(virtualList({ label: 'Rows', items: numbered('Row', 6), height: 180, onActivate }));
    ui.click(ui.find('option', 'Row 4'), { count: 2 });
    expect(ui.moved()).toBeGreaterThanOrEqual(50);
    expect(onActivate.mock.calls.map(([item]) => item)).toEqual(['Row 4']);
  });

  test('a field selects nothing for a click that trembles', async () => {
    const value = numbered('line', 6).join('\n');
    const ui = await openForm(textField({ label: 'Second', labelPosition: 'hidden', multiline: true, value }));
    await ui.down({ x: 100, y: ui.spot.y + 70 });
    await ui.move({ x: 101, y: ui.spot.y + 70 });
    await ui.up();
    const { anchor, caret } = ui.state('textbox', 'Second').text.selection;
    expect(caret).toBe(anchor);
  });

  test('a button that the wheel takes away is not clicked', async () => {
    const onPress = vi.fn();
    const go = button({ label: 'Go', onPress });
    const ui = await open(scrollView({}, column({}, [go, label({ text: 'Rest', height: 2000 })])));
    const spot = ui.pointOf(go);
    await ui.down(spot);
    ui.wheel(spot, 100);
    await ui.up();
    expect(onPress).not.toHaveBeenCalled();
  });

  test("a split pane's handle follows the pointer pixel by pixel", async () => {
    const first = label({ text: 'One' });
    const ui = await open(splitPane({ label: 'Panes' }, [first, label({ text: 'Two' })]));
    const spot = ui.pointOf(ui.find('separator'));
    await ui.down(spot);
    for (let dx = 1; dx <= 7; dx++) await ui.move(spot, dx);
    expect(ui.pointOf(ui.find('separator')).x - spot.x).toBeCloseTo(7, -0.4);
  });
});
