import { expect, test } from 'vitest';
import { turns } from '../../support.js';
import { BLUE, connectTo, GREEN, otherClient, suspend } from '../x11/harness.js';
import { SCREEN } from './displays.js';

const MENU = { width: 120, height: 80 };
const ANCHOR = { x: 20, y: 10, width: 60, height: 24 };
const [GRAB_POINTER, BOTH_MODES_ASYNC] = [26, 0x0101_0000];

export function popupTests(stage) {
  async function openPopup(parent, options = {}, colour = BLUE) {
    const popup = stage.watch(parent.surface.openPopup({ size: MENU, anchor: ANCHOR, ...options }), colour);
    await stage.locate(popup);
    return popup;
  }

  /** Compositors give a popup its grab only in answer to a click or a key. */
  async function openClicked() {
    const main = await stage.open();
    await stage.click(main, 30, 20);
    await stage.until(() => main.inputOf('pointerup')).toHaveLength(1);
    return main;
  }

  test('a popup opens under its anchor with no click before it, and uncovers the window when it closes', async () => {
    const main = await stage.open();
    const popup = await openPopup(main);
    expect(popup.surface.position).toEqual({ x: 20, y: 34 });
    expect([popup.bounds.x, popup.bounds.y]).toEqual(stage.at(main, 20, 34));
    popup.surface.close();
    await stage.until(() => stage.find(popup)).toBeUndefined();
    await stage.until(() => main.window.focused).toBe(true);
  });

  test('a popup reaches beyond its window', async () => {
    const main = await stage.open({ size: { width: 200, height: 40 } });
    const side = main.bounds.y > SCREEN.height / 2 ? 'above' : 'below';
    expect((await openPopup(main, { side })).bounds).toMatchObject(MENU);
  });

  test('at the edges of the screen a popup flips and slides', async () => {
    const main = await stage.open();
    main.window.setFullscreen(true);
    await stage.until(() => stage.find(main)).toEqual({ x: 0, y: 0, ...SCREEN });
    // X11 tells a window where it is a round trip after it shows there.
    await stage.until(() => main.window.screenPosition ?? { x: 0, y: 0 }).toMatchObject({ x: 0, y: 0 });
    const anchor = { x: SCREEN.width - 50, y: SCREEN.height - 30, width: 40, height: 20 };
    const places = {
      below: { x: SCREEN.width - 120, y: anchor.y - 80 },
      right: { x: anchor.x - 120, y: SCREEN.height - 80 },
    };
    for (const [side, place] of Object.entries(places)) {
      const popup = await openPopup(main, { anchor, side });
      expect([popup.bounds, popup.surface.position]).toMatchObject([place, place]);
      popup.surface.close();
      await stage.until(() => stage.find(popup)).toBeUndefined();
    }
  });

  test('a menu and its submenu take their clicks, and close when the window hides', async () => {
    const main = await openClicked();
    const menu = await openPopup(main);
    const submenu = await openPopup(menu, { side: 'right', anchor: { x: 0, y: 20, width: 120, height: 20 } }, GREEN);
    expect([submenu.bounds.x, submenu.bounds.y]).toEqual(stage.at(menu, 120, 20));
    for (const target of [submenu, menu]) {
      await stage.click(target, 15, 25);
      const position = { x: expect.closeTo(15, 1), y: expect.closeTo(25, 1) };
      await stage.until(() => target.inputOf('pointerup')).toMatchObject([{ position }]);
    }
    expect([main.window.focused, main.inputOf('pointerup').length]).toEqual([true, 1]);
    main.window.hide();
    expect([menu.surface.closed, submenu.surface.closed]).toEqual([true, true]);
  });

  test('a menu opens while another window has a tooltip', async () => {
    const other = await stage.open({ colour: GREEN, size: { width: 150, height: 100 } });
    const main = await stage.show(stage.create());
    await stage.click(main, 30, 20);
    await stage.until(() => main.inputOf('pointerup')).toHaveLength(1);
    const tooltip = stage.watch(other.window.openPopup({ size: MENU, anchor: ANCHOR, dismissable: false }), GREEN);
    await stage.until(() => tooltip.frames).toBeGreaterThan(0);
    await openPopup(main);
  });

  test('a window may close in answer to a submenu that closes with its menu', async () => {
    const main = await openClicked();
    const menu = await openPopup(main);
    const submenu = await openPopup(menu, { side: 'right' }, GREEN);
    const closed = [];
    for (const [name, { surface }] of Object.entries({ main, menu })) surface.on('close', () => closed.push(name));
    submenu.surface.on('close', () => main.window.close());
    menu.surface.close();
    expect(closed).toEqual(['menu', 'main']);
    await stage.waitUntilEmpty();
    await stage.show(stage.create());
  });

  test('a menu closes when another window takes the focus', async () => {
    const menu = await openPopup(await stage.open());
    await stage.show(stage.create({ colour: GREEN }));
    await stage.until(() => menu.surface.closed).toBe(true);
  });

  if (!stage.display) return;

  if (stage.display.protocol === 'wayland')
    test('a menu and its submenu open at once, though the last click was in another program', async () => {
      const main = await openClicked();
      const elsewhere = await connectTo(stage.env);
      const window = elsewhere.createWindow({ title: 'Test', size: MENU });
      const stranger = await stage.show(Object.assign(stage.watch(window, GREEN), { window }));
      await stage.click(stranger, 30, 20);
      await stage.until(() => stranger.inputOf('pointerup')).toHaveLength(1);
      elsewhere.close();
      await stage.until(() => main.window.focused).toBe(true);
      const menu = stage.watch(main.window.openPopup({ size: MENU, anchor: ANCHOR }), BLUE);
      await openPopup(menu, { side: 'right', anchor: { x: 0, y: 0, ...MENU } }, GREEN);
      await stage.locate(menu);
    });

  if (stage.display.protocol === 'x11')
    test('a menu opens while another program holds the pointer', async () => {
      const main = await stage.open();
      const client = await otherClient(stage.desktop);
      const words = [client.root, BOTH_MODES_ASYNC, 0, 0, 0].map((word) => [4, word]);
      await stage.until(async () => (await client.ask(GRAB_POINTER, 0, words))[1]).toBe(0);
      await openPopup(main);
    });

  if (stage.backendName === 'wayland')
    test('a program may quit from a submenu while the display is busy', async () => {
      const menu = await openPopup(await openClicked());
      await openPopup(menu, { side: 'right' }, GREEN);
      const resume = suspend(stage.server);
      stage.backend.close();
      await turns();
      resume();
      await stage.waitUntilEmpty();
      expect((await stage.open()).window.focused).toBe(true);
    });

  test('keys go to the window while a menu is open, and a click outside closes it but not a tooltip', async () => {
    const main = await openClicked();
    const changes = [];
    main.window.on('focus', (focused) => changes.push(focused));
    const tooltip = await openPopup(main, { dismissable: false, anchor: { ...ANCHOR, x: 160 } }, GREEN);
    const menu = await openPopup(main);
    await stage.desktop.keyboard.press('ArrowDown');
    await stage.until(() => main.inputOf('keyup')).toMatchObject([{ key: 'ArrowDown' }]);
    expect(changes).toEqual([]);
    await stage.desktop.pointer.click(...stage.awayFrom(main));
    await stage.until(() => menu.surface.closed).toBe(true);
    expect(tooltip.surface.closed).toBe(stage.display.closesTooltipsOnBlur ?? false);
  });
}
