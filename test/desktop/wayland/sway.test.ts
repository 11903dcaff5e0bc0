import { expect, onTestFinished, test } from 'vitest';
import { mullionError } from '../../support.js';
import { connectTo, fill, GREEN, RED, sharedBuffersOf, shareDesktop, watch } from '../x11/harness.js';

const shared = shareDesktop({ display: 'wayland', size: { width: 600, height: 300 } });
const tell = (command) => shared.desktop.run('swaymsg', [command]);

async function open(options = {}) {
  const backend = await connectTo(shared.desktop.env, { appId: 'org.example.Test', ...options });
  const window = backend.createWindow({ title: 'Zoë 日本 🎉', size: { width: 300, height: 200 } });
  const main = watch(window, RED);
  window.show();
  await expect.poll(() => window.focused).toBe(true);
  return { backend, window, main };
}

test('a tiled window carries its title and app id, and keeps the size that it is given', async () => {
  const { window } = await open();
  window.resize({ width: 100, height: 100 });
  const tree = () => shared.desktop.run('swaymsg', ['-t', 'get_tree']);
  expect(await tree()).toMatch(/"name": "Zoë 日本 🎉"[^]*"app_id": "org.example.Test"/);
  window.setTitle('Plain');
  await expect.poll(tree).toContain('"name": "Plain"');
  expect([window.state.tiled, window.size]).toEqual([true, { width: 600, height: 300 }]);
});

test('GTK refuses the states that sway lacks, and enters the one that it has', async () => {
  const { backend, window } = await open({ backend: 'gtk' });
  const names = ['maximize', 'minimize', 'windowMenu', 'fullscreen'];
  expect(names.filter((name) => backend.supports(name))).toEqual(['fullscreen']);
  expect(() => window.setMaximized(true)).toThrow(mullionError('unsupported', /maximize/));
  expect(() => window.minimize()).toThrow(mullionError('unsupported', /minimize/));
  await expect.poll(() => window.state).toMatchObject({ tiled: true, maximized: false });
  window.setFullscreen(true);
  await expect.poll(() => window.state).toMatchObject({ fullscreen: true, maximized: false });
});

test("a window follows its output's scale, and unless that is rounded up each pixel reaches the screen", async () => {
  onTestFinished(() => tell('output HEADLESS-1 scale 1'));
  const { backend, window, main } = await open();
  main.draw = ({ pixels, present }) => {
    fill(pixels, RED);
    fill(pixels, GREEN, { x: 101, y: 0, width: 1, height: pixels.height });
    present();
  };
  const row = async () => {
    const screen = await shared.desktop.screenshot();
    return [100, 101, 102].map((x) => screen.pixelAt(x, 20).slice(0, 3));
  };
  const hasFractions = (await shared.desktop.run('wayland-info')).includes('wp_fractional_scale_manager_v1');
  for (const scale of [2, 1.5, 3, 1]) {
    await tell(`output HEADLESS-1 scale ${scale}`);
    const size = { width: 600 / scale, height: 300 / scale };
    const drawnAt = hasFractions ? scale : Math.ceil(scale);
    await expect.poll(() => [window.scale, window.size]).toEqual([drawnAt, size]);
    expect(backend.monitors).toEqual([{ name: 'HEADLESS-1', bounds: { x: 0, y: 0, ...size }, scale, primary: true }]);
    if (drawnAt === scale) await expect.poll(row).toEqual([RED, GREEN, RED]);
  }
  await expect.poll(() => sharedBuffersOf(process.pid)).toBeLessThanOrEqual(2);
  window.close();
  await expect.poll(() => sharedBuffersOf(process.pid)).toBe(0);
});

test('an animation stops on another workspace, and goes on when that returns', async () => {
  const { window, main } = await open();
  window.on('frame', () => window.requestFrame());
  window.requestFrame();
  const countFrames = (before = main.frames) =>
    new Promise((resolve) => setTimeout(() => resolve(main.frames - before), 250));
  await tell('workspace 2');
  await expect.poll(() => countFrames()).toBe(0);
  await tell('workspace 1');
  await expect.poll(() => countFrames()).toBeGreaterThan(1);
});

test('a program that is closed by a held key ends', async () => {
  const source = `
    const backend = await (await import('mullion/platform')).createBackend();
    const window = backend.createWindow({ title: '', size: { width: 50, height: 50 } });
    window.on('frame', (frame) => frame.present());
    window.on('focus', () => console.log('focused'));
    window.on('keydown', ({ repeat }) => repeat && window.close());
    window.show();`;
  const program = await shared.desktop.launch('node', ['--input-type=module', '--eval', source]);
  await program.waitForOutput('focused');
  await shared.desktop.keyboard.down('q');
  onTestFinished(() => shared.desktop.keyboard.up('q'));
  expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
});

test('a new monitor is reported, and a window that moves there takes its scale', async () => {
  const { backend, window } = await open();
  let reported;
  backend.on('monitors', (monitors) => (reported = monitors));
  await tell('create_output');
  await tell('output HEADLESS-2 mode 800x400 scale 2 position 600 0');
  await expect
    .poll(() => reported?.[1])
    .toEqual({ name: 'HEADLESS-2', bounds: { x: 600, y: 0, width: 400, height: 200 }, scale: 2, primary: false });
  expect(window.scale).toBe(1);
  await tell('move container to output HEADLESS-2');
  await expect.poll(() => [window.scale, window.size]).toEqual([2, { width: 400, height: 200 }]);
});
