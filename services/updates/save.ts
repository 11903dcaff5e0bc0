import { createHash, randomBytes } from 'node:crypto';
import { open, readdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { MullionError } from '../../core/errors.js';
import { syncFolder } from '../storage/stored-file.js';
import type { ReleaseFile } from './manifest.js';

/** A part that has not grown for this long is from a process that was killed. */
const ABANDONED_AFTER = 60 * 60 * 1000;

/** Puts `body` at `path` in one step, and only if it is the file that the release describes. */
export async function saveVerified(
  body: AsyncIterable<Uint8Array>,
  file: ReleaseFile,
  path: string,
  onProgress: (received: number) => void,
): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const partPrefix = `.${basename(target)}.part-`;
  const part = join(dirname(target), partPrefix + randomBytes(6).toString('hex'));
  try {
    await removeAbandoned(dirname(target), partPrefix);
    const output = await open(part, 'wx', 0o600);
    try {
      const hash = createHash('sha256');
      let received = 0;
      for await (const chunk of body) {
        if ((received += chunk.length) > file.size) break;
        hash.update(chunk);
        await output.writeFile(chunk);
        onProgress(received);
      }
      if (received !== file.size || hash.digest('hex') !== file.sha256) {
        throw new MullionError('damaged', `${file.name} does not match its signed checksum. Nothing was changed.`);
      }
      const existing = await stat(target).catch(() => undefined);
      await output.chmod(existing ? existing.mode & 0o777 : file.format === 'appimage' ? 0o755 : 0o644);
      await output.sync();
    } finally {
      await output.close();
    }
    await rename(part, target);
    await syncFolder(dirname(target));
  } catch (cause) {
    await rm(part, { force: true }).catch(() => {});
    if (!(cause instanceof Error && 'syscall' in cause)) throw cause;
    const remedy = "Check the folder's permissions and the free space.";
    throw new MullionError('system', `Cannot write ${target} (${cause.message}). ${remedy}`, { cause });
  }
}

async function removeAbandoned(folder: string, prefix: string): Promise<void> {
  for (const name of (await readdir(folder)).filter((each) => each.startsWith(prefix))) {
    const status = await stat(join(folder, name)).catch(() => undefined);
    if (status && Date.now() - status.mtimeMs > ABANDONED_AFTER) await rm(join(folder, name), { force: true });
  }
}
