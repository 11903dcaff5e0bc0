// Displays differ in which surface hears a press once a popup has grabbed the pointer.
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { MUTTER, OPENBOX, SCREEN, SWAY, WESTON } from '../conformance/displays.js';

describe.each([
  ['X11', OPENBOX, 'x11'],
  ['X11 through GTK', OPENBOX, 'gtk'],
  ['sway', SWAY, 'wayland'],
  ['sway through GTK', SWAY, 'gtk'],
  ['mutter', MUTTER, 'wayland'],
  ['mutter through GTK', MUTTER, 'gtk'],
  ['weston', WESTON, 'wayland'],
])('on %s', (_, display, backend) => {
  let desktop;
  let program;

  beforeAll(async () => {
    const started = await display.start();
    desktop = started.desktop;
    const env = { ...started.env, MULLION_BACKEND: backend };
    // weston 10 raises a full-screen window over its popups whenever it is painted.
    const state = display === WESTON ? 'maximized' : 'fullscreen';
    program = await desktop.launch(process.execPath, [`${import.meta.dirname}/menus.mjs`, state], { env });
    await reach(SCREEN.width - 20, SCREEN.height - 20);
  });
  afterAll(() => desktop?.close());

  /** Waits until the window itself has the pointer there. A menu that has just closed may keep it for a moment. */
  async function reach(x, y) {
    const before = program.stdout.length;
    let step = 0;
    const assertReached = async () => {
      await desktop.pointer.move(x - (step++ % 2), y);
      expect(program.stdout.slice(before)).toContain(`at ${x},${y}`);
    };
    await vi.waitFor(assertReached, { timeout: 30_000, interval: 10 });
  }
  async function pressOn(name, button = 'primary') {
    const { x, y } = await boundsOf(name);
    await reach(x + 15, y + 15);
    await desktop.pointer.down(button);
  }
  /** Nested mutter 48 may let a move overtake a button. weston keeps the order, but may drop a quick click's release. */
  async function releaseInWindow(button) {
    await desktop.pointer.up(button);
    if (display !== WESTON) await program.waitForOutput('released');
  }
  async function boundsOf(name) {
    program.write(`${name}\n`);
    return JSON.parse((await program.waitForOutput(/bounds (.*)\n/))[1]);
  }
  async function moveTo(name) {
    await expect.poll(() => boundsOf(name), { message: name }).toBeTruthy();
    const { x, y, width, height } = await boundsOf(name);
    await desktop.pointer.move(x + width / 2, y + height / 2);
    return { x: x + width - 8, y: y + Math.floor(height / 2) };
  }
  /** Waits until the screen shows the item highlighted, by when its popup has the grab. */
  async function highlight(name) {
    let step = 0;
    const isHighlighted = async () => {
      const { x, y } = await moveTo(name);
      await desktop.pointer.move(x - 10 - (step++ % 2), y);
      const [red, , blue] = (await desktop.screenshot()).pixelAt(x, y);
      return blue - red > 60;
    };
    await expect.poll(isHighlighted, { message: `${name} is highlighted` }).toBe(true);
  }
  const choice = async () => (await program.waitForOutput(/chose (.*)\n/))[1];

  test.each([
    ['Context', 'secondary'],
    ['Pick', 'primary'],
  ])('a press on %s, a drag and a release choose', async (name, button) => {
    await pressOn(name, button);
    await highlight(`${name} 3`);
    await desktop.pointer.up(button);
    expect(await choice()).toBe(`${name} 3`);
  });

  test('a slow click leaves a context menu open', async () => {
    const { x, y } = await boundsOf('Context');
    const isShown = async () => {
      const screen = await desktop.screenshot();
      return `${screen.pixelAt(x + 150, y + 25)}` !== `${screen.pixelAt(x + 400, y + 25)}`;
    };
    await pressOn('Context', 'secondary');
    await expect.poll(isShown).toBe(true);
    await releaseInWindow('secondary');
    await highlight('Context 2');
    await desktop.pointer.down();
    await desktop.pointer.up();
    expect(await choice()).toBe('Context 2');
  });

  test('a press slides to another title, and into a submenu', async () => {
    await pressOn('File');
    await highlight('File 1');
    await moveTo('Edit');
    await highlight('More');
    await highlight('Sub 2');
    await desktop.pointer.up();
    expect(await choice()).toBe('Sub 2');
  });

  test('a click leaves the menu open for a second press', async () => {
    await pressOn('File');
    await releaseInWindow('primary');
    await highlight('File 1');
    await desktop.pointer.down();
    await highlight('File 3');
    // sway says no more of a press once the popup where it began has closed.
    const item = display === SWAY ? 'File 2' : 'Edit 2';
    if (display !== SWAY) await moveTo('Edit');
    await highlight(item);
    await desktop.pointer.up();
    expect(await choice()).toBe(item);
  });
});
