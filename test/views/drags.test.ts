import { describe, expect, test, vi } from 'vitest';
import {
  button,
  checkBox,
  column,
  comboBox,
  contextMenu,
  customView,
  dragSource,
  dropZone,
  label,
  link,
  markdown,
  menuBar,
  menuButton,
  paragraph,
  scrollView,
  signal,
  splitPane,
  textField,
  virtualList,
} from '../../src/index.js';
import { driveApp } from '../../src/testing/index.js';
import { show } from './harness.js';

/** With the kit's pointer, which goes between a window and its popups as a display's does. */
async function open(content, size = { width: 400, height: 300 }) {
  const ui = await show(content, size);
  const { pointer } = await driveApp(ui.app);
  const move = (target, dx = 0, dy = 0) => {
    const { x, y } = ui.pointOf(target);
    const corner = ui.window.platform.screenPosition;
    return pointer.move(corner.x + x + dx, corner.y + y + dy);
  };
  const down = async (target, button = 'primary') => {
    await move(target);
    await pointer.down(button);
  };
  return { ...ui, move, down, up: (button = 'primary') => pointer.up(button) };
}

const numbered = (prefix, count) => Array.from({ length: count }, (_, nth) => `${prefix} ${nth + 1}`);

describe('a press that opens a menu', () => {
  async function openMenus() {
    const chosen = [];
    const items = (prefix) => numbered(prefix, 3).map((text) => ({ label: text, onPress: () => chosen.push(text) }));
    const more = [
      { label: 'More', items: items('Sub') },
      { label: 'Off', disabled: true },
    ];
    const target = label({ text: 'Target', height: 60 });
    const ui = await open(
      column({}, [
        menuBar({
          menus: [
            { label: 'File', items: [...items('File'), ...more] },
            { label: 'Edit', items: items('Edit') },
          ],
        }),
        menuButton({ label: 'Actions', items: items('Action') }),
        contextMenu({ items: items('Context') }, target),
        comboBox({ label: 'Pick', options: numbered('Pick', 3), onChange: (value) => chosen.push(value) }),
      ]),
    );
    const item = (name) => ui.find(name.startsWith('Pick') ? 'option' : 'menuitem', name);
    const openers = { File: item('File'), Action: ui.find('button'), Context: target, Pick: ui.find('combobox') };
    return { ...ui, chosen, item, openers };
  }

  describe.each([
    ['File', 'primary'],
    ['Action', 'primary'],
    ['Context', 'secondary'],
    ['Pick', 'primary'],
  ])('of %s', (name, button) => {
    test('chooses where it is released', async () => {
      const ui = await openMenus();
      await ui.down(ui.openers[name], button);
      await ui.move(ui.item(`${name} 3`));
      await ui.move(ui.item(`${name} 1`));
      await ui.up(button);
      expect(ui.chosen).toEqual([`${name} 1`]);
      expect(ui.popups()).toEqual([]);
    });

    test('takes a click after the display has lost the release', async () => {
      const ui = await openMenus();
      ui.pointer('pointerdown', ui.openers[name], { button });
      await ui.settle();
      await ui.move(ui.item(`${name} 3`));
      await ui.down(ui.item(`${name} 2`));
      await ui.up();
      expect(ui.chosen).toEqual([`${name} 2`]);
    });

    test.each([
      ['a slow click', 0, 2000],
      ['a click that slips', 10, 0],
      ['an unhurried click that slips', 10, 400],
    ])('leaves it open for %s', async (_, slip, duration) => {
      const ui = await openMenus();
      await ui.down(ui.openers[name], button);
      await ui.move(ui.openers[name], slip, slip * 1.6);
      await ui.advance(duration);
      await ui.up(button);
      expect(ui.chosen).toEqual([]);
      await ui.down(ui.item(`${name} 2`));
      await ui.up();
      expect(ui.chosen).toEqual([`${name} 2`]);
    });

    test('closes it when released far from it', async () => {
      const ui = await openMenus();
      await ui.down(ui.openers[name], button);
      await ui.move({ x: 600, y: 500 });
      await ui.up(button);
      expect(ui.popups()).toEqual([]);
      expect(ui.chosen).toEqual([]);
    });
  });

  test('slides along a menu bar', async () => {
    const ui = await openMenus();
    await ui.down(ui.item('File'));
    await ui.move(ui.item('Edit'));
    await ui.move(ui.item('Edit 2'));
    await ui.up();
    expect(ui.chosen).toEqual(['Edit 2']);
  });

  test('leaves the menu open when it is released on another title', async () => {
    const ui = await openMenus();
    await ui.down(ui.item('File'));
    await ui.move(ui.item('Edit'));
    await ui.up();
    expect(ui.item('Edit').describe().expanded).toBe(true);
  });

  test('goes on into a submenu', async () => {
    const ui = await openMenus();
    await ui.down(ui.item('File'));
    await ui.move(ui.item('More'));
    await ui.advance(300);
    await ui.move(ui.item('Sub 2'));
    await ui.up();
    expect(ui.chosen).toEqual(['Sub 2']);
  });

  test('may also begin in a menu that is open, and outlast it', async () => {
    const ui = await openMenus();
    ui.click(ui.item('File'));
    await ui.down(ui.item('File 1'));
    await ui.move(ui.item('Edit'));
    await ui.move(ui.item('Edit 3'));
    await ui.up();
    expect(ui.chosen).toEqual(['Edit 3']);
  });

  test('chooses no disabled item', async () => {
    const ui = await openMenus();
    await ui.down(ui.item('File'));
    await ui.move(ui.item('File 3'));
    await ui.move(ui.item('Off'));
    await ui.up();
    expect(ui.chosen).toEqual([]);
  });

  test('does nothing more after Escape', async () => {
    const ui = await openMenus();
    await ui.down(ui.openers.Pick);
    const spot = ui.pointOf(ui.item('Pick 2'));
    ui.press('Escape');
    await ui.move(spot);
    await ui.up();
    expect(ui.chosen).toEqual([]);
  });
});

describe('a long list of options', () => {
  async function openList(chosen) {
    const value = signal(chosen);
    const ui = await open(column({}, comboBox({ label: 'Pick', options: numbered('Pick', 60), value })));
    await ui.down(ui.find('combobox'));
    const [{ position, size }] = ui.popups();
    const at = (y) => ({ x: position.x + 50, y: position.y + y });
    return { ...ui, value, at, height: size.height, width: size.width };
  }

  test('scrolls while the press rests past its end', async () => {
    const ui = await openList('Pick 1');
    await ui.move(ui.at(100));
    await ui.move(ui.at(ui.height + 30));
    await ui.advance(3000);
    await ui.move(ui.at(ui.height - 20));
    await ui.up();
    expect(ui.value.value).toBe('Pick 60');
  });

  test('still chooses after another button was clicked on the way', async () => {
    const ui = await openList('Pick 1');
    await ui.move(ui.at(100));
    await ui.down(ui.at(100), 'secondary');
    await ui.up('secondary');
    await ui.move(ui.at(130));
    await ui.up();
    expect(ui.value.value).toMatch(/^Pick [2-9]$/);
  });

  test('does not scroll before the press has been in it', async () => {
    const ui = await openList('Pick 60');
    await ui.move(ui.find('combobox'), 30);
    await ui.advance(3000);
    await ui.move(ui.at(ui.height - 50));
    await ui.up();
    expect(ui.value.value).toBe('Pick 59');
  });

  test('chooses nothing when its scroll bar is dragged', async () => {
    const ui = await openList('Pick 1');
    await ui.up();
    const thumb = ui.at(30);
    await ui.down({ x: thumb.x + ui.width - 55, y: thumb.y });
    await ui.move(ui.at(200));
    await ui.up();
    expect(ui.value.value).toBe('Pick 1');
    expect(ui.popups()).toHaveLength(1);
  });
});

describe('a selection that is dragged out and held', () => {
  const LINES = numbered('line', 60).join('\n');
  const caretOf = (ui) => ui.state('textbox').text.selection.caret;

  test.each([
    ['left to right', 'word '.repeat(100), 420, 80],
    ['right to left', 'שלום '.repeat(100), 30, 320],
  ])('scrolls one line of %s text to its end', async (_, value, to, from) => {
    const ui = await open(
      column(
        { padding: { horizontal: 50 } },
        textField({ label: 'Text', labelPosition: 'hidden', value, width: 'fill' }),
      ),
    );
    ui.press('Home');
    await ui.down({ x: from, y: 15 });
    await ui.move({ x: to, y: 15 });
    await ui.advance(8000);
    expect(caretOf(ui)).toBe(value.length);
  });

  test.each([
    ['a field of a fixed height', 130, (props) => column({}, textField({ ...props, height: 100 }))],
    ['a growing field in a scroll view', 330, (props) => scrollView({}, textField(props))],
    ['a scroll view from just inside its edge', 299, (props) => scrollView({}, textField(props))],
  ])('scrolls %s', async (_, y, make) => {
    const ui = await open(make({ label: 'Text', labelPosition: 'hidden', value: LINES, multiline: true }));
    ui.press('Control+Home');
    await ui.down({ x: 20, y: 20 });
    await ui.move({ x: 150, y });
    await ui.advance(6000);
    expect(caretOf(ui)).toBe(LINES.length);
  });

  test('scrolls back up, and stops at the release', async () => {
    const scrollY = signal(0);
    const ui = await open(scrollView({ scrollY }, textField({ label: 'Text', value: LINES, multiline: true })));
    ui.press('Control+End');
    const start = scrollY.value;
    await ui.down({ x: 20, y: 200 });
    await ui.move({ x: 20, y: 0 });
    await ui.advance(500);
    expect(scrollY.value).toBeLessThan(start - 50);
    await ui.up();
    const atRelease = scrollY.value;
    await ui.advance(1000);
    expect(scrollY.value).toBe(atRelease);
  });

  test('stops at the release if the field was disabled meanwhile', async () => {
    const scrollY = signal(0);
    const disabled = signal(false);
    const ui = await open(
      scrollView({ scrollY }, textField({ label: 'Text', value: LINES, multiline: true, disabled })),
    );
    ui.press('Control+Home');
    await ui.down({ x: 20, y: 60 });
    await ui.move({ x: 20, y: 310 });
    await ui.advance(100);
    disabled.value = true;
    await ui.up();
    const atRelease = scrollY.value;
    await ui.advance(1000);
    expect(scrollY.value).toBe(atRelease);
  });

  test('does not scroll the page away from its field', async () => {
    const scrollY = signal(0);
    const page = column({}, [textField({ label: 'Text', value: 'text' }), label({ text: 'Rest', height: 2000 })]);
    const ui = await open(scrollView({ scrollY }, page));
    await ui.down(ui.find('textbox'));
    await ui.move({ x: 20, y: 350 });
    await ui.advance(1000);
    expect(scrollY.value).toBe(0);
  });

  test.each([
    ['by itself', (view) => view],
    ['in a scroll view', (view) => scrollView({}, column({}, [label({ text: 'Title' }), view]))],
  ])('scrolls Markdown %s', async (_, wrap) => {
    const ui = await open(wrap(markdown({ label: 'Page', text: numbered('Part', 60).join('\n\n') })));
    await expect.poll(() => ui.state('document').busy).toBeFalsy();
    await ui.down({ x: 20, y: 40 });
    await ui.move({ x: 200, y: 330 });
    await ui.advance(4000);
    await ui.up();
    expect(await ui.window.primarySelection.readText()).toMatch(/Part 60$/);
  });
});

describe('a drag that is held at the edge of a list', () => {
  async function openRows(makeList) {
    const dropped = [];
    const scrollY = signal(0);
    const rowOf = (text) =>
      dropZone(
        { types: ['text/plain'], onDrop: () => dropped.push(text()) },
        dragSource({ content: { text: 'row' } }, label({ text, height: 30 })),
      );
    const ui = await open(column({}, makeList({ scrollY, height: 200, width: 'fill' }, numbered('Row', 40), rowOf)));
    await ui.down({ x: 30, y: 50 });
    await ui.move({ x: 30, y: 70 });
    await ui.move({ x: 30, y: 100 });
    return { ...ui, dropped, scrollY };
  }
  const scrolled = (props, items, rowOf) =>
    scrollView(
      props,
      column(
        { spacing: 0 },
        items.map((item) => rowOf(() => item)),
      ),
    );
  const virtual = (props, items, rowOf) =>
    virtualList({ ...props, label: 'Rows', items, render: (item) => rowOf(() => item.value) });

  describe.each([
    ['in a scroll view', scrolled],
    ['that is virtual', virtual],
  ])('%s', (_, makeList) => {
    test('drops on the row that has come under it', async () => {
      const ui = await openRows(makeList);
      await ui.move({ x: 30, y: 185 });
      await ui.advance(6000);
      await ui.up();
      await expect.poll(() => ui.dropped).toEqual(['Row 40']);
    });

    test('fails if a row that takes no drops has come under it', async () => {
      const dropped = [];
      const ended = [];
      const rowOf = (text) =>
        dropZone(
          { types: ['text/plain'], disabled: () => Number(text().slice(4)) > 8, onDrop: () => dropped.push(text()) },
          dragSource(
            { content: { text: 'row' }, onDragEnd: (action) => ended.push(action) },
            label({ text, height: 30 }),
          ),
        );
      const ui = await open(column({}, makeList({ height: 200, width: 'fill' }, numbered('Row', 40), rowOf)));
      await ui.down({ x: 30, y: 50 });
      for (const y of [70, 100, 185]) await ui.move({ x: 30, y });
      await ui.advance(6000);
      await ui.up();
      await expect.poll(() => ended).toEqual([undefined]);
      expect(dropped).toEqual([]);
    });

    test('scrolls nothing if it only crosses the edge', async () => {
      const ui = await openRows(makeList);
      await ui.move({ x: 30, y: 195 });
      await ui.advance(100);
      await ui.move({ x: 30, y: 290 });
      await ui.advance(1000);
      expect(ui.scrollY.value).toBe(0);
    });

    test('scrolls from past the edge, until Escape', async () => {
      const ui = await openRows(makeList);
      await ui.move({ x: 30, y: 220 });
      await ui.advance(500);
      expect(ui.scrollY.value).toBeGreaterThan(100);
      ui.press('Escape');
      const atEscape = ui.scrollY.value;
      await ui.advance(200);
      expect(ui.scrollY.value).toBe(atEscape);
    });
  });
});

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
