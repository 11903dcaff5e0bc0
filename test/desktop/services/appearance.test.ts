import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { startForTest } from '../testing/probe.js';
import { hang, ID, kill, launchScript, newFolder, servicesOn, shareDesktop, write } from './support.js';

const INTERFACE = 'org.gnome.desktop.interface';
const GNOME_BLUE = '#3584e4';
const GNOME_GREEN = '#3a944a';
const PLAIN = {
  dark: false,
  highContrast: false,
  accent: undefined,
  reducedMotion: false,
  font: undefined,
  textScale: 1,
};

async function follow(desktop, env) {
  const { appearance } = servicesOn(desktop, { env });
  await appearance.ready;
  return () => Object.fromEntries(Object.keys(PLAIN).map((name) => [name, appearance[name].value]));
}

test.each([
  // A sandbox has a config folder of its own, so only the portal can tell.
  { source: 'the portal', portal: true },
  { source: "dconf's files", portal: false },
])('gsettings changes arrive through $source', async ({ portal }) => {
  const desktop = await startForTest({ portal });
  const set = (...args) => desktop.run('gsettings', ['set', ...args]);
  const env = portal
    ? { FLATPAK_ID: ID, XDG_CONFIG_HOME: newFolder(desktop), XDG_DATA_DIRS: '/none' }
    : { XDG_CURRENT_DESKTOP: 'GNOME' };
  const read = await follow(desktop, env);
  // GNOME has an accent colour from version 47.
  const hasAccent = (await desktop.run('gsettings', ['list-keys', INTERFACE])).includes('accent-color');
  const font = { family: 'Cantarell', size: 11 * (96 / 72) };
  await expect.poll(read).toEqual({ ...PLAIN, font, accent: hasAccent ? GNOME_BLUE : undefined });

  await set(INTERFACE, 'color-scheme', 'prefer-dark');
  await set(INTERFACE, 'enable-animations', 'false');
  await set(INTERFACE, 'font-name', 'Nöto Sans Bold 12');
  await set(INTERFACE, 'text-scaling-factor', '1.25');
  await set('org.gnome.desktop.a11y.interface', 'high-contrast', 'true');
  if (hasAccent) await set(INTERFACE, 'accent-color', 'green');
  const changed = {
    accent: hasAccent ? GNOME_GREEN : undefined,
    dark: true,
    highContrast: true,
    reducedMotion: true,
    font: { family: 'Nöto Sans', size: 16 },
    textScale: 1.25,
  };
  await expect.poll(read).toEqual(changed);
  await set(INTERFACE, 'color-scheme', 'prefer-light');
  await expect.poll(read).toMatchObject({ dark: false });
});

test('with the portal hung the files stand in at once, and a restarted portal is followed', async () => {
  const desktop = await startForTest({ portal: true });
  const set = (scheme) => desktop.run('gsettings', ['set', INTERFACE, 'color-scheme', scheme]);
  await set('prefer-dark');
  hang(desktop.pidOf('portal'));
  const program = await launchScript(
    desktop,
    'await services.appearance.ready; console.log(services.appearance.dark.value)',
  );
  expect([(await program.waitForExit()).code, program.stdout]).toEqual([0, 'true\n']);

  const read = await follow(desktop, { XDG_CONFIG_HOME: newFolder(desktop) });
  expect(read().dark).toBe(false);
  await kill(desktop, 'portal');
  await desktop.startService('portal');
  await expect.poll(() => read().dark).toBe(true);
  await set('default');
  await expect.poll(() => read().dark).toBe(false);
});

describe('settings files', () => {
  const desktop = shareDesktop();

  test("KDE's, from before the file exists until it is removed", async () => {
    const config = join(newFolder(desktop()), 'config');
    const read = await follow(desktop(), {
      XDG_CURRENT_DESKTOP: 'KDE',
      XDG_CONFIG_HOME: config,
      XDG_CONFIG_DIRS: '/none',
    });
    expect(read()).toEqual(PLAIN);
    const writer = ['/usr/bin/kwriteconfig6', '/usr/bin/kwriteconfig5'].find(existsSync);
    if (!writer) throw new Error('Cannot find kwriteconfig. Install libkf6config-bin or libkf5config-bin.');
    const set = (group, key, value) =>
      desktop().run(writer, ['--file', 'kdeglobals', '--group', group, '--key', key, value], {
        env: { XDG_CONFIG_HOME: config },
      });
    write(join(config, 'other'));
    await set('Colors:Window', 'BackgroundNormal', '42,46,50');
    await set('General', 'AccentColor', '233,100,58');
    await set('General', 'font', 'Noto Sans,9,-1,5,50,0,0,0,0,0');
    await set('KDE', 'AnimationDurationFactor', '0');
    await expect.poll(read).toEqual({
      ...PLAIN,
      dark: true,
      accent: '#e9643a',
      reducedMotion: true,
      font: { family: 'Noto Sans', size: 12 },
    });
    rmSync(config, { recursive: true });
    await expect.poll(read).toEqual(PLAIN);
  });

  test("Xfce's, as xfconf saves them", async () => {
    const read = await follow(desktop(), { XDG_CURRENT_DESKTOP: 'XFCE' });
    const set = (name, value) =>
      desktop().run('xfconf-query', ['-c', 'xsettings', '-p', name, '-n', '-t', 'string', '-s', value]);
    await set('/Net/ThemeName', 'Greybird-dark');
    await set('/Gtk/FontName', 'B&H Lucida 9');
    await expect.poll(read).toEqual({ ...PLAIN, dark: true, font: { family: 'B&H Lucida', size: 12 } });
  });

  test("GTK's, saved by an editor that renames, with a BOM and CRLF", async () => {
    const config = newFolder(desktop());
    const path = write(join(config, 'gtk-3.0/settings.ini'), '[Settings]\ngtk-theme-name=HighContrast\n');
    const read = await follow(desktop(), { XDG_CONFIG_HOME: config, XDG_CONFIG_DIRS: '/none' });
    expect(read()).toEqual({ ...PLAIN, highContrast: true });
    renameSync(write(`${path}~`, '\ufeff[Settings]\r\ngtk-application-prefer-dark-theme = true\r\n'), path);
    await expect.poll(read).toEqual({ ...PLAIN, dark: true });
  });

  test("an administrator's lock wins over the user's choice", async () => {
    const folder = newFolder(desktop());
    for (const [name, scheme] of [
      ['user', 'prefer-light'],
      ['site', 'prefer-dark'],
    ]) {
      write(join(folder, `${name}.d/keys`), `[org/gnome/desktop/interface]\ncolor-scheme='${scheme}'\n`);
    }
    const compile = (name) => desktop().run('dconf', ['compile', join(folder, name), join(folder, `${name}.d`)]);
    await Promise.all([compile('user'), compile('site')]);
    const DCONF_PROFILE = write(join(folder, 'profile'), `file-db:${folder}/user\nfile-db:${folder}/site\n`);
    const read = await follow(desktop(), { DCONF_PROFILE, XDG_CURRENT_DESKTOP: 'GNOME' });
    expect(read().dark).toBe(false);
    write(join(folder, 'site.d/locks/all'), '/org/gnome/desktop/interface/color-scheme\n');
    await compile('site');
    await expect.poll(() => read().dark).toBe(true);
  });
});
