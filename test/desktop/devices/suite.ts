import { startDesktop } from 'mullion/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SCREEN } from '../conformance/displays.js';
import { BLUE, connectTo, RED, watch } from '../x11/harness.js';
import { startHeadlessMutter } from './mutter.js';
import { startXorg } from './xorg.js';

const near = (x, y) => ({ x: expect.closeTo(x, -0.5), y: expect.closeTo(y, -0.5) });

/** GTK can use one display in a process, so each of its rows is a file. */
export function deviceTests(manager, backend) {
  let desktop, devices, env;
  beforeAll(async () => {
    desktop = await startDesktop({
      size: { width: 64, height: 64 },
      windowManager: false,
      buses: manager === 'mutter',
    });
    ({ env } = devices = await (manager === 'mutter' ? startHeadlessMutter : startXorg)(desktop));
    if (manager === 'mutter') return;
    const openbox = await desktop.launch('openbox', ['--sm-disable', '--startup', '/bin/echo Ready'], { env });
    await openbox.waitForOutput('Ready');
  });
  afterAll(() => desktop?.close());

  /** A window that fills the screen, with the pointer in it. */
  async function open(...names) {
    const window = (await connectTo(env, { backend })).createWindow({
      title: 'Devices',
      size: { width: 300, height: 200 },
    });
    const main = Object.assign(watch(window, RED), { window, seen: [] });
    for (const name of names) window.on(name, (event) => main.seen.push(event));
    window.setFullscreen(true);
    window.show();
    let step = 0;
    const pointerIsIn = async () => {
      const x = 700 + (step++ % 2);
      await devices.move(x, 500);
      return window.focused && main.input.at(-1)?.position;
    };
    await expect.poll(() => window.size).toEqual(SCREEN);
    await expect.poll(pointerIsIn).toEqual(near(700, 500));
    main.input.length = 0;
    return main;
  }

  /** In a menu, mutter 48 can lose a touch that ends in the instant that it began. */
  async function tap(watched, x, y) {
    await devices.touch('start', 1, x, y);
    await expect.poll(() => watched.inputOf('pointerdown')).toHaveLength(1);
    await devices.touch('end', 1, x, y);
  }

  test('fingers are told apart, and two of them pinch', async () => {
    const { seen, inputOf } = await open('touch', 'pinch');
    await devices.touch('start', 1, 100, 100);
    await expect.poll(() => seen).toHaveLength(1);
    await devices.touch('start', 2, 200, 100);
    await devices.touch('move', 2, 300, 100);
    await expect.poll(() => seen.at(-1)).toMatchObject({ type: 'pinch', source: 'touch', scale: expect.closeTo(2, 1) });
    await devices.touch('end', 2, 300, 100);
    await devices.touch('end', 1, 100, 100);
    const ends = () => seen.filter(({ type }) => /start|end/.test(type));
    await expect.poll(ends).toMatchObject([
      { type: 'touchstart', position: near(100, 100) },
      { type: 'touchstart', position: near(200, 100) },
      { type: 'touchend', position: near(300, 100) },
      { type: 'touchend', position: near(100, 100) },
    ]);
    const [first, second, ...lifted] = ends().map(({ id }) => id);
    expect([first === second, lifted, inputOf('pointerdown')]).toEqual([false, [second, first], []]);
  });

  test('for an app that knows nothing of touch, a finger clicks once, in a menu too', async () => {
    const main = await open();
    await tap(main, 50, 60);
    const click = (position) => ['pointerdown', 'pointerup'].map((type) => ({ type, button: 'primary', position }));
    await expect.poll(() => main.inputOf('pointerdown', 'pointerup')).toMatchObject(click(near(50, 60)));
    const popup = main.window.openPopup({
      size: { width: 100, height: 100 },
      anchor: { x: 200, y: 200, width: 0, height: 0 },
    });
    const menu = watch(popup, BLUE);
    // Frames do not show that it is on the screen: GTK's clock runs before the compositor has answered.
    let step = 0;
    const pointerIsIn = () => devices.move(280 + (step++ % 2), 280).then(() => menu.inputOf('pointermove').length > 0);
    await expect.poll(pointerIsIn).toBe(true);
    await tap(menu, 230, 240);
    await expect.poll(() => menu.inputOf('pointerdown', 'pointerup')).toMatchObject(click(near(30, 40)));
  });

  if (manager === 'mutter') {
    test('fingers scroll by pixels, and the wheel by notches', async () => {
      const main = await open();
      const [VERTICAL, FROM_FINGERS] = [0, 4];
      await devices.send('NotifyPointerAxis', 'ddu', -1.5, 7.25, FROM_FINGERS);
      await devices.send('NotifyPointerAxisDiscrete', 'ui', VERTICAL, 1);
      await expect
        .poll(() => main.inputOf('wheel'))
        .toMatchObject([
          { deltaX: expect.closeTo(-1.5, 1), deltaY: expect.closeTo(7.25, 1), precise: true },
          { deltaX: 0, deltaY: 48, precise: false },
        ]);
    });
    return;
  }

  test.each(['pad', 'mouse'])('the %s scrolls by parts of a notch, and no notch counts twice', async (device) => {
    const main = await open();
    const sum = (name) => main.inputOf('wheel').reduce((total, event) => total + event[name], 0);
    // An axis reports a running total, so its first value only says where it stands.
    const hasScrolled = () => devices.scroll(device, 120, 120).then(() => sum('deltaX') > 0 && sum('deltaY') > 0);
    await expect.poll(hasScrolled).toBe(true);
    await devices.move(600, 400);
    await expect.poll(() => main.input.at(-1).position).toEqual(near(600, 400));
    main.input.length = 0;
    for (let step = 0; step < 10; step++) await devices.scroll(device, 0, 30);
    await devices.scroll(device, -240, 0);
    await expect.poll(() => [sum('deltaX'), sum('deltaY')]).toEqual([-96, 120]);
    // GTK knows a touchpad by the properties of the real drivers, which this one lacks.
    expect(main.inputOf('wheel')[0]).toMatchObject({ deltaY: 12, precise: device === 'pad' && backend !== 'gtk' });
  });

  // GTK 3 has no touchpad gestures on X11.
  if (backend === 'gtk') return;

  test('a touchpad pinches', async () => {
    const { seen } = await open('pinch');
    for (const step of [
      ['start', 1, 0],
      ['move', 1.5, 10],
      ['move', 2, 5],
      ['end', 2, 0],
    ])
      await devices.pinch(...step);
    await expect
      .poll(() => seen.map(({ phase, scale, rotation }) => [phase, scale, rotation]))
      .toEqual([
        ['start', 1, 0],
        ['move', 1.5, 10],
        ['move', 2, 15],
        ['end', 2, 15],
      ]);
    expect(seen[0]).toMatchObject({ source: 'touchpad', position: near(700, 500) });
  });
}
