import { computed, signal, type ReadonlySignal } from '@preact/signals-core';
import type { IndexRange } from '../../../a11y/node.js';
import type { Modifiers } from '../../../core/input.js';
import { bind, demand, oneOf, type Binding, type Guard, type ValueProps } from '../base/props.js';
import type { Rows } from '../collections/rows.js';

/** How many items of a collection the user can select at once. */
export type SelectionMode = 'none' | 'single' | 'multiple';

/** `value` is the keys of the selected items. A key stays in it when its item goes. */
export interface SelectionProps<Key> extends ValueProps<readonly Key[]> {
  /** Default: `single`. */
  readonly selectionMode?: SelectionMode;
}

interface Cursor<Key> {
  readonly key: Key;
  readonly index: number;
  /** The selection as the user last left it. */
  readonly over: ReadonlySet<Key>;
}

/** Which rows are selected, and which one the keyboard is on. Both go by key, so they stay with their items. */
export class Selection<Key> {
  readonly mode: SelectionMode;
  readonly #rows: ReadonlySignal<Rows<unknown, Key>>;
  readonly #binding: Binding<readonly Key[]>;
  readonly #keys = computed(() => {
    const keys = this.#binding.get();
    demand(Array.isArray(keys), "A collection's value must be a list of keys", keys);
    return new Set<Key>(keys);
  });
  readonly #cursor = signal<Cursor<Key> | undefined>(undefined);
  /** If the active row goes, the one that takes its place is active. */
  readonly #active = computed(() => {
    const [cursor, rows] = [this.#cursor.value, this.#rows.value];
    if (!cursor) return -1;
    // The keyboard goes on from what the program has selected since.
    const keys = this.#keys.value;
    const first =
      keys === cursor.over || keys.size === 0 || keys.has(cursor.key)
        ? -1
        : rows.indexOf(keys.values().next().value as Key);
    if (first >= 0) return first;
    if (cursor.index < rows.count && rows.keyAt(cursor.index) === cursor.key) return cursor.index;
    const index = rows.indexOf(cursor.key);
    return index >= 0 ? index : Math.min(cursor.index, rows.count - 1);
  });
  /** Where a range made with Shift starts. */
  #anchor: Key | undefined;

  constructor(props: SelectionProps<Key>, rows: ReadonlySignal<Rows<unknown, Key>>) {
    this.mode = oneOf(props.selectionMode ?? 'single', ['none', 'single', 'multiple'], 'selectionMode');
    this.#binding = bind(props, []);
    this.#rows = rows;
  }

  /** -1 while no row is. */
  get active(): number {
    return this.#active.value;
  }

  get ranges(): IndexRange[] {
    const rows = this.#rows.value;
    const indexes = Int32Array.from(this.#keys.value, (key) => rows.indexOf(key)).sort();
    const ranges: { start: number; end: number }[] = [];
    for (const index of indexes) {
      if (ranges.at(-1)?.end === index) ranges.at(-1)!.end++;
      else if (index >= 0) ranges.push({ start: index, end: index + 1 });
    }
    return ranges;
  }

  has(key: Key): boolean {
    return this.mode !== 'none' && this.#keys.value.has(key);
  }

  moveTo(index: number): void {
    this.#cursor.value = { key: this.#rows.value.keyAt(index), index, over: this.#keys.value };
  }

  /** Puts the keyboard on the first selected row, or the first of all, unless it is on one. */
  enter(): void {
    if (this.active < 0 && this.#rows.value.count > 0) this.moveTo(this.ranges[0]?.start ?? 0);
  }

  /** What a click does. Shift takes in the range from the last one, and Control toggles. */
  pick(index: number, { shift, control }: Pick<Modifiers, 'shift' | 'control'>, guard: Guard): void {
    const rows = this.#rows.value;
    const key = rows.keyAt(index);
    const from = this.#anchor === undefined ? this.active : rows.indexOf(this.#anchor);
    this.moveTo(index);
    if (shift && this.mode === 'multiple' && from >= 0) {
      this.#anchor = rows.keyAt(from);
      const range = this.#keysBetween(Math.min(from, index), Math.max(from, index) + 1);
      return this.#set(control ? [...new Set([...this.#keys.value, ...range])] : range, guard);
    }
    this.#anchor = key;
    if (control) this.setSelected(index, !this.has(key), guard);
    else this.#set([key], guard);
  }

  setSelected(index: number, selected: boolean, guard: Guard): void {
    const key = this.#rows.value.keyAt(index);
    const others = this.mode === 'multiple' || !selected ? [...this.#keys.value].filter((other) => other !== key) : [];
    if (selected !== this.has(key)) this.#set(selected ? [...others, key] : others, guard);
  }

  setAll(selected: boolean, guard: Guard): void {
    this.#set(selected ? this.#keysBetween(0, this.#rows.value.count) : [], guard);
  }

  #keysBetween(start: number, end: number): Key[] {
    const rows = this.#rows.value;
    return Array.from({ length: end - start }, (_, offset) => rows.keyAt(start + offset));
  }

  #set(keys: readonly Key[], guard: Guard): void {
    const old = this.#keys.value;
    if (this.mode !== 'none' && (keys.length !== old.size || !keys.every((key) => old.has(key))))
      this.#binding.set(keys, guard);
    const cursor = this.#cursor.peek();
    this.#cursor.value = cursor && { ...cursor, over: this.#keys.value };
  }
}
