/** The items of a collection by index, whether they exist now or not. */
import { closest, descendants, type Entry } from './entry.js';
import type { IndexRange } from './node.js';
import { isCollection, isComboBox, isMenuItem, isVirtual, ITEM_ROLES } from './roles.js';
import { readOnce } from './walk.js';

export interface Items {
  readonly count: number;
  /** The items that are in the tree, with their indices. */
  readonly existing: ReadonlyMap<Entry, number>;
  at(index: number): Entry | undefined;
}

// Each walk gives an entry a new array of children, so these last until the tree next changes.
const cache = new WeakMap<readonly Entry[], Items>();

/** A combo box's items are those of its list. */
export function itemsOf(entry: Entry): Items {
  if (!cache.has(entry.children)) cache.set(entry.children, findItems(listOf(entry)));
  return cache.get(entry.children)!;
}

export function listOf(entry: Entry): Entry {
  return (isComboBox(entry) ? descendants(entry).find(isCollection) : undefined) ?? entry;
}

/** The collection that `entry` is an item of, and its index there. */
export function placeOf(entry: Entry): { collection: Entry; index: number } | undefined {
  const collection = closest(entry.parent, isCollection);
  if (!collection) return undefined;
  const standsIn = entry.standIn && entry.parent === collection && isVirtual(collection);
  const index = standsIn ? entry.description.index : itemsOf(collection).existing.get(entry);
  return index === undefined ? undefined : { collection, index };
}

export function isHeaderRow({ description, children }: Entry): boolean {
  return (
    description.role === 'row' &&
    children.length > 0 &&
    children.every((child) => child.description.role === 'columnheader')
  );
}

export function selectedRanges(collection: Entry): readonly IndexRange[] {
  const stated = listOf(collection).description.selectedItems;
  if (stated) return stated;
  const indices = [...itemsOf(collection).existing].flatMap(([item, index]) => (item.selected ? index : []));
  return indices.sort((a, b) => a - b).map((start) => ({ start, end: start + 1 }));
}

export function countIn(ranges: readonly IndexRange[]): number {
  return ranges.reduce((sum, { start, end }) => sum + end - start, 0);
}

export function nthIn(ranges: readonly IndexRange[], position: number): number | undefined {
  for (const { start, end } of ranges) {
    if (position >= 0 && position < end - start) return start + position;
    position -= end - start;
  }
  return undefined;
}

export function isItemSelected(collection: Entry, index: number): boolean {
  return selectedRanges(collection).some(({ start, end }) => index >= start && index < end);
}

/** Follows the part of a stand-in's id after its collection's: an index, then a place in that item. */
export function findStandIn(collection: Entry, [index, place, ...rest]: readonly number[]): Entry | undefined {
  const item = isVirtual(collection) && place !== undefined ? itemsOf(collection).at(index!) : undefined;
  const found = item && [item, ...descendants(item)][place!];
  return found && rest.length > 0 ? findStandIn(found, rest) : found;
}

function findItems(collection: Entry): Items {
  const { role, itemCount } = collection.description;
  const inside = descendants(collection, (entry) => !isCollection(entry) && !isMenuItem(entry));
  if (itemCount === undefined) {
    const roles = ITEM_ROLES[role] ?? ['option'];
    const items = inside.filter((entry) => roles.includes(entry.description.role) && !isHeaderRow(entry));
    return { count: items.length, existing: new Map(items.map((item, at) => [item, at])), at: (at) => items[at] };
  }
  // D-Bus carries the count in 32 bits.
  const count = Math.min(Math.max(0, Math.floor(itemCount) || 0), 2 ** 31 - 1);
  const byIndex = new Map<number, Entry>();
  for (const entry of inside) {
    const { index } = entry.description;
    if (index !== undefined && !byIndex.has(index)) byIndex.set(index, entry);
  }
  return {
    count,
    existing: new Map([...byIndex].map(([index, entry]) => [entry, index])),
    at: (index) => (index >= 0 && index < count ? (byIndex.get(index) ?? standIn(collection, index)) : undefined),
  };
}

function standIn(host: Entry, index: number): Entry | undefined {
  const item = host.node.itemAt?.(index);
  if (!item) return undefined;
  let place = 0;
  const entry = readOnce(item, { host, entryFor: (node) => ({ id: `${host.id}_${index}_${place++}`, node }) });
  return Object.assign(entry, { description: { ...entry.description, index } });
}
