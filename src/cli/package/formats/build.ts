import { link, lstat, lutimes, mkdir, readlink, symlink } from 'node:fs/promises';
import { join, relative } from 'node:path';
import type { LibrarySource } from '../../../../native/ffi.js';
import { SYSTEM_LIBRARIES } from '../../system-libraries.js';
import type { AppDescription } from '../description.js';
import { pathsIn } from '../stage.js';

export interface Build {
  readonly app: AppDescription;
  /** Holds bin, lib and share. */
  readonly prefix: string;
  /** Where packages are made. They move to the output folder once all are whole. */
  readonly products: string;
  readonly scratch: string;
  readonly date: Date;
  readonly compression: 'gzip' | 'xz';
  readonly appImageRuntime: string | undefined;
}

/** Makes one format, and gives its path in `products`. */
export type Maker = (build: Build) => Promise<string>;

const ARCHITECTURES: Partial<Record<string, { debian: string; gnu: string }>> = {
  x64: { debian: 'amd64', gnu: 'x86_64' },
  arm64: { debian: 'arm64', gnu: 'aarch64' },
};

export const ARCHITECTURE = ARCHITECTURES[process.arch] ?? { debian: process.arch, gnu: process.arch };

export const NEEDED_LIBRARIES: readonly (LibrarySource & { readonly arch: string })[] = SYSTEM_LIBRARIES.filter(
  ({ need }) => need !== 'optional',
).map(({ load, arch }) => ({ ...load.source, arch }));

export function epochOf({ date }: Build): { SOURCE_DATE_EPOCH: string } {
  return { SOURCE_DATE_EPOCH: String(date.getTime() / 1000) };
}

/** The staged tree in another place, with its files linked and not copied. */
export async function linkTree({ prefix, date }: Build, target: string): Promise<void> {
  const made: string[] = [];
  for (const source of await pathsIn(prefix)) {
    const [status, path] = [await lstat(source), join(target, relative(prefix, source))];
    if (status.isDirectory()) await mkdir(path, { recursive: true });
    else await (status.isSymbolicLink() ? symlink(await readlink(source), path) : link(source, path));
    made.push(path);
  }
  await Promise.all(made.map((path) => lutimes(path, date, date)));
}
