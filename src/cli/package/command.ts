import { mkdir, rename, rm } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { MullionError } from '../../../core/errors.js';
import { defineCommand, EXIT, UsageError } from '../command.js';
import { formatSize, step, table } from '../output.js';
import { missingTool, type Tool, withScratch } from '../tools.js';
import { describeApp } from './description.js';
import type { Build, Maker } from './formats/build.js';
import { makeDeb } from './formats/deb.js';
import { checkAppImageRuntime, makeAppDir, makeAppImage, makeTarball } from './formats/portable.js';
import { makeFlatpakManifest, makePkgbuild, makeSnapcraftYaml } from './formats/recipes.js';
import { makeRpm } from './formats/rpm.js';
import { examineNode } from './node-runtime.js';
import { isUpdateFormat, publicKeyOf, readSigningKey, writeUpdateManifest } from './signing.js';
import { sizeOf, stage } from './stage.js';

interface Format {
  readonly make: Maker;
  readonly tool?: Tool;
  readonly needsTarball?: true;
}

/** In the order that they are made. */
const FORMATS = new Map<string, Format>([
  ['deb', { make: makeDeb, tool: 'dpkg-deb' }],
  ['rpm', { make: makeRpm, tool: 'rpmbuild' }],
  ['appdir', { make: makeAppDir }],
  ['appimage', { make: makeAppImage, tool: 'mksquashfs' }],
  ['tarball', { make: makeTarball, tool: 'tar' }],
  ['flatpak', { make: makeFlatpakManifest, needsTarball: true }],
  ['snap', { make: makeSnapcraftYaml, needsTarball: true }],
  ['pkgbuild', { make: makePkgbuild, needsTarball: true }],
]);

export const command = defineCommand({
  usage: ['mullion package [DIR] [OPTIONS]'],
  details: `Build the app and install its dependencies first. Its package.json needs "mullion": { "id", "name" }.
Formats: ${[...FORMATS.keys()].join(', ')}.`,
  takes: ['operand'],
  options: {
    format: { value: 'A,B', help: 'Default: all that the tools on this machine can make' },
    out: { value: 'DIR', help: "Default: out, in the app's folder" },
    node: { value: 'FILE', help: 'The Node.js to include. Default: this one' },
    compression: { choices: ['gzip', 'xz'], help: 'xz is smaller and takes minutes. Default: gzip' },
    'appimage-runtime': { value: 'FILE', help: 'A type 2 runtime, which an AppImage needs' },
    sign: { value: 'KEY', help: 'Write an update manifest, signed with this Ed25519 private key' },
    notes: { value: 'TEXT', help: 'What is new, for the update manifest' },
  },
  async run({ operand = '.', options }) {
    const appImageRuntime = options['appimage-runtime'];
    const formats = chooseFormats(options.format, appImageRuntime !== undefined);
    if (options.notes && !options.sign) throw new UsageError('--notes goes with --sign.');
    if (options.sign && !formats.some(isUpdateFormat))
      throw new UsageError('--sign needs a deb, rpm, appimage or tarball.');
    const app = describeApp(resolve(operand));
    const outFolder = resolve(options.out ?? join(app.folder, 'out'));
    const date = releaseDate();
    const key = options.sign ? await readSigningKey(options.sign) : undefined;
    if (appImageRuntime) await checkAppImageRuntime(appImageRuntime);
    const node = await examineNode(options.node ?? process.execPath);
    if (!node.licenseFile) console.error("Cannot find Node's LICENSE beside it. Add a copy to the app's files.");
    if (!app.email || !app.homepage)
      console.error('Stores and repositories want an "author" with an email, and a "homepage".');

    await mkdir(outFolder, { recursive: true });
    // In the output folder, so that each product arrives whole, by a rename.
    await withScratch(async (scratch) => {
      const [prefix, products] = [join(scratch, 'usr'), join(scratch, 'products')];
      const build: Build = {
        app,
        prefix,
        products,
        scratch,
        date,
        appImageRuntime,
        compression: options.compression ?? 'gzip',
      };
      await mkdir(products);
      await step(`Collecting ${app.name} ${app.version} and Node.js ${node.version}`, () =>
        stage(prefix, { app, node, date, outFolder }),
      );
      const made = new Map<string, string>();
      for (const format of formats)
        made.set(format, await step(`Making the ${format}`, () => FORMATS.get(format)!.make(build)));
      if (key) made.set('update', await writeUpdateManifest(build, made, key, options.notes ?? ''));

      const rows: string[][] = [];
      for (const [format, name] of made) {
        const path = join(outFolder, name);
        if (format === 'appdir') await rm(path, { recursive: true, force: true });
        await rename(join(products, name), path);
        rows.push([
          format,
          formatSize(await sizeOf(path)).padStart(8),
          options.out ? join(options.out, name) : relative('.', path),
        ]);
      }
      const [whole, ofNode] = [await sizeOf(prefix), await sizeOf(node.path)];
      console.log(`${table(rows)}\nInstalled size: ${formatSize(whole)}, of which Node.js is ${formatSize(ofNode)}.`);
      if (key) console.log(`Public key for updates.check: ${publicKeyOf(key)}`);
    }, outFolder);
    return EXIT.success;
  },
});

/** A format that was asked for must be made. Any other is passed over if its tool is missing. */
function chooseFormats(list: string | undefined, hasRuntime: boolean): string[] {
  const all = [...FORMATS.keys()];
  const asked = list?.split(',').map((name) => name.trim().toLowerCase()) ?? [];
  const unknown = asked.find((name) => !FORMATS.has(name));
  if (unknown !== undefined) throw new UsageError(`There is no format "${unknown}". Use: ${all.join(', ')}.`);
  if (asked.includes('appimage') && !hasRuntime) throw new UsageError('An AppImage needs --appimage-runtime FILE.');
  if (hasRuntime) asked.push('appimage');
  if (!list || asked.some((name) => FORMATS.get(name)!.needsTarball)) asked.push('tarball');
  return all.filter((name) => {
    if (!asked.includes(name) && (list || name === 'appimage')) return false;
    const { tool } = FORMATS.get(name)!;
    const missing = tool && missingTool(tool);
    if (missing && asked.includes(name)) throw missing;
    if (missing) console.error(`Leaving out the ${name}. ${missing.message}`);
    return !missing;
  });
}

/** `SOURCE_DATE_EPOCH` is how reproducible builds fix the time. */
function releaseDate(): Date {
  const seconds = process.env.SOURCE_DATE_EPOCH || String(Math.floor(Date.now() / 1000));
  if (/^\d{1,10}$/.test(seconds)) return new Date(Number(seconds) * 1000);
  throw new MullionError('invalid-argument', `SOURCE_DATE_EPOCH is a whole number of seconds, not "${seconds}".`);
}
