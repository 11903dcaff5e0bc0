import { describe, expect, test } from 'vitest';
import {
  BLUE,
  colourAt,
  connectTo,
  geometryOf,
  GREEN,
  moveWindow,
  openWindow,
  ownDesktop,
  RED,
  shareDesktop,
  watch,
  WITH_AND_WITHOUT_MANAGER,
} from './harness.js';

const size = { width: 120, height: 150 };
const anchor = { x: 250, y: 160, width: 40, height: 20 };
const EMPTY_DESKTOP = [1200, 30];

async function openPopup(desktop, parent, { colour = BLUE, ...options } = {}) {
  const popup = parent.openPopup({ size, anchor, ...options });
  const watched = watch(popup, colour);
  await expect.poll(() => colourAt(desktop, watched.at(0, 0))).toEqual(colour);
  return Object.assign(watched, { popup });
}

describe.each(WITH_AND_WITHOUT_MANAGER)('%s', (_, options) => {
  const shared = shareDesktop(options);

  async function open() {
    const { desktop } = shared;
    const backend = await connectTo(desktop.env);
    return { desktop, backend, main: await openWindow(desktop, backend) };
  }

  test('a popup is an override-redirect window under its anchor, and moves with its parent', async () => {
    const { desktop, main } = await open();
    const menu = await openPopup(desktop, main.window);
    const expected = () => ({ x: main.at(250, 180)[0], y: main.at(250, 180)[1], ...size });
    expect(await desktop.run('xwininfo', ['-id', menu.id])).toContain('Override Redirect State: yes');
    expect(await geometryOf(desktop, menu.id)).toEqual(expected());
    await moveWindow(desktop, main, 60, 70);
    await expect.poll(() => geometryOf(desktop, menu.id)).toEqual(expected());
  });

  test('in the corner of the screen it flips and slides', async () => {
    const { desktop, main } = await open();
    await moveWindow(desktop, main, 970, 560);
    const menu = await openPopup(desktop, main.window);
    expect(await geometryOf(desktop, menu.id)).toEqual({ x: 1280 - 120, y: main.at(0, 160 - 150)[1], ...size });
  });

  test('it takes clicks, leaves keys to the window, and uncovers the window when it closes', async () => {
    const { desktop, main } = await open();
    const menu = await openPopup(desktop, main.window, { side: 'above' });
    await desktop.pointer.click(...menu.at(100, 30));
    await desktop.keyboard.press('a');
    await expect.poll(() => main.inputOf('keydown', 'pointerdown')).toMatchObject([{ key: 'a' }]);
    expect(menu.inputOf('keydown', 'pointerdown')).toMatchObject([{ position: { x: 100, y: 30 } }]);
    expect([main.window.focused, menu.popup.closed]).toEqual([true, false]);
    const covered = menu.at(5, 100);
    menu.popup.close();
    await expect.poll(() => colourAt(desktop, covered)).toEqual(RED);
  });

  test('a click outside closes a chain of menus but not a tooltip, and frees the pointer', async () => {
    const { desktop, main } = await open();
    const tooltip = await openPopup(desktop, main.window, { side: 'left', dismissable: false });
    const menu = await openPopup(desktop, main.window);
    const submenu = await openPopup(desktop, menu.popup, {
      colour: GREEN,
      anchor: { x: 0, y: 0, ...size },
      side: 'right',
    });
    await desktop.pointer.click(...EMPTY_DESKTOP);
    await expect.poll(() => [menu, submenu, tooltip].map(({ popup }) => popup.closed)).toEqual([true, true, false]);

    const stranger = await openWindow(desktop, await connectTo(desktop.env), { colour: GREEN });
    await desktop.pointer.click(...stranger.at(9, 9));
    await expect.poll(() => stranger.inputOf('pointerdown')).toHaveLength(1);
  });

  test('a popup opened by a button that is still down is dismissed too', async () => {
    const { desktop, main } = await open();
    await desktop.pointer.move(...main.at(260, 170));
    await desktop.pointer.down();
    await expect.poll(() => main.inputOf('pointerdown')).toHaveLength(1);
    const menu = await openPopup(desktop, main.window);
    await desktop.pointer.up();
    await expect.poll(() => main.inputOf('pointerup')).toHaveLength(1);
    expect(menu.popup.closed).toBe(false);
    await desktop.pointer.click(...EMPTY_DESKTOP);
    await expect.poll(() => menu.popup.closed).toBe(true);
  });

  test('it closes when another program takes the focus', async () => {
    const { desktop, main } = await open();
    const menu = await openPopup(desktop, main.window);
    await openWindow(desktop, await connectTo(desktop.env), { colour: GREEN });
    await expect.poll(() => menu.popup.closed).toBe(true);
  });
});

test('a popup is translucent only under a compositing manager', async () => {
  const desktop = await ownDesktop();
  const main = await openWindow(desktop, await connectTo(desktop.env));
  const openOver = () => main.window.openPopup({ size, anchor: { x: 0, y: 0, width: 1, height: 1 } });
  const isTranslucent = () => {
    const popup = openOver();
    popup.close();
    return popup.translucent;
  };
  expect(isTranslucent()).toBe(false);

  const compositor = await desktop.launch('xcompmgr', ['-n']);
  await expect.poll(isTranslucent).toBe(true);
  const glass = watch(openOver(), BLUE);
  glass.draw = (frame) => {
    new Uint32Array(frame.pixels.data.buffer).fill(0x80000000);
    frame.present();
  };
  await expect.poll(() => colourAt(desktop, glass.at(5, 5))).toEqual(RED.map((channel) => channel / 2));
  await compositor.close();
  await expect.poll(isTranslucent).toBe(false);
});
