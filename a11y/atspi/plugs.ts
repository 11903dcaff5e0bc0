// Trees that other processes serve, such as a web page's, as children of our nodes.
import type { BusConnection } from '../../core/dbus/connection.js';
import type { Entry } from '../entry.js';
import { pathOf, type Reference } from './references.js';

const ADDRESS = /^(:?[\w.-]+):((?:\/\w+)+)$/;

export function plugOf({ description }: Entry): Reference | undefined {
  const [, busName, path] = ADDRESS.exec(description.embeds ?? '') ?? [];
  return busName && path ? [busName, path] : undefined;
}

/** Tells the other process which node is its parent. */
export function adoptPlug(connection: BusConnection, entry: Entry): void {
  const [destination, path] = plugOf(entry) ?? [];
  if (!destination || !path) return;
  const call = { destination, path, interface: 'org.a11y.atspi.Socket', member: 'Embedded' };
  // A process that has gone needs no parent.
  connection.call({ ...call, signature: 's', body: [pathOf(entry)] }).catch(() => {});
}
