import { type FSWatcher, watch } from 'node:fs';
import { basename, dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../errors.js';
import { debugLog } from '../log.js';
import { socketPathOf } from './address.js';
import type { BusConnection } from './connection.js';

export interface Reconnection {
  readonly address: string;
  /** Abort it before closing a connection on purpose. */
  readonly signal: AbortSignal;
  open(): Promise<BusConnection>;
  /** Sets up on the new connection what was lost with the old. */
  restore(bus: BusConnection): unknown;
}

/** Milliseconds. A socket's file is made a moment before the daemon listens, and under systemd it never goes. */
const PAUSES = [50, 300, 2000];

const log = debugLog('dbus');

/** Connects again each time the bus restarts at the same address. The wait never keeps the process running. */
export function followRestarts(first: BusConnection, reconnection: Reconnection): void {
  const follow = async (): Promise<never> => {
    for (let bus = first; ;) {
      await bus.closed;
      bus = await reopen(reconnection);
      await (async () => reconnection.restore(bus))().catch((error: unknown) =>
        log(`not restored: ${messageOf(error)}`),
      );
    }
  };
  follow().catch((error: unknown) => reconnection.signal.aborted || log(`not reconnecting: ${messageOf(error)}`));
}

async function reopen({ address, signal, open }: Reconnection): Promise<BusConnection> {
  signal.throwIfAborted();
  let wake = (): void => {};
  const onChange = (): void => wake();
  const watchers = address.split(';').flatMap((entry) => watchSocket(entry, onChange) ?? []);
  signal.addEventListener('abort', onChange);
  try {
    for (;;) {
      const changed = new Promise<void>((resolve) => (wake = resolve));
      for (const pause of PAUSES) {
        await sleep(pause, undefined, { ref: false, signal });
        const bus = await open().catch(() => undefined);
        if (bus) return bus;
      }
      await changed;
    }
  } finally {
    signal.removeEventListener('abort', onChange);
    for (const watcher of watchers) watcher.close();
  }
}

function watchSocket(entry: string, onChange: () => void): FSWatcher | undefined {
  const socket = socketPathOf(entry);
  if (!('path' in socket) || socket.path.startsWith('\0')) return undefined;
  try {
    return watch(
      dirname(socket.path),
      { persistent: false },
      (_, name) => name === basename(socket.path) && onChange(),
    ).on('error', () => {});
  } catch {
    // The folder went with the session.
    return undefined;
  }
}
