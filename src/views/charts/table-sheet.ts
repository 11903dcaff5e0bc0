import { clamp, containsPoint, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import type { Painter } from '../../render/painter.js';
import { labelAt, paintLabels, type Cell, type Look, type Table } from './figure.js';

const PADDING = 8;

/** A chart's data in its place. It scrolls by whole rows and columns, under the headers of both. */
export class TableSheet {
  /** How many rows are in sight, and how many columns beside the first. */
  readonly rows: number;
  readonly columns: number;
  readonly #table: Table;
  readonly #area: LogicalRect;
  readonly #look: Look;
  readonly #rowHeight: number;

  constructor(table: Table, area: LogicalRect, look: Look) {
    [this.#table, this.#area, this.#look] = [table, area, look];
    this.#rowHeight = look.lineHeight + 6;
    this.rows = Math.min(table.rowCount, Math.max(1, Math.floor(area.height / this.#rowHeight) - 1));
    const fitting = Math.floor(area.width / (4.5 * look.lineHeight)) - 1;
    this.columns = Math.min(table.headers.length - 1, Math.max(1, fitting));
  }

  /** The first row and column in sight: as near `wanted` as the table's ends allow, with `cell` showing. */
  corner(wanted: Cell, cell?: Cell): Cell {
    const row = cell ? clamp(wanted.row, cell.row - this.rows + 1, cell.row) : wanted.row;
    const column = cell?.column ? clamp(wanted.column, cell.column - this.columns + 1, cell.column) : wanted.column;
    return {
      row: clamp(row, 0, this.#table.rowCount - this.rows),
      column: clamp(column, 1, this.#table.headers.length - this.columns),
    };
  }

  /** The header is row -1. */
  rectOf({ row, column }: Cell, corner: Cell): LogicalRect {
    const width = this.#area.width / (this.columns + 1);
    const [across, down] = [column && column - corner.column + 1, row < 0 ? 0 : row - corner.row + 1];
    return {
      x: this.#area.x + across * width,
      y: this.#area.y + down * this.#rowHeight,
      width,
      height: this.#rowHeight,
    };
  }

  cellAt(position: LogicalPoint, corner: Cell): Cell | undefined {
    return this.inSight(corner).find((cell) => cell.row >= 0 && containsPoint(this.rectOf(cell, corner), position));
  }

  inSight(corner: Cell): Cell[] {
    const run = (first: number, length: number): number[] => Array.from({ length }, (_, at) => first + at);
    const columns = [0, ...run(corner.column, this.columns)];
    return [-1, ...run(corner.row, this.rows)].flatMap((row) => columns.map((column) => ({ row, column })));
  }

  paint(painter: Painter, corner: Cell, current: Cell | undefined): void {
    const [table, area] = [this.#table, this.#area];
    for (const cell of this.inSight(corner)) {
      const [rect, header] = [this.rectOf(cell, corner), cell.row < 0];
      if (cell.column === 0) {
        const rule = { ...area, y: rect.y + rect.height - 1, height: 1 };
        painter.box(rule, { fill: header ? 'borderStrong' : 'hover' });
      }
      if (cell.row === current?.row && cell.column === current.column) {
        painter.box(rect, { fill: 'selection', border: 'focusRing', radius: 4 });
      }
      const content = header ? table.headers[cell.column]! : table.textAt(cell);
      const text = this.#look.text(content, { bold: header, maxWidth: rect.width - 1.5 * PADDING });
      const x = cell.column === 0 ? rect.x + PADDING : rect.x + rect.width - PADDING;
      paintLabels(painter, [labelAt(text, x, rect.y + rect.height / 2, Math.sign(cell.column), 0.5, 'text')]);
    }
    const [top, height] = [area.y + this.#rowHeight, this.rows * this.#rowHeight];
    const thumb = (first: number, shown: number, all: number, room: number): [start: number, length: number] => {
      const length = shown < all ? Math.max(16, (room * shown) / all) : 0;
      return [length && ((room - length) * first) / (all - shown), length];
    };
    const [y, tall] = thumb(corner.row, this.rows, table.rowCount, height);
    const [x, wide] = thumb(corner.column - 1, this.columns, table.headers.length - 1, area.width);
    const style = { fill: 'borderStrong', radius: 1.5 };
    painter.box({ x: area.x + area.width - 3, y: top + y, width: 3, height: tall }, style);
    painter.box({ x: area.x + x, y: top + height - 3, width: wide, height: 3 }, style);
  }
}
