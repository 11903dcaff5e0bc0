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
import type { AccessibleNode, Description } from './node.js';
import type { Scene } from './scene.js';
import { readableText } from './text/content.js';

const AFTER_LAYOUT = (Priority.layout + Priority.paint) / 2;
const UNDESCRIBED: Description = { role: 'generic' };

// A node keeps its id from one tree to the next, so that one short-lived client can use a path another has printed.
const ids = new WeakMap<AccessibleNode, number>();
let lastId = 0;

export class Tree {
  readonly #scene: Scene;
  readonly #dispatcher: Dispatcher;
  readonly #onChanges: (changes: readonly Change[]) => void;
  readonly #byId = new Map<number, Entry>();
  #byNode = new Map<AccessibleNode, Entry>();
  #invalid = new Set<AccessibleNode>();
  /** Labels that are outside the tree: their names are in use, so they can be invalidated too. */
  #outsideLabels = new Set<AccessibleNode>();
  #scheduled: Source | undefined;

  constructor(scene: Scene, dispatcher: Dispatcher, onChanges: (changes: readonly Change[]) => void) {
    this.#scene = scene;
    this.#dispatcher = dispatcher;
    this.#onChanges = onChanges;
    scene.onInvalidate = (node) => this.#invalidate(node);
    this.#update();
  }

  get root(): Entry {
    return this.#byNode.get(this.#scene.root)!;
  }

  /** Every entry, parents first. */
  get entries(): Entry[] {
    return [...this.#byNode.values()];
  }

  withId(id: number): Entry | undefined {
    return this.#byId.get(id);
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
    this.#scene.onInvalidate = undefined;
  }

  #invalidate(node: AccessibleNode): void {
    if (!this.#byNode.has(node) && !this.#outsideLabels.has(node)) return;
    this.#invalid.add(node);
    this.#scheduled ??= this.#dispatcher.addIdle(() => this.flush(), { priority: AFTER_LAYOUT });
  }

  #update(): Generation {
    const describe = this.#startDescribing();
    const previous = this.#byNode;
    const current = new Map<AccessibleNode, Entry>();
    const added: Entry[] = [];
    const changed = new Map<Entry, Snapshot>();

    const visit = (node: AccessibleNode, parent: Entry | undefined, inHidden: boolean, inactive: boolean): Entry => {
      const description = describe(node);
      const known = previous.get(node);
      const entry = known ?? ({ id: idOf(node), node } as Entry);
      current.set(node, entry);
      if (!known) added.push(entry);

      const hidden = inHidden || Boolean(description.hidden);
      inactive ||= description.active === false;
      const children: Entry[] = [];
      // A node that is listed twice, or inside itself, counts where it comes first.
      for (const child of description.children ?? []) {
        if (!current.has(child)) children.push(visit(child, entry, hidden, inactive));
      }
      const name = description.name ?? (description.labelledBy && describe(description.labelledBy).name) ?? '';
      const focused = node === this.#scene.focus && !inactive;
      const snapshot: Snapshot = { description, name, parent, children, hidden, focused };
      if (known && !isSame(known, snapshot)) changed.set(known, { ...known });
      return Object.assign(entry, snapshot);
    };
    visit(this.#scene.root, undefined, false, false);

    const removed = [...previous.values()].filter(({ node }) => !current.has(node));
    for (const { id, node } of removed) {
      this.#byId.delete(id);
      ids.delete(node);
    }
    for (const entry of added) this.#byId.set(entry.id, entry);
    this.#byNode = current;
    const labels = [...current.values()].flatMap(({ description }) => description.labelledBy ?? []);
    this.#outsideLabels = new Set(labels.filter((label) => !current.has(label)));
    return { added, changed, removed };
  }

  /** Returns a function that gives a node's current description, asking the node at most once. */
  #startDescribing(): (node: AccessibleNode) => Description {
    const invalid = this.#invalid;
    this.#invalid = new Set();
    const fresh = new Map<AccessibleNode, Description>();
    return (node) => {
      const last = this.#byNode.get(node)?.description;
      if (last && !invalid.has(node)) return last;
      if (!fresh.has(node)) fresh.set(node, this.#ask(node) ?? last ?? UNDESCRIBED);
      return fresh.get(node)!;
    };
  }

  #ask(node: AccessibleNode): Description | undefined {
    try {
      const description = node.describe();
      const { text, children } = description;
      // A copy, which the node cannot change and which holds no password.
      return {
        ...description,
        children: children?.filter(Boolean),
        text: text && { ...text, content: readableText(text) },
      };
    } catch (error) {
      this.#dispatcher.reportError(error);
      return undefined;
    }
  }
}

function idOf(node: AccessibleNode): number {
  if (!ids.has(node)) ids.set(node, ++lastId);
  return ids.get(node)!;
}

function isSame(a: Snapshot, b: Snapshot): boolean {
  return (
    a.description === b.description &&
    a.name === b.name &&
    a.parent === b.parent &&
    a.hidden === b.hidden &&
    a.focused === b.focused &&
    a.children.length === b.children.length &&
    a.children.every((child, index) => child === b.children[index])
  );
}
