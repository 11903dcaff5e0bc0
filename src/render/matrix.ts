import type { LogicalPoint, LogicalRect } from '../../core/geometry.js';

/** An affine transform, in the order that a 2D canvas takes it. */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** Scales, and then turns clockwise, about `center`. */
export function turnAndScale(degrees: number, scale: number, center: LogicalPoint): Matrix {
  const radians = (degrees * Math.PI) / 180;
  const [cos, sin] = [scale * Math.cos(radians), scale * Math.sin(radians)];
  return [cos, sin, -sin, cos, center.x * (1 - cos) + center.y * sin, center.y * (1 - cos) - center.x * sin];
}

export function mapPoint([a, b, c, d, e, f]: Matrix, { x, y }: LogicalPoint): LogicalPoint {
  return { x: a * x + c * y + e, y: b * x + d * y + f };
}

/** Gives NaN for a matrix that flattens everything, so that no rectangle contains the result. */
export function unmapPoint([a, b, c, d, e, f]: Matrix, { x, y }: LogicalPoint): LogicalPoint {
  const determinant = a * d - b * c || NaN;
  return { x: (d * (x - e) - c * (y - f)) / determinant, y: (a * (y - f) - b * (x - e)) / determinant };
}

/** The smallest upright rectangle around the image of a rectangle. */
export function mapRect(matrix: Matrix, { x, y, width, height }: LogicalRect): LogicalRect {
  const [a, b, c, d] = matrix;
  const center = mapPoint(matrix, { x: x + width / 2, y: y + height / 2 });
  const across = Math.abs(a) * width + Math.abs(c) * height;
  const down = Math.abs(b) * width + Math.abs(d) * height;
  return { x: center.x - across / 2, y: center.y - down / 2, width: across, height: down };
}
