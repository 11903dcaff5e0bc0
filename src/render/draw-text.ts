import type { LogicalPoint } from '../../core/geometry.js';
import type { TextOp } from './display-list.js';
import { cssFont } from './skia-fonts.js';
import type { Context } from './skia.js';

/** `origin` is that of the op's layer. The context's units are `scale` to a logical pixel. */
export function drawText(context: Context, op: TextOp, origin: LogicalPoint, scale: number): void {
  context.font = cssFont(op.typeface, op.fontSize * scale);
  context.fillStyle = op.color;
  // Skia places glyphs to a quarter of a pixel. Starting on one keeps rounding out of that choice.
  const x = Math.round((origin.x + op.originX) * scale * 4) / 4;
  context.fillText(op.text, x, Math.round((origin.y + op.baseline) * scale));
}
