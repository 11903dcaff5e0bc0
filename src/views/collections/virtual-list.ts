import { computed, type ReadonlySignal } from '@preact/signals-core';
import { watchingCallbacks } from '../../../core/callbacks.js';
import { nodeOf } from '../base/node.js';
import { checked, demand, isReactive, read, type Prop } from '../base/props.js';
import type { View } from '../base/view.js';
import { silentLabel } from '../text/label.js';
import { Collection, type CollectionKind, type CollectionProps, type CollectionView } from './collection.js';
import { rowsOf, type ItemSource } from './rows.js';

export interface ItemsProps<Item, Key> {
  readonly items: Prop<ItemSource<Item>>;
  /** What makes an item the same one after a change, and stands for it in `value`. Default: its index. */
  readonly key?: (item: Item) => Key;
}

/** For `virtualList`: the items, and how to show the ones in sight. */
export interface VirtualListProps<Item, Key = number> extends CollectionProps<Item, Key>, ItemsProps<Item, Key> {
  /** What is spoken and searched for, and shown unless there is a `render`. Default: the item as a string. */
  readonly text?: (item: Item) => string;
  /** Makes a row's view as it comes into sight. Rows may differ in height. */
  readonly render?: (item: ReadonlySignal<Item>, index: ReadonlySignal<number>) => View;
  /** A heading goes above each run of items that give the same name. */
  readonly group?: (item: Item) => string;
  /** Stays above the rows. */
  readonly header?: View;
}

/** For `virtualGrid`: those of a list, and the least width of a cell. */
export interface VirtualGridProps<Item, Key = number> extends VirtualListProps<Item, Key> {
  /** There are as many columns as fit at this width or more. */
  readonly cellWidth: Prop<number>;
}

export const ROW_PADDING = { horizontal: 10, vertical: 6 };

/** A list of any length. Only the rows in sight have views. */
export function virtualList<Item, Key = number>(props: VirtualListProps<Item, Key>): CollectionView<Key> {
  return new Collection(props, listKind(props, 'list')).view;
}

/** A virtual list whose items fill lines of cells. */
export function virtualGrid<Item, Key = number>(props: VirtualGridProps<Item, Key>): CollectionView<Key> {
  const cellWidth = checked(
    props?.cellWidth,
    (width) => (demand(width >= 1 && width < Infinity, 'cellWidth must be 1 or more pixels', width), width),
  );
  return new Collection(props, { ...listKind(props, 'grid'), cellWidth, gap: 4 }).view;
}

function listKind<Item, Key>(props: VirtualListProps<Item, Key>, name: string): CollectionKind<Item, Key> {
  const { text = String, render, header, group } = watchingCallbacks(props, 'text', 'group');
  const rows = computed(() => rowsOf(read(props.items), props.key));
  if (!isReactive(props.items)) void rows.value;
  return {
    name,
    rows,
    inset: 4,
    gap: 1,
    groupOf: group,
    header: header && nodeOf(header, 'A header'),
    textOf: text,
    describe: () => ({ role: 'listbox' }),
    rowParts: (item, index) => ({
      children: render
        ? nodeOf(render(item, index), 'What render makes')
        : silentLabel({ text: () => text(item.value), padding: ROW_PADDING, maxLines: 1 }),
    }),
    describeRow: (item) => ({ role: 'option', name: text(item) }),
    activate: props.onActivate,
  };
}
