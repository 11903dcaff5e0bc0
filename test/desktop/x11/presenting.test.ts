import { describe, expect, test } from 'vitest';
import {
  BLUE,
  colourAt,
  connectTo,
  fill,
  forward,
  geometryOf,
  GREEN,
  openWindow,
  ownDesktop,
  RED,
  sharedBuffersOf,
  shareDesktop,
} from './harness.js';

const patternAt = (x, y) => [x & 255, y & 255, (x >> 8) * 8 + (y >> 8)];

function drawPattern(frame) {
  const { data, stride, width, height } = frame.pixels;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) data.set([...patternAt(x, y).reverse(), 255], y * stride + 4 * x);
  }
  frame.present();
}

async function wrongPixels(desktop, { window, at }) {
  const { data, width } = await desktop.screenshot();
  const [left, top] = at(0, 0);
  let wrong = 0;
  for (let y = 0; y < window.size.height; y++) {
    for (let x = 0; x < window.size.width; x++) {
      const start = 4 * ((top + y) * width + left + x);
      if (patternAt(x, y).some((channel, index) => data[start + index] !== channel)) wrong++;
    }
  }
  return wrong;
}

const bare = { windowManager: false };

describe.each([
  { path: 'shared memory, with openbox', options: {}, buffers: 1 },
  { path: 'shared memory, with no window manager', options: bare, buffers: 1 },
  { path: 'a server without MIT-SHM', options: { xServerArguments: ['-extension', 'MIT-SHM'] }, buffers: 0 },
  { path: 'TCP', options: bare, over: 'tcp', buffers: 0 },
  { path: 'a relay that drops descriptors', options: bare, over: 'unix', buffers: 0 },
])('over $path', ({ options, over, buffers }) => {
  const shared = shareDesktop({ size: { width: 640, height: 480 }, ...options });

  async function open() {
    const { desktop } = shared;
    const DISPLAY = over ? (await forward(desktop.env.DISPLAY, over)).display : desktop.env.DISPLAY;
    const backend = await connectTo({ ...desktop.env, DISPLAY });
    return { desktop, backend, main: await openWindow(desktop, backend, { size: { width: 333, height: 211 } }) };
  }

  test('every pixel arrives, also after a resize', async () => {
    const { desktop, main } = await open();
    main.draw = drawPattern;
    main.window.requestFrame();
    await expect.poll(() => wrongPixels(desktop, main)).toBe(0);
    main.window.resize({ width: 401, height: 257 });
    await expect.poll(() => main.window.size).toEqual({ width: 401, height: 257 });
    await expect.poll(() => wrongPixels(desktop, main)).toBe(0);
    await expect.poll(() => sharedBuffersOf(desktop.pidOf('display'))).toBe(buffers);
  });

  test('only the damage is sent', async () => {
    const { desktop, main } = await open();
    main.draw = (frame) => {
      fill(frame.pixels, GREEN);
      frame.present([
        { x: 10, y: 20, width: 31, height: 7 },
        { x: 200, y: 100, width: 1, height: 50 },
      ]);
    };
    main.window.requestFrame();
    await expect.poll(() => colourAt(desktop, main.at(200, 149))).toEqual(GREEN);
    const screen = await desktop.screenshot();
    expect(screen.pixelAt(...main.at(10, 20))).toEqual([...GREEN, 255]);
    expect(screen.pixelAt(...main.at(40, 26))).toEqual([...GREEN, 255]);
    expect(screen.pixelAt(...main.at(41, 26))).toEqual([...RED, 255]);
    const inside = Array.from({ length: 333 * 211 }, (_, n) =>
      screen.pixelAt(...main.at(n % 333, Math.floor(n / 333))),
    );
    expect(inside.filter((pixel) => pixel[1] === GREEN[1])).toHaveLength(31 * 7 + 50);
  });

  test('what another window uncovers is repaired without a frame', async () => {
    const { desktop, backend, main } = await open();
    const cover = await openWindow(desktop, backend, { colour: BLUE, size: { width: 600, height: 420 } });
    await expect.poll(() => colourAt(desktop, main.at(50, 50))).toEqual(BLUE);
    const { frames } = main;
    cover.window.close();
    await expect.poll(() => colourAt(desktop, main.at(50, 50))).toEqual(RED);
    expect(main.frames).toBe(frames);
  });
});

test('without shared memory, a window whose rows are longer than a request arrives whole', async () => {
  const size = { width: 4500, height: 300 };
  const desktop = await ownDesktop({ size, xServerArguments: ['-extension', 'MIT-SHM'] });
  const main = await openWindow(desktop, await connectTo(desktop.env), { size });
  main.draw = drawPattern;
  main.window.requestFrame();
  await expect.poll(() => wrongPixels(desktop, main)).toBe(0);
});

describe('with Xft.dpi at 144', () => {
  const shared = shareDesktop({ scale: 1.5 });

  test.each([
    { scale: 1.5, pixels: { width: 302, height: 150 } },
    { scale: 2, option: 2, pixels: { width: 402, height: 200 } },
  ])('the scale is $scale when the option is $option', async ({ scale, option, pixels }) => {
    const { desktop } = shared;
    const size = { width: 201, height: 100 };
    const main = await openWindow(desktop, await connectTo(desktop.env, { scale: option }), { size, minSize: size });
    const { x, y, ...actual } = await geometryOf(desktop, main.id);
    expect(actual).toEqual(pixels);
    expect(main.window).toMatchObject({ scale, size, screenPosition: { x: x / scale, y: y / scale } });
    expect(await desktop.run('xprop', ['-id', main.id, 'WM_NORMAL_HINTS'])).toContain(
      `minimum size: ${pixels.width} by ${pixels.height}`,
    );
    await desktop.pointer.click(x + 60 * scale, y + 20 * scale);
    await expect.poll(() => main.inputOf('pointerdown')).toMatchObject([{ position: { x: 60, y: 20 } }]);

    const popup = main.window.openPopup({
      size: { width: 40, height: 20 },
      anchor: { x: 10, y: 10, width: 4, height: 4 },
    });
    await expect
      .poll(() => geometryOf(desktop, String(popup.driver.id)))
      .toEqual({ x: x + 10 * scale, y: y + 14 * scale, width: 40 * scale, height: 20 * scale });
  });

  test.each([
    ['Xft.antialias:\t1\nXft.dpi:\t192.0\nXft.hinting:\t1', 2],
    ['Xft.dpi:\tlarge', 1],
    ['Xft.dpi:\t0', 1],
    ['Xft.dpi:\t9600', 8],
  ])('resources of %j give scale %d', async (resources, scale) => {
    const { desktop } = shared;
    await desktop.run('xprop', ['-root', '-f', 'RESOURCE_MANAGER', '8s', '-set', 'RESOURCE_MANAGER', resources]);
    const backend = await connectTo(desktop.env);
    expect(backend.createWindow({ title: '', size: { width: 10, height: 10 } }).scale).toBe(scale);
  });
});
