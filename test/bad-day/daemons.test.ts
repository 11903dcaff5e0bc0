import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createServices } from '../../services/index.js';
import { type Component, startDesktop } from '../../src/testing/index.js';
import { ROOT, scratch } from '../cli/support.js';

const PATIENCE = { timeout: 60_000 };

async function start(options) {
  const desktop = await startDesktop(options);
  onTestFinished(() => desktop.close());
  const ended = (pid) => {
    try {
      return /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
    } catch {
      return true;
    }
  };
  const kill = async (...components: Component[]) => {
    const pids = components.map((component) => desktop.pidOf(component));
    for (const pid of pids) process.kill(pid, 'SIGKILL');
    await expect.poll(() => pids.every(ended)).toBe(true);
    // The desktop hears of an end a moment later, and until then would not start the daemon again.
    const restartable = components.filter((component) => !/bus|input/.test(component));
    for (const component of restartable)
      await vi.waitFor(() => expect(() => desktop.pidOf(component)).toThrow(), PATIENCE);
  };
  const restartBus = async () => {
    const args = ['--session', '--nofork', '--print-address', `--address=${desktop.env.DBUS_SESSION_BUS_ADDRESS}`];
    await (await desktop.launch('dbus-daemon', args)).waitForOutput('guid=');
  };
  return { desktop, kill, restartBus };
}

test.each(['x11', 'wayland'])(
  'notes on %s keeps its text, and finds each daemon again',
  { timeout: 400_000 },
  async (display) => {
    const { desktop, kill, restartBus } = await start({ display, portal: true, notifications: true, orca: true });
    const folder = scratch({ 'notes.txt': '' });
    const notes = await desktop.launch(process.execPath, [
      join(ROOT, 'dist/examples/notes.js'),
      join(folder, 'notes.txt'),
    ]);
    const editor = notes.getByRole('textbox', { name: 'Text' });
    await notes.getByRole('window', { name: 'notes.txt – Notes' }).waitFor();
    let typed = '';
    const type = (word) => ((typed += word), desktop.keyboard.type(word));
    const expectText = () => expect.poll(async () => (await editor.state()).text, PATIENCE).toBe(typed);
    const saveAs = async (name) => {
      await editor.press('Control+Shift+S');
      await desktop.fileDialog.choose(join(folder, name));
      await desktop.notifications.waitFor('Saved');
      await notes.getByRole('window', { name: `${name} – Notes` }).waitFor();
      expect(readFileSync(join(folder, name), 'utf8')).toBe(typed);
    };
    const expectOrca = async () => {
      await (await desktop.startOrca()).waitForSpeech(/Notes( frame|$)/, PATIENCE);
      await expectText();
    };

    await type('a');
    await kill('orca');
    await type('b');
    await expectOrca();

    // The portal dies while its dialog is open.
    await editor.press('Control+Shift+S');
    await desktop.getByRole('dialog', { name: 'Save', exact: true }).waitFor();
    await kill('portal', 'portal-backend', 'notifications');
    await notes.getByRole('button', { name: 'OK', exact: true }).click();
    await editor.click();
    await type('c');
    await desktop.startService('portal');
    await desktop.startService('notifications');
    await saveAs('first.txt');

    await kill('orca', 'accessibility-bus');
    await type('d');
    await expectText();

    await type('e');
    await kill('portal', 'portal-backend', 'notifications', 'session-bus');
    await type('f');
    await restartBus();
    await desktop.startService('portal');
    await desktop.startService('notifications');
    await expectText();
    await saveAs('second.txt');
    await expectOrca();
    expect([notes.isRunning, notes.stderr]).toEqual([true, '']);
  },
);

test('notes takes Korean again after its input method has been killed', { timeout: 200_000 }, async () => {
  const { desktop, kill } = await start({ inputMethod: 'ibus:hangul' });
  const notes = await desktop.launch(process.execPath, [join(ROOT, 'dist/examples/notes.js')]);
  const editor = notes.getByRole('textbox', { name: 'Text' });
  // Keys are plain letters until the app has joined the daemon, which nothing outside it shows.
  const typeUntil = (keys, pattern) =>
    expect
      .poll(async () => (await desktop.keyboard.type(keys), (await editor.state()).text), {
        ...PATIENCE,
        interval: 500,
      })
      .toMatch(pattern);
  await editor.click();
  await typeUntil('gks ', /한/);
  await kill('input-method');
  await typeUntil('xyz ', /한.*xyz/);
  await desktop.startInputMethod('ibus:hangul');
  await typeUntil('rmf ', /한.*xyz.*글/);
  expect(notes.stderr).toBe('');
});

test(
  'secrets, the tray, the single instance and the appearance return with the session bus',
  { timeout: 200_000 },
  async () => {
    const { desktop, kill, restartBus } = await start({ keyring: true, portal: true });
    const errors: unknown[] = [];
    // Its own home is empty, so only the portal can tell it the colour scheme.
    const env = { ...desktop.env, HOME: scratch(), XDG_CONFIG_HOME: scratch() };
    const open = () => {
      const services = createServices({ id: 'org.example.Survivor', env, onError: (error) => errors.push(error) });
      onTestFinished(() => services.close());
      return services;
    };
    const { secrets, tray, application, appearance } = open();
    const activations: unknown[] = [];
    await secrets.set('token', 'kept');
    await application.claimInstance({ onActivate: ({ args }) => activations.push(args) });
    await tray.show({ icon: 'document-edit' });
    await appearance.ready;

    await kill('keyring', 'portal', 'portal-backend', 'session-bus');
    await expect(secrets.get('token')).rejects.toMatchObject({ code: 'unavailable' });
    await restartBus();
    await desktop.startService('keyring');
    await desktop.startService('portal');

    expect(await secrets.get('token')).toBe('kept');
    await desktop.run('gsettings', ['set', 'org.gnome.desktop.interface', 'color-scheme', 'prefer-dark']);
    await expect.poll(() => appearance.dark.value, PATIENCE).toBe(true);
    await desktop.run('gdbus', ['wait', '--session', 'org.example.Survivor']);
    expect(await open().application.claimInstance({ args: ['again'], onActivate() {} })).toBe(false);
    await expect.poll(() => activations).toEqual([['again']]);
    const watcher = await desktop.launch('/usr/bin/python3', ['-c', WATCHER]);
    await watcher.waitForOutput('RegisterStatusNotifierItem');
    expect(errors).toEqual([]);
  },
);

const WATCHER = `
from gi.repository import Gio, GLib
bus = Gio.bus_get_sync(Gio.BusType.SESSION)
bus.add_filter(lambda _, message, incoming: print(message.get_member(), flush=True) or message)
Gio.bus_own_name_on_connection(bus, 'org.kde.StatusNotifierWatcher', 0)
GLib.MainLoop().run()`;
