/** A collection as rows and columns. An item that is not a row is the one cell of its row. */
import { closest, descendants, type Entry } from './entry.js';
import { isHeaderRow, itemsOf, placeOf } from './items.js';
import { hasRole, isCell, isCollection } from './roles.js';

export interface CellPlace {
  readonly table: Entry;
  /** -1 for a cell of the header. */
  readonly row: number;
  readonly column: number;
}

const isRow = hasRole('row');

export function spanOf(cell: Entry): number {
  return Math.max(1, Math.floor(cell.description.columnSpan ?? 1) || 1);
}

export function cellsOf(item: Entry): Entry[] {
  return isRow(item) ? item.children.filter(isCell) : [item];
}

export function cellInRow(item: Entry | undefined, column: number): Entry | undefined {
  let end = 0;
  return item && column >= 0 ? cellsOf(item).find((cell) => (end += spanOf(cell)) > column) : undefined;
}

export function headerRowOf(table: Entry): Entry | undefined {
  return descendants(table, (entry) => !isCollection(entry) && !isRow(entry)).find(isHeaderRow);
}

export function columnCountOf(table: Entry): number {
  const items = itemsOf(table);
  const rows = [headerRowOf(table), items.at(0), ...items.existing.keys()];
  const widthOf = (row: Entry): number => cellsOf(row).reduce((sum, cell) => sum + spanOf(cell), 0);
  return rows.reduce((widest, row) => Math.max(widest, row ? widthOf(row) : 0), 0);
}

export function cellPlaceOf(cell: Entry): CellPlace | undefined {
  const item = isCell(cell) && cell.parent && isRow(cell.parent) ? cell.parent : cell;
  const table = closest(item.parent, isCollection);
  const row = isHeaderRow(item) ? -1 : placeOf(item)?.index;
  if (!table || row === undefined || isRow(cell)) return undefined;
  const cells = cellsOf(item);
  return { table, row, column: cells.slice(0, cells.indexOf(cell)).reduce((sum, each) => sum + spanOf(each), 0) };
}
