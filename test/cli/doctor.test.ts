import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { RUNTIME_PACKAGES } from '../../scripts/debian-packages.mjs';
import { SYSTEM_LIBRARIES } from '../../src/cli/system-libraries.js';
import { startDesktop } from '../../src/testing/index.js';
import { makeProject } from '../scripts/project.js';
import { BARE_ENV, mullion, scratch, withoutLibraries } from './support.js';

async function examine(env) {
  const { code, stdout } = await mullion(['doctor', '--json'], { env });
  const report = JSON.parse(stdout);
  expect(report.checks.filter(({ status, remedy }) => status !== 'ok' && !remedy)).toEqual([]);
  return { code, ok: report.ok, ...Object.fromEntries(report.checks.map((check) => [check.name, check])) };
}

test('finds what a desktop has, and names a remedy for what it lacks', async () => {
  const desktop = await startDesktop({ display: 'wayland', portal: true, keyring: true, notifications: true });
  onTestFinished(() => desktop.close());
  expect(await examine(desktop.env)).toMatchObject({
    code: 0,
    ok: true,
    auto: { status: 'ok', detail: 'apps use wayland' },
    x11: { status: 'unused' },
    CJK: { status: 'ok' },
    portals: { status: 'ok', detail: expect.stringMatching(/^FileChooser \d/) },
    keyring: { status: 'ok', detail: 'is unlocked' },
    notifications: { status: 'ok', detail: expect.stringContaining('dunst') },
    'accessibility-bus': { status: 'ok' },
    'input-method': { status: 'warning' },
    orca: { status: 'ok', detail: expect.stringMatching(/^\d+\.\S+ starts/) },
  });

  await desktop.launch('ibus-daemon', ['--panel=disable', '--emoji-extension=disable']);
  process.kill(desktop.pidOf('keyring'), 'SIGKILL');
  await expect
    .poll(() => examine(desktop.env), { timeout: 30_000 })
    .toMatchObject({
      code: 0,
      'input-method': { status: 'ok', detail: 'IBus' },
      keyring: { status: 'warning', remedy: expect.stringContaining('gnome-keyring') },
    });
});

test('fails with no display, no fonts and a missing library', async () => {
  const FONTCONFIG_FILE = join(scratch({ 'fonts.conf': '<fontconfig/>' }), 'fonts.conf');
  expect(
    await examine({ ...BARE_ENV, FONTCONFIG_FILE, LD_LIBRARY_PATH: withoutLibraries('libxcb-cursor.so.0') }),
  ).toMatchObject({
    code: 1,
    ok: false,
    auto: { status: 'failed' },
    Latin: { status: 'failed', remedy: expect.stringContaining('fonts-dejavu-core') },
    'libxcb-cursor.so.0': { status: 'warning', remedy: expect.stringMatching(/libxcb-cursor0.*xcb-util-cursor/) },
    'session-bus': { status: 'warning' },
  });
  expect((await mullion(['doctor'])).stdout).toMatch(/failed +auto: apps find no display\n +Run inside a desktop/);
});

test('warns of an Orca that is installed and does not start, and names its version', async () => {
  const orca = '#!/bin/sh\n[ "$1" = --version ] && exec echo 99.1\necho "No such module" >&2\nexit 1\n';
  const report = await examine({ ...BARE_ENV, PATH: `${makeProject({ orca })}:${BARE_ENV.PATH}` });
  expect(report.orca).toMatchObject({
    status: 'warning',
    detail: 'cannot be driven',
    remedy: expect.stringMatching(/Orca 99\.1.*No such module/s),
  });
});

test('counts as needed the same libraries that set-up installs', () => {
  const needed = SYSTEM_LIBRARIES.filter(({ need }) => need !== 'optional').map(({ load }) => load.source.debian);
  expect(needed.sort()).toEqual(RUNTIME_PACKAGES.filter((name) => /^lib.*\d$/.test(name)).sort());
});
