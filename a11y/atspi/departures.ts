/**
 * Keeps the object that had the focus, and those around it, on the bus for a moment after they have left the tree.
 * Orca reads the dialog, list or group that the focus has entered only if the object it came from still answers.
 */
import type { Change } from '../changes.js';
import { closest, type Entry } from '../entry.js';
import type { AccessibleNode } from '../node.js';

/** Long enough for an Orca that lags on a busy machine. */
const LINGER_MS = 5000;
const NOWHERE = { x: 0, y: 0, width: 0, height: 0 };

export class Departures {
  readonly #send: (change: Change) => void;
  readonly #byId = new Map<string, Entry>();
  readonly #batches = new Map<NodeJS.Timeout, readonly Change[]>();

  constructor(send: (change: Change) => void) {
    this.#send = send;
  }

  /** Gives the removals of those that linger, which are sent from here later. */
  hold(changes: readonly Change[]): ReadonlySet<Change> {
    const removals = changes.filter(({ type }) => type === 'removed');
    const hadFocus = removals.find(({ entry }) => entry.focused)?.entry;
    const held = new Set(removals.filter(({ entry }) => closest(hadFocus, (each) => each === entry)));
    if (held.size === 0) return held;
    for (const { entry } of held) {
      // The app is done with the node, and must not be called for it again.
      const node: AccessibleNode = { describe: () => entry.description, bounds: () => NOWHERE };
      this.#byId.set(entry.id, { ...entry, node, children: [], hidden: true, focused: false, active: false });
    }
    const timer: NodeJS.Timeout = setTimeout(() => this.#release(timer), LINGER_MS).unref();
    this.#batches.set(timer, [...held]);
    return held;
  }

  /** Puts one that lingers beside `sibling`, and gives it as it is then. */
  move({ id }: Entry, sibling: Entry): Entry | undefined {
    const lingering = this.#byId.get(id);
    if (lingering) this.#byId.set(id, { ...lingering, parent: sibling.parent });
    return this.#byId.get(id);
  }

  withId(id: string): Entry | undefined {
    return this.#byId.get(id);
  }

  close(): void {
    for (const timer of this.#batches.keys()) this.#release(timer);
  }

  #release(timer: NodeJS.Timeout): void {
    clearTimeout(timer);
    for (const change of this.#batches.get(timer) ?? []) {
      this.#byId.delete(change.entry.id);
      this.#send(change);
    }
    this.#batches.delete(timer);
  }
}
