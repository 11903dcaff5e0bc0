import { batch, computed, signal, type ReadonlySignal } from '@preact/signals-core';
import { clamp, type LogicalRect } from '../../../core/geometry.js';
import { WHEEL_NOTCH, type KeyEvent } from '../../../core/input.js';
import { isPlain } from '../base/chords.js';
import type { ViewNode } from '../base/node.js';
import { bind, type Binding } from '../base/props.js';
import type { Behaviour, ViewPointerEvent } from '../base/spec.js';
import { arrowStep } from '../behaviours/roving.js';
import { counted, type Cell, type Figure, type Plot } from './figure.js';
import type { ChartPoint, ChartProps } from './props.js';
import type { TableSheet } from './table-sheet.js';

export interface Scene {
  readonly figure: ReadonlySignal<Figure>;
  readonly plot: ReadonlySignal<Plot>;
  readonly sheet: ReadonlySignal<TableSheet>;
}

const FIRST_CELL: Cell = { row: 0, column: 1 };
const SPOKEN_HEADERS = 8;

/** Where in a chart the user is, and the keys and pointer that move them. */
export class Explorer implements Behaviour {
  readonly showsTable: Binding<boolean>;
  readonly #scene: Scene;
  readonly #props: ChartProps;
  /** The keyboard's place. It is a cell, because each point has one and not each cell a point of its own. */
  readonly #cursor = signal<Cell | undefined>(undefined);
  readonly #pointer = signal<ViewPointerEvent['position'] | undefined>(undefined);
  readonly #scrolled = signal(FIRST_CELL);
  #wheel = { x: 0, y: 0 };
  #pressed: ChartPoint | undefined;

  /** Live data can shrink under the cursor. */
  readonly cell = computed((): Cell | undefined => {
    const [cell, { rowCount, headers }] = [this.#cursor.value, this.#scene.figure.value.table];
    if (!cell || rowCount === 0 || headers.length < 2) return undefined;
    return { row: Math.min(cell.row, rowCount - 1), column: Math.min(cell.column, headers.length - 1) };
  });

  constructor(scene: Scene, props: ChartProps) {
    [this.#scene, this.#props] = [scene, props];
    this.showsTable = bind({ value: props.showTable }, false);
  }

  get point(): ChartPoint | undefined {
    return this.cell.value && this.#scene.figure.value.table.pointOf(this.cell.value);
  }

  get hovered(): ChartPoint | undefined {
    const position = this.#pointer.value;
    return position && !this.#scene.figure.value.blank ? this.#scene.plot.value.pointAt(position) : undefined;
  }

  get corner(): Cell {
    return this.#scene.sheet.value.corner(this.#scrolled.value);
  }

  /** In the table if that shows, and otherwise in the plot. */
  rectOf(cell: Cell): LogicalRect {
    const { figure, plot, sheet } = this.#scene;
    if (this.showsTable.get()) return sheet.value.rectOf(cell, this.corner);
    return plot.value.rectOf(figure.value.table.pointOf(cell));
  }

  moveTo(cell: Cell | undefined): void {
    batch(() => {
      this.#cursor.value = cell;
      this.#pointer.value = undefined;
      this.#scrolled.value = this.#scene.sheet.value.corner(this.corner, this.cell.value);
    });
  }

  toggleTable(view: ViewNode): void {
    batch(() => {
      this.showsTable.set(!this.showsTable.get(), view);
      this.moveTo(this.cell.value ?? (this.showsTable.get() ? FIRST_CELL : undefined));
    });
    if (!this.showsTable.get()) return;
    // Orca reads a row without the headers of its columns.
    const { rowCount, headers } = this.#scene.figure.value.table;
    const columns =
      headers.length > SPOKEN_HEADERS ? counted(headers.length, 'column') : `the columns ${headers.join(', ')}`;
    view.window.announce(`Table with ${counted(rowCount, 'row')} and ${columns}`);
  }

  press(point: ChartPoint | undefined, view: ViewNode): boolean {
    const { onPress } = this.#props;
    if (point && onPress) view.guard(() => onPress(point));
    return Boolean(point && onPress);
  }

  blur(): void {
    this.#cursor.value = undefined;
  }

  key(event: KeyEvent, view: ViewNode): boolean {
    if (event.type !== 'keydown' || !isPlain(event)) return false;
    if (event.shortcutKey === 't') return (this.toggleTable(view), true);
    if (event.key === 'Enter' || event.key === ' ') return this.press(this.point, view);
    if (event.key === 'Escape') {
      const shown = Boolean(this.point ?? this.hovered);
      this.moveTo(undefined);
      return shown;
    }
    const { table } = this.#scene.figure.value;
    if (table.rowCount === 0 || table.headers.length < 2) return false;
    const next = this.showsTable.get() ? this.#cellAfter(event) : this.#pointAfter(event);
    if (next) this.moveTo(next);
    return next !== undefined;
  }

  pointer(event: ViewPointerEvent, view: ViewNode): boolean {
    const { type, position, button } = event;
    if (type === 'wheel') return this.showsTable.get() && this.#scroll(event);
    const { figure, sheet } = this.#scene;
    const tabular = this.showsTable.get();
    this.#pointer.value = tabular || type === 'pointerleave' || type === 'pointercancel' ? undefined : position;
    if (button !== 'primary' || (type !== 'pointerdown' && type !== 'pointerup')) return false;
    const { hovered } = this;
    const cell = tabular ? sheet.value.cellAt(position, this.corner) : hovered && figure.value.table.cellOf(hovered);
    const point = cell && figure.value.table.pointOf(cell);
    if (type === 'pointerdown') {
      this.#pressed = point;
      this.#cursor.value = cell;
    } else if (point?.series === this.#pressed?.series && point?.index === this.#pressed?.index)
      this.press(point, view);
    return true;
  }

  #scroll({ deltaX, deltaY, modifiers }: ViewPointerEvent): boolean {
    const sideways = modifiers.shift && deltaX === 0;
    const x = this.#wheel.x + (sideways ? deltaY : deltaX) / WHEEL_NOTCH;
    const y = this.#wheel.y + (sideways ? 0 : (2 * deltaY) / WHEEL_NOTCH);
    this.#wheel = { x: x % 1, y: y % 1 };
    const before = this.corner;
    const by = (round: (steps: number) => number): Cell =>
      this.#scene.sheet.value.corner({ row: before.row + round(y), column: before.column + round(x) });
    this.#scrolled.value = by(Math.trunc);
    const onward = by(Math.sign);
    return onward.row !== before.row || onward.column !== before.column;
  }

  #cellAfter(event: KeyEvent): Cell | undefined {
    const { rowCount, headers } = this.#scene.figure.value.table;
    const page = this.#scene.sheet.value.rows;
    const [across, down] = [
      arrowStep(event, 'horizontal', false),
      arrowStep(event, 'vertical', false) || leap(event, page),
    ];
    if (!across && !down) return undefined;
    const from = this.cell.value;
    if (!from) return { ...FIRST_CELL, row: down === Infinity ? rowCount - 1 : this.corner.row };
    return { row: clamp(from.row + down, 0, rowCount - 1), column: clamp(from.column + across, 0, headers.length - 1) };
  }

  #pointAfter(event: KeyEvent): Cell | undefined {
    const figure = this.#scene.figure.value;
    const { lengths, table } = figure;
    const from = this.point;
    const filled = [...lengths.keys()].filter((series) => lengths[series]! > 0);
    const current = from?.series ?? filled[0]!;
    const vertical = arrowStep(event, 'vertical', false) * (figure.stacked ? -1 : 1);
    // With one series, Up and Down have nothing else to do.
    const turn = filled.length > 1 ? vertical : 0;
    const page = Math.max(2, Math.round(lengths[current]! / 10));
    const along = arrowStep(event, filled.length > 1 ? 'horizontal' : 'both', false) || leap(event, page);
    if (!along && !turn) return undefined;
    const series = from ? filled[clamp(filled.indexOf(current) + turn, 0, filled.length - 1)]! : current;
    const wanted = from ? rankOf(figure, from) + along : along === Infinity ? along : 0;
    const rank = clamp(wanted, 0, lengths[series]! - 1);
    return table.cellOf({ series, index: figure.order?.(series)[rank] ?? rank });
  }
}

/** The place of a point in its series, from left to right. */
export function rankOf(figure: Figure, { series, index }: ChartPoint): number {
  return figure.order?.(series).indexOf(index) ?? index;
}

function leap({ key }: KeyEvent, page: number): number {
  return { Home: -Infinity, End: Infinity, PageUp: -page, PageDown: page }[key] ?? 0;
}
