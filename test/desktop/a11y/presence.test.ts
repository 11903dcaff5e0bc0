import { expect, onTestFinished, test } from 'vitest';
import { NO_MODIFIERS } from '../../../core/input.js';
import { startForTest } from '../testing/probe.js';
import { setEnabled, startClient } from './client.js';
import { describeForm, openForm } from './open-form.js';

const key = {
  type: 'keydown',
  key: 'a',
  code: 'KeyA',
  text: 'a',
  keysym: 97,
  keycode: 38,
  modifiers: NO_MODIFIERS,
  modifierMask: 0,
  time: 0,
} as never;

test.each(['IsEnabled', 'ScreenReaderEnabled'])(
  'follows %s, and describes nothing until someone listens',
  async (wanted) => {
    const desktop = await startForTest({ windowManager: false });
    const getAll = ['/org/a11y/bus', 'org.freedesktop.DBus.Properties.GetAll', 'string:org.a11y.Status'];
    const status = await desktop.run('dbus-send', ['--print-reply', '--dest=org.a11y.Bus', ...getAll]);
    // at-spi2-core 2.62 has only IsEnabled.
    const properties = ['ScreenReaderEnabled', 'IsEnabled'].filter((name) => status.includes(`"${name}"`));
    const property = properties.includes(wanted) ? wanted : 'IsEnabled';
    const { accessibility, form } = describeForm(desktop.env);
    const applications = async () =>
      (
        await desktop.run('/usr/bin/python3', [
          '-c',
          'import pyatspi; print(pyatspi.Registry.getDesktop(0).childCount)',
        ])
      ).trim();
    expect(await applications()).toBe('0');
    form.name.setText('Ada');
    expect([accessibility.active, accessibility.reportKey(key), form.name.timesDescribed]).toEqual([false, false, 0]);

    await setEnabled(desktop, true, property);
    await expect.poll(applications).toBe('1');
    await expect.poll(() => accessibility.active).toBe(false);
    const ask = await startClient(desktop);
    expect(await ask('find("Name").queryText().getText(0, -1)')).toBe('Ada');
    expect(accessibility.active).toBe(true);

    for (const each of properties) await setEnabled(desktop, false, each);
    await expect.poll(applications).toBe('0');
  },
);

test('rejoins a restarted registry, and a restarted bus', async () => {
  const desktop = await startForTest({ windowManager: false });
  describeForm(desktop.env);
  await setEnabled(desktop, true);
  const ask = await startClient(desktop);
  const registry = await ask('pyatspi.Registry.getDesktop(0).get_process_id()');
  expect(await desktop.run('cat', [`/proc/${registry}/environ`])).toContain(desktop.env.XDG_RUNTIME_DIR);
  process.kill(registry, 'SIGKILL');
  await desktop.getByRole('button', { name: 'Submit' }).waitFor();

  process.kill(desktop.pidOf('accessibility-bus'), 'SIGKILL');
  await desktop.getByRole('button', { name: 'Submit' }).waitFor();
  expect(await (await startClient(desktop))('find("Volume").queryValue().currentValue')).toBe(50);
});

test('typing goes on while the bus hangs, and Orca speaks again afterwards', async () => {
  const desktop = await startForTest({ orca: true });
  const { form } = await openForm(desktop);
  await desktop.orca.waitForSpeech('Name text');
  const bus = desktop.pidOf('accessibility-bus');
  process.kill(bus, 'SIGSTOP');
  onTestFinished(() => void process.kill(bus, 'SIGCONT'));
  await desktop.keyboard.type('Ada');
  await expect.poll(() => form.name.description.text!.content).toBe('Ada');
  process.kill(bus, 'SIGCONT');
  await desktop.keyboard.press('Tab');
  await desktop.orca.waitForSpeech('Password');
});
