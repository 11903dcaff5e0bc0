import { expect, test } from 'vitest';
import { CAPABILITIES } from '../../../backends/capabilities.js';
import { mullionError } from '../../support.js';
import { BLUE, fill, GREEN } from '../x11/harness.js';
import { SCREEN, SWAY } from './displays.js';
import { SIZE } from './stage.js';

const CALLS = {
  maximize: (window) => window.setMaximized(true),
  minimize: (window) => window.minimize(),
  fullscreen: (window) => window.setFullscreen(true),
  keepAbove: (window) => window.setKeepAbove(true),
  position: (window) => window.move({ x: 1, y: 1 }),
  icon: (window) => window.setIcon([]),
  moveResize: (window) => window.beginMove(),
  windowMenu: (window) => window.showWindowMenu({ x: 1, y: 1 }),
  activationToken: (window) => window.createActivationToken(),
};

export function windowTests(stage) {
  test('the backend supports what the manual says, and refuses the rest', async () => {
    const { window } = await stage.open();
    const { backend } = stage;
    expect(backend.name).toBe(stage.backendName);
    expect(CAPABILITIES.filter((name) => backend.supports(name))).toEqual(
      CAPABILITIES.filter((name) => stage.has(name)),
    );
    for (const [name, call] of Object.entries(CALLS).filter(([each]) => !stage.has(each))) {
      await expect(async () => call(window)).rejects.toThrow(mullionError('unsupported', new RegExp(name)));
    }
    expect(window.needsDecorations).toBe(stage.has('needsDecorations'));
    expect(backend.monitors).toMatchObject([{ bounds: { x: 0, y: 0, ...SCREEN }, scale: 1, primary: true }]);
  });

  test('a window appears at its size, and keeps its pixels from frame to frame', async () => {
    const main = await stage.open();
    expect(main.bounds).toMatchObject(SIZE);
    for (let step = 0; step < 5; step++) {
      const rect = { x: 10 + 20 * step, y: 30, width: 20, height: 40 };
      main.draw = (frame) => {
        expect(frame.fresh).toBe(false);
        fill(frame.pixels, GREEN, rect);
        frame.present([rect]);
      };
      main.window.requestFrame();
      const [x, y] = stage.at(main, 10, 30);
      await stage
        .until(() => stage.find({ ...main, colour: GREEN }))
        .toEqual({ x, y, width: 20 + 20 * step, height: 40 });
    }
    expect(await stage.find(main)).toMatchObject(SIZE);
  });

  test('a hidden window that animates gets no frames, and is drawn anew when it returns', async () => {
    const main = await stage.open();
    const countFrames = stage.animate(main);
    await stage.until(countFrames).toBeGreaterThan(1);
    main.window.hide();
    expect([await countFrames(), main.window.focused]).toEqual([0, false]);
    await stage.until(() => stage.find(main)).toBeUndefined();
    const next = new Promise((resolve) => main.window.on('frame', ({ fresh }) => resolve(fresh)));
    await stage.show(main);
    expect(await next).toBe(true);
    await stage.until(countFrames).toBeGreaterThan(1);
  });

  test('a window resizes within its limits, and follows new ones', async () => {
    const main = await stage.open({ minSize: { width: 200, height: 120 }, maxSize: { width: 320, height: 220 } });
    const expectSize = async (width, height) => {
      await stage.until(() => main.window.size).toEqual({ width, height });
      await stage.until(() => stage.find(main)).toBeDefined();
    };
    main.window.resize({ width: 251, height: 151 });
    await expectSize(251, 151);
    await stage.locate(main);
    main.window.resize({ width: 10, height: 5000 });
    await expectSize(200, 220);
    main.window.setSizeLimits({ width: 260, height: 100 }, { width: 400, height: 180 });
    await expectSize(260, 180);
    await stage.locate(main);
  });

  test.each([2, 1.5])('a forced scale of %s gives the pixels for it', async (scale) => {
    await stage.connect({ scale });
    const main = stage.create({ size: { width: 201, height: 101 } });
    let seen;
    main.window.on('frame', ({ pixels, ...frame }) => (seen = [pixels.width, pixels.height, frame.scale]));
    await stage.show(main);
    const used = stage.has('forced fractions') ? scale : Math.ceil(scale);
    expect(seen).toEqual([Math.round(201 * used), Math.round(101 * used), used]);
    expect(main.window.size).toEqual({ width: 201, height: 101 });
  });

  test('the focus goes to a new window, and comes back when that closes', async () => {
    const first = await stage.open();
    const second = await stage.show(stage.create({ colour: GREEN }));
    expect(first.window.focused).toBe(false);
    second.window.close();
    await stage.until(() => first.window.focused).toBe(true);
    await stage.locate(first);
  });

  if (stage.has('activation')) {
    test('a window takes the focus from another that the user just clicked', async () => {
      const first = await stage.open();
      const second = await stage.show(stage.create({ colour: GREEN }));
      await stage.click(second, 50, 50);
      await stage.until(() => second.inputOf('pointerup')).toHaveLength(1);
      first.window.focus();
      await stage.until(() => [first.window.focused, second.window.focused]).toEqual([true, false]);
    });
  }

  if (stage.has('activationToken')) {
    test('a token passes the focus to another connection', async () => {
      const other = await stage.open();
      const main = await stage.open({ colour: GREEN });
      await stage.click(main, 50, 50);
      await stage.until(() => main.inputOf('pointerup')).toHaveLength(1);
      other.window.focus(await main.window.createActivationToken());
      await stage.until(() => [other.window.focused, main.window.focused]).toEqual([true, false]);
    });
  }

  test("a modal dialog keeps its parent's input, stays above it and closes with it", async () => {
    // sway tiles a window of this name. It keeps a dialog above a tiled parent only.
    const main = await stage.open({ title: 'Parent', size: { width: 400, height: 300 } });
    const open = () =>
      stage.show(stage.create({ colour: BLUE, size: { width: 160, height: 100 }, parent: main.window, modal: true }));
    const dialog = await open();
    const [x, y] = [dialog.bounds.x - main.bounds.x > 100 ? 5 : 395, dialog.bounds.y - main.bounds.y > 100 ? 5 : 295];
    await stage.click(main, x, y);
    await stage.locate(dialog);
    await stage.click(dialog, 20, 20);
    await stage.until(() => dialog.inputOf('pointerup')).toHaveLength(1);
    expect([main.inputOf('pointerdown'), main.window.requestClose()]).toEqual([[], false]);
    dialog.window.close();
    await stage.until(() => main.window.focused).toBe(true);
    await stage.locate(main);
    await stage.click(main, x, y);
    await stage.until(() => main.inputOf('pointerdown')).toHaveLength(1);
    const last = await open();
    main.window.close();
    expect(last.window.closed).toBe(true);
  });

  test('a window is translucent where the display can show it so', async () => {
    await stage.connect();
    // sway 1.10's own background is black, as a pixel is that has lost its transparency.
    if (stage.display === SWAY) await stage.show(stage.create({ colour: BLUE, size: { width: 400, height: 300 } }));
    const main = await stage.show(stage.create({ translucent: true }));
    expect(main.window.translucent).toBe(stage.has('translucency'));
    if (!main.window.translucent || !stage.desktop) return;
    const centre = async () => (await stage.desktop.screenshot()).pixelAt(...stage.at(main, 150, 100));
    main.draw = (frame) => {
      frame.pixels.data.fill(0);
      fill(frame.pixels, main.colour, { x: 0, y: 0, width: 10, height: 10 });
      frame.present();
    };
    main.window.requestFrame();
    await stage.until(() => stage.find(main)).toMatchObject({ width: 10 });
    const seenThrough = await centre();
    main.window.hide();
    await stage.until(() => stage.find(main)).toBeUndefined();
    // mutter dithers its background.
    expect(await centre()).toEqual(seenThrough.map((channel) => expect.closeTo(channel, -1)));
    expect(seenThrough[2]).toBeGreaterThan(10);
  });

  test('a window has a handle for portals while it is shown', async () => {
    const { window } = await stage.open();
    const pattern = stage.display?.protocol === 'x11' ? /^x11:[\da-f]+$/ : /^wayland:.+/;
    expect(await window.portalParent()).toMatch(stage.has('portalParent') ? pattern : /^$/);
    window.hide();
    expect(await window.portalParent()).toBe('');
  });
}
