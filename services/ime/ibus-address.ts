/** IBus has a bus of its own, and leaves the address in a file that is named after the machine and the display. */
import { existsSync, readFileSync, watch, type FSWatcher } from 'node:fs';
import { dirname, join } from 'node:path';
import { baseFolder, type Environment } from '../environment.js';

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

function addressFiles(env: Environment): string[] {
  if (env.IBUS_ADDRESS_FILE) return [env.IBUS_ADDRESS_FILE];
  const machine = (read('/var/lib/dbus/machine-id') || read('/etc/machine-id')).trim() || 'machine-id';
  const [, host, number] = /^(.*):(\d+)/.exec(env.DISPLAY ?? ':0') ?? [];
  const displays = [env.WAYLAND_DISPLAY && `unix-${env.WAYLAND_DISPLAY}`, `${host || 'unix'}-${number}`];
  return displays.flatMap((display) =>
    display ? join(baseFolder(env, 'config'), 'ibus/bus', `${machine}-${display}`) : [],
  );
}

export function ibusAddresses(env: Environment): string[] {
  const written = addressFiles(env).map((path) => /^IBUS_ADDRESS=(.+)$/m.exec(read(path))?.[1]);
  return [...new Set([env.IBUS_ADDRESS, ...written])].flatMap((address) => address || []);
}

/** Before IBus has ever run there is no folder to watch, so the nearest one above stands in. */
export function watchIbusAddress(env: Environment, onChange: () => void): () => void {
  const files = addressFiles(env);
  let watcher: FSWatcher | undefined;
  const nearestFolder = (): string => {
    let folder = dirname(files[0]!);
    while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
    return folder;
  };
  const start = (): void => {
    const folder = nearestFolder();
    watcher?.close();
    try {
      watcher = watch(folder, { persistent: false }, (_, name) => {
        if (nearestFolder() !== folder) start();
        else if (!files.includes(join(folder, name ?? ''))) return;
        onChange();
      }).on('error', () => {});
    } catch {
      // With no inotify watches left, only a daemon that runs already is found.
      return;
    }
    if (nearestFolder() !== folder) start();
  };
  start();
  return () => watcher?.close();
}
