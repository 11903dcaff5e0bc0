import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { findProgram } from '../../../src/testing/processes/find-program.js';
import { launchProbe, startForTest } from '../testing/probe.js';
import {
  AWKWARD,
  failure,
  hang,
  kill,
  launchScript,
  newFolder,
  servicesOn,
  shareDesktop,
  SHORT,
  watchCalls,
  write,
} from './support.js';
import { findWindow } from '../find-window.js';

describe.each([
  { way: 'the portal', program: undefined, env: {} },
  // The C locale, in which both programs would mangle what is not ASCII.
  { way: 'zenity', program: 'zenity', env: { LANG: 'C' } },
  {
    way: 'kdialog',
    program: 'kdialog',
    env: { LANG: 'C', XDG_CURRENT_DESKTOP: 'LXQt', QT_LINUX_ACCESSIBILITY_ALWAYS_ON: '1' },
  },
])('through $way', ({ program, env }) => {
  const desktop = shareDesktop({ portal: !program });
  // Left where a dialog opens, it brings up a tooltip, which in GTK 4 takes the click meant for a button under it.
  beforeEach(() => desktop().pointer.move(0, 0));
  const files = () => {
    if (program) findProgram(program, process.env.PATH);
    return servicesOn(desktop(), { env }).files;
  };
  const dialog = () => desktop().getByRole('dialog').first();
  const listed = async () =>
    [...(await dialog().snapshot()).matchAll(/cell "(\w+\.\w+)"/g)].map(([, name]) => name).sort();

  test('opens a file, with its title and path as given', async () => {
    const path = write(join(newFolder(desktop()), `${AWKWARD.replaceAll('"', '')} #?|\\x\ny.txt`));
    const result = files().open({ title: AWKWARD });
    expect((await dialog().state()).name).toBe(AWKWARD);
    // Only Qt's dialog has this label.
    expect((await dialog().snapshot()).includes('Files of type')).toBe(program === 'kdialog');
    await desktop().fileDialog.choose(path);
    expect(await result).toEqual([path]);
  });

  test('opens several files', async () => {
    const folder = newFolder(desktop());
    const paths = ['a 1%41.txt', 'b|2\n.txt'].map((name) => write(join(folder, name)));
    const result = files().open({ multiple: true, folder });
    if (!program) {
      // Before version 4 of its interface, the portal takes a start folder only for saving.
      await dialog().getByRole('option').filter({ hasText: 'Home' }).click();
      await dialog()
        .getByRole('cell', { name: folder.split('/').at(-1) })
        .click({ count: 2 });
    }
    await dialog().getByRole('cell', { name: 'a 1%41.txt' }).click();
    await dialog()
      .getByRole('cell', { name: /^b\|2/ })
      .click({ modifiers: ['Control'] });
    await dialog()
      .getByRole('button', { name: /^(Open|OK|Select)$/ })
      .click();
    expect((await result).sort()).toEqual(paths);
  });

  test('saves: starts in the folder, suggests the name, and filters in any case and by type', async () => {
    const folder = join(newFolder(desktop()), '100%41 é');
    for (const name of ['a.PNG', 'b.png', 'c.zip']) write(join(folder, name), '\0');
    write(join(folder, 'd.html'), '<html></html>');
    const filters = [{ name: 'Pictures | pages', extensions: ['png'], mimeTypes: ['text/html'] }];
    const result = files().save({ folder, name: '-new é%41.png', filters });
    await expect.poll(listed).toEqual(['a.PNG', 'b.png', 'd.html']);
    await dialog()
      .getByRole('button', { name: /^(Save|OK)$/ })
      .click();
    expect(await result).toBe(join(folder, '-new é%41.png'));
    expect(existsSync((await result)!)).toBe(false);
  });

  test('saves over a file once the user agrees', async () => {
    const path = write(join(newFolder(desktop()), 'old.txt'));
    const result = files().save();
    await desktop().fileDialog.choose(path);
    expect(await result).toBe(path);
  });

  test('picks a folder', async () => {
    const path = join(newFolder(desktop()), '-é %41 #');
    mkdirSync(path);
    const onKde = program === 'kdialog' && servicesOn(desktop(), { env: { ...env, XDG_CURRENT_DESKTOP: 'KDE' } });
    const result = onKde ? onKde.files.pickFolders({ folder: path }) : files().pickFolders();
    if (onKde) {
      await desktop().getByRole('cell', { name: '-é %41 #' }).waitFor();
      await desktop().getByRole('button', { name: 'OK' }).click();
    } else await desktop().fileDialog.choose(path);
    expect(await result).toEqual([path]);
  });

  test('cancelling gives nothing', async () => {
    const result = files().open();
    await desktop().fileDialog.cancel();
    expect(await result).toEqual([]);
  });

  test('aborting closes the dialog, which belongs to its parent', async () => {
    const probe = await launchProbe(desktop());
    const find = async (name) => Number(await findWindow(desktop(), name));
    const handle = (await find('^Probe$')).toString(16);
    const controller = new AbortController();
    const parent = { portalParent: async () => `x11:${handle}` };
    const result = files().open({ title: 'Child', parent, signal: controller.signal });
    const child = String(await find('^Child'));
    // zenity 3.44 takes --attach, and ignores it for this dialog.
    if (program !== 'zenity')
      await expect.poll(() => desktop().run('xprop', ['-id', child, 'WM_TRANSIENT_FOR'])).toContain(`0x${handle}`);
    controller.abort(new Error('Enough'));
    await expect(result).rejects.toThrow('Enough');
    await dialog().waitFor({ state: 'hidden' });
    await probe.close();
  });

  test('closing the services cancels the dialog', async () => {
    const services = servicesOn(desktop(), { env });
    const result = services.files.save();
    await dialog().waitFor();
    await services.close();
    expect(await result).toBeUndefined();
    await dialog().waitFor({ state: 'hidden' });
  });
});

test('on Wayland, a program waits for the dialog, past the deadline, and then ends', async () => {
  const desktop = await startForTest({ display: 'wayland', portal: true });
  const path = write(join(newFolder(desktop), 'a.txt'));
  const program = await launchScript(
    desktop,
    `const { files } = createServices({ id: 'org.example.Brief', timeout: 2000 });
     setTimeout(() => console.log('late'), 2500).unref();
     console.log(await files.open({ confirmLabel: 'Take_it' }));`,
  );
  await desktop.getByRole('button', { name: 'Take_it' }).waitFor();
  await program.waitForOutput('late');
  await desktop.fileDialog.choose(path);
  expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
  expect(program.stdout).toContain(path);
});

describe('faults', () => {
  const desktop = shareDesktop();

  test('with no portal and no helper, names what to install', async () => {
    const { files } = servicesOn(desktop(), { env: { PATH: newFolder(desktop()) } });
    await expect(files.open()).rejects.toEqual(
      failure('unavailable', /Install xdg-desktop-portal.*zenity is not installed/s),
    );
  });

  test('a helper that cannot start is not a cancel', async () => {
    const { files } = servicesOn(desktop(), { env: { GDK_BACKEND: 'wayland' } });
    await expect(files.open()).rejects.toEqual(failure('unavailable', /zenity ended/));
  });

  test('a hung portal times out, and takes the dialog back when it wakes', async () => {
    await desktop().startService('portal');
    const monitor = await watchCalls(desktop(), 'Close');
    const wake = hang(desktop().pidOf('portal'));
    await expect(servicesOn(desktop(), { timeout: SHORT }).files.open()).rejects.toEqual(failure('timeout'));
    wake();
    await monitor.waitForOutput('interface=org.freedesktop.impl.portal.Request; member=Close');
    await desktop().getByRole('dialog').waitFor({ state: 'hidden' });
    await monitor.close();
  });

  test('a portal that is killed with a dialog open is an error, and the next one works', async () => {
    await desktop().startService('portal');
    const { files } = servicesOn(desktop());
    const lost = expect(files.open()).rejects.toEqual(failure('unavailable', /ended before/));
    await desktop().getByRole('dialog').waitFor();
    await kill(desktop(), 'portal');
    await lost;
    await kill(desktop(), 'portal-backend');
    await desktop().startService('portal');
    const result = files.open();
    await desktop().fileDialog.cancel();
    expect(await result).toEqual([]);
  });
});
