import { expect, test } from 'vitest';
import { connectTo, ownDesktop, shareDesktop } from './x11/harness.js';

const x11 = shareDesktop({ windowManager: false });
const wayland = shareDesktop({ display: 'wayland' });

test.each([
  { expected: 'wayland' },
  { variable: '', expected: 'wayland' },
  { variable: 'auto', expected: 'wayland' },
  { variable: 'x11', expected: 'x11' },
  { variable: ' X11 ', expected: 'x11' },
  { variable: 'headless', expected: 'headless' },
  { option: 'auto', variable: 'x11', expected: 'x11' },
  { option: 'wayland', variable: 'x11', expected: 'wayland' },
  { option: 'x11', variable: 'nonsense', expected: 'x11' },
])('with both displays, option $option and variable $variable give $expected', async (row) => {
  const env = { ...wayland.desktop.env, DISPLAY: x11.desktop.env.DISPLAY, MULLION_BACKEND: row.variable };
  expect((await connectTo(env, { backend: row.option })).name).toBe(row.expected);
});

test('a stale WAYLAND_DISPLAY falls through to X11, unless Wayland was asked for', async () => {
  const crashed = await ownDesktop({ display: 'wayland', windowManager: true });
  process.kill(crashed.pidOf('display'), 'SIGKILL');
  const env = { ...crashed.env, DISPLAY: x11.desktop.env.DISPLAY };
  await expect
    .poll(() => connectTo(env, { backend: 'wayland' }).catch(({ message }) => message))
    .toMatch(/Tried:\n {2}wayland: Cannot connect to .*: nothing is listening there.*\nRun inside/);
  expect((await connectTo(env)).name).toBe('x11');
  expect((await connectTo({ ...env, WAYLAND_DISPLAY: 'absent' })).name).toBe('x11');
});

test('when both displays have gone, the error names both', async () => {
  const gone = await ownDesktop();
  await gone.close();
  const error = await connectTo({ ...gone.env, WAYLAND_DISPLAY: 'absent' }).catch((thrown) => thrown);
  expect(error.code).toBe('no-backend');
  expect(error.message).toMatch(/wayland: Cannot connect to .*\/absent: there is no such socket/);
  expect(error.message).toContain(`x11: Cannot connect to the X server at ${gone.env.DISPLAY} (`);
});
