import { watched } from '../../../core/callbacks.js';
import { demand } from '../base/props.js';

/** An array, or anything that can give its items by number. Only those in sight are asked for. */
export interface ItemSource<Item> {
  readonly length: number;
  at(index: number): Item | undefined;
}

/** A collection's items in the order shown. It never changes: a change makes a new one. */
export interface Rows<Item, Key> {
  readonly count: number;
  itemAt(index: number): Item;
  keyAt(index: number): Key;
  /** -1 if there is no such row. */
  indexOf(key: Key): number;
}

const MOST_ROWS = 2 ** 31 - 2;

/** `order` lists the source's indexes as they are shown. Without `keyOf`, the key is the index in the source. */
export function rowsOf<Item, Key>(
  source: ItemSource<Item>,
  keyOf: ((item: Item) => Key) | undefined,
  order?: Uint32Array,
): Rows<Item, Key> {
  const count = source?.length;
  demand(
    typeof source?.at === 'function' && Number.isInteger(count) && count >= 0 && count <= MOST_ROWS,
    'items must be an array, or have a length and at(index)',
    source,
  );
  const sourceIndex = (index: number): number => order?.[index] ?? index;
  const itemAt = (index: number): Item => source.at(sourceIndex(index)) as Item;
  // Each row that is looked at is remembered, so most keys are found with no search.
  const seen = new Map<Key, number>();
  let complete = false;
  const keyAt = (index: number): Key => {
    const key = keyOf ? watched(keyOf(itemAt(index))) : (sourceIndex(index) as Key);
    if (seen.size > 10_000 && !complete) seen.clear();
    demand((seen.get(key) ?? index) === index, 'Each item needs a key of its own', key);
    if (keyOf || order) seen.set(key, index);
    return key;
  };
  const indexOf = (key: Key): number => {
    if (!keyOf && !order) return Number.isInteger(key) && Number(key) >= 0 && Number(key) < count ? Number(key) : -1;
    if (!seen.has(key) && !complete) {
      complete = true;
      for (let index = 0; index < count; index++) keyAt(index);
    }
    return seen.get(key) ?? -1;
  };
  return { count, itemAt, keyAt, indexOf };
}
