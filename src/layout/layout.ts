import { clamp, type LogicalRect, type LogicalSize } from '../../core/geometry.js';

/** Logical pixels, the content's own size, all the room that is left, or a share of it. `fill` is a portion of 1. */
export type Size = number | 'shrink' | 'fill' | { readonly portion: number };

/** `start` is left and `end` is right, and the other way round in a right-to-left language. */
export type Alignment = 'start' | 'center' | 'end' | 'stretch';

/** Where spare room goes along a line, as CSS's `justify-content`. */
export type Justify = 'start' | 'center' | 'end' | 'space-between' | 'space-around' | 'space-evenly';

/** Counted from 0. Without a row and column, the view takes the next free cell. */
export interface GridArea {
  readonly row?: number;
  readonly column?: number;
  readonly rowSpan?: number;
  readonly columnSpan?: number;
}

/** As in CSS. */
export interface FlexItem {
  readonly grow?: number;
  readonly shrink?: number;
  readonly basis?: number;
}

/** Logical pixels, or a percentage of the room left over: `100%` puts a view against the far edge. */
export interface Position {
  readonly x?: number | `${number}%`;
  readonly y?: number | `${number}%`;
}

/** What a child asks of its parent's layout. */
export interface Placement {
  readonly width: Size;
  readonly height: Size;
  readonly minWidth: number;
  readonly maxWidth: number;
  readonly minHeight: number;
  readonly maxHeight: number;
  readonly alignX?: Alignment;
  readonly alignY?: Alignment;
  /** It takes the whole width of its column or cell unless told otherwise, as fields and containers do. */
  readonly stretches: boolean;
  readonly gridArea?: GridArea;
  readonly flex?: FlexItem;
  readonly position?: Position;
}

export interface Measured extends LogicalSize {
  /** How far the height can give way, as that of a scroll view can. */
  readonly minHeight: number;
}

export interface LayoutItem {
  readonly placement: Placement;
  /** The size within `maxWidth`, or the narrowest possible if that is wider. At `Infinity` it is the natural size. */
  measure(maxWidth: number): Measured;
}

/** Layouts work from left to right in whole logical pixels. Mirroring is done on their results. */
export interface Layout {
  measure(items: readonly LayoutItem[], maxWidth: number): Measured;
  arrange(items: readonly LayoutItem[], size: LogicalSize): LogicalRect[];
}

export function portionOf(size: Size): number {
  return size === 'fill' ? 1 : typeof size === 'object' ? size.portion : 0;
}

export function offsetFor(alignment: Alignment, free: number): number {
  return alignment === 'center' ? Math.floor(free / 2) : alignment === 'end' ? free : 0;
}

export interface Span {
  readonly start: number;
  readonly length: number;
}

/** Where an item goes across `room`, when it has that room to itself. */
export function fitAcross(item: LayoutItem, room: number, fallback?: Alignment): Span {
  const { width, minWidth, maxWidth, stretches, alignX } = item.placement;
  const alignment = alignX ?? fallback ?? (stretches ? 'stretch' : 'start');
  const grows = typeof width !== 'number' && (portionOf(width) > 0 || alignment === 'stretch');
  const length = grows ? clamp(room, minWidth, maxWidth) : item.measure(room).width;
  return { start: offsetFor(alignment, Math.max(0, room - length)), length };
}

/** Where an item of a given width goes down `room`. */
export function fitDown(item: LayoutItem, width: number, room: number, fallback: Alignment = 'start'): Span {
  const { height, maxHeight, alignY: alignment = fallback } = item.placement;
  const measured = item.measure(width);
  const grows = typeof height !== 'number' && (portionOf(height) > 0 || alignment === 'stretch');
  const length = clamp(room, measured.minHeight, grows ? maxHeight : measured.height);
  return { start: offsetFor(alignment, Math.max(0, room - length)), length };
}

export function fitInside(item: LayoutItem, cell: LogicalRect, alignX?: Alignment, alignY?: Alignment): LogicalRect {
  const across = fitAcross(item, cell.width, alignX);
  const down = fitDown(item, across.length, cell.height, alignY);
  return { x: cell.x + across.start, y: cell.y + down.start, width: across.length, height: down.length };
}

export function sum<T>(items: readonly T[], valueOf: (item: T) => number): number {
  return items.reduce((total, item) => total + valueOf(item), 0);
}

/** 0 when there are no items. */
export function largest<T>(items: readonly T[], valueOf: (item: T) => number): number {
  return items.reduce((most, item) => Math.max(most, valueOf(item)), 0);
}

export function gapsBetween(count: number, spacing: number): number {
  return Math.max(0, count - 1) * spacing;
}
