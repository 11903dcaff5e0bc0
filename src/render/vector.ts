/** Draws layers as plain shapes, for what has no pixel grid: turned and scaled views, SVG and PDF. */
import { overlaps, translate, type LogicalRect } from '../../core/geometry.js';
import type { Op } from './display-list.js';
import { drawText } from './draw-text.js';
import type { Layer } from './layer.js';
import { strokeIcon } from './shapes.js';
import type { Context } from './skia.js';

const ORIGIN = { x: 0, y: 0 };

/** The context's units are the logical pixels of the layer's parent. What lies outside `visible` may be left out. */
export function drawVector(context: Context, layer: Layer, visible?: LogicalRect, drawOp = drawVectorOp): void {
  const { offset, effects } = layer;
  if (visible && !overlaps(translate(layer.extent, offset.x, offset.y), visible)) return;
  const inside = visible && !effects.matrix ? translate(visible, -offset.x, -offset.y) : undefined;
  context.save();
  context.textRendering = 'geometricPrecision';
  context.translate(offset.x, offset.y);
  if (effects.matrix) context.transform(...effects.matrix);
  context.globalAlpha *= effects.opacity ?? 1;
  for (const op of layer.ops) if (!inside || overlaps(op, inside)) drawOp(context, op);
  context.save();
  if (effects.clip) clipTo(context, effects.clip, effects.clip.radius);
  for (const child of layer.children) drawVector(context, child, inside, drawOp);
  context.restore();
  for (const op of layer.foreground) drawOp(context, op);
  context.restore();
}

export function drawVectorOp(context: Context, op: Op): void {
  context.save();
  if (op.clip) clipTo(context, op.clip, 0);
  if (op.kind === 'text') {
    drawText(context, op, ORIGIN, 1);
  } else if (op.kind === 'box') {
    const { x, y, width, height, border } = op;
    const radius = Math.min(op.radius, width / 2, height / 2);
    context.beginPath();
    context.roundRect(x, y, width, height, radius);
    if (border > 0 && 2 * border < Math.min(width, height)) {
      context.roundRect(x + border, y + border, width - 2 * border, height - 2 * border, Math.max(0, radius - border));
    }
    context.fillStyle = op.color;
    context.fill('evenodd');
  } else if (op.kind === 'icon') {
    context.translate(op.x, op.y);
    strokeIcon(context, op, op.path, op.color);
  } else {
    clipTo(context, op, 0);
    context.translate(op.x, op.y);
    op.draw(context);
  }
  context.restore();
}

export function clipTo(context: Context, { x, y, width, height }: LogicalRect, radius: number): void {
  context.beginPath();
  context.roundRect(x, y, width, height, radius);
  context.clip();
  context.beginPath();
}
