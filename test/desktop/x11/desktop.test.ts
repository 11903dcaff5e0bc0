import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseIntegerSettings } from '../../../backends/x11/xsettings.js';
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
} from './harness.js';

const SMALL = { size: { width: 800, height: 600 } };

describe('with openbox', () => {
  const shared = shareDesktop(SMALL);
  const setDpi = (dpi) => shared.desktop.run('xrdb', ['-nocpp', '-load'], { input: `Xft.dpi: ${dpi}\n` });

  test('a new Xft.dpi rescales windows, their limits, their popups and the monitors', async () => {
    const { desktop } = shared;
    onTestFinished(() => setDpi(96));
    const backend = await connectTo(desktop.env);
    const size = { width: 201, height: 101 };
    const main = await openWindow(desktop, backend, { size, maxSize: size });
    const popup = main.window.openPopup({
      size: { width: 40, height: 20 },
      anchor: { x: 10, y: 10, width: 10, height: 10 },
    });
    const menu = watch(popup, BLUE);
    for (const [scale, width, height] of [
      [1.5, 302, 152],
      [2, 402, 202],
      [1, 201, 101],
    ]) {
      await setDpi(96 * scale);
      await expect.poll(() => geometryOf(desktop, main.id)).toMatchObject({ width, height });
      await expect.poll(() => [main.window.scale, main.window.size, popup.scale]).toEqual([scale, size, scale]);
      await expect.poll(() => colourAt(desktop, main.at(198, 98))).toEqual(RED);
      await expect.poll(() => colourAt(desktop, main.at(48, 38))).toEqual(BLUE);
      expect(await geometryOf(desktop, menu.id)).toMatchObject({ width: 40 * scale, height: 20 * scale });
      expect(backend.monitors).toMatchObject([{ scale, bounds: { width: 800 / scale } }]);
    }
    main.window.setSizeLimits(undefined, undefined);
    main.window.setMaximized(true);
    await expect.poll(() => main.window.size.width).toBe(800);
    await setDpi(192);
    await expect.poll(() => [main.window.scale, main.window.size.width]).toEqual([2, 400]);
  });

  test('XSETTINGS outranks Xft.dpi for as long as its daemon runs, and a forced scale outranks both', async () => {
    const { desktop } = shared;
    const [backend, forced] = [await connectTo(desktop.env), await connectTo(desktop.env, { scale: 3 })];
    const scale = () => backend.monitors[0].scale;
    const file = join(desktop.env.HOME, 'xsettings');
    const write = (line) => writeFileSync(file, `A/Name "Adwaita"\nA/Colour (1, 2, 3, 4)\n${line}\n`);
    write(`Xft/DPI ${120 * 1024}`);
    const daemon = await desktop.launch('xsettingsd', ['--config', file]);
    await expect.poll(scale).toBe(1.25);
    write('Xft/DPI -1\nGdk/WindowScalingFactor 2');
    process.kill(daemon.pid, 'SIGHUP');
    await expect.poll(scale).toBe(2);
    expect([(await connectTo(desktop.env)).monitors[0].scale, forced.monitors[0].scale]).toEqual([2, 3]);
    await daemon.close();
    await expect.poll(scale).toBe(1);
  });

  test('an icon longer than a request arrives whole, with its alpha divided out', async () => {
    const { desktop } = shared;
    const main = await openWindow(desktop, await connectTo(desktop.env));
    const image = (side, pixel) => ({
      width: side,
      height: side,
      stride: 4 * side + 8,
      data: Buffer.alloc((4 * side + 8) * side, Buffer.from(pixel)),
    });
    const read = async () =>
      (await desktop.run('xprop', ['-id', main.id, '-notype', '32c', '_NET_WM_ICON'])).match(/\d+/g)?.map(Number);
    main.window.setIcon([image(96, [1, 2, 3, 255]), image(1, [0, 51, 17, 51])]);
    await expect.poll(read).toEqual([96, 96, ...Array.from({ length: 96 * 96 }, () => 0xff030201), 1, 1, 0x3355ff00]);
    main.window.setIcon([]);
    await expect.poll(async () => (await read())?.[0]).not.toBe(96);
  });

  test('a dialog names its parent, and so does the handle for portals', async () => {
    const { desktop } = shared;
    const backend = await connectTo(desktop.env);
    const main = await openWindow(desktop, backend, { title: 'Parent' });
    const dialog = await openWindow(desktop, backend, { parent: main.window, modal: true, colour: GREEN });
    const id = `0x${(await main.window.portalParent()).slice('x11:'.length)}`;
    expect(await desktop.run('xprop', ['-id', id, '_NET_WM_NAME'])).toContain('"Parent"');
    const properties = await desktop.run('xprop', ['-id', dialog.id]);
    for (const part of [`WM_TRANSIENT_FOR(WINDOW): window id # ${id}`, '_STATE_MODAL', '_TYPE_DIALOG'])
      expect(properties).toContain(part);
  });

  test("the launcher's startup id goes on the first window, ends the launch and is not inherited", async () => {
    const { desktop } = shared;
    const xev = await desktop.launch('stdbuf', ['-oL', 'xev', '-root', '-event', 'property']);
    onTestFinished(() => xev.close());
    await expect.poll(() => setDpi(96).then(() => xev.stdout)).toContain('RESOURCE_MANAGER');
    const env = { ...desktop.env, DESKTOP_STARTUP_ID: 'launcher-1' };
    const backend = await connectTo(env);
    const startupIdOf = ({ id }) => desktop.run('xprop', ['-id', id, '_NET_STARTUP_ID']);
    expect(await startupIdOf(await openWindow(desktop, backend))).toContain('"launcher-1"');
    expect(await startupIdOf(await openWindow(desktop, backend))).toContain('not found');
    await xev.waitForOutput(/\(_NET_STARTUP_INFO_BEGIN\)[^]*\(_NET_STARTUP_INFO\)/);
    expect(env).not.toHaveProperty('DESKTOP_STARTUP_ID');
  });

  test('a drag handed over after its release leaves the window where it is', async () => {
    const { desktop } = shared;
    const main = await openWindow(desktop, await connectTo(desktop.env));
    const before = await geometryOf(desktop, main.id);
    main.window.on('pointerdown', () => main.window.beginMove());
    await desktop.pointer.click(...main.at(20, 20));
    await expect.poll(() => main.inputOf('pointerleave')).not.toEqual([]);
    let x = 40;
    await expect
      .poll(() => desktop.pointer.move(...main.at(x++, 60)).then(() => main.input.at(-1).position.y))
      .toBe(60);
    expect(await geometryOf(desktop, main.id)).toEqual(before);
  });
});

test('monitors are followed, and popups and full screen keep to one', async () => {
  const desktop = await ownDesktop(SMALL);
  const backend = await connectTo(desktop.env);
  let reported;
  backend.on('monitors', (monitors) => (reported = monitors));
  await desktop.run('xrandr', ['--setmonitor', 'Left', '400/100x600/150+0+0', 'screen']);
  await desktop.run('xrandr', ['--setmonitor', '*Right', '400/100x500/125+400+0', 'none']);
  await expect
    .poll(() => reported)
    .toEqual([
      { name: 'Right', primary: true, scale: 1, bounds: { x: 400, y: 0, width: 400, height: 500 } },
      { name: 'Left', primary: false, scale: 1, bounds: { x: 0, y: 0, width: 400, height: 600 } },
    ]);
  const main = await openWindow(desktop, backend);
  const popup = main.window.openPopup({
    size: { width: 200, height: 50 },
    anchor: { x: 280, y: 0, width: 10, height: 10 },
  });
  expect(popup.screenPosition).toEqual({ x: 200, y: 10 });
  await moveWindow(desktop, main, 450, 100);
  main.window.setFullscreen(true);
  await expect.poll(() => geometryOf(desktop, main.id)).toEqual(reported[0].bounds);
  await desktop.run('xrandr', ['--delmonitor', 'Right']);
  await expect.poll(() => reported).toMatchObject([{ name: 'Left', primary: true }]);
  await expect.poll(() => geometryOf(desktop, main.id)).toEqual(reported[0].bounds);
});

test('capabilities come and go with the window manager and the compositing manager', async () => {
  const desktop = await ownDesktop(SMALL);
  const backend = await connectTo(desktop.env);
  const abilities = () => ['keepAbove', 'minimize', 'translucency'].filter((name) => backend.supports(name));
  const openbox = await desktop.launch('openbox', ['--sm-disable', '--startup', '/bin/echo Ready']);
  await openbox.waitForOutput('Ready');
  await desktop.launch('xcompmgr');
  await expect.poll(abilities).toEqual(['keepAbove', 'minimize', 'translucency']);

  const back = await openWindow(desktop, backend, { colour: [0, 0, 200], decorated: false });
  const front = await openWindow(desktop, backend, { colour: GREEN, decorated: false, translucent: true });
  front.window.move(back.window.screenPosition);
  front.draw = ({ pixels, present }) => {
    for (let at = 0; at < pixels.data.length; at += 4) pixels.data.set([0, 0, 100, 102], at);
    present();
  };
  front.window.requestFrame();
  await expect.poll(() => colourAt(desktop, back.at(50, 50))).toEqual([100, 0, 120]);
  expect([front.window.translucent, back.window.translucent]).toEqual([true, false]);

  process.kill(openbox.pid, 'SIGKILL');
  await expect.poll(abilities).toEqual(['translucency']);
});

test('without RandR, the screen is the one monitor', async () => {
  const desktop = await ownDesktop({ ...SMALL, xServerArguments: ['-extension', 'RANDR'] });
  const backend = await connectTo(desktop.env);
  expect(backend.monitors).toEqual([
    { name: 'screen', primary: true, scale: 1, bounds: { x: 0, y: 0, ...SMALL.size } },
  ]);
});

test('big-endian settings are read, up to wherever they are cut off', () => {
  const bytes = Buffer.from(
    `010000000000000000000001 00000003${Buffer.from('A/B\0').toString('hex')}00000000ffffffff`.replace(' ', ''),
    'hex',
  );
  expect([...parseIntegerSettings(bytes)]).toEqual([['A/B', -1]]);
  for (let length = 0; length < bytes.length; length++)
    expect(parseIntegerSettings(bytes.subarray(0, length)).size).toBe(0);
});
