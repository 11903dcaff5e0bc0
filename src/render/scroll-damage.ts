/**
 * What must be painted after a scroll, if the pixels in the viewport are moved instead of painted anew.
 *
 * 1. The strip that comes into sight.
 * 2. Whatever stays still in the viewport, under the content or over it, both where it is and where its pixels went.
 * 3. Of a plain rectangle, only the parts where those two differ. So a background costs nothing.
 */
import {
  coveringPixels,
  intersect,
  isEmpty,
  overlaps,
  subtract,
  translate,
  type LogicalPoint,
  type PhysicalRect,
  type Point,
} from '../../core/geometry.js';
import { visibleBounds, type Op } from './display-list.js';
import type { Layer } from './layer.js';
import { snap } from './rasterize.js';

/** The part of the surface that shows `content`, or undefined if something around it is turned or scaled. */
export function viewportOf(content: Layer, surface: PhysicalRect, scale: number): PhysicalRect | undefined {
  const outers: Layer[] = [];
  for (let layer = content.parent; layer; layer = layer.parent) outers.unshift(layer);
  let [viewport, origin] = [surface, { x: 0, y: 0 }];
  for (const { offset, effects } of outers) {
    if (effects.matrix) return undefined;
    origin = { x: origin.x + offset.x, y: origin.y + offset.y };
    if (effects.clip) viewport = intersect(viewport, snap(effects.clip, origin, scale));
  }
  return viewport;
}

export function scrollDamage(
  root: Layer,
  content: Layer,
  viewport: PhysicalRect,
  by: Point<'physical'>,
  scale: number,
): PhysicalRect[] {
  const moved = (rect: PhysicalRect): PhysicalRect => translate(rect, by.x, by.y);
  const damage = subtract(viewport, moved(viewport));
  const uneven = (rect: PhysicalRect): void => void damage.push(rect, moved(rect));
  const plain = (rect: PhysicalRect): void =>
    void damage.push(...subtract(rect, moved(rect)), ...subtract(moved(rect), rect));

  const visitOp = (op: Op, origin: LogicalPoint, shown: PhysicalRect): void => {
    const bounds = intersect(snap(visibleBounds(op), origin, scale), shown);
    if (isEmpty(bounds)) return;
    if (op.kind !== 'box') return uneven(bounds);
    const rect = snap(op, origin, scale);
    const band = op.border && Math.max(1, Math.round(op.border * scale));
    const hole = { x: rect.x + band, y: rect.y + band, width: rect.width - 2 * band, height: rect.height - 2 * band };
    for (const part of band ? subtract(rect, hole) : [rect]) plain(intersect(part, bounds));
    for (const corner of cornersOf(rect, Math.round(op.radius * scale))) uneven(intersect(corner, bounds));
  };
  const visit = (layer: Layer, outer: LogicalPoint, shown: PhysicalRect): void => {
    if (layer === content) return;
    const origin = { x: outer.x + layer.offset.x, y: outer.y + layer.offset.y };
    const extent = coveringPixels(translate(layer.extent, origin.x, origin.y), scale);
    const { matrix, clip } = layer.effects;
    if (!overlaps(extent, shown)) return;
    if (matrix) return uneven(intersect(extent, shown));
    for (const op of [...layer.ops, ...layer.foreground]) visitOp(op, origin, shown);
    const outline = clip && snap(clip, origin, scale);
    if (outline)
      for (const corner of cornersOf(outline, Math.round(clip.radius * scale))) uneven(intersect(corner, shown));
    for (const child of layer.children) visit(child, origin, outline ? intersect(outline, shown) : shown);
  };
  visit(root, { x: 0, y: 0 }, viewport);
  return damage.map((rect) => intersect(rect, viewport)).filter((rect) => !isEmpty(rect));
}

function cornersOf({ x, y, width, height }: PhysicalRect, radius: number): PhysicalRect[] {
  const side = Math.min(radius, Math.ceil(Math.min(width, height) / 2));
  if (side === 0) return [];
  return [x, x + width - side].flatMap((left) =>
    [y, y + height - side].map((top) => ({ x: left, y: top, width: side, height: side })),
  );
}
