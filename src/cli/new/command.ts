import { existsSync, statSync } from 'node:fs';
import { cp, readdir, readFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { MullionError } from '../../../core/errors.js';
import { defineCommand, EXIT, UsageError } from '../command.js';
import { isOneLine, isPackageId, isSlug, slugOf } from '../names.js';
import { shellWord, step } from '../output.js';
import { ownFolder, ownManifest } from '../own-package.js';
import { put, runTool, withScratch } from '../tools.js';
import { templateFiles, TEST_PACKAGES } from './template.js';

export const command = defineCommand({
  usage: ['mullion new DIR [OPTIONS]'],
  details: 'DIR must be new or empty. Mullion is not on the npm registry, so the app gets this copy in vendor/.',
  takes: ['operand'],
  options: {
    name: { value: 'NAME', help: "The name that people see. Default: the folder's" },
    id: { value: 'ID', help: 'A reversed domain name. Default: org.example.NAME' },
    mullion: { value: 'SPEC', help: 'Depend on Mullion by this git URL or path instead' },
  },
  async run({ operand, options }) {
    if (!operand) throw new UsageError('Name the folder to create.');
    const folder = resolve(operand);
    const name = (options.name ?? basename(folder)).trim();
    if (!isOneLine(name)) throw new UsageError('The name must be one line of text. Give one with --name.');
    const slug = [basename(folder), name].map(slugOf).find(isFreeName) ?? 'my-app';
    const id = options.id ?? `org.example.${capitalise(slug)}`;
    if (!isPackageId(id))
      throw new UsageError(`--id is a reversed domain name such as org.example.Hello, not "${id}".`);
    if (statSync(folder, { throwIfNoEntry: false })?.isFile())
      throw new UsageError(`${folder} is a file. Name a folder.`);
    if (existsSync(folder) && (await readdir(folder)).some((entry) => entry !== '.git')) {
      throw new MullionError('invalid-state', `${folder} is not empty. Choose another folder.`);
    }

    const vendored = `vendor/mullion-${ownManifest().version}.tgz`;
    const tarball = options.mullion ? undefined : await step('Packing Mullion', packSelf);
    const dependency = options.mullion ? fromAnywhere(options.mullion) : `file:${vendored}`;
    const files = {
      ...templateFiles({ id, name, slug, dependency }),
      'icon.svg': await readFile(join(ownFolder(), 'assets/app-icon.svg')),
      ...(tarball && { [vendored]: tarball }),
    };
    for (const [path, content] of Object.entries(files)) await put(join(folder, path), content);
    console.log(`Created ${name} in ${folder}. Next:

  cd ${shellWord(operand.startsWith('-') ? folder : operand)}
  npm install
  npm start
  npm test

On Debian and Ubuntu, the test needs: ${TEST_PACKAGES}`);
    return EXIT.success;
  },
});

function isFreeName(slug: string): boolean {
  return isSlug(slug) && slug !== 'mullion';
}

function capitalise(slug: string): string {
  return slug.replace(/(?:^|-)(.)/g, (_, first: string) => first.toUpperCase()).replace(/^\d/, '_$&');
}

/** A path is given from here, but npm reads it from the app's folder. */
function fromAnywhere(spec: string): string {
  return existsSync(spec) ? `file:${resolve(spec)}` : spec;
}

/** Packs a copy with no scripts, because an installed Mullion has nothing to build from. */
function packSelf(): Promise<Buffer> {
  return withScratch(async (scratch) => {
    const manifest = { ...ownManifest(), scripts: undefined, devDependencies: undefined };
    await put(join(scratch, 'package.json'), JSON.stringify(manifest, undefined, 2));
    for (const path of [...manifest.files, 'LICENSE', 'README.md']) {
      const source = join(ownFolder(), path);
      if (existsSync(source)) await cp(source, join(scratch, path), { recursive: true });
    }
    await runTool('npm', ['pack', '--dry-run=false', '--pack-destination', scratch], { cwd: scratch });
    return readFile(join(scratch, `mullion-${manifest.version}.tgz`));
  });
}
