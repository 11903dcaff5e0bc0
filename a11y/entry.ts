import type { AccessibleNode, Description } from './node.js';

/** All that is known of a node at one moment, with what it takes from its ancestors and its label. */
export interface Snapshot {
  /** A password's text is masked. */
  readonly description: Description;
  readonly name: string;
  readonly parent: Entry | undefined;
  readonly children: readonly Entry[];
  readonly hidden: boolean;
  readonly focused: boolean;
}

/** A node in the tree. Once the node has left, its entry keeps the last snapshot and never comes back. */
export interface Entry extends Snapshot {
  readonly id: number;
  readonly node: AccessibleNode;
}

export function isRoot(entry: Snapshot): boolean {
  return entry.parent === undefined;
}

export function isWindow({ parent }: Snapshot): boolean {
  return parent !== undefined && isRoot(parent);
}

export function indexInParent(entry: Entry): number {
  return entry.parent?.children.indexOf(entry) ?? -1;
}

/** The entry itself or its nearest ancestor that passes `test`. */
export function closest(entry: Entry | undefined, test: (entry: Entry) => boolean): Entry | undefined {
  while (entry && !test(entry)) entry = entry.parent;
  return entry;
}

export function descendants(entry: Entry): Entry[] {
  return entry.children.flatMap((child) => [child, ...descendants(child)]);
}

export function isChoiceList({ description: { role } }: Entry): boolean {
  return role === 'listbox' || role === 'combobox';
}

/** What can be selected in a list box, or in the list of a combo box. */
export function choicesOf(list: Entry): Entry[] {
  return descendants(list).filter(({ description }) => description.role === 'option');
}
