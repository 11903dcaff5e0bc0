import type { LogicalSize } from '../../core/geometry.js';
import type { Color } from '../theme/theme.js';
import type { Context } from './skia.js';

/** A fill that blends from one colour to the next, in a line or outward. */
export interface Gradient {
  /** Spread evenly, unless `stops` gives each a place from 0 to 1. */
  readonly colors: readonly Color[];
  readonly stops?: readonly number[];
  /** Degrees clockwise from upward, as in CSS, or `radial` to run out from the centre. Default: 180, downward. */
  readonly direction?: number | 'radial';
}

/** A blurred copy of a box behind it, as CSS's `box-shadow`. Lengths are logical pixels. */
export interface Shadow {
  readonly color: Color;
  readonly blur: number;
  readonly x?: number;
  readonly y?: number;
  readonly spread?: number;
}

/** The gradient's colours must be CSS colours. */
export function fillGradient(
  context: Context,
  { width, height }: LogicalSize,
  radius: number,
  gradient: Gradient,
): void {
  const { colors, stops, direction = 180 } = gradient;
  const [x, y] = [width / 2, height / 2];
  const radians = direction === 'radial' ? 0 : (direction * Math.PI) / 180;
  const reach = Math.abs(x * Math.sin(radians)) + Math.abs(y * Math.cos(radians));
  const [dx, dy] = [reach * Math.sin(radians), -reach * Math.cos(radians)];
  const style =
    direction === 'radial'
      ? context.createRadialGradient(x, y, 0, x, y, Math.hypot(x, y))
      : context.createLinearGradient(x - dx, y - dy, x + dx, y + dy);
  colors.forEach((color, index) => {
    const stop = stops?.[index] ?? index / Math.max(1, colors.length - 1);
    style.addColorStop(Math.max(0, Math.min(1, stop)), color);
  });
  context.fillStyle = style;
  context.beginPath();
  context.roundRect(0, 0, width, height, Math.min(radius, x, y));
  context.fill();
}

/** How far a blur reaches past the shape that casts it: three standard deviations. */
export function blurReach(blur: number): number {
  return Math.ceil(1.5 * blur);
}

/** Draws the shadow of a box of `size`, which starts `blurReach` from the corner. */
export function fillShadow(context: Context, size: LogicalSize, radius: number, blur: number, color: string): void {
  // Filters work in device pixels whatever the transform.
  context.filter = `blur(${(blur / 2) * Math.hypot(context.getTransform().a, context.getTransform().b)}px)`;
  context.fillStyle = color;
  context.beginPath();
  context.roundRect(blurReach(blur), blurReach(blur), size.width, size.height, Math.min(radius, size.height / 2));
  context.fill();
}
