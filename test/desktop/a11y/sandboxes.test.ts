import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Desktop } from '../../../src/testing/index.js';
import { DISPLAYS, startForTest } from '../testing/probe.js';
import { hear } from '../wording.js';
import { accessibilityBus, monitorBus } from './client.js';
import { openForm } from './open-form.js';

const REGISTRY = 'org.a11y.atspi.Registry';
const KEYS = '/org/a11y/atspi/registry/deviceeventcontroller';
/** What Flatpak 1.14 and 1.16 let an app do on the accessibility bus. */
const FLATPAK_RULES = [
  'Socket.Embed@/org/a11y/atspi/accessible/root',
  'Socket.Unembed@/org/a11y/atspi/accessible/root',
  'Registry.GetRegisteredEvents@/org/a11y/atspi/registry',
  `DeviceEventController.GetKeystrokeListeners@${KEYS}`,
  `DeviceEventController.GetDeviceEventListeners@${KEYS}`,
  `DeviceEventController.NotifyListenersSync@${KEYS}`,
  `DeviceEventController.NotifyListenersAsync@${KEYS}`,
].map((call) => `--call=${REGISTRY}=org.a11y.atspi.${call}`);
/** Later releases also pass the signals for event listeners, but not those for key listeners. */
const LATER_FLATPAK_RULES = [
  ...FLATPAK_RULES,
  ...['Registered', 'Deregistered'].map(
    (end) => `--broadcast=${REGISTRY}=${REGISTRY}.EventListener${end}@/org/a11y/atspi/registry`,
  ),
];
/** What snapd lets an app ask of the launcher. */
const SNAP_RULES = ['--call=org.a11y.Bus=org.a11y.Bus.GetAddress@/org/a11y/bus'];

async function startProxy(desktop: Desktop, bus: string, rules: string[]) {
  const socket = join(desktop.env.XDG_RUNTIME_DIR!, 'proxy');
  await desktop.launch('xdg-dbus-proxy', [bus, socket, '--filter', '--sloppy-names', ...rules]);
  await expect.poll(() => existsSync(socket)).toBe(true);
  return `unix:path=${socket}`;
}

/** Opens the form in a sandbox, and waits until the registry lists it. */
async function openInside(desktop: Desktop, env: Record<string, string>) {
  const monitor = await monitorBus(desktop);
  const opened = await openForm({ env: { ...desktop.env, ...env } } as Desktop);
  await monitor.waitForOutput('member=Embed');
  return { ...opened, monitor };
}

describe.each(DISPLAYS)('on %s', (display) => {
  test.each([
    ['1.16', FLATPAK_RULES],
    ['1.18', LATER_FLATPAK_RULES],
  ])("behind Flatpak %s's filter, an Orca that starts later hears everything", async (_version, rules) => {
    const desktop = await startForTest({ display });
    const AT_SPI_BUS_ADDRESS = await startProxy(desktop, await accessibilityBus(desktop), rules);
    const { accessibility, form, handled } = await openInside(desktop, { AT_SPI_BUS_ADDRESS });
    await desktop.keyboard.type('Ada');
    await expect.poll(() => form.name.description.text!.content).toBe('Ada');

    const orca = await desktop.startOrca();
    await hear(orca, /^Name/);
    const said = await orca.speechAfter(() => accessibility.announce('Saved'));
    expect(said).toEqual([expect.stringMatching(/^Saved\.?$/)]);
    await desktop.keyboard.press('ArrowLeft');
    await hear(orca, /^a$/);
    await desktop.keyboard.press('Insert+t');
    await hear(orca, /^\d\d:\d\d/);
    expect(form.name.description.text!.content).toBe('Ada');

    await orca.stop();
    await desktop.keyboard.press('NumpadEnter');
    await expect.poll(() => handled.map(({ code }) => code)).toContain('NumpadEnter');
  });
});

test('in a strict Snap it joins without the status, and keeps to the calls that snapd allows', async () => {
  const desktop = await startForTest({ display: 'wayland' });
  const DBUS_SESSION_BUS_ADDRESS = await startProxy(desktop, desktop.env.DBUS_SESSION_BUS_ADDRESS!, SNAP_RULES);
  const { accessibility, monitor } = await openInside(desktop, { DBUS_SESSION_BUS_ADDRESS });
  const [, app] = /sender=(\S+) .*member=Embed/.exec(monitor.stdout)!;

  const orca = await desktop.startOrca();
  await hear(orca, /^Name/);
  await desktop.keyboard.press('Tab');
  await hear(orca, /^Password/);
  const said = await orca.speechAfter(() => accessibility.announce('Saved'));
  expect(said.filter((each) => each.includes('Saved'))).toHaveLength(1);

  const sent = monitor.stdout.split('\n').filter((line) => line.includes(` sender=${app} `));
  const calls = sent.filter((line) => line.startsWith('method call'));
  const destinations = new Set(calls.map((line) => /destination=(\S+)/.exec(line)![1]));
  expect([...destinations].sort()).toEqual([REGISTRY, 'org.freedesktop.DBus']);
  expect(calls.join('\n')).toContain('member=NotifyListenersSync');
  expect(sent.join('\n')).not.toContain('member=Announcement');
  expect(sent.findLast((line) => line.startsWith('signal'))).toMatch(/accessible\/\d\w*; .*member=StateChanged/);
});
