/** AT-SPI counts physical pixels from the screen, the window or the parent. Nodes count logical ones from the window. */
import { coveringPixels, translate, type LogicalPoint, type LogicalRect } from '../../core/geometry.js';
import { closest, isWindow, type Entry } from '../entry.js';
import { itemAt } from './target.js';

export type Extents = [x: number, y: number, width: number, height: number];

const COORDINATE_TYPES = ['screen', 'window', 'parent'] as const;

export function toExtents(entry: Entry, rect: LogicalRect, coordinateType: number): Extents {
  const { origin, scale } = frameOf(entry, coordinateType);
  const { x, y, width, height } = coveringPixels(translate(rect, -origin.x, -origin.y), scale);
  return [x, y, width, height];
}

export function toWindowPoint(entry: Entry, x: number, y: number, coordinateType: number): LogicalPoint {
  const { origin, scale } = frameOf(entry, coordinateType);
  return { x: x / scale + origin.x, y: y / scale + origin.y };
}

/** Where a coordinate type has its zero, in the window. Wayland hides a window's place, so it counts as the corner. */
function frameOf(entry: Entry, coordinateType: number): { origin: LogicalPoint; scale: number } {
  const type = itemAt(COORDINATE_TYPES, coordinateType, 'coordinate type');
  const window = closest(entry, isWindow)?.node;
  const scale = window?.scale?.() ?? 1;
  if (type === 'parent' && entry.parent && !isWindow(entry)) return { origin: entry.parent.node.bounds(), scale };
  const { x = 0, y = 0 } = (type === 'window' ? undefined : window?.screenPosition?.()) ?? {};
  return { origin: { x: -x, y: -y }, scale };
}
