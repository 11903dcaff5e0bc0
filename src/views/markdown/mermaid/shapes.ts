import type { LogicalPoint, LogicalRect, LogicalSize } from '../../../../core/geometry.js';
import type { Context } from '../../../render/skia.js';
import type { Shape } from './flowchart.js';

const [PAD_X, PAD_Y, SLANT, LID] = [14, 8, 12, 6];

/** The size of a shape that holds a text. */
export function sizeOf(shape: Shape, text: LogicalSize): LogicalSize {
  const [width, height] = [text.width + 2 * PAD_X, text.height + 2 * PAD_Y];
  if (shape === 'circle' || shape === 'double-circle') {
    const across = Math.hypot(text.width, text.height) + (shape === 'circle' ? 14 : 22);
    return { width: across, height: across };
  }
  if (shape === 'diamond')
    return { width: text.width + 1.7 * text.height + 28, height: text.width / 1.7 + text.height + 16 };
  if (shape === 'cylinder') return { width, height: height + 2.5 * LID };
  return { width: width + (shape === 'box' || shape === 'round' ? 0 : SLANT), height };
}

/** The outline, for the shapes with straight sides. */
function cornersOf(shape: Shape, { x, y, width, height }: LogicalRect): [number, number][] | undefined {
  const [right, bottom, middle, centre] = [x + width, y + height, y + height / 2, x + width / 2];
  const slanted = (topLeft: number, topRight: number, bottomRight: number, bottomLeft: number): [number, number][] => [
    [x + topLeft * SLANT, y],
    [right - topRight * SLANT, y],
    [right - bottomRight * SLANT, bottom],
    [x + bottomLeft * SLANT, bottom],
  ];
  switch (shape) {
    case 'diamond':
      return [
        [centre, y],
        [right, middle],
        [centre, bottom],
        [x, middle],
      ];
    case 'hexagon':
      return [...slanted(1, 1, 1, 1).toSpliced(2, 0, [right, middle]), [x, middle]];
    case 'flag':
      return [...slanted(0, 0, 0, 0), [x + SLANT, middle]];
    case 'lean-right':
      return slanted(1, 0, 1, 0);
    case 'lean-left':
      return slanted(0, 1, 0, 1);
    case 'trapezoid':
      return slanted(1, 1, 0, 0);
    case 'trapezoid-down':
      return slanted(0, 0, 1, 1);
    default:
      return undefined;
  }
}

function radiusOf(shape: Shape, { width, height }: LogicalSize): number {
  const full = shape === 'stadium' || shape === 'circle' || shape === 'double-circle';
  return full ? Math.min(width, height) / 2 : shape === 'round' ? 11 : shape === 'cylinder' ? LID : 3;
}

/** Fills and strokes it in the context's styles. */
export function drawShape(context: Context, shape: Shape, rect: LogicalRect): void {
  const { x, y, width, height } = rect;
  const corners = cornersOf(shape, rect);
  const lid = (top: number, from: number, to: number): void =>
    context.ellipse(x + width / 2, top, width / 2, LID, 0, from, to);
  context.beginPath();
  if (corners) for (const corner of corners) context.lineTo(...corner);
  else if (shape !== 'cylinder') context.roundRect(x, y, width, height, radiusOf(shape, rect));
  else
    for (const [top, from] of [
      [y + LID, Math.PI],
      [y + height - LID, 0],
    ] as const)
      lid(top, from, from + Math.PI);
  context.closePath();
  context.fill();
  context.stroke();
  context.beginPath();
  if (shape === 'cylinder') lid(y + LID, 0, Math.PI);
  if (shape === 'double-circle') context.roundRect(x + 4, y + 4, width - 8, height - 8, width / 2 - 4);
  if (shape === 'subroutine') context.rect(x + 8, y, width - 16, height);
  context.stroke();
}

function contains(shape: Shape, rect: LogicalRect, point: LogicalPoint): boolean {
  const corners = cornersOf(shape, rect);
  if (!corners) {
    const radius = radiusOf(shape, rect);
    const beyond = (at: number, start: number, length: number): number =>
      Math.max(0, Math.abs(at - start - length / 2) - length / 2 + radius);
    return Math.hypot(beyond(point.x, rect.x, rect.width), beyond(point.y, rect.y, rect.height)) <= radius;
  }
  const crossings = corners.filter(([x, y], at) => {
    const [lastX, lastY] = corners.at(at - 1)!;
    return y > point.y !== lastY > point.y && point.x < x + ((point.y - y) * (lastX - x)) / (lastY - y);
  });
  return crossings.length % 2 === 1;
}

/** Where the line from `inside` to `outside` leaves a shape. */
export function exitPoint(shape: Shape, rect: LogicalRect, inside: LogicalPoint, outside: LogicalPoint): LogicalPoint {
  for (let halving = 0; halving < 12; halving++) {
    const middle = { x: (inside.x + outside.x) / 2, y: (inside.y + outside.y) / 2 };
    if (contains(shape, rect, middle)) inside = middle;
    else outside = middle;
  }
  return outside;
}
