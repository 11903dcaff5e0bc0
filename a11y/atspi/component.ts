import { BusInterface } from '../../core/dbus/interface.js';
import { containsPoint, type LogicalPoint } from '../../core/geometry.js';
import { isWindow, type Entry } from '../entry.js';
import { toExtents, toWindowPoint, type Extents } from './coordinates.js';
import { perform, type Target } from './target.js';

const Layer = { widget: 3, window: 7 } as const;
const WINDOW_COORDINATES = 1;

export const component = new BusInterface<Target>('org.a11y.atspi.Component')
  .method('Contains', 'iiu', 'b', ({ entry }, [x, y, type]) => [covers(entry, toWindowPoint(entry, x, y, type))])
  .method('GetAccessibleAtPoint', 'iiu', '(so)', ({ app, entry }, [x, y, type]) => [
    app.referenceTo(descendantAt(entry, toWindowPoint(entry, x, y, type))),
  ])
  .method('GetExtents', 'u', '(iiii)', ({ entry }, [type]) => [extentsOf(entry, type)])
  .method('GetPosition', 'u', 'ii', ({ entry }, [type]) => {
    const [x, y] = extentsOf(entry, type);
    return [x, y];
  })
  .method('GetSize', '', 'ii', ({ entry }) => {
    const [, , width, height] = extentsOf(entry, WINDOW_COORDINATES);
    return [width, height];
  })
  .method('GetLayer', '', 'u', ({ entry }) => [isWindow(entry) ? Layer.window : Layer.widget])
  .method('GetMDIZOrder', '', 'n', () => [-1])
  .method('GetAlpha', '', 'd', () => [1])
  .method('GrabFocus', '', 'b', (target) => [perform(target, { type: 'focus' })])
  // Nodes take no request to move or scroll, and false is how AT-SPI says so.
  .method('SetExtents', 'iiiiu', 'b', () => [false])
  .method('SetPosition', 'iiu', 'b', () => [false])
  .method('SetSize', 'ii', 'b', () => [false])
  .method('ScrollTo', 'u', 'b', () => [false])
  .method('ScrollToPoint', 'uii', 'b', () => [false]);

function extentsOf(entry: Entry, coordinateType: number): Extents {
  return toExtents(entry, entry.node.bounds(), coordinateType);
}

function covers(entry: Entry, point: LogicalPoint): boolean {
  return !entry.hidden && containsPoint(entry.node.bounds(), point);
}

/** Later children are drawn over earlier ones. */
function descendantAt(entry: Entry, point: LogicalPoint): Entry | undefined {
  const child = entry.children.findLast((each) => covers(each, point));
  return child && (descendantAt(child, point) ?? child);
}
