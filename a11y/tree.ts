/**
 * The scene as assistive technology last saw it. To bring it up to date:
 *
 * 1. Ask the invalidated nodes, and any new ones, to describe themselves. No other node is called.
 * 2. Walk the descriptions from the root. That settles what no one node knows: moves, removals, inherited states.
 * 3. Store the new snapshots, and only then hand out the changes, so that their reader sees a finished tree.
 */
import { Priority, type Dispatcher, type Source } from '../core/dispatcher.js';
import { listChanges, type Change, type Generation } from './changes.js';
import type { Entry, Snapshot } from './entry.js';
import { findStandIn } from './items.js';
import { LiveRegions, type Announcement } from './live.js';
import type { AccessibleNode, Description } from './node.js';
import type { Scene } from './scene.js';
import { safeCopy, walk } from './walk.js';

const AFTER_LAYOUT = (Priority.layout + Priority.paint) / 2;
const UNDESCRIBED: Description = { role: 'generic' };

// A node keeps its id from one tree to the next, so that one short-lived client can use a path another has printed.
const ids = new WeakMap<AccessibleNode, string>();
let lastId = 0;

export class Tree {
  readonly #scene: Scene;
  readonly #dispatcher: Dispatcher;
  readonly #onChanges: (changes: readonly Change[]) => void;
  readonly #byId = new Map<string, Entry>();
  #byNode = new Map<AccessibleNode, Entry>();
  #invalid = new Set<AccessibleNode>();
  /** Of every node in use, which includes layout containers and labels that are outside the tree. */
  #descriptions = new Map<AccessibleNode, Description>();
  /** Those of the walk before, during a walk. */
  #earlier = new Map<AccessibleNode, Description>();
  readonly #liveRegions = new LiveRegions();
  #announcements: Announcement[] = [];
  #scheduled: Source | undefined;

  constructor(scene: Scene, dispatcher: Dispatcher, onChanges: (changes: readonly Change[]) => void) {
    this.#scene = scene;
    this.#dispatcher = dispatcher;
    this.#onChanges = onChanges;
    scene.onInvalidate = (node) => this.#invalidate(node);
    scene.onAnnounce = (text, politeness) => {
      this.#announcements.push({ text, politeness });
      this.#schedule();
    };
    this.#update();
  }

  get root(): Entry {
    return this.#byNode.get(this.#scene.root)!;
  }

  /** Every entry, parents first. */
  get entries(): Entry[] {
    return [...this.#byNode.values()];
  }

  withId(id: string): Entry | undefined {
    const [own = '', ...inside] = id.split('_');
    const entry = this.#byId.get(own);
    return entry && inside.length > 0 ? findStandIn(entry, inside.map(Number)) : entry;
  }

  entryOf(node: AccessibleNode | undefined): Entry | undefined {
    return node && this.#byNode.get(node);
  }

  /** Hands out waiting changes now, instead of after layout. */
  flush(): void {
    if (!this.#scheduled) return;
    this.#scheduled.remove();
    this.#scheduled = undefined;
    const changes = listChanges(this.#update());
    for (const announcement of this.#announcements.splice(0)) {
      changes.push({ type: 'announcement', entry: this.#frontWindow, ...announcement });
    }
    if (changes.length > 0) this.#onChanges(changes);
  }

  /** Hands out the opening of each window and the focus, for a listener that was there before this tree. */
  introduce(): void {
    this.flush();
    const changes = listChanges({ added: this.entries, changed: new Map(), removed: [] });
    this.#onChanges(changes.filter(({ type }) => type !== 'added'));
  }

  close(): void {
    this.#scheduled?.remove();
    this.#scheduled = undefined;
    this.#scene.onInvalidate = this.#scene.onAnnounce = undefined;
  }

  get #frontWindow(): Entry {
    const windows = this.root.children;
    return windows.find(({ active }) => active) ?? windows[0] ?? this.root;
  }

  #invalidate(node: AccessibleNode): void {
    // Describing one node can finish a layout, and so change another that the walk has not reached.
    this.#earlier.delete(node);
    if (!this.#descriptions.has(node)) return;
    this.#invalid.add(node);
    this.#schedule();
  }

  #schedule(): void {
    this.#scheduled ??= this.#dispatcher.addIdle(() => this.flush(), { priority: AFTER_LAYOUT });
  }

  #update(): Generation {
    const previous = this.#byNode;
    const added: Entry[] = [];
    const changed = new Map<Entry, Snapshot>();
    const entryFor = (node: AccessibleNode): Entry => {
      const known = previous.get(node);
      if (known) changed.set(known, { ...known });
      else added.push({ id: idOf(node), node } as Entry);
      return known ?? added.at(-1)!;
    };
    const current = walk(this.#scene.root, { describe: this.#startDescribing(), entryFor, focus: this.#scene.focus });
    this.#earlier.clear();
    for (const [entry, before] of changed) if (isSame(entry, before)) changed.delete(entry);

    const removed = [...previous.values()].filter(({ node }) => !current.has(node));
    for (const { id, node } of removed) {
      this.#byId.delete(id);
      ids.delete(node);
    }
    for (const entry of added) this.#byId.set(entry.id, entry);
    this.#byNode = current;
    this.#announcements.push(...this.#liveRegions.update(current.values(), new Set(added)));
    return { added, changed, removed };
  }

  /** Returns a function that gives a node's current description, asking the node at most once. */
  #startDescribing(): (node: AccessibleNode) => Description {
    const [invalid, earlier] = [this.#invalid, (this.#earlier = this.#descriptions)];
    const descriptions = (this.#descriptions = new Map<AccessibleNode, Description>());
    this.#invalid = new Set();
    return (node) => {
      let description = descriptions.get(node);
      if (description) return description;
      const last = earlier.get(node);
      description = last && !invalid.has(node) ? last : (this.#ask(node) ?? last ?? UNDESCRIBED);
      descriptions.set(node, description);
      return description;
    };
  }

  #ask(node: AccessibleNode): Description | undefined {
    try {
      return safeCopy(node.describe());
    } catch (error) {
      this.#dispatcher.reportError(error);
      return undefined;
    }
  }
}

function idOf(node: AccessibleNode): string {
  if (!ids.has(node)) ids.set(node, String(++lastId));
  return ids.get(node)!;
}

function isSame(a: Snapshot, b: Snapshot): boolean {
  return (
    a.description === b.description &&
    a.name === b.name &&
    a.help === b.help &&
    a.parent === b.parent &&
    a.hidden === b.hidden &&
    a.selected === b.selected &&
    a.focused === b.focused &&
    a.active === b.active &&
    a.children.length === b.children.length &&
    a.children.every((child, index) => child === b.children[index])
  );
}
