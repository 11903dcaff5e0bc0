import { computed, signal, type ReadonlySignal, type Signal } from '@preact/signals-core';
import { watchingCallbacks } from '../../../core/callbacks.js';
import { rowLayout } from '../../layout/linear.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { demand, read, stateProp, type Prop } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { View } from '../base/view.js';
import { arrowStep } from '../behaviours/roving.js';
import { spinner } from '../controls/progress.js';
import { icon } from '../media/icon.js';
import { silentLabel } from '../text/label.js';
import { Collection, type CollectionProps, type CollectionView } from './collection.js';
import { rowsOf } from './rows.js';

/** For `tree`: the top items, and how to get the children of each. */
export interface TreeProps<Item, Key = Item> extends CollectionProps<Item, Key> {
  /** The top level. */
  readonly items: Prop<readonly Item[]>;
  /** Called when an item is expanded. It may read signals, or give a promise, which is kept until `items` replaces the item. */
  readonly children: (item: Item) => readonly Item[] | Promise<readonly Item[]> | undefined;
  /** Whether an item can be expanded. Give it if `children` is costly, which is otherwise asked for each row in sight. */
  readonly hasChildren?: (item: Item) => boolean;
  /** Stands for an item in `value` and `expanded`, and is unique in the whole tree. Default: the item itself. */
  readonly key?: (item: Item) => Key;
  /** What is spoken and searched for, and shown unless there is a `render`. Default: the item as a string. */
  readonly text?: (item: Item) => string;
  readonly render?: (item: ReadonlySignal<Item>) => View;
  /** The keys of the expanded items. A signal binds both ways, and a plain list is where it starts. */
  readonly expanded?: readonly Key[] | Signal<readonly Key[]>;
}

interface Branch<Item, Key> {
  readonly item: Item;
  readonly key: Key;
  readonly parent: Branch<Item, Key> | undefined;
  readonly level: number;
  readonly position: number;
  readonly siblings: number;
  open: boolean;
  loading: boolean;
}

/** Children that came, or will come, by a promise. */
interface Promised<Item> {
  /** Whose they are, and the top level when it was last seen to be that one. */
  readonly item: Item;
  roots: readonly Item[];
  readonly loaded: Signal<readonly Item[] | undefined>;
  failed?: boolean;
}

const INDENT = 20;
const ROW = rowLayout({});

/** A virtual list of nested items, whose children are asked for only when they are shown. */
export function tree<Item, Key = Item>(props: TreeProps<Item, Key>): CollectionView<Key> {
  props = watchingCallbacks(props, 'text', 'key', 'hasChildren');
  const { children, text = String, render, key: keyOf = (item: Item): Key => item as unknown as Key } = { ...props };
  demand(typeof children === 'function', "A tree's children must be a function of an item", children);
  const expanded = stateProp<readonly Key[]>(props.expanded ?? [], 'expanded');
  const roots = computed(() => read(props.items));
  const promised = new Map<Key, Promised<Item>>();

  /** If the keyboard is inside a branch that closes, it goes to that branch and not to some row further down. */
  const leaveBranch = (key: Key): void => {
    const { selection } = collection;
    let outer = selection.active < 0 ? undefined : rows.value.itemAt(selection.active).parent;
    while (outer && outer.key !== key) outer = outer.parent;
    if (outer) selection.moveTo(rows.value.indexOf(key));
  };
  const setOpen = (key: Key, open: boolean): void => {
    if (!open) leaveBranch(key);
    const others = expanded.peek().filter((other) => other !== key);
    expanded.value = open ? [...others, key] : others;
  };
  /** Undefined while they load. If that fails the item closes, and opening it tries again. */
  const childrenOf = (item: Item, key: Key, open = true): readonly Item[] | undefined => {
    const known = promised.get(key);
    // A parent may make its children anew at each call, so another object is a replacement only with new `items`.
    if (known?.item === item) known.roots = roots.value;
    if (known?.roots === roots.value && !(known.failed && open)) return known.loaded.value;
    const result = children(item) ?? [];
    promised.delete(key);
    if (!(result instanceof Promise)) return result;
    const entry: Promised<Item> = { item, roots: roots.value, loaded: signal(undefined) };
    promised.set(key, entry);
    const failed = (error: unknown): void => {
      if (promised.get(key) !== entry) return;
      entry.failed = true;
      expanded.value = expanded.peek().filter((other) => other !== key);
      collection.view.host?.window.dispatcher.reportError(error);
    };
    result.then((items) => void (entry.loaded.value = items ?? []), failed);
    return entry.loaded.value;
  };
  const expandable = ({ item, key, open }: Branch<Item, Key>): boolean =>
    props.hasChildren?.(item) ?? (open || childrenOf(item, key, false)?.length !== 0);
  const rows = computed(() =>
    rowsOf(flatten(roots.value, keyOf, new Set(expanded.value), childrenOf), ({ key }) => key),
  );

  const collection: Collection<Branch<Item, Key>, Key> = new Collection(props, {
    name: 'tree',
    rows,
    inset: 4,
    gap: 1,
    textOf: ({ item }) => text(item),
    describe: () => ({ role: 'tree' }),
    rowParts(branch) {
      const toggling: Behaviour = {
        pointer({ type, button }) {
          const toggles = type === 'pointerdown' && button === 'primary' && expandable(branch.value);
          if (toggles) setOpen(branch.value.key, !branch.value.open);
          return toggles;
        },
      };
      const twisty: ViewNode = new ViewNode(
        { alignY: 'stretch', minWidth: () => twisty.scaled(24) },
        { layout: () => TWISTY, behaviours: [toggling] },
        [
          icon({
            icon: () => (branch.value.open ? 'chevron-down' : 'forward'),
            size: 14,
            visible: () => expandable(branch.value) && !branch.value.loading,
          }),
          spinner({ label: 'Loading', size: 14, visible: () => branch.value.loading }),
        ],
      );
      const content = render
        ? nodeOf(render(computed(() => branch.value.item)), 'What render makes')
        : silentLabel({ text: () => text(branch.value.item), padding: { vertical: 5, horizontal: 2 }, maxLines: 1 });
      return {
        spec: {
          layout: () => ROW,
          defaults: { padding: () => ({ start: (branch.value.level - 1) * collection.view.scaled(INDENT) }) },
        },
        children: [twisty, content],
      };
    },
    describeRow: (branch) => ({
      role: 'treeitem',
      name: text(branch.item),
      level: branch.level,
      positionInSet: branch.position,
      setSize: branch.siblings,
      expanded: expandable(branch) ? branch.open : undefined,
      busy: branch.loading || undefined,
    }),
    performOnRow(request, index) {
      const branch = rows.value.itemAt(index);
      return request.type === 'set-expanded' && expandable(branch) && (setOpen(branch.key, request.expanded), true);
    },
    activate: (branch) =>
      props.onActivate ? props.onActivate(branch.item) : expandable(branch) && setOpen(branch.key, !branch.open),
    key(event, index) {
      const [step, branch] = [arrowStep(event, 'horizontal', collection.view.rtl), rows.value.itemAt(index)];
      const hasShownChild = index + 1 < rows.value.count && rows.value.itemAt(index + 1).parent === branch;
      if (step > 0 && hasShownChild) collection.goTo(index + 1);
      else if (step > 0 && expandable(branch)) setOpen(branch.key, true);
      else if (step < 0 && branch.open) setOpen(branch.key, false);
      else if (step < 0 && branch.parent) collection.goTo(rows.value.indexOf(branch.parent.key));
      return step !== 0;
    },
  });
  return collection.view;
}

const TWISTY = rowLayout({ justify: 'center' });

/** With a stack of its own, so that no depth overflows the real one. A key seen twice also stops a cycle. */
function flatten<Item, Key>(
  roots: readonly Item[],
  keyOf: (item: Item) => Key,
  expanded: ReadonlySet<Key>,
  childrenOf: (item: Item, key: Key) => readonly Item[] | undefined,
): Branch<Item, Key>[] {
  const [branches, seen] = [[] as Branch<Item, Key>[], new Set<Key>()];
  const stack = [{ items: roots, next: 0, parent: undefined as Branch<Item, Key> | undefined }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    demand(Array.isArray(top.items), "A tree's items and children must be lists", top.items);
    if (top.next === top.items.length) {
      stack.pop();
      continue;
    }
    const item = top.items[top.next++] as Item;
    const key = keyOf(item);
    demand(!seen.has(key), 'Each item of a tree needs a key of its own, and cannot be inside itself', key);
    seen.add(key);
    const inner = expanded.has(key) ? childrenOf(item, key) : [];
    const branch = {
      item,
      key,
      parent: top.parent,
      level: stack.length,
      position: top.next,
      siblings: top.items.length,
      open: expanded.has(key),
      loading: !inner,
    };
    branches.push(branch);
    if (inner && inner.length !== 0) stack.push({ items: inner, next: 0, parent: branch });
  }
  return branches;
}
