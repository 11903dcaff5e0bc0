import { constants, type Stats } from 'node:fs';
import { lstat, open, readlink, realpath } from 'node:fs/promises';
import { extname, join, relative } from 'node:path';
import { MullionError } from '../../core/errors.js';
import type { AssetRules } from './policy.js';

export interface Content {
  /** Differs whenever the bytes may. */
  readonly stamp: string;
  /** Left out when the caller's stamp still holds. */
  readonly bytes?: Uint8Array;
}

export function checkLength(length: number, { maxBytes }: AssetRules): void {
  if (length > maxBytes) throw new MullionError('denied', `it is over the ${maxBytes} bytes of assets.maxBytes.`);
}

/** `path` is absolute. */
export async function readImageFile(path: string, rules: AssetRules, knownStamp?: string): Promise<Content> {
  checkExtension(path, rules);
  const target = await realpath(path);
  await checkPlace(path, target, rules);
  // Merely opening a device can make it act.
  checkRegular(await lstat(target));
  // Opening a pipe would otherwise wait for a writer.
  const file = await open(target, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW);
  try {
    // A folder on the way can have been swapped for a link since it was checked.
    if (rules.roots) await checkPlace(path, await readlink(`/proc/self/fd/${file.fd}`), rules);
    const stats = await file.stat();
    checkRegular(stats);
    checkLength(stats.size, rules);
    const stamp = [stats.dev, stats.ino, stats.size, stats.ctimeMs].join();
    if (stamp === knownStamp) return { stamp };
    // A file in /proc has no size, and may have no end.
    return { stamp, bytes: stats.size > 0 ? await file.readFile() : new Uint8Array() };
  } finally {
    await file.close();
  }
}

function checkExtension(path: string, { extensions }: AssetRules): void {
  const allows = (ending: string): boolean =>
    ending === '.' ? extname(path).length <= 1 : ending === '*' || path.toLowerCase().endsWith(ending);
  if (extensions.some(allows)) return;
  const allowed = extensions.map((ending) => (ending === '.' ? 'no extension' : ending));
  throw new MullionError('denied', `assets.extensions allows only ${allowed.join(', ')}.`);
}

function checkRegular(stats: Stats): void {
  if (!stats.isFile()) throw new MullionError('invalid-argument', 'it is not a regular file.');
}

async function checkPlace(path: string, target: string, { roots, followSymlinks }: AssetRules): Promise<void> {
  const linked = new MullionError('denied', 'it is reached by a symbolic link, and assets.followSymlinks is false.');
  if (!roots) {
    if (!followSymlinks && (await lstat(path)).isSymbolicLink()) throw linked;
    return;
  }
  const resolved = await Promise.all(roots.map(async (root) => ({ root, real: await realpath(root).catch(() => '') })));
  const holders = resolved.filter(({ real }) => real && target.startsWith(join(real, '/')));
  if (holders.length === 0) throw new MullionError('denied', 'it is outside assets.roots.');
  // A root may itself lie behind a link, as /home does on some systems.
  const direct = path === target || holders.some(({ root, real }) => join(real, relative(root, path)) === target);
  if (!followSymlinks && !direct) throw linked;
}
