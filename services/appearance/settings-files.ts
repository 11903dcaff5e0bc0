import { type FSWatcher, readFileSync, realpathSync, statSync, watch } from 'node:fs';
import { basename, dirname } from 'node:path';

/** The content of a file, or `undefined` where it cannot be read. */
export type ReadFile = (path: string, options?: { watch: boolean }) => Buffer | undefined;

/** Editors and settings daemons save in several steps. */
const SETTLE_MILLISECONDS = 20;

/**
 * Runs `task` now, and again whenever a file that it has read changes, appears or goes. Folders are watched rather
 * than files, because a file is saved by renaming another over it. Returns the function that stops it.
 */
export function followFiles(task: (read: ReadFile) => void, onError: (error: unknown) => void): () => void {
  let folders = new Map<string, { names: Set<string>; watcher: FSWatcher }>();
  let timer: NodeJS.Timeout | undefined;

  const changed = (): void => {
    clearTimeout(timer);
    timer = setTimeout(run, SETTLE_MILLISECONDS).unref();
  };
  const watchEntry = (path: string): void => {
    const folder = dirname(path);
    if (folders.has(folder)) return void folders.get(folder)!.names.add(basename(path));
    // The folder's own name is reported when it is removed.
    const names = new Set([basename(path), basename(folder)]);
    try {
      const watcher = watch(folder, { persistent: false }, (_, name) => (!name || names.has(name)) && changed());
      folders.set(folder, { names, watcher: watcher.on('error', changed) });
    } catch (error) {
      // Any other failure, such as the limit on watches, costs only the live updates.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') watchEntry(folder);
    }
  };
  const read: ReadFile = (path, options = { watch: true }) => {
    if (options.watch) watchEntry(path);
    try {
      if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
      if (options.watch) watchEntry(realpathSync.native(path));
      return readFileSync(path);
    } catch {
      return undefined;
    }
  };
  const stop = (): void => {
    clearTimeout(timer);
    for (const { watcher } of folders.values()) watcher.close();
    folders = new Map();
  };
  function run(): void {
    stop();
    try {
      task(read);
    } catch (error) {
      onError(error);
    }
  }
  run();
  return stop;
}
