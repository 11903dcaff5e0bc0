import { chmodSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { BusInterface } from '../../../services/index.js';
import { countDescriptors } from '../../support.js';
import { startForTest } from '../testing/probe.js';
import {
  AWKWARD,
  failure,
  hang,
  kill,
  newFolder,
  onceSent,
  servicesOn,
  shareDesktop,
  SHORT,
  write,
} from './support.js';

const TYPES = ['x-scheme-handler/https', 'x-scheme-handler/mailto', 'text/plain', 'inode/directory'];

/** Makes a script that notes its argument the default application. */
async function installOpener(desktop) {
  const { HOME, XDG_DATA_HOME, XDG_CONFIG_HOME } = desktop.env;
  const log = write(join(HOME, 'opened'));
  const script = write(join(HOME, 'opener'), `#!/bin/sh\nprintf '%s\\0' "$1" >>${log}\n`);
  chmodSync(script, 0o755);
  const entry = [
    '[Desktop Entry]',
    'Type=Application',
    'Name=Opener',
    `Exec=${script} %u`,
    `MimeType=${TYPES.join(';')};`,
  ];
  write(join(XDG_DATA_HOME, 'applications/opener.desktop'), `${entry.join('\n')}\n`);
  write(
    join(XDG_CONFIG_HOME, 'mimeapps.list'),
    `[Default Applications]\n${TYPES.map((type) => `${type}=opener.desktop\n`).join('')}`,
  );
  // With only one application for a type, xdg-desktop-portal 1.20 shows no chooser.
  const rival = ['[Desktop Entry]', 'Type=Application', 'Name=Rival', 'Exec=/bin/false %u', 'MimeType=text/plain;'];
  write(join(XDG_DATA_HOME, 'applications/rival.desktop'), `${rival.join('\n')}\n`);
  await desktop.run('update-desktop-database', [join(XDG_DATA_HOME, 'applications')]);
  const asPath = (target) => (target.startsWith('file:') ? fileURLToPath(target) : target);
  return {
    opened: () => readFileSync(log, 'utf8').split('\0').slice(0, -1).map(asPath),
    reset: () => writeFileSync(log, ''),
  };
}

describe.each([
  { way: 'the portal', portal: true },
  { way: 'xdg-utils', portal: false },
])('through $way', ({ portal }) => {
  const desktop = shareDesktop();
  let opener;
  beforeAll(async () => {
    opener = await installOpener(desktop());
    if (portal) await desktop().startService('portal');
  });
  beforeEach(() => opener.reset());
  // With the portal there, no helper is needed.
  const launcher = () => servicesOn(desktop(), { env: portal ? { PATH: '' } : {} }).launcher;

  test('opens a URL as given', async () => {
    const url = "https://example.invalid/a%20b?q='$(x)'&r=%2525#top";
    expect(await launcher().open(url)).toBe(true);
    await expect.poll(opener.opened).toEqual([url]);
  });

  test('opens a file by path and by URL, and keeps no descriptor', async () => {
    const path = write(join(newFolder(desktop()), `${AWKWARD}.txt`), 'text');
    const service = launcher();
    const open = async (target) => {
      const result = service.open(target);
      if (portal) {
        await desktop().getByText('Opener').first().click();
        await desktop().getByRole('button', { name: 'Open', exact: true }).click();
      }
      expect(await result).toBe(true);
    };
    await open(path);
    await expect.poll(opener.opened).toEqual([path]);
    const before = countDescriptors();
    await open(pathToFileURL(path));
    await expect.poll(opener.opened).toEqual([path, path]);
    await expect.poll(countDescriptors).toBeLessThanOrEqual(before);
  });

  test('shows a file in the file manager, or else opens its folder', async () => {
    const folder = newFolder(desktop());
    const path = write(join(folder, '-a é%41.txt'));
    await launcher().showInFolder(path);
    await expect.poll(opener.opened).toEqual([folder]);

    const shown: string[] = [];
    const manager = new BusInterface<string[]>('org.freedesktop.FileManager1').method(
      'ShowItems',
      'ass',
      '',
      (list, [uris]) => {
        list.push(...uris.map((uri) => fileURLToPath(uri)));
        return [];
      },
    );
    const { sessionBus } = servicesOn(desktop());
    await sessionBus.exportObject('/org/freedesktop/FileManager1', shown, [manager]);
    await sessionBus.requestName(manager.name);
    await launcher().showInFolder(path);
    await expect.poll(() => shown).toEqual([path]);
  });

  test('composes an e-mail in which text stays text', async () => {
    const subject = `${AWKWARD}&bcc=x@example.invalid`;
    await launcher().composeEmail({
      to: ['a+b@example.invalid'],
      cc: ['c&d@example.invalid'],
      subject,
      body: 'one\ntwo+',
    });
    await expect.poll(opener.opened).toHaveLength(1);
    const url = new URL(opener.opened()[0]);
    expect(decodeURIComponent(url.pathname)).toBe('a+b@example.invalid');
    expect(Object.fromEntries(url.searchParams)).toEqual({ cc: 'c&d@example.invalid', subject, body: 'one\r\ntwo+' });
  });

  test('attaches files to an e-mail', async () => {
    const attachments = ['one.txt', 'two.txt'].map((name) => write(join(newFolder(desktop()), name), 'text'));
    await launcher().composeEmail({ to: ['a@example.invalid'], subject: 'Both', attachments });
    await expect.poll(opener.opened).toHaveLength(1);
    expect(decodeURIComponent(opener.opened()[0])).toMatch(new RegExp(`subject=Both.*${attachments.join('.*')}`));
  });

  if (!portal) return;

  test('shares text by e-mail, and a file through the chooser', async () => {
    expect(await launcher().share({ title: 'Look', text: AWKWARD })).toBe('shared');
    await expect.poll(opener.opened).toHaveLength(1);
    expect(new URL(opener.opened()[0]).searchParams.get('body')).toBe(AWKWARD);

    const result = launcher().share({ files: [write(join(newFolder(desktop()), 'a.txt'), 'text')] });
    await desktop().getByRole('button', { name: 'Cancel' }).click();
    expect(await result).toBe('cancelled');
  });
});

test.each([
  { display: 'x11', paste: ['xclip', '-selection', 'clipboard', '-out'], asList: ['-target', 'text/uri-list'] },
  { display: 'wayland', paste: ['wl-paste', '--no-newline'], asList: ['--type', 'text/uri-list'] },
] as const)('with nothing to share through, copies and notifies on $display', async ({ display, paste, asList }) => {
  // On X11 the portal is there, and has no e-mail application.
  const desktop = await startForTest({ display, notifications: true, portal: display === 'x11' });
  const { launcher } = servicesOn(desktop);
  const [command, ...args] = paste;
  expect(await launcher.share({ title: 'Link', text: AWKWARD })).toBe('copied');
  await expect.poll(() => desktop.run(command, args)).toBe(AWKWARD);
  expect(await desktop.notifications.waitFor('Copied')).toMatchObject({ body: 'Link' });

  const files = ['é.txt', '%.txt'].map((name) => write(join(newFolder(desktop), name)));
  await launcher.share({ files });
  await expect
    .poll(async () =>
      (await desktop.run(command, [...args, ...asList]))
        .trim()
        .split('\r\n')
        .map((uri) => fileURLToPath(uri)),
    )
    .toEqual(files);

  const copyToClipboard = vi.fn(async () => {});
  await servicesOn(desktop, { copyToClipboard }).launcher.share({ text: 'Own', files });
  expect(copyToClipboard).toHaveBeenCalledWith({ text: 'Own', files });
});

test('a portal that is absent, hung, killed in mid-call, then back', async () => {
  const desktop = await startForTest();
  const opener = await installOpener(desktop);
  const { launcher } = servicesOn(desktop, { env: { PATH: newFolder(desktop) } });
  const url = 'https://example.invalid/?token=hunter2';
  await expect(launcher.open(url)).rejects.toEqual(
    failure('unavailable', /^(?!.*hunter2).*xdg-open is not installed/s),
  );
  const PATH = newFolder(desktop);
  symlinkSync('/bin/false', join(PATH, 'xdg-open'));
  await expect(servicesOn(desktop, { env: { PATH } }).launcher.open(url)).rejects.toEqual(
    failure('unavailable', /xdg-open ended/),
  );

  await desktop.startService('portal');
  hang(desktop.pidOf('portal'));
  await expect(servicesOn(desktop, { timeout: SHORT }).launcher.open(url)).rejects.toEqual(failure('timeout'));
  const { result } = await onceSent(desktop, 'OpenURI', () => launcher.open(url));
  await kill(desktop, 'portal');
  await expect(result).rejects.toEqual(failure('unavailable'));

  await desktop.startService('portal');
  await launcher.open(url);
  await expect.poll(opener.opened).toEqual([url]);
});
