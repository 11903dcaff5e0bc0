import { clamp, rectOfSize } from '../../core/geometry.js';
import { fitInside, largest, portionOf, type Alignment, type Layout, type Position, type Size } from './layout.js';

/** Every item has all the room, one over another. */
export function overlayLayout(alignX?: Alignment, alignY?: Alignment): Layout {
  return {
    measure(items, maxWidth) {
      const sizes = items.map((item) => item.measure(maxWidth));
      return {
        width: largest(sizes, ({ width }) => width),
        height: largest(sizes, ({ height }) => height),
        minHeight: largest(sizes, ({ minHeight }) => minHeight),
      };
    },
    arrange: (items, size) => items.map((item) => fitInside(item, rectOfSize(size), alignX, alignY)),
  };
}

/** Every item is stretched over all the room. */
export const fillingLayout: Layout = overlayLayout('stretch', 'stretch');

/** Items go where their `position` says. Here a portion is a fraction of the whole. */
export const absoluteLayout: Layout = {
  measure(items) {
    const corners = items.map((item) => {
      const { width, height } = item.measure(Infinity);
      const { x, y } = item.placement.position ?? {};
      return { x: offsetOf(x, 0) + width, y: offsetOf(y, 0) + height };
    });
    const height = largest(corners, ({ y }) => y);
    return { width: largest(corners, ({ x }) => x), height, minHeight: height };
  },
  arrange: (items, size) =>
    items.map((item) => {
      const { position = {}, minWidth, maxWidth, minHeight, maxHeight, ...wanted } = item.placement;
      const width = fractionOf(size.width, wanted.width, minWidth, maxWidth) ?? item.measure(Infinity).width;
      const height = fractionOf(size.height, wanted.height, minHeight, maxHeight) ?? item.measure(width).height;
      return {
        x: offsetOf(position.x, size.width - width),
        y: offsetOf(position.y, size.height - height),
        width,
        height,
      };
    }),
};

function fractionOf(whole: number, size: Size, min: number, max: number): number | undefined {
  return portionOf(size) ? clamp(Math.round(whole * portionOf(size)), min, max) : undefined;
}

function offsetOf(position: Position['x'], free: number): number {
  return Math.round(typeof position === 'string' ? (parseFloat(position) * free) / 100 : (position ?? 0));
}
