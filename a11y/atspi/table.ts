import { BusInterface } from '../../core/dbus/interface.js';
import type { Entry } from '../entry.js';
import { cellInRow, cellsOf, columnCountOf, headerRowOf, spanOf } from '../grid.js';
import { countIn, isItemSelected, itemsOf, selectedRanges } from '../items.js';
import { hasRole, isLarge, isTable } from '../roles.js';
import { NULL_REFERENCE } from './references.js';
import { selectItem } from './selection.js';
import { noSuch, type Target } from './target.js';

// The reply has to fit in one D-Bus message.
const MOST_SELECTED_ROWS = 1_000_000;

export function isServedAsTable(entry: Entry): boolean {
  return isTable(entry) || isLarge(entry);
}

/** Rows are counted without the header, as in GTK. A cell's index is its row times the columns, plus its column. */
export const table = new BusInterface<Target>('org.a11y.atspi.Table')
  .property('NRows', 'i', ({ entry }) => itemsOf(entry).count)
  .property('NColumns', 'i', ({ entry }) => columnCountOf(entry))
  .property('Caption', '(so)', ({ app, entry }) => app.referenceTo(entry.children.find(hasRole('caption'))))
  .property('Summary', '(so)', () => NULL_REFERENCE)
  .method('GetAccessibleAt', 'ii', '(so)', (target, [row, column]) => [
    target.app.referenceTo(cellAt(target, row, column)),
  ])
  .method('GetIndexAt', 'ii', 'i', (target, [row, column]) => {
    cellAt(target, row, column);
    const index = row * columnCountOf(target.entry) + column;
    return [index < 2 ** 31 ? index : -1];
  })
  .method('GetRowAtIndex', 'i', 'i', (target, [index]) => [placeAt(target, index)[0]])
  .method('GetColumnAtIndex', 'i', 'i', (target, [index]) => [placeAt(target, index)[1]])
  .method('GetRowColumnExtentsAtIndex', 'i', 'biiiib', (target, [index]) => {
    const [row, column] = placeAt(target, index);
    const cell = row < 0 ? undefined : cellAt(target, row, column);
    return [cell !== undefined, row, column, cell ? 1 : 0, cell ? spanOf(cell) : 0, cell?.selected === true];
  })
  .method('GetRowExtentAt', 'ii', 'i', (target, [row, column]) => [cellAt(target, row, column) ? 1 : 0])
  .method('GetColumnExtentAt', 'ii', 'i', (target, [row, column]) => {
    const cell = cellAt(target, row, column);
    return [cell ? spanOf(cell) : 0];
  })

  // Orca asks for the headers of row and column -1, and expects none.
  .method('GetRowHeader', 'i', '(so)', ({ app, entry }, [row]) => [app.referenceTo(rowHeaderOf(entry, row))])
  .method('GetColumnHeader', 'i', '(so)', ({ app, entry }, [at]) => [app.referenceTo(columnHeaderOf(entry, at))])
  .method('GetRowDescription', 'i', 's', ({ entry }, [row]) => [rowHeaderOf(entry, row)?.name ?? ''])
  .method('GetColumnDescription', 'i', 's', ({ entry }, [column]) => [columnHeaderOf(entry, column)?.name ?? ''])

  .property('NSelectedRows', 'i', ({ entry }) => countIn(selectedRanges(entry)))
  .method('GetSelectedRows', '', 'ai', ({ entry }) => [selectedRows(entry)])
  .method('IsRowSelected', 'i', 'b', (target, [row]) => [isItemSelected(target.entry, row)])
  .method('IsSelected', 'ii', 'b', (target, [row, column]) => [
    cellAt(target, row, column)?.selected === true || isItemSelected(target.entry, row),
  ])
  .method('AddRowSelection', 'i', 'b', (target, [row]) => [selectItem(target, rowAt(target, row), true)])
  .method('RemoveRowSelection', 'i', 'b', (target, [row]) => [selectItem(target, rowAt(target, row), false)])
  // Only rows and cells can be selected.
  .property('NSelectedColumns', 'i', () => 0)
  .method('GetSelectedColumns', '', 'ai', () => [[]])
  .method('IsColumnSelected', 'i', 'b', () => [false])
  .method('AddColumnSelection', 'i', 'b', () => [false])
  .method('RemoveColumnSelection', 'i', 'b', () => [false]);

export function columnHeaderOf(entry: Entry, column: number): Entry | undefined {
  return cellInRow(headerRowOf(entry), column);
}

export function rowHeaderOf(entry: Entry, row: number): Entry | undefined {
  const item = itemsOf(entry).at(row);
  return item && cellsOf(item).find(hasRole('rowheader'));
}

function rowAt({ entry }: Target, row: number): Entry {
  return itemsOf(entry).at(row) ?? noSuch('row', row);
}

/** Undefined past the end of a short row. */
function cellAt(target: Target, row: number, column: number): Entry | undefined {
  if (column < 0 || column >= columnCountOf(target.entry)) noSuch('column', column);
  return cellInRow(rowAt(target, row), column);
}

function placeAt({ entry }: Target, index: number): [row: number, column: number] {
  const columns = columnCountOf(entry);
  return index >= 0 && index < columns * itemsOf(entry).count
    ? [Math.floor(index / columns), index % columns]
    : [-1, -1];
}

function selectedRows(entry: Entry): number[] {
  const rows: number[] = [];
  for (const { start, end } of selectedRanges(entry)) {
    for (let row = start; row < end && rows.length < MOST_SELECTED_ROWS; row++) rows.push(row);
  }
  return rows;
}
