// Unlike openbox, this window manager keeps minimised windows mapped and forgets the sizes of hidden ones.
import { beforeAll, expect, test, vi } from 'vitest';
import { connectTo, RED, shareDesktop, watch } from './harness.js';

const SIZE = { width: 300, height: 200 };
const shared = shareDesktop({ size: { width: 800, height: 600 }, windowManager: false, buses: true });

beforeAll(async () => {
  await shared.desktop.launch('mutter', ['--x11', '--sm-disable']);
  const announced = () => shared.desktop.run('xprop', ['-root', '_NET_SUPPORTED', '_NET_WORKAREA']);
  await vi.waitUntil(async () => !/no such atom|not found/.test(await announced()), 60_000);
});

async function create() {
  const backend = await connectTo(shared.desktop.env);
  const window = backend.createWindow({ title: 'Test', size: SIZE });
  return Object.assign(watch(window, RED), { backend, window });
}

test.each([
  ['maximized', 'setMaximized'],
  ['fullscreen', 'setFullscreen'],
])('a window that was hidden while %s still returns to its size', async (name, setter) => {
  const { window } = await create();
  window[setter](true);
  for (let round = 0; round < 2; round++) {
    window.hide();
    window.show();
    await expect.poll(() => [window.focused, window.state[name], window.size.width]).toEqual([true, true, 800]);
  }
  window[setter](false);
  await expect.poll(() => [window.state[name], window.size]).toEqual([false, SIZE]);
});

test('a window that starts maximised is never reported as anything else', async () => {
  const { window } = await create();
  window.setMaximized(true);
  const reported = [];
  window.on('state', ({ maximized }) => reported.push(maximized));
  window.show();
  await expect.poll(() => window.focused).toBe(true);
  await expect.poll(() => window.size.width).toBe(800);
  expect(reported).not.toContain(false);
});

test('a window that starts minimised does not animate until it returns', async () => {
  const main = await create();
  const { window, backend, id } = main;
  expect([backend.supports('windowMenu'), backend.supports('translucency')]).toEqual([true, true]);
  window.on('frame', () => window.requestFrame());
  window.minimize();
  window.show();
  await expect.poll(() => shared.desktop.run('xprop', ['-id', id, '_NET_WM_STATE'])).toContain('HIDDEN');
  const countFrames = (before = main.frames) =>
    new Promise((resolve) => setTimeout(() => resolve(main.frames - before), 250));
  await expect.poll(async () => [await countFrames(), window.state.minimized]).toEqual([0, true]);
  await shared.desktop.run('xdotool', ['windowactivate', id]);
  await expect.poll(() => countFrames()).toBeGreaterThan(1);
  expect(window.state.minimized).toBe(false);
});
