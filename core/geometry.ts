// The phantom `unit` never exists at run time. It stops logical and physical values from being mixed up.
type Unit = 'logical' | 'physical';

export interface Point<U extends Unit> {
  readonly x: number;
  readonly y: number;
  readonly unit?: U;
}

export interface Size<U extends Unit> {
  readonly width: number;
  readonly height: number;
  readonly unit?: U;
}

export interface Rect<U extends Unit> extends Point<U>, Size<U> {}

/** Logical pixels stay the same apparent size at every scale. Layout and input use them. */
export type LogicalPoint = Point<'logical'>;
/** A width and a height, in pixels that look the same at every scale. */
export type LogicalSize = Size<'logical'>;
/** A top left corner and a size, in pixels that look the same at every scale. */
export type LogicalRect = Rect<'logical'>;

/** Physical pixels are those of the buffer and the monitor. */
export type PhysicalSize = Size<'physical'>;
/** A top left corner and a size, in the pixels of a buffer or a monitor. */
export type PhysicalRect = Rect<'physical'>;

export function clamp(value: number, minimum: number, maximum: number): number {
  return Math.max(minimum, Math.min(maximum, value));
}

export function rectOfSize<U extends Unit>({ width, height }: Size<U>): Rect<U> {
  return { x: 0, y: 0, width, height };
}

export function isEmpty(size: Size<Unit>): boolean {
  return size.width <= 0 || size.height <= 0;
}

export function sameSize<U extends Unit>(a: Size<U>, b: Size<U>): boolean {
  return a.width === b.width && a.height === b.height;
}

export function sameRect<U extends Unit>(a: Rect<U>, b: Rect<U>): boolean {
  return a.x === b.x && a.y === b.y && sameSize(a, b);
}

export function containsPoint<U extends Unit>(rect: Rect<U>, { x, y }: Point<U>): boolean {
  return x >= rect.x && y >= rect.y && x < rect.x + rect.width && y < rect.y + rect.height;
}

export function distanceBetween<U extends Unit>(a: Point<U>, b: Point<U>): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function intersect<U extends Unit>(a: Rect<U>, b: Rect<U>): Rect<U> {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  const height = Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y);
  return { x, y, width, height };
}

export function overlaps<U extends Unit>(a: Rect<U>, b: Rect<U>): boolean {
  return !isEmpty(intersect(a, b));
}

export function union<U extends Unit>(a: Rect<U>, b: Rect<U>): Rect<U> {
  if (isEmpty(a)) return b;
  if (isEmpty(b)) return a;
  const x = Math.min(a.x, b.x);
  const y = Math.min(a.y, b.y);
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  };
}

export function translate<U extends Unit>(rect: Rect<U>, dx: number, dy: number): Rect<U> {
  return { x: rect.x + dx, y: rect.y + dy, width: rect.width, height: rect.height };
}

/** Grows a rectangle on every side, or shrinks it when `amount` is negative. */
export function inflate<U extends Unit>(rect: Rect<U>, amount: number): Rect<U> {
  return {
    x: rect.x - amount,
    y: rect.y - amount,
    width: Math.max(0, rect.width + 2 * amount),
    height: Math.max(0, rect.height + 2 * amount),
  };
}

/** Rounds half away from zero, as Wayland's fractional scaling requires of buffers. */
export function toPhysicalSize({ width, height }: LogicalSize, scale: number): PhysicalSize {
  // 50 × 1.15 is a half that floating point puts just below 57.5.
  const side = (length: number): number => Math.max(1, Math.round(length * scale + 1e-9));
  return { width: side(width), height: side(height) };
}

/** The smallest rectangle of whole physical pixels that covers `rect`. */
export function coveringPixels(rect: LogicalRect, scale: number): PhysicalRect {
  const x = Math.floor(rect.x * scale);
  const y = Math.floor(rect.y * scale);
  return {
    x,
    y,
    width: Math.ceil((rect.x + rect.width) * scale) - x,
    height: Math.ceil((rect.y + rect.height) * scale) - y,
  };
}

export function toLogicalRect({ x, y, width, height }: PhysicalRect, scale: number): LogicalRect {
  return { x: x / scale, y: y / scale, width: width / scale, height: height / scale };
}

/** What is left of `rect` without `hole`, as up to four rectangles that do not overlap. */
export function subtract<U extends Unit>(rect: Rect<U>, hole: Rect<U>): Rect<U>[] {
  const cut = intersect(rect, hole);
  if (isEmpty(cut)) return isEmpty(rect) ? [] : [rect];
  const { x, y, width, height } = rect;
  const [right, bottom] = [cut.x + cut.width, cut.y + cut.height];
  return [
    { x, y, width, height: cut.y - y },
    { x, y: cut.y, width: cut.x - x, height: cut.height },
    { x: right, y: cut.y, width: x + width - right, height: cut.height },
    { x, y: bottom, width, height: y + height - bottom },
  ].filter((part) => !isEmpty(part));
}
