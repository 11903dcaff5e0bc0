import { computed, signal, type ReadonlySignal } from '@preact/signals-core';
import { distribute } from '../../layout/distribute.js';
import { largest, portionOf, sum, type Layout, type Size } from '../../layout/layout.js';
import { sizeOf } from '../base/placement.js';
import { demand } from '../base/props.js';
import type { View } from '../base/view.js';
import type { ItemSource } from './rows.js';

/** How one column of a `dataTable` shows and sorts the items. */
export interface TableColumn<Item> {
  readonly label: string;
  /** Names the column in `sort`. Default: its label. */
  readonly id?: string;
  /** What is spoken, and shown unless there is a `render`. */
  readonly text: (item: Item) => string | number;
  readonly render?: (item: ReadonlySignal<Item>) => View;
  /** Default: `fill`. */
  readonly width?: Exclude<Size, 'shrink'>;
  /** Default: 60. */
  readonly minWidth?: number;
  readonly align?: 'start' | 'center' | 'end';
  /** What to sort by, or false if the column cannot be sorted. Default: `text`. */
  readonly sortBy?: ((item: Item) => string | number) | false;
}

/** The column that orders a table, by its `id` or else its label. */
export interface TableSort {
  readonly column: string;
  readonly direction: 'ascending' | 'descending';
}

const NARROWEST = 60;

export function idOf({ id, label }: TableColumn<never>): string {
  return id ?? label;
}

/** The widths that the header and every row share. */
export class ColumnWidths {
  readonly #columns: readonly TableColumn<never>[];
  readonly #chosen = signal<ReadonlyMap<number, number>>(new Map());
  readonly #widths: ReadonlySignal<readonly number[]>;

  constructor(columns: readonly TableColumn<never>[], room: () => number) {
    demand(Array.isArray(columns) && columns.length > 0, 'A table needs a list of one or more columns', columns);
    for (const column of columns) {
      demand(
        typeof column?.label === 'string' && typeof column.text === 'function',
        'A table column needs a label and a text function',
        column,
      );
      demand(
        columns.filter((other) => idOf(other) === idOf(column)).length === 1,
        'Each table column needs an id of its own',
        idOf(column),
      );
      sizeOf(column.width);
    }
    this.#columns = columns;
    this.#widths = computed(() => {
      const claims = this.#columns.map(({ width = 'fill', minWidth = NARROWEST }, index) => {
        const fixed = this.#chosen.value.get(index) ?? (typeof width === 'number' ? Math.round(width) : undefined);
        return {
          natural: fixed ?? minWidth,
          min: (): number => fixed ?? minWidth,
          max: fixed ?? Infinity,
          portion: fixed === undefined ? portionOf(width) || 1 : 0,
        };
      });
      return distribute(claims, room());
    });
  }

  get total(): number {
    return sum(this.#widths.value, Number);
  }

  widthOf(index: number): number {
    return this.#widths.value[index]!;
  }

  startOf(index: number): number {
    return sum(this.#widths.value.slice(0, index), Number);
  }

  /** The columns before it keep their widths, so that the edge follows the pointer. */
  resize(index: number, width: number): void {
    const widths = this.#widths.peek().slice(0, index);
    widths.push(Math.round(Math.min(4000, Math.max(this.#columns[index]!.minWidth ?? NARROWEST / 2, width))));
    this.#chosen.value = new Map([...this.#chosen.peek(), ...widths.entries()]);
  }

  /** For a row whose children are its cells. */
  readonly layout: Layout = {
    measure: (cells, maxWidth) => {
      const height = largest([...cells.entries()], ([index, cell]) => cell.measure(this.widthOf(index)).height);
      return { width: Math.min(maxWidth, NARROWEST * cells.length), height, minHeight: height };
    },
    arrange: (cells, { height }) =>
      cells.map((_, index) => ({ x: this.startOf(index), y: 0, width: this.widthOf(index), height })),
  };
}

/** The items' indexes in sorted order. Ties keep theirs, and numbers come before text. */
export function sortedOrder<Item>(
  items: ItemSource<Item>,
  by: (item: Item) => string | number,
  direction: TableSort['direction'],
  locale: string,
): Uint32Array {
  const values = Array.from({ length: items.length }, (_, index) => by(items.at(index) as Item));
  const { compare } = new Intl.Collator(locale, { numeric: true });
  const sign = direction === 'ascending' ? 1 : -1;
  const order = Array.from(values.keys()).sort((left, right) => {
    const [a, b] = [values[left]!, values[right]!];
    const [isNumber, otherIsNumber] = [
      typeof a === 'number' && !Number.isNaN(a),
      typeof b === 'number' && !Number.isNaN(b),
    ];
    if (isNumber !== otherIsNumber) return isNumber ? -1 : 1;
    return sign * (isNumber ? Number(a > b) - Number(a < b) : compare(String(a), String(b)));
  });
  return Uint32Array.from(order);
}
