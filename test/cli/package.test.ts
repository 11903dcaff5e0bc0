import { createHash, generateKeyPairSync } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import ownManifest from '../../package.json' with { type: 'json' };
import { createServices } from '../../services/index.js';
import { loadScreenshot, startDesktop } from '../../src/testing/index.js';
import { serveFolder } from '../services/update-server.js';
import {
  AWKWARD,
  BARE_ENV,
  execute,
  makeFolder,
  mullion,
  readYaml,
  removeFolder,
  ROOT,
  scratch,
  SIGN_UP,
  tool,
  writeFiles,
} from './support.js';

const ID = 'org.example.Awkward';
const ABOUT = [`%files ${AWKWARD}`, '%if 0', '# Not a comment', '.Not a blank line'];
const ENTRY = `it's a "main" $0.js`;
const MANIFEST = {
  name: '@scope/awkward',
  version: '1.2.0-beta.1',
  description: `${AWKWARD} summary`,
  author: 'O\'Example "Org" & %{co} <dev@example.org>',
  homepage: 'https://example.org/a%20b?c=1&d=$(e)',
  license: 'MIT',
  main: ENTRY,
  dependencies: { one: '1', shared: '2' },
  devDependencies: { tool: '1' },
  mullion: { id: ID, name: AWKWARD, about: ABOUT, keywords: ['a "b"'], mimeTypes: ['text/plain'] },
};
const FILES = {
  'package.json': MANIFEST,
  [ENTRY]: 'console.log(JSON.stringify([require("one"), require("shared"), ...process.argv.slice(2)]))',
  'node_modules/one/package.json': {
    name: 'one',
    dependencies: { shared: '1' },
    optionalDependencies: { absent: '1' },
  },
  'node_modules/one/index.js': 'module.exports = require("shared")',
  'node_modules/one/node_modules/shared/package.json': { name: 'shared' },
  'node_modules/one/node_modules/shared/index.js': 'module.exports = "shared 1"',
  'node_modules/shared/package.json': { name: 'shared' },
  'node_modules/shared/index.js': 'module.exports = "shared 2"',
  'node_modules/tool/package.json': { name: 'tool' },
};
const SUCCESS = { code: 0, stdout: expect.any(String), stderr: expect.not.stringContaining('mullion package:') };
const PRINTED = '["shared 1","shared 2","a b"]\n';
/** Compressing the real Node takes most of the time, so only the last test does. */
const SMALL_NODE = `#!/bin/sh\nexec '${process.execPath}' "$@"\n`;
/** The first bytes of a runtime. A real one is not in Debian or npm. */
const RUNTIME = Buffer.from('7f454c4602010100414902'.padEnd(8192, '0'), 'hex');
const KEY = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });

describe('an app with awkward text in every field', { timeout: 180_000 }, () => {
  const top = makeFolder();
  const app = join(top, `Bob's "app" %{x} $y`);
  const out = (pattern) =>
    join(
      app,
      'out',
      readdirSync(join(app, 'out')).find((name) => pattern.test(name))!,
    );
  const share = (path) => join(out(/AppDir$/), 'usr/share', path);
  const build = (...args) =>
    mullion(
      [
        'package',
        app,
        '--node',
        'node',
        '--appimage-runtime',
        'runtime',
        '--sign',
        'key.pem',
        '--notes',
        AWKWARD,
        ...args,
      ],
      {
        cwd: top,
        env: { ...BARE_ENV, SOURCE_DATE_EPOCH: '1700000000' },
      },
    );
  let result;

  beforeAll(async () => {
    writeFiles(top, { node: SMALL_NODE, runtime: RUNTIME, 'key.pem': KEY });
    writeFiles(app, FILES);
    result = await build();
    expect(result).toEqual(SUCCESS);
  });
  afterAll(() => removeFolder(top));

  test('reports progress and sizes, and leaves only its products', () => {
    expect(result.stderr).toContain('Making the rpm…\n');
    expect(result.stdout).toMatch(/deb +[\d.]+ kB .*awkward_1\.2\.0~beta\.1_\w+\.deb\n.*Installed size: /s);
    expect(readdirSync(join(app, 'out'))).toHaveLength(9);
  });

  test('runs from the deb, the tarball, the AppDir and the image, with only its own dependencies', () => {
    const folder = scratch();
    tool('dpkg-deb', ['--extract', out(/\.deb$/), join(folder, 'd e b')]);
    tool('tar', ['-xf', out(/\.tar\.gz$/), '-C', folder]);
    tool('unsquashfs', ['-offset', String(RUNTIME.length), '-dest', join(folder, 'image'), out(/\.AppImage$/)]);
    const commands = ['d e b/usr/bin/awkward', 'awkward-1.2.0-beta.1/bin/awkward', 'image/AppRun'].map((path) =>
      join(folder, path),
    );
    for (const command of [...commands, join(out(/AppDir$/), 'AppRun')]) expect(tool(command, ['a b'])).toBe(PRINTED);
    expect(readdirSync(join(folder, 'image/usr/lib/awkward/app/node_modules'))).toEqual(['one', 'shared']);
    expect(readFileSync(out(/\.AppImage$/)).subarray(0, RUNTIME.length)).toEqual(RUNTIME);
  });

  test('has a desktop entry that validates, and that GLib reads back', () => {
    const entry = share(`applications/${ID}.desktop`);
    expect(tool('desktop-file-validate', [entry])).toBe('');
    const read = `import json, sys
from gi.repository import Gio
app = Gio.DesktopAppInfo.new_from_filename(sys.argv[1])
print(json.dumps([app.get_name(), app.get_description(), app.get_keywords(), app.get_commandline()]))`;
    const env = { ...BARE_ENV, PATH: join(out(/AppDir$/), 'usr/bin') };
    expect(JSON.parse(tool('/usr/bin/python3', ['-c', read, entry], { env }))).toEqual([
      AWKWARD,
      MANIFEST.description,
      ['a "b"'],
      'awkward %F',
    ]);
  });

  test('has AppStream data that validates, and icons', async () => {
    const path = share(`metainfo/${ID}.metainfo.xml`);
    const xml = readFileSync(path, 'utf8');
    // AppStream 1.0 refuses a name of over 40 characters, so the validator gets the start of this one.
    const shortened = xml.replace(/(<name>.*?) `id`.*(<\/name>)/, '$1$2');
    const folder = scratch({ [basename(path)]: shortened });
    const validation = await execute('appstreamcli', ['validate', '--no-net', join(folder, basename(path))]);
    expect(validation.stdout).toContain('Validation was successful');
    expect(validation.code).toBe(0);
    const { component } = new XMLParser({ htmlEntities: true }).parse(xml);
    expect(component).toMatchObject({ name: AWKWARD, description: { p: ABOUT }, url: MANIFEST.homepage });
    const icon = await loadScreenshot(share(`icons/hicolor/256x256/apps/${ID}.png`));
    expect([icon.width, icon.pixelAt(40, 128)]).toEqual([256, [0x35, 0x84, 0xe4, 255]]);
  });

  test('is described truly to dpkg and rpm', () => {
    const field = (name) => tool('dpkg-deb', ['--field', out(/\.deb$/), name]);
    expect(field('Description')).toContain(`${MANIFEST.description}\n ${ABOUT[0]}\n .\n`);
    expect(field('Maintainer')).toBe(`${MANIFEST.author}\n`);
    expect(field('Depends')).toContain('libxkbcommon0');
    // rpm takes the % in the folder's name for a macro.
    const rpm = (...args) =>
      tool('rpm', ['--dbpath', scratch(), ...args, basename(out(/\.rpm$/))], { cwd: join(app, 'out') });
    const query = (...args) => rpm('--query', '--package', ...args);
    expect(query('--queryformat', '%{VERSION}|%{SUMMARY}|%{URL}')).toBe(
      `1.2.0~beta.1|${MANIFEST.description}|${MANIFEST.homepage}`,
    );
    expect(query('--queryformat', '%{DESCRIPTION}').replaceAll('\u00a0', '')).toBe(ABOUT.join('\n\n'));
    expect(query('--list')).toContain(`/usr/lib/awkward/app/${ENTRY}\n`);
    expect(query('--requires')).toContain('libxcb.so.1()(64bit)');
    expect(rpm('--checksig')).toContain('digests OK');
  });

  test('has Flatpak, Snap and Arch recipes that their parsers read back', () => {
    const sha256 = createHash('sha256')
      .update(readFileSync(out(/\.tar\.gz$/)))
      .digest('hex');
    const flatpak = JSON.parse(tool('flatpak-builder', ['--show-manifest', out(/^org.*\.json$/)], { cwd: scratch() }));
    expect(flatpak).toMatchObject({ id: ID, command: 'awkward', modules: [{ sources: [{ sha256 }] }] });
    expect(readYaml(out(/^snapcraft/))).toMatchObject({
      title: `${AWKWARD.slice(0, 39)}…`,
      summary: MANIFEST.description,
      description: ABOUT.join('\n\n'),
      parts: { app: { 'source-checksum': `sha256/${sha256}` } },
    });
    const folder = scratch();
    for (const path of [out(/^PKGBUILD/), out(/\.tar\.gz$/)]) tool('cp', [path, folder]);
    // makepkg refuses root.
    const user = process.getuid!() === 0 ? { uid: 65534, gid: 65534 } : {};
    tool('chmod', ['a+rwx', folder]);
    tool('makepkg', ['--nodeps'], { cwd: folder, ...user });
    expect(readFileSync(join(folder, 'pkg/awkward/.PKGINFO'), 'utf8')).toContain(
      `pkgdesc = ${MANIFEST.description}\nurl = ${MANIFEST.homepage}\n`,
    );
    expect(tool(join(folder, 'pkg/awkward/usr/bin/awkward'), ['a b'])).toBe(PRINTED);
  });

  test('is found and downloaded by the update check', async () => {
    const server = await serveFolder(join(app, 'out'));
    const update = await createServices({ id: ID }).updates.check({
      url: `${server.url}/update-${process.arch}.json`,
      publicKey: /updates\.check: (.+)/.exec(result.stdout)![1],
      currentVersion: '1.1.0',
    });
    expect(update).toMatchObject({ version: '1.2.0-beta.1', notes: AWKWARD, files: { length: 4 } });
    const path = join(scratch(), 'new.deb');
    await update!.download('deb', path);
    expect(readFileSync(path)).toEqual(readFileSync(out(/\.deb$/)));
  });

  test('comes out the same a second time, without its own earlier output', async () => {
    const manifest = () => readFileSync(out(/^update-/), 'utf8');
    const first = manifest();
    expect(await build()).toMatchObject({ code: 0 });
    expect(manifest()).toBe(first);
  });
});

test.each([
  [{ 'package.json': '{' }, 'Cannot read'],
  [{ 'package.json': { ...MANIFEST, mullion: undefined } }, '"mullion" must be an object'],
  [{ 'package.json': { ...MANIFEST, mullion: { id: ID, name: 'A\nExec=other' } } }, '"mullion.name" must be one line'],
  [{ 'package.json': { ...MANIFEST, mullion: { id: ID, command: '../x' } } }, '"mullion.command" must be'],
  [{ 'package.json': { ...MANIFEST, main: 'dist/main.js' } }, '"main" must be a built script'],
  [{ 'package.json': { ...MANIFEST, dependencies: { gone: '1' } } }, 'needs gone, which is not installed'],
  [{ 'package.json': { ...MANIFEST, mullion: { id: ID, icon: 'a.png' } }, 'a.png': 'text' }, 'Cannot read the icon'],
  [{ 'update-key.pem': KEY }, 'update-key.pem looks like a secret'],
])('refuses a project that cannot work, and keeps earlier output: %#', async (files, message) => {
  const app = scratch({ ...FILES, 'out/awkward.AppDir/AppRun': 'earlier', ...files });
  expect(await mullion(['package', app, '--format', 'appdir'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(join(app, 'out'), { recursive: true })).toEqual(['awkward.AppDir', 'awkward.AppDir/AppRun']);
});

test('names the package of a missing tool', async () => {
  const { code, stderr } = await mullion(['package', scratch(FILES), '--format', 'rpm'], { env: { PATH: scratch() } });
  expect([code, stderr]).toEqual([1, expect.stringContaining('Install rpm (Debian, Ubuntu) or rpm-build (Fedora)')]);
});

test('packages Node and a linked Mullion, which show a window with no other Node in reach', async () => {
  const mullionFields = { id: 'org.example.SignUp', name: 'Sign-up' };
  const app = scratch({
    'package.json': {
      ...MANIFEST,
      type: 'module',
      main: 'main.js',
      dependencies: { mullion: '*' },
      mullion: mullionFields,
    },
  });
  cpSync(SIGN_UP, join(app, 'main.js'));
  mkdirSync(join(app, 'node_modules'));
  // A copy, because npm 10 builds a folder whose files it is asked to list, and other tests are using this one.
  const linked = scratch({ 'package.json': { ...ownManifest, scripts: {} }, 'notes.txt': 'not for users' });
  for (const folder of ['dist', 'assets']) cpSync(join(ROOT, folder), join(linked, folder), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(linked, 'node_modules'));
  symlinkSync(linked, join(app, 'node_modules/mullion'));
  expect(await mullion(['package', app, '--format', 'appdir'])).toEqual(SUCCESS);
  removeFolder(join(app, 'node_modules'));
  const packaged = (path) => existsSync(join(app, 'out/awkward.AppDir/usr/lib/awkward/app/node_modules', path));
  expect(['koffi', 'vitest', 'mullion/notes.txt'].filter(packaged)).toEqual(['koffi']);

  const desktop = await startDesktop();
  onTestFinished(() => desktop.close());
  const program = await desktop.launch(join(app, 'out/awkward.AppDir/AppRun'));
  await program.getByRole('button', { name: 'Submit' }).click();
  await program.waitForOutput('"plan":"Free"');
  expect(tool('readlink', [`/proc/${program.pid}/exe`])).toContain('awkward.AppDir');
}, 120_000);
