import { signal, untracked, type ReadonlySignal, type Signal } from '@preact/signals-core';
import { watched } from '../../../core/callbacks.js';
import { nodeOf } from './node.js';
import { demand, read, type Prop } from './props.js';
import type { Fragment, View } from './view.js';

/** The items that `each` makes views for, and how it tells them apart. */
export interface EachOptions<Item> {
  readonly items: Prop<Iterable<Item>>;
  /** What makes an item the same one after a change. Default: the item itself. */
  readonly key?: (item: Item) => unknown;
}

/** One view for each item. A view lasts as long as its key does, and its signals follow the item and its place. */
export function each<Item>(
  { items, key = (item): unknown => item }: EachOptions<Item>,
  render: (item: ReadonlySignal<Item>, index: ReadonlySignal<number>) => View,
): Fragment {
  demand(typeof render === 'function', 'each takes a function that makes a view', render);
  let rows = new Map<unknown, { item: Signal<Item>; index: Signal<number>; view: View }>();

  const resolve = (): View[] => {
    const list = read(items);
    demand(typeof list?.[Symbol.iterator] === 'function', 'The items of each must be a list', list);
    const next: typeof rows = new Map();
    for (const value of list) {
      const id = watched(key(value));
      demand(!next.has(id), 'Each item needs a key of its own', id);
      let row = rows.get(id);
      if (row) [row.item.value, row.index.value] = [value, next.size];
      else {
        const [item, index] = [signal(value), signal(next.size)];
        row = {
          item,
          index,
          view: nodeOf(
            untracked(() => render(item, index)),
            'What each makes',
          ),
        };
      }
      next.set(id, row);
    }
    rows = next;
    return Array.from(rows.values(), ({ view }) => view);
  };
  return { kind: 'fragment', resolve };
}

/** One view or another. Each is made when it is first needed, and keeps its state while the other shows. */
export function when(condition: Prop<unknown>, then: () => View, otherwise?: () => View): Fragment {
  demand(typeof then === 'function', 'when takes a function that makes a view', then);
  const made: [View?, View?] = [];
  const resolve = (): View[] => {
    const [branch, make] = read(condition) ? ([0, then] as const) : ([1, otherwise] as const);
    return make ? [(made[branch] ??= nodeOf(untracked(make), 'What when makes'))] : [];
  };
  return { kind: 'fragment', resolve };
}

/** Whatever views a function of signals picks. */
export function showing(resolve: () => readonly View[]): Fragment {
  return { kind: 'fragment', resolve };
}
