import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mullionError } from '../../support.js';
import { startForTest } from './probe.js';

test('a service is absent until it is asked for, even where the bus could start it', async () => {
  const desktop = await startForTest();
  const ping = (name) =>
    desktop.run('dbus-send', ['--print-reply', `--dest=${name}`, '/', 'org.freedesktop.DBus.Peer.Ping']);
  expect(() => desktop.notifications).toThrow(mullionError('invalid-state', /notifications: true/));
  for (const [service, name] of [
    ['portal', 'org.freedesktop.portal.Desktop'],
    ['keyring', 'org.freedesktop.secrets'],
    ['notifications', 'org.freedesktop.Notifications'],
  ] as const) {
    await expect(ping(name)).rejects.toThrow(name);
    await Promise.all([desktop.startService(service), desktop.startService(service)]);
    expect(await ping(name)).toContain('method return');
  }
  await expect(desktop.startService('printer')).rejects.toEqual(mullionError('invalid-argument', /no service/));
  await expect(startForTest({ keyring: true, buses: false })).rejects.toEqual(
    mullionError('invalid-argument', /buses/),
  );
});

test("reads another program's notification, and says what it saw when a wait fails", async () => {
  const desktop = await startForTest({ notifications: true, display: 'wayland' });
  const sender = await desktop.launch('notify-send', ['--action=yes=Yes', 'Two\nlines', '<b>Bold</b> &amp; plain']);
  const shown = await desktop.notifications.waitFor(/Bold/);
  expect(shown).toMatchObject({ title: 'Two\nlines', body: 'Bold & plain', actions: ['Yes'] });
  await expect(shown.press('No')).rejects.toEqual(mullionError('invalid-argument', /Its actions: Yes/));
  await shown.press('Yes');
  await sender.waitForOutput('yes');
  await expect(desktop.notifications.waitFor('Bold', { timeout: 0 })).rejects.toEqual(
    mullionError('timeout', /Shown:.*Bold & plain/s),
  );
  await expect(desktop.fileDialog.cancel({ timeout: 0 })).rejects.toEqual(mullionError('timeout', /none is open/));
});

test("answers Qt's own file dialog", async () => {
  const desktop = await startForTest();
  const script = `
from PyQt6.QtWidgets import QApplication, QFileDialog
app = QApplication(["files"])
for _ in range(2):
    print([QFileDialog.getSaveFileName(options=QFileDialog.Option.DontUseNativeDialog)[0]], flush=True)`;
  const path = join(desktop.env.HOME, 'two words.txt');
  writeFileSync(path, 'to be replaced');
  const program = await desktop.launch('/usr/bin/python3', ['-c', script]);
  await desktop.fileDialog.choose(path);
  await program.waitForOutput(`['${path}']`);
  await desktop.fileDialog.cancel();
  await program.waitForOutput(`['']`);
});

// From version 4, zenity is a GTK 4 program, which tells no position on the screen.
test.each(['x11', 'wayland'])("clicks the right one of zenity's buttons on %s", async (display) => {
  const desktop = await startForTest({ display });
  const zenity = await desktop.launch('zenity', ['--question', '--extra-button=Later']);
  await zenity.getByRole('button', { name: 'Later' }).click();
  await zenity.waitForOutput('Later');
});
