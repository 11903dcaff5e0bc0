import { expect, test } from 'vitest';
import { mullionError, turns } from '../../support.js';
import { connectTo, RED, watch } from '../x11/harness.js';
import { startScriptedCompositor } from './scripted-compositor.js';

async function open(beforeConfigure = () => {}) {
  const compositor = await startScriptedCompositor();
  const backend = await connectTo(compositor.env, { backend: 'wayland' });
  const window = backend.createWindow({ title: 'Test', size: { width: 801, height: 50 } });
  const main = watch(window, RED);
  window.show();
  await expect.poll(() => compositor.received('wl_surface.commit')).toHaveLength(1);
  beforeConfigure(compositor.send);
  compositor.send('xdg_toplevel.configure', 0, 0, []);
  compositor.send('xdg_surface.configure', 1);
  await expect.poll(() => compositor.received('wl_surface.commit')).toHaveLength(2);
  return { ...compositor, backend, window, main };
}

test('a fractional scale gives a rounded buffer and a viewport of the logical size, from the first frame on', async () => {
  const { backend, window, send, received } = await open((early) =>
    early('wp_fractional_scale_v1.preferred_scale', 180),
  );
  const bufferSizes = () => received('wl_shm_pool.create_buffer').map((values) => values.slice(2, 4));
  expect([backend.supports('fractionalScale'), window.scale, bufferSizes()]).toEqual([true, 1.5, [[1202, 75]]]);
  for (const [steps, size] of [
    [138, [921, 58]],
    [240, [1602, 100]],
  ]) {
    send('wp_fractional_scale_v1.preferred_scale', steps);
    await expect.poll(() => bufferSizes().at(-1)).toEqual(size);
  }
  await expect.poll(() => received('wp_viewport.set_destination')).toEqual([1, 2, 3].map(() => [801, 50]));
  expect(received('wl_surface.set_buffer_scale')).not.toContainEqual([2]);
  expect(window.size).toEqual({ width: 801, height: 50 });
});

test('a buffer is not drawn in again until it is released', async () => {
  const { window, main, send, received, idOf } = await open();
  window.on('frame', () => window.requestFrame());
  window.requestFrame();
  const attached = () => received('wl_surface.attach').map(([buffer]) => buffer);
  await expect.poll(() => new Set(attached()).size).toBe(4);
  await turns(50);
  expect(main.frames).toBe(4);
  send('wl_buffer.release');
  await expect.poll(() => attached().slice(4)).toEqual([idOf('wl_buffer')]);
});

test('what the compositor says that it cannot do is refused', async () => {
  const FULLSCREEN = 3;
  const { backend, window } = await open((send) => send('xdg_toplevel.wm_capabilities', [FULLSCREEN]));
  expect(['maximize', 'minimize', 'fullscreen'].filter((name) => backend.supports(name))).toEqual(['fullscreen']);
  expect(() => window.minimize()).toThrow(mullionError('unsupported'));
});

test('a touchpad pinches', async () => {
  const { window, send, idOf } = await open();
  const seen = [];
  window.on('pinch', ({ phase, scale, rotation, position }) => seen.push([phase, scale, rotation, position.x]));
  send('wl_pointer.enter', 2, idOf('wl_surface'), 30.5, 20);
  send('zwp_pointer_gesture_pinch_v1.begin', 3, 0, idOf('wl_surface'), 2);
  for (const scale of [1.5, 2]) send('zwp_pointer_gesture_pinch_v1.update', 0, 0, 0, scale, 10);
  send('zwp_pointer_gesture_pinch_v1.end', 4, 0, 1);
  await expect
    .poll(() => seen)
    .toEqual([
      ['start', 1, 0, 30.5],
      ['move', 1.5, 10, 30.5],
      ['move', 2, 20, 30.5],
      ['cancel', 2, 20, 30.5],
    ]);
});

test('a protocol error loses the display with the reason', async () => {
  const { backend, window, send, idOf } = await open();
  const lost = new Promise((resolve) => backend.on('lost', resolve));
  send('wl_display.error', idOf('xdg_surface'), 3, 'unconfigured buffer');
  expect([await lost, window.closed]).toEqual([mullionError('display-lost', /xdg_surface/), true]);
});
