import type { AccessibleNode, Description } from './node.js';

/** All that is known of a node at one moment, with what it takes from its ancestors and its label. */
export interface Snapshot {
  /** A password's text is masked. */
  readonly description: Description;
  readonly name: string;
  /** The error message and the description, in words. */
  readonly help: string;
  readonly parent: Entry | undefined;
  readonly children: readonly Entry[];
  readonly hidden: boolean;
  /** A cell is selected with its row. */
  readonly selected: boolean | undefined;
  readonly focused: boolean;
  /** A window that has the keyboard, or a dialog inside one that holds the focus. */
  readonly active: boolean;
  /** Made for one query and then dropped. It is not on screen. */
  readonly standIn: boolean;
}

/** A node in the tree. Once the node has left, its entry keeps the last snapshot and never comes back. */
export interface Entry extends Snapshot {
  /** Digits, and for a stand-in underscores too. */
  readonly id: string;
  readonly node: AccessibleNode;
}

export function isRoot(entry: Snapshot): boolean {
  return entry.parent === undefined;
}

export function isWindow({ parent }: Snapshot): boolean {
  return parent !== undefined && isRoot(parent);
}

/** The entry itself or its nearest ancestor that passes `test`. */
export function closest(entry: Entry | undefined, test: (entry: Entry) => boolean): Entry | undefined {
  while (entry && !test(entry)) entry = entry.parent;
  return entry;
}

/** Parents come first. What is inside an entry that fails `enter` is left out. */
export function descendants(entry: Entry, enter: (entry: Entry) => boolean = () => true): Entry[] {
  const found: Entry[] = [];
  const visit = (each: Entry): void => {
    found.push(each);
    if (enter(each)) each.children.forEach(visit);
  };
  entry.children.forEach(visit);
  return found;
}
