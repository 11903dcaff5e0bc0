import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import type { Desktop } from '../../../src/testing/index.js';

export function setEnabled(desktop: Desktop, on: boolean, property = 'IsEnabled') {
  const set = ['/org/a11y/bus', 'org.freedesktop.DBus.Properties.Set', 'string:org.a11y.Status', `string:${property}`];
  return desktop.run('dbus-send', ['--print-reply', '--dest=org.a11y.Bus', ...set, `variant:boolean:${on}`]);
}

/** Starts pyatspi for one test. The result evaluates Python there, once the form is on the desktop. */
export async function startClient(desktop: Desktop) {
  const program = await desktop.launch('/usr/bin/python3', [fileURLToPath(new URL('client.py', import.meta.url))]);
  onTestFinished(() => program.close());
  const ask = async (expression: string) => {
    program.write(`${JSON.stringify(expression)}\n`);
    const { value, error } = JSON.parse((await program.waitForOutput(/^{.*}\n/m))[0]);
    if (error) throw new Error(`${expression}: ${error}\n${program.stderr}`);
    return value;
  };
  await expect.poll(() => ask('app()')).toBe('Form');
  return ask;
}

export async function accessibilityBus(desktop: Desktop): Promise<string> {
  const call = ['--print-reply=literal', '--dest=org.a11y.Bus', '/org/a11y/bus', 'org.a11y.Bus.GetAddress'];
  return (await desktop.run('dbus-send', call)).trim();
}

/** Starts dbus-monitor on the accessibility bus. Its standard output is every message since. */
export async function monitorBus(desktop: Desktop) {
  const monitor = await desktop.launch('dbus-monitor', ['--address', await accessibilityBus(desktop)]);
  await monitor.waitForOutput('member=NameLost');
  return monitor;
}
