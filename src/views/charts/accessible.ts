import type { AccessibleNode, Description } from '../../../a11y/node.js';
import { union, type LogicalRect } from '../../../core/geometry.js';
import { AccessiblePart } from '../base/accessible.js';
import { toWindow } from '../base/coordinates.js';
import type { ViewNode } from '../base/node.js';
import { rankOf, type Explorer, type Scene } from './explorer.js';
import type { Cell } from './figure.js';

export const TOGGLE_TABLE = 'Toggle table';
const HINT = 'Arrow keys read the points, and T shows a table.';

type Part = Pick<AccessibleNode, 'describe' | 'bounds' | 'perform'>;

/**
 * A chart holds the point that the keyboard is on, and a table of all its data. The table is virtual, so a million
 * points cost nothing until they are asked for.
 */
export class AccessibleChart {
  readonly #view: ViewNode;
  readonly #scene: Scene;
  readonly #explorer: Explorer;
  readonly #table: AccessibleNode;
  /** The parts that are in the tree, by what they stand for. A screen reader speaks when the focus is on a new one. */
  readonly #parts = new Map<string, AccessiblePart>();
  #spoken: string | undefined;

  constructor(view: ViewNode, scene: Scene, explorer: Explorer) {
    [this.#view, this.#scene, this.#explorer] = [view, scene, explorer];
    const table = new AccessiblePart(view, { describe: () => this.#describeTable(), bounds: () => toWindow(view) });
    const itemAt = (row: number): AccessibleNode => this.#row(row, (_, part) => part);
    this.#table = Object.assign(table, { itemAt });
  }

  describe(name: string, kind: string, message: string | undefined): Description {
    const [explorer, { figure }] = [this.#explorer, this.#scene];
    const cell = explorer.cell.value;
    const tabular = explorer.showsTable.get();
    const { reading, stacked } = figure.value;
    const roleDescription = stacked ? `stacked ${kind}` : kind;
    const opening = roleDescription[0]!.toUpperCase() + roleDescription.slice(1);
    const summary = `${opening}: ${message ?? figure.value.summary()}.${message || reading ? '' : ` ${HINT}`}`;
    // A new description is spoken at once, which live data would do without end.
    this.#spoken = this.#view.is('focus') ? (this.#spoken ?? summary) : undefined;
    const active = cell && this.#kept(...(tabular ? this.#cell(cell) : this.#point(cell)));
    this.#dropOtherPoints(cell);
    return {
      role: reading ? 'meter' : 'chart',
      roleDescription,
      name,
      description: this.#spoken ?? summary,
      value: reading,
      actions: [TOGGLE_TABLE],
      activeDescendant: active,
      children: active && !tabular ? [active, this.#table] : [this.#table],
    };
  }

  #describeTable(): Description {
    const { rowCount } = this.#scene.figure.value.table;
    const [explorer, rows] = [this.#explorer, new Set([-1])];
    if (explorer.showsTable.get()) {
      for (const { row } of this.#scene.sheet.value.inSight(explorer.corner)) rows.add(row);
      if (explorer.cell.value) rows.add(explorer.cell.value.row);
    }
    const children = [...rows].sort((a, b) => a - b).map((row) => this.#row(row, (key, part) => this.#kept(key, part)));
    for (const [key, part] of this.#parts) {
      const [kind, row] = key.split(' ');
      if (kind !== 'point' && !rows.has(Number(row))) this.#drop(key, part);
    }
    return { role: 'table', name: 'Data', itemCount: rowCount, children };
  }

  #row(row: number, keep: (key: string, part: Part) => AccessibleNode): AccessibleNode {
    const columns = (): number[] => [...this.#scene.figure.value.table.headers.keys()];
    return keep(`row ${row}`, {
      describe: () => ({
        role: 'row',
        index: row < 0 ? undefined : row,
        children: columns().map((column) => keep(...this.#cell({ row, column }))),
      }),
      bounds: () => union(this.#boundsOf({ row, column: 0 }), this.#boundsOf({ row, column: columns().length - 1 })),
    });
  }

  #cell(cell: Cell): [string, Part] {
    const describe = (): Description => {
      const { table } = this.#scene.figure.value;
      if (cell.row < 0) return { role: 'columnheader', name: table.headers[cell.column] };
      const name = this.#exists(cell) ? table.textAt(cell) : '';
      return { role: cell.column === 0 ? 'rowheader' : 'cell', name, focusable: true };
    };
    return [`cell ${cell.row} ${cell.column}`, this.#partAt(cell, describe)];
  }

  #point(cell: Cell): [string, Part] {
    const describe = (): Description => {
      const figure = this.#scene.figure.value;
      if (!this.#exists(cell)) return { role: 'listitem' };
      const point = figure.table.pointOf(cell);
      const place = figure.reading ? '' : `, ${rankOf(figure, point) + 1} of ${figure.lengths[point.series]}`;
      // Orca says the name of a list item and nothing more.
      return { role: 'listitem', name: figure.speak(point) + place, focusable: true };
    };
    return [`point ${cell.row} ${cell.column}`, this.#partAt(cell, describe)];
  }

  #partAt(cell: Cell, describe: () => Description): Part {
    const [view, explorer] = [this.#view, this.#explorer];
    return {
      describe,
      bounds: () => this.#boundsOf(cell),
      perform: ({ type }) => {
        if (!view.host || cell.row < 0 || !this.#exists(cell)) return false;
        if (type === 'activate') return explorer.press(this.#scene.figure.value.table.pointOf(cell), view);
        if (type !== 'focus' || !view.window.focus.moveTo(view, 'keyboard')) return false;
        explorer.moveTo(cell);
        return true;
      },
    };
  }

  #exists({ row, column }: Cell): boolean {
    const { rowCount, headers } = this.#scene.figure.value.table;
    return row < rowCount && column < headers.length && headers.length > 1;
  }

  #boundsOf(cell: Cell): LogicalRect {
    const drawn = this.#view.host && this.#exists(cell) && (cell.row >= 0 || this.#explorer.showsTable.get());
    return toWindow(this.#view, drawn ? this.#explorer.rectOf(cell) : { x: 0, y: 0, width: 0, height: 0 });
  }

  #kept(key: string, part: Part): AccessiblePart {
    if (!this.#parts.has(key)) this.#parts.set(key, new AccessiblePart(this.#view, part));
    return this.#parts.get(key)!;
  }

  #dropOtherPoints(cell: Cell | undefined): void {
    const current = `point ${cell?.row} ${cell?.column}`;
    for (const [key, part] of this.#parts) if (key.startsWith('point') && key !== current) this.#drop(key, part);
  }

  #drop(key: string, part: AccessiblePart): void {
    part.forget();
    this.#parts.delete(key);
  }
}
