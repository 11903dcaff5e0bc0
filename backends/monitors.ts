import { clamp, type LogicalRect, type PhysicalRect } from '../core/geometry.js';

/** The monitor that holds the centre of `rect`, or else lies closest to it. */
export function nearestMonitor<Monitor extends { readonly bounds: LogicalRect | PhysicalRect }>(
  monitors: readonly Monitor[],
  rect: Monitor['bounds'],
): Monitor | undefined {
  const [x, y] = [rect.x + rect.width / 2, rect.y + rect.height / 2];
  const distance = ({ bounds }: Monitor): number =>
    Math.hypot(
      x - clamp(x, bounds.x, bounds.x + bounds.width - 1),
      y - clamp(y, bounds.y, bounds.y + bounds.height - 1),
    );
  return monitors.toSorted((a, b) => distance(a) - distance(b))[0];
}
