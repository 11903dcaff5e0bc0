import { containsPoint, rectOfSize, translate, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import { mapRect, unmapPoint } from '../../render/matrix.js';
import type { ViewNode } from './node.js';

/** The parent that a view is drawn in. A popup's content has none. */
export function visualParent(view: ViewNode): ViewNode | undefined {
  return view.parent?.host === view.host ? view.parent : undefined;
}

export function toParent(view: ViewNode, rect: LogicalRect): LogicalRect {
  const { effects, offset } = view.picture.layer;
  return translate(effects.matrix ? mapRect(effects.matrix, rect) : rect, offset.x, offset.y);
}

function fromParent(view: ViewNode, { x, y }: LogicalPoint): LogicalPoint {
  const { effects, offset } = view.picture.layer;
  const point = { x: x - offset.x, y: y - offset.y };
  return effects.matrix ? unmapPoint(effects.matrix, point) : point;
}

export function toSurface(view: ViewNode, rect: LogicalRect = rectOfSize(view.size)): LogicalRect {
  const parent = visualParent(view);
  return parent ? toSurface(parent, toParent(view, rect)) : toParent(view, rect);
}

export function fromSurface(view: ViewNode, point: LogicalPoint): LogicalPoint {
  const parent = visualParent(view);
  return fromParent(view, parent ? fromSurface(parent, point) : point);
}

export function toWindow(view: ViewNode, rect?: LogicalRect): LogicalRect {
  const { x = 0, y = 0 } = view.host?.origin ?? {};
  return translate(toSurface(view, rect), x, y);
}

export function fromWindow(view: ViewNode, point: LogicalPoint): LogicalPoint {
  const { x = 0, y = 0 } = view.host?.origin ?? {};
  return fromSurface(view, { x: point.x - x, y: point.y - y });
}

/** The view on top at a point of `view`'s parent. A container that draws nothing lets the pointer through. */
export function viewAt(view: ViewNode, pointInParent: LogicalPoint): ViewNode | undefined {
  const { layer } = view.picture;
  const point = fromParent(view, pointInParent);
  const inside = containsPoint(rectOfSize(view.size), point);
  const { clip, matrix, opacity } = layer.effects;
  if (opacity === 0 || (!inside && (clip || !(matrix || containsPoint(layer.extent, point))))) return undefined;
  for (let index = view.stacked.length - 1; index >= 0; index--) {
    const found = viewAt(view.stacked[index]!, point);
    if (found) return found;
  }
  const { spec, props } = view;
  const solid = spec.paint ?? spec.behaviours ?? spec.focusable ?? props.tooltip ?? props.style ?? layer.ops[0];
  return inside && solid !== undefined ? view : undefined;
}

/** Has every scrolling ancestor bring a rectangle of `view` into sight, from the inside out. */
export function reveal(view: ViewNode, rect?: LogicalRect): void {
  view.host?.update();
  let shown = rect ?? rectOfSize(view.size);
  for (let inner = view, outer = visualParent(view); outer; inner = outer, outer = visualParent(outer)) {
    if (outer.spec.reveal) {
      outer.spec.reveal(toParent(inner, shown), outer);
      view.host?.update();
    }
    shown = toParent(inner, shown);
  }
}

/** An anchor that leaves a gap between a view and the popup above or below it. */
export function anchorAround({ size }: ViewNode, gap = 4): LogicalRect {
  return { x: 0, y: -gap, width: size.width, height: size.height + 2 * gap };
}
