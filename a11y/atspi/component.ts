import { BusInterface } from '../../core/dbus/interface.js';
import { containsPoint, type LogicalPoint, type LogicalRect } from '../../core/geometry.js';
import { isWindow, type Entry } from '../entry.js';
import { cellsOf, headerRowOf } from '../grid.js';
import { itemsOf } from '../items.js';
import { isCollection, isLarge } from '../roles.js';
import { toExtents, toWindowPoint, type Extents } from './coordinates.js';
import { isServedAsTable } from './table.js';
import { perform, type Target } from './target.js';

const Layer = { widget: 3, window: 7 } as const;
const WINDOW_COORDINATES = 1;
/** Orca looks one pixel inside, from a corner that has been rounded. */
const CORNER = 2;

export const component = new BusInterface<Target>('org.a11y.atspi.Component')
  .method('Contains', 'iiu', 'b', ({ entry }, [x, y, type]) => [covers(entry, toWindowPoint(entry, x, y, type))])
  .method('GetAccessibleAtPoint', 'iiu', '(so)', ({ app, entry }, [x, y, type]) => [
    app.referenceTo(entryUnder({ app, entry }, toWindowPoint(entry, x, y, type))),
  ])
  .method('GetExtents', 'u', '(iiii)', ({ entry }, [type]) => [extentsOf(entry, type)])
  .method('GetPosition', 'u', 'ii', positionOf)
  .method('GetSize', '', 'ii', sizeOf)
  .method('GetLayer', '', 'u', ({ entry }) => [isWindow(entry) ? Layer.window : Layer.widget])
  .method('GetMDIZOrder', '', 'n', () => [-1])
  .method('GetAlpha', '', 'd', () => [1])
  .method('GrabFocus', '', 'b', (target) => [perform(target, { type: 'focus' })])
  .method('ScrollTo', 'u', 'b', (target) => [perform(target, { type: 'scroll-into-view' })])
  .method('ScrollToPoint', 'uii', 'b', (target) => [perform(target, { type: 'scroll-into-view' })])
  // Nodes take no request to move, and false is how AT-SPI says so.
  .method('SetExtents', 'iiiiu', 'b', () => [false])
  .method('SetPosition', 'iiu', 'b', () => [false])
  .method('SetSize', 'ii', 'b', () => [false]);

export function positionOf({ entry }: Target, [coordinateType]: [number]): [x: number, y: number] {
  const [x, y] = extentsOf(entry, coordinateType);
  return [x, y];
}

export function sizeOf({ entry }: Target): [width: number, height: number] {
  const [, , width, height] = extentsOf(entry, WINDOW_COORDINATES);
  return [width, height];
}

export function extentsOf(entry: Entry, coordinateType: number): Extents {
  return toExtents(entry, entry.node.bounds(), coordinateType);
}

function covers(entry: Entry, point: LogicalPoint): boolean {
  return !entry.hidden && containsPoint(entry.node.bounds(), point);
}

function entryUnder({ app, entry }: Target, point: LogicalPoint): Entry | undefined {
  if (!isServedAsTable(entry) || !covers(entry, point)) return descendantAt(entry, point);
  const rows = [...itemsOf(entry).existing.keys()];
  if (app.registry.screenReader.reviewsFromDataCells && isAtCorner(entry, point)) return nearestCell(rows, point);
  if (!isLarge(entry)) return descendantAt(entry, point);
  const header = headerRowOf(entry);
  return nearestCell(header ? [header, ...rows] : rows, point);
}

function isAtCorner(entry: Entry, point: LogicalPoint): boolean {
  const { x, y, width, height } = entry.node.bounds();
  const isAtStart = point.x - x <= CORNER && point.y - y <= CORNER;
  const isAtEnd = x + width - point.x <= CORNER && y + height - point.y <= CORNER;
  return isAtStart || isAtEnd;
}

/** Later children are drawn over earlier ones. Only what scrolls clips its children: a popup reaches out of its parent. */
function descendantAt({ children }: Entry, point: LogicalPoint): Entry | undefined {
  for (const child of children.toReversed()) {
    if (child.hidden) continue;
    const covered = covers(child, point);
    const { role } = child.description;
    const clips = role === 'scrollpane' || (isCollection(child) && !role.startsWith('menu'));
    const found = (covered || !clips ? descendantAt(child, point) : undefined) ?? (covered ? child : undefined);
    if (found) return found;
  }
  return undefined;
}

/** Orca's flat review looks for cells in a table's corners. If it finds a border or a gap there, it reads every row. */
function nearestCell(rows: readonly Entry[], { x, y }: LogicalPoint): Entry | undefined {
  const distance = ({ x: left, y: top, width, height }: LogicalRect): number =>
    Math.max(left - x, 0, x - left - width + 1) + Math.max(top - y, 0, y - top - height + 1);
  const cells = rows.flatMap(cellsOf);
  const distances = cells.map((cell) => distance(cell.node.bounds()));
  return cells[distances.indexOf(Math.min(...distances))];
}
