/**
 * Copies an app and what it needs at run time, with no network and whatever installed it:
 *
 * 1. The app's own files are those that `npm pack` would take.
 * 2. Each dependency is found as Node would find it, from the real folder of the package that asks for it.
 * 3. It is copied to the top node_modules, or under that package when another version is in the way.
 */
import { existsSync, realpathSync } from 'node:fs';
import { copyFile, mkdir, readdir, readFile, stat } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { MullionError } from '../../../core/errors.js';
import { isRecord } from '../../../services/validate.js';
import { runTool } from '../tools.js';
import { type AppDescription, readManifest } from './description.js';

const NOT_FOR_RUNNING = /\.d\.[cm]?ts$|\.([cm]?[jt]s|css)\.map$/;
const DEEPEST_NESTING = 32;

export async function copyApp(app: AppDescription, target: string, outFolder: string): Promise<void> {
  const isOutput = (file: string): boolean => join(app.folder, file).startsWith(outFolder + sep);
  const files = (await packedFiles(app.folder)).filter((file) => !isOutput(file));
  if (!files.includes(app.entry)) {
    const remedy = 'List its folder under "files" in package.json, and keep it out of the output folder.';
    throw new MullionError('invalid-argument', `${app.entry} would be left out of the package. ${remedy}`);
  }
  for (const file of files) await refuseSecret(app.folder, file);
  await copyFiles(app.folder, target, files);

  const placed = new Map<string, string>();
  const queue = [{ source: realpathSync(app.folder), place: target, depth: 0 }];
  for (const { source, place, depth } of queue) {
    for (const [name, found] of dependenciesOf(source)) {
      const inTheWay = searchPaths(place, name).find((path) => placed.has(path));
      if (inTheWay && placed.get(inTheWay) === found) continue;
      if (depth > DEEPEST_NESTING)
        throw new MullionError('unsupported', `Versions of ${name} need each other. Run "npm dedupe".`);
      const path = join(inTheWay ? place : target, 'node_modules', name);
      placed.set(path, found);
      queue.push({ source: found, place: path, depth: inTheWay ? depth + 1 : 0 });
      // A package that is linked in is a working folder, with sources and tests.
      const own = await (found.split(sep).includes('node_modules') ? installedFiles(found) : packedFiles(found));
      await copyFiles(
        found,
        path,
        own.filter((file) => !NOT_FOR_RUNNING.test(file)),
      );
    }
  }
}

function searchPaths(from: string, name: string): string[] {
  return [join(from, 'node_modules', name), ...(dirname(from) === from ? [] : searchPaths(dirname(from), name))];
}

function dependenciesOf(folder: string): [name: string, folder: string][] {
  const manifest = readManifest(folder);
  const [needed = [], optional = [], peers = []] = ['dependencies', 'optionalDependencies', 'peerDependencies'].map(
    (field) => (isRecord(manifest[field]) ? Object.keys(manifest[field]) : []),
  );
  return [...new Set([...needed, ...optional, ...peers])].flatMap((name): [string, string][] => {
    const found = searchPaths(folder, name).find((path) => existsSync(join(path, 'package.json')));
    if (found) return [[name, realpathSync(found)]];
    if (!needed.includes(name) || optional.includes(name)) return [];
    throw new MullionError(
      'invalid-state',
      `${String(manifest.name)} needs ${name}, which is not installed. Run "npm install".`,
    );
  });
}

async function packedFiles(folder: string): Promise<string[]> {
  const args = ['pack', '--dry-run', '--json', '--ignore-scripts', '--foreground-scripts=false'];
  const [{ files }] = Object.values(JSON.parse(await runTool('npm', args, { cwd: folder })) as object) as [
    { files: { path: string }[] },
  ];
  return files.map(({ path }) => path).filter((path) => !path.startsWith('node_modules/'));
}

async function installedFiles(folder: string, within = ''): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(join(folder, within), { withFileTypes: true })) {
    const path = join(within, entry.name);
    if (entry.isDirectory()) files.push(...(path === 'node_modules' ? [] : await installedFiles(folder, path)));
    else if ((await stat(join(folder, path)).catch(() => undefined))?.isFile()) files.push(path);
  }
  return files;
}

async function copyFiles(from: string, to: string, files: readonly string[]): Promise<void> {
  for (const folder of new Set(files.map((file) => dirname(file)))) await mkdir(join(to, folder), { recursive: true });
  await Promise.all(files.map((file) => copyFile(join(from, file), join(to, file))));
}

/** With the key that signs its updates, anyone could update the app. */
async function refuseSecret(folder: string, file: string): Promise<void> {
  const path = join(folder, file);
  const isKey =
    (await stat(path)).size < 16_384 && /^-----BEGIN [A-Z ]*PRIVATE KEY-----/.test(await readFile(path, 'latin1'));
  if (!isKey && !/(^|\/)\.env(\.local)?$/.test(file)) return;
  const remedy = 'Move it, or list what to package under "files" in package.json.';
  throw new MullionError('denied', `${file} looks like a secret, and would be in the package. ${remedy}`);
}
