/**
 * Announcements for Orca 43 and 44, which have no listener for the announcement event, and for a strict Snap,
 * which may not send it. Orca reads a notification that starts showing. 43 and 44 leave out the word "notification" for one in a status bar. Neither object is among any
 * window's children, so nothing else finds them.
 */
import type { Entry } from '../entry.js';
import type { AccessibleNode } from '../node.js';
import { readOnce } from '../walk.js';

/** A strict Snap may send events only from a path that starts with a digit. */
const PREFIX = '0notice';
/** Orca reads a notice some time after its event. */
const KEPT = 64;

let lastId = 0;

export function isNotice({ id, description }: Entry): boolean {
  return id.startsWith(PREFIX) && description.role === 'alert';
}

export class Notices {
  readonly #byId = new Map<string, Entry>();

  add(window: Entry, text: string): Entry {
    const bounds: AccessibleNode['bounds'] = () => ({ x: 0, y: 0, width: 0, height: 0 });
    const notice: AccessibleNode = { describe: () => ({ role: 'alert', name: text }), bounds };
    const bar = readOnce(
      { describe: () => ({ role: 'status', children: [notice] }), bounds },
      { host: window, entryFor: (node) => ({ id: `${PREFIX}${++lastId}`, node }) },
    );
    for (const entry of [bar, ...bar.children]) this.#byId.set(entry.id, entry);
    for (const id of this.#byId.keys()) if (this.#byId.size > KEPT * 2) this.#byId.delete(id);
    return bar.children[0]!;
  }

  withId(id: string): Entry | undefined {
    return this.#byId.get(id);
  }
}
