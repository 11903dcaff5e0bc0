import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { BusInterface } from '../../../core/dbus/interface.js';
import { busObject } from '../../../core/dbus/objects.js';
import type { Desktop } from '../../../src/testing/index.js';
import { startDaemon } from '../dbus/daemon.js';
import { connect, watchCalls, write } from '../services/support.js';

export const ID = 'org.example.Quit';
export const endedBy = (signal: string) => ({ code: null, signal });

/**
 * Runs `source` in a program that has an `app` with a window, and resolves once it has run. There, `save` prints its
 * reason, and `gate` resolves when the test ends the program's input.
 */
export async function launchApp(desktop: Desktop, source: string, { options = '', env = {} } = {}) {
  const script = `
    import { createApp, label } from 'mullion';
    const onError = (error) => console.log('error:', error.message);
    const start = () => createApp({ id: '${ID}', name: 'Quit', quitTimeout: 600_000, onError, ${options} });
    const app = await start();
    const gate = new Promise((resolve) => process.stdin.on('end', resolve).resume());
    const save = ({ reason }) => console.log('saved', reason);
    await app.openWindow({ title: 'Quit', content: label({ text: 'Quit' }) });
    ${source};
    console.error('ready');`;
  const program = await desktop.launch(process.execPath, ['--input-type=module', '--eval', script], { env });
  onTestFinished(() => program.close('SIGKILL'));
  await program.waitForOutput(/^ready$/m);
  return program;
}

const GNOME_SESSION = '/usr/libexec/gnome-session-binary';
const MANAGER = 'org.gnome.SessionManager';
const DIALOG = { path: '/org/gnome/SessionManager/EndSessionDialog', interface: `${MANAGER}.EndSessionDialog` };

/** The real gnome-session, with no components. The test answers in place of GNOME Shell's dialog. */
export async function startGnomeSession(desktop: Desktop) {
  if (!existsSync(GNOME_SESSION)) throw new Error('Install gnome-session-bin.');
  const config = join(desktop.env.HOME!, '.config');
  write(join(config, 'gnome-session/sessions/bare.session'), '[GNOME Session]\nName=Bare\nRequiredComponents=\n');
  const bus = await connect(desktop);
  let onDialog = () => {};
  const dialog = new BusInterface<undefined>(DIALOG.interface).method('Open', 'uuuao', '', () => {
    onDialog();
    return [];
  });
  bus.exportSubtree(DIALOG.path, () => busObject(undefined, [dialog]));
  await bus.requestName('org.gnome.Shell');
  // The GTK portal follows the session only where it finds this name too.
  await bus.requestName('org.gnome.ScreenSaver');

  const signals = await watchCalls(desktop, 'SessionRunning');
  const hasBuiltin = (await desktop.run(GNOME_SESSION, ['--help'])).includes('--builtin');
  const args = [
    hasBuiltin ? '--builtin' : '--systemd-service',
    '--disable-acceleration-check',
    '--session=bare',
    `--autostart=${config}/none`,
  ];
  // It needs a system bus, and gets an empty one: there is no logind for it to act on.
  const env = { DBUS_SYSTEM_BUS_ADDRESS: (await startDaemon()).address };
  const manager = await desktop.launch(GNOME_SESSION, args, { env });
  onTestFinished(() => manager.close('SIGKILL'));
  const target = { destination: MANAGER, path: '/org/gnome/SessionManager', interface: MANAGER };
  if (!hasBuiltin) {
    // Later releases wait for systemd to say this.
    await new Promise((resolve) => bus.watchOwner(MANAGER, (owner) => owner && resolve(owner)));
    await expect.poll(() => bus.call({ ...target, member: 'Initialized' })).toBeDefined();
  }
  await signals.waitForOutput('member=SessionRunning');
  await signals.close();

  return {
    manager,
    clients: async () => (await bus.call({ ...target, member: 'GetClients', returns: 'ao' }))[0].length,
    /** Resolves once the clients have been asked, and the dialog is up. Gives what the dialog would warn of. */
    async askToLogOut() {
      const opened = new Promise<void>((resolve) => (onDialog = resolve));
      await bus.call({ ...target, member: 'Logout', signature: 'u', body: [0] });
      await opened;
      return (await bus.call({ ...target, member: 'GetInhibitors', returns: 'ao' }))[0];
    },
    answer: (member: 'ConfirmedLogout' | 'Canceled') => bus.emit({ ...DIALOG, member }),
  };
}
