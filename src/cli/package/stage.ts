/** The tree that every format holds: bin, lib and share. It runs from wherever it is put. */
import { chmod, copyFile, lstat, lutimes, mkdir, readdir, readFile, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { shellWord } from '../output.js';
import { put } from '../tools.js';
import { copyApp } from './app-files.js';
import type { AppDescription } from './description.js';
import { renderIcons } from './icons.js';
import { appStream, desktopEntry } from './metadata.js';
import type { NodeRuntime } from './node-runtime.js';

export interface StageOptions {
  readonly app: AppDescription;
  readonly node: NodeRuntime;
  readonly date: Date;
  readonly outFolder: string;
}

export async function stage(prefix: string, { app, node, date, outFolder }: StageOptions): Promise<void> {
  const { id, command } = app;
  const home = join(prefix, 'lib', command);
  for (const [path, content] of await renderIcons(app)) await put(join(prefix, 'share/icons/hicolor', path), content);
  await copyApp(app, join(home, 'app'), outFolder);
  await copyFile(node.path, join(home, 'node'));
  if (node.licenseFile) await copyFile(node.licenseFile, join(home, 'node.LICENSE'));
  await put(join(home, 'start'), launcher(app), 0o755);
  await mkdir(join(prefix, 'bin'));
  await symlink(`../lib/${command}/start`, join(prefix, 'bin', command));
  await put(join(prefix, `share/applications/${id}.desktop`), desktopEntry(app));
  await put(join(prefix, `share/metainfo/${id}.metainfo.xml`), appStream(app, date));
  await put(join(prefix, `share/doc/${command}/copyright`), await copyright(app, node));
  await normalise(prefix, date);
}

function launcher({ entry }: AppDescription): string {
  return `#!/bin/sh
here=$(dirname -- "$(readlink -f -- "$0")")
exec "$here/node" "$here"/app/${shellWord(entry)} "$@"
`;
}

async function copyright(
  { folder, name, command, author, license }: AppDescription,
  node: NodeRuntime,
): Promise<string> {
  const entries = await readdir(folder, { withFileTypes: true });
  const file = entries.find((entry) => entry.isFile() && /^(licen[cs]e|copying)(\.\w+)?$/i.test(entry.name));
  return `${name}${author ? `, by ${author}` : ''}
License: ${license}

Includes Node.js ${node.version} and npm packages. Their licences are beside them, under lib/${command}.
${file ? `\n${await readFile(join(folder, file.name), 'utf8')}` : ''}`;
}

/** Leaves no trace of the builder's umask or clock. */
export async function normalise(folder: string, date: Date): Promise<void> {
  for (const path of await pathsIn(folder)) {
    const status = await lstat(path);
    if (!status.isSymbolicLink()) await chmod(path, status.isDirectory() || status.mode & 0o100 ? 0o755 : 0o644);
    await lutimes(path, date, date);
  }
}

/** In bytes, of a file or of all that is in a folder. */
export async function sizeOf(path: string): Promise<number> {
  const statuses = await Promise.all((await pathsIn(path)).map((each) => lstat(each)));
  return statuses.reduce((sum, status) => sum + (status.isFile() ? status.size : 0), 0);
}

/** Itself first. */
export async function pathsIn(path: string): Promise<string[]> {
  const inside = (await lstat(path)).isDirectory() ? await readdir(path, { recursive: true }) : [];
  return [path, ...inside.sort().map((each) => join(path, each))];
}
