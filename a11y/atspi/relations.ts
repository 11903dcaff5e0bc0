import { closest, type Entry } from '../entry.js';
import { itemsOf } from '../items.js';
import type { AccessibleNode, Description } from '../node.js';
import { isTreeItem, outlineChildren, outlineParent } from '../outline.js';
import { hasRole } from '../roles.js';
import type { Tree } from '../tree.js';
import type { Target } from './target.js';

type Relation = [type: number, targets: Entry[]];

const ERROR_MESSAGE = 21;
/** The numbers of `AtspiRelationType`: for the node that names another, and for the one it names. */
const PAIRS: readonly [forward: number, backward: number, read: (description: Description) => unknown][] = [
  [2, 1, ({ labelledBy }) => labelledBy],
  [3, 4, ({ controls }) => controls],
  [10, 11, ({ flowsTo }) => flowsTo],
  [18, 17, ({ describedBy }) => describedBy],
  [ERROR_MESSAGE, 22, ({ invalid, errorMessage }) => invalid && errorMessage],
];
const MEMBER_OF = 5;
const NODE_CHILD_OF = 7;
const NODE_PARENT_OF = 8;

export function relationsOf({ app, entry }: Target): Relation[] {
  const { tree } = app;
  const { entries } = tree;
  const listed = (found: Entry | undefined): Entry[] => (found ? [found] : []);
  const relations = PAIRS.flatMap(([forward, backward, read]): Relation[] => [
    [forward, listed(tree.entryOf(read(entry.description) as AccessibleNode | undefined))],
    [backward, entries.filter(({ description }) => read(description) === entry.node)],
  ]);
  // Orca 43 counts "1 of 2" from the end of this list, which GTK gives in reverse.
  relations.push([MEMBER_OF, groupAround(tree, entry).toReversed()]);
  if (isTreeItem(entry)) relations.push([NODE_CHILD_OF, listed(outlineParent(entry))]);
  // The description has the error too, for the screen readers that do not follow the relation.
  const isRepeated = (type: number): boolean => type === ERROR_MESSAGE && app.registry.screenReader.readsErrorRelations;
  const present = relations.filter(([type, targets]) => targets.length > 0 && !isRepeated(type));
  // Even when empty: without it, Orca looks for the children in every row of the table.
  const isOpen = entry.description.role === 'tree' || (isTreeItem(entry) && entry.description.expanded);
  return isOpen ? [...present, [NODE_PARENT_OF, outlineChildren(entry) ?? []]] : present;
}

/** The members of the group that `entry` is in, itself included. */
export function groupAround(tree: Tree, entry: Entry): Entry[] {
  const { memberOf, role } = entry.description;
  if (memberOf) return tree.entries.filter(({ description }) => description.memberOf === memberOf);
  const group = role === 'radio' ? closest(entry, hasRole('radiogroup')) : undefined;
  return group ? [...itemsOf(group).existing.keys()] : [];
}
