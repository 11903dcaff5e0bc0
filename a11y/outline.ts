/** Which item of a tree is inside which. Flat trees say it only by their levels, so it takes a bounded search. */
import { closest, type Entry } from './entry.js';
import { itemsOf, placeOf, type Items } from './items.js';
import { hasRole } from './roles.js';

const SEARCH_LIMIT = 500;

export const isTreeItem = hasRole('treeitem');

export function levelOf(item: Entry): number {
  const outer = closest(item.parent, hasRole('treeitem', 'tree'));
  return item.description.level ?? (outer && isTreeItem(outer) ? levelOf(outer) + 1 : 1);
}

/** The item that `item` is inside, or the tree for one at the top. Undefined when the search gives up. */
export function outlineParent(item: Entry): Entry | undefined {
  const place = placeOf(item);
  const level = levelOf(item);
  if (!place || level <= 1) return place?.collection;
  const items = itemsOf(place.collection);
  let [index, current] = [place.index, item];
  for (let step = 0; step < SEARCH_LIMIT; step++) {
    // An item's parent is above all of its earlier siblings.
    index -= Math.max(1, current.description.positionInSet ?? 1);
    const earlier = items.at(index);
    if (!earlier || levelOf(earlier) < level) return earlier;
    current = earlier;
  }
  return undefined;
}

/** The items directly inside an item or a tree. Undefined when there are too many to list. */
export function outlineChildren(parent: Entry): Entry[] | undefined {
  if (!isTreeItem(parent)) return itemsAtLevel(itemsOf(parent), 0, 1);
  const place = placeOf(parent);
  return place ? itemsAtLevel(itemsOf(place.collection), place.index + 1, levelOf(parent) + 1) : [];
}

function itemsAtLevel(items: Items, from: number, level: number): Entry[] | undefined {
  const found: Entry[] = [];
  for (let index = from; index < from + SEARCH_LIMIT; index++) {
    const item = items.at(index);
    if (!item || levelOf(item) < level) return found;
    if ((item.description.setSize ?? 0) > SEARCH_LIMIT) return undefined;
    if (levelOf(item) === level) found.push(item);
  }
  return undefined;
}
