import { expect, test } from 'vitest';
import { createBackend } from '../../backends/index.js';

async function scaleOf(options) {
  const backend = await createBackend({ backend: 'headless', ...options });
  const { scale } = backend.createWindow({ title: '', size: { width: 10, height: 10 } });
  backend.close();
  return scale;
}

test('with no display, one error lists each backend and its reason, and headless is not chosen', async () => {
  const error = await createBackend({ env: {} }).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'MullionError', code: 'no-backend' });
  expect(error.message.split('\n')).toEqual([
    'Cannot open a display. Tried:',
    '  wayland: WAYLAND_DISPLAY is not set.',
    '  x11: DISPLAY is not set.',
    '  gtk: Neither WAYLAND_DISPLAY nor DISPLAY is set.',
    'Run inside a desktop session, or set MULLION_BACKEND=headless to draw in memory.',
  ]);
  expect(error.cause.errors.map(({ code }) => code)).toEqual(['unavailable', 'unavailable', 'unavailable']);
});

test('the scale option comes before MULLION_SCALE', async () => {
  expect(await scaleOf({ env: { MULLION_SCALE: '' } })).toBe(1);
  expect(await scaleOf({ env: { MULLION_SCALE: ' 1.5 ' } })).toBe(1.5);
  expect(await scaleOf({ env: { MULLION_SCALE: 'nonsense' }, scale: 2 })).toBe(2);
});

test.each([
  [{ backend: 'X11' }, /^The backend option must be one of auto, wayland, x11.*, not "X11"/],
  [{ backend: '' }, /^The backend option must be one of/],
  [{ backend: 'toString' }, /^The backend option must be one of/],
  [{ env: { MULLION_BACKEND: 'cocoa' } }, /^MULLION_BACKEND must be one of .*, not "cocoa"/],
  [{ scale: 0 }, /^The scale option must be a number from 0.5 to 8/],
  [{ scale: Number.NaN }, /^The scale option .* not NaN/],
  [{ scale: '2' }, /^The scale option .* not '2'/],
  [{ env: { MULLION_SCALE: '150%' } }, /^MULLION_SCALE .* not "150%"/],
  [{ appId: 7 }, /^The appId option must be/],
  [{ appId: '' }, /^The appId option must be/],
  [{ onError: 'log' }, /^The onError option must be a function/],
  [{ env: null }, /^The env option must be/],
])('%j is refused', async (options, message) => {
  const refusal = { code: 'invalid-argument', message: expect.stringMatching(message) };
  await expect(createBackend({ env: {}, ...options })).rejects.toMatchObject(refusal);
});

test('a name in place of the options is refused, not ignored', async () => {
  await expect(createBackend('headless')).rejects.toThrow(/^createBackend takes an object/);
});
