import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { findProgram } from '../../../src/testing/processes/find-program.js';
import { makeProject } from '../../scripts/project.js';
import { BLUE, launchProbe, PROBE, RED, startForTest, submittedText, waitUntilPainted } from './probe.js';
import { processesUsing } from './processes.js';
import { findWindow } from '../find-window.js';

const size = { width: 900, height: 600 };

afterEach(() => void vi.unstubAllEnvs());

test('X11 runs with no window manager and no buses', async () => {
  const desktop = await startForTest({ windowManager: false, buses: false, keyboardLayout: 'fr' });
  expect(await desktop.run('xprop', ['-root'])).not.toContain('_NET_SUPPORTING_WM_CHECK');
  expect(existsSync(join(desktop.env.XDG_RUNTIME_DIR!, 'bus'))).toBe(false);
  expect(() => desktop.pidOf('window-manager')).toThrow('runs no "window-manager"');
  await expect(desktop.startOrca()).rejects.toThrow('Orca needs the buses');

  // With no window manager, keys go to the window under the pointer.
  await desktop.pointer.move(20, 10);
  const probe = await desktop.launch('/usr/bin/python3', [PROBE]);
  await findWindow(desktop, '^Probe$');
  await desktop.keyboard.press('KeyQ');
  expect(await submittedText(desktop, probe)).toBe('a');
});

test('a scale on X11 sets the resolution of fonts', async () => {
  const probe = await launchProbe(await startForTest({ scale: 1.5, buses: false }));
  expect(probe.stdout).toContain('dpi 144\n');
});

test.each([2, 1.5])('at scale %d on Wayland, points and screenshots are in pixels of the screen', async (scale) => {
  const desktop = await startForTest({ display: 'wayland', size, scale, buses: false });
  const probe = await launchProbe(desktop);
  await waitUntilPainted(desktop);
  expect(probe.stdout).toContain(`size ${900 / scale}x${600 / scale}\n`);
  const screenshot = await desktop.screenshot();
  expect(screenshot).toMatchObject(size);
  expect([screenshot.pixelAt(447, 400), screenshot.pixelAt(452, 400)]).toEqual([RED, BLUE]);
  await desktop.pointer.click(300, 420);
  await probe.waitForOutput(`press 1 at ${300 / scale},${420 / scale}\n`);
});

test.each([
  ['Xvfb', 'xvfb', 'x11'],
  ['openbox', 'openbox', 'x11'],
  ['dbus-daemon', 'dbus-daemon', 'x11'],
  ['setxkbmap', 'x11-xkb-utils', 'x11'],
  ['sway', 'sway', 'wayland'],
  ['orca', 'orca', 'x11'],
] as const)('without %s, names the package %s and leaves nothing running', async (absent, debian, display) => {
  const folder = makeProject({});
  for (const name of ['Xvfb', 'openbox', 'dbus-daemon', 'dbus-send', 'setxkbmap', 'sway', 'orca']) {
    if (name !== absent) symlinkSync(findProgram(name, process.env.PATH), join(folder, name));
  }
  vi.stubEnv('PATH', folder);
  await expect(startForTest({ display, orca: true })).rejects.toMatchObject({
    code: 'missing-program',
    message: `Cannot find the program ${absent}. Install the Debian package ${debian}.`,
  });
  expect(processesUsing(folder)).toEqual([]);
});

test.each(['x11', 'wayland'] as const)('input fails clearly once the %s display has died', async (display) => {
  const desktop = await startForTest({ display, buses: false });
  process.kill(desktop.pidOf('display'), 'SIGKILL');
  await expect(desktop.keyboard.press('a')).rejects.toMatchObject({ code: 'display-lost' });
  await desktop.close();
  for (const use of [desktop.keyboard.type('a'), desktop.pointer.move(1, 1), desktop.run('true')]) {
    await expect(use).rejects.toThrow('The desktop is closed');
  }
});
