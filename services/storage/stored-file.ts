import { constants } from 'node:fs';
import { type FileHandle, mkdir, open, readFile, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { messageOf, MullionError } from '../../core/errors.js';
import { lastErrorName } from '../../native/ffi.js';
import { libc, LOCK_EX, LOCK_NB } from '../../native/libc.js';
import { type InTurn, takeTurns } from '../calls.js';

/** What may be done to a file only while holding its lock. */
export interface LockedFile {
  /** Readers see the old content or the new, and the new survives a power cut once this resolves. */
  replace(content: string, mode?: number): Promise<void>;
  /** Renames the file, and gives its new path. */
  setAside(): Promise<string>;
}

const PRIVATE_FILE = 0o600;

/** A file that several processes read and change. */
export class StoredFile {
  readonly path: string;
  readonly #timeout: number;
  /** So that a read sees the writes before it. */
  readonly inTurn: InTurn = takeTurns();

  constructor(path: string, timeout: number) {
    this.path = path;
    this.#timeout = timeout;
  }

  read(): Promise<Buffer | undefined> {
    return this.#attempt('read', () => readFile(this.path).catch(undefinedIfAbsent));
  }

  async locked<T>(task: (file: LockedFile) => Promise<T>): Promise<T> {
    const { target, lock } = await this.#attempt('write', async () => {
      await makeFolder(dirname(this.path));
      const found = await followLinks(this.path);
      // The kernel releases the lock of a process that dies. The lock file stays: removing it would split its waiters.
      const flags = constants.O_RDWR | constants.O_CREAT;
      return { target: found, lock: await open(hiddenSibling(found, 'lock'), flags, PRIVATE_FILE) };
    });
    try {
      await this.#acquire(lock);
      return await task({
        replace: (content, mode) => this.#attempt('write', () => replaceFile(target, content, mode)),
        setAside: () => this.#attempt('rename', () => setAside(target)),
      });
    } finally {
      await lock.close();
    }
  }

  async #acquire(lock: FileHandle): Promise<void> {
    // A blocking flock can be given no deadline, and would keep the process from exiting.
    const deadline = performance.now() + this.#timeout;
    for (let pause = 2; libc().flock(lock.fd, LOCK_EX | LOCK_NB) !== 0; pause = Math.min(pause * 2, 50)) {
      const reason = lastErrorName();
      if (reason !== 'EAGAIN' && reason !== 'EWOULDBLOCK') {
        throw new MullionError('system', `Cannot lock ${this.path} (${reason}). Keep it on a file system with locks.`);
      }
      if (performance.now() > deadline) {
        throw new MullionError('timeout', `Timed out after ${this.#timeout} ms: another process holds ${this.path}.`);
      }
      await delay(pause * Math.random());
    }
  }

  async #attempt<T>(verb: string, action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (cause) {
      const remedy = 'Check its permissions and the free space.';
      throw new MullionError('system', `Cannot ${verb} ${this.path} (${messageOf(cause)}). ${remedy}`, { cause });
    }
  }
}

function undefinedIfAbsent(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
}

function hiddenSibling(path: string, suffix: string): string {
  return join(dirname(path), `.${basename(path)}.${suffix}`);
}

/** People link their settings into a repository of dotfiles. A rename must replace the target, not the link. */
async function followLinks(path: string): Promise<string> {
  const real = await realpath(path).catch(undefinedIfAbsent);
  if (real) return real;
  // EINVAL: another process has just made the file, and it is no link.
  const link = await readlink(path).catch(() => undefined);
  return link ? followLinks(resolve(await realpath(dirname(path)), link)) : path;
}

async function makeFolder(folder: string): Promise<void> {
  const first = await mkdir(folder, { recursive: true, mode: 0o700 });
  if (!first) return;
  for (let made = folder; made.length >= first.length; made = dirname(made)) await syncFolder(dirname(made));
}

async function replaceFile(path: string, content: string, mode?: number): Promise<void> {
  // One name will do under the lock, and so killed writers leave no growing pile.
  const temporary = hiddenSibling(path, 'new');
  await rm(temporary, { force: true });
  const file = await open(temporary, 'wx', PRIVATE_FILE);
  try {
    await file.chmod(mode ?? ((await stat(path).catch(undefinedIfAbsent))?.mode ?? PRIVATE_FILE) & 0o777);
    await file.writeFile(content);
    await file.sync();
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  } finally {
    await file.close();
  }
  await syncFolder(dirname(path));
}

async function setAside(path: string): Promise<string> {
  for (let number = 1; ; number++) {
    const aside = `${path}.damaged-${number}`;
    if (await stat(aside).catch(undefinedIfAbsent)) continue;
    await rename(path, aside);
    return aside;
  }
}

export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r');
  try {
    await folder.sync();
  } catch (error) {
    // Some network and FUSE file systems cannot sync a folder.
    if (!['EINVAL', 'ENOTSUP'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  } finally {
    await folder.close();
  }
}
