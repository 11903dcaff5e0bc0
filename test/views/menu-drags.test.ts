import { describe, expect, test } from 'vitest';
import { column, comboBox, contextMenu, label, menuBar, menuButton, signal } from '../../src/index.js';
import { numbered, open } from './dragging.js';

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
