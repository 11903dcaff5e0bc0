import { BusInterface } from '../../core/dbus/interface.js';
import type { Entry } from '../entry.js';
import { cellPlaceOf, spanOf, type CellPlace } from '../grid.js';
import { isCell } from '../roles.js';
import type { Reference } from './references.js';
import { columnHeaderOf, isServedAsTable, rowHeaderOf } from './table.js';
import type { Target } from './target.js';

export function isServedAsCell(entry: Entry): boolean {
  const place = isCell(entry) || entry.description.index !== undefined ? cellPlaceOf(entry) : undefined;
  return place !== undefined && isServedAsTable(place.table);
}

export const tableCell = new BusInterface<Target>('org.a11y.atspi.TableCell')
  .property('Table', '(so)', (target) => target.app.referenceTo(placeOf(target).table))
  .property('Position', '(ii)', (target): [number, number] => [placeOf(target).row, placeOf(target).column])
  .property('RowSpan', 'i', () => 1)
  .property('ColumnSpan', 'i', ({ entry }) => spanOf(entry))
  .method('GetRowColumnSpan', '', 'iiii', (target) => {
    const { row, column } = placeOf(target);
    return [row, column, 1, spanOf(target.entry)];
  })
  .method('GetRowHeaderCells', '', 'a(so)', (target) => {
    const { table, row } = placeOf(target);
    return [others(target, [rowHeaderOf(table, row)])];
  })
  .method('GetColumnHeaderCells', '', 'a(so)', (target) => {
    const { table, column } = placeOf(target);
    const headers = Array.from({ length: spanOf(target.entry) }, (_, at) => columnHeaderOf(table, column + at));
    return [others(target, headers)];
  });

function placeOf({ entry }: Target): CellPlace {
  return cellPlaceOf(entry)!;
}

/** A header is not its own header. */
function others({ app, entry }: Target, headers: readonly (Entry | undefined)[]): Reference[] {
  return [...new Set(headers)].flatMap((header) => (header && header.id !== entry.id ? [app.referenceTo(header)] : []));
}
