/**
 * A virtual collection's children. Orca visits every child of a list to count it, and of a window to find the focus,
 * so a million children would hang it. A small collection therefore has all its items as children. A large one has only
 * those that exist, and is served as a table, as GTK does: there the true size and any row cost one call each.
 */
import type { Entry } from '../entry.js';
import { itemsOf } from '../items.js';
import { isLarge, isVirtual } from '../roles.js';

export interface Children {
  readonly count: number;
  at(index: number): Entry | undefined;
  indexOf(child: Entry): number;
}

export function childrenOf(parent: Entry): Children {
  const { children } = parent;
  const items = isVirtual(parent) && !isLarge(parent) ? itemsOf(parent) : undefined;
  const incomplete = items && items.existing.size < items.count;
  if (!incomplete || [...items.existing.keys()].some((item) => item.parent !== parent)) {
    return {
      count: children.length,
      at: (index) => children[index],
      // Orca takes an object with no index for a dead one.
      indexOf: (child) => (child.standIn && !parent.standIn ? (child.description.index ?? 0) : children.indexOf(child)),
    };
  }
  // The others, such as a header and scroll bars, go before and after the items.
  const others = children.filter((child) => !items.existing.has(child));
  const firstItem = children.findIndex((child) => items.existing.has(child));
  const before = firstItem < 0 ? others.length : firstItem;
  return {
    count: others.length + items.count,
    at: (index) => (index < before ? others[index] : (items.at(index - before) ?? afterItems(index))),
    indexOf(child) {
      const other = others.indexOf(child);
      if (other < 0) return before + (child.description.index ?? 0);
      return other < before ? other : other + items.count;
    },
  };

  function afterItems(index: number): Entry | undefined {
    return index >= before + items!.count ? others[index - items!.count] : undefined;
  }
}

export function indexInParent(entry: Entry): number {
  return entry.parent ? childrenOf(entry.parent).indexOf(entry) : -1;
}
