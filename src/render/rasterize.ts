import {
  coveringPixels,
  intersect,
  isEmpty,
  overlaps,
  rectOfSize,
  translate,
  type LogicalPoint,
  type LogicalRect,
  type PhysicalRect,
} from '../../core/geometry.js';
import { BYTES_PER_PIXEL, copyPixels, type PixelBuffer } from '../../core/pixels.js';
import type { Op } from './display-list.js';
import type { Layer } from './layer.js';
import { drawBox, drawIcon } from './shapes.js';
import { cssFont } from './skia-fonts.js';
import { withCanvas, type Context } from './skia.js';

/** Paints `area` of `target` anew, and touches no other pixel. `background` lies under everything, in order. */
export function rasterize(
  root: Layer,
  background: readonly string[],
  scale: number,
  area: PhysicalRect,
  target: PixelBuffer,
): void {
  // skia-canvas rasterises all of a canvas when it is read, so the canvas is only as large as the area.
  const data = withCanvas(area, (context) => {
    context.imageSmoothingEnabled = false;
    // Unhinted, as HarfBuzz measures.
    context.textRendering = 'geometricPrecision';
    for (const color of background) {
      context.fillStyle = color;
      context.fillRect(0, 0, area.width, area.height);
    }
    context.translate(-area.x, -area.y);
    drawLayer({ context, scale, area }, root, { x: 0, y: 0 });
    return context.canvas.toBufferSync('raw', { colorType: 'bgra', premultiplied: true });
  });
  const painted = { width: area.width, height: area.height, stride: area.width * BYTES_PER_PIXEL, data };
  copyPixels(painted, rectOfSize(painted), target, area.x, area.y);
}

interface Pass {
  readonly context: Context;
  readonly scale: number;
  readonly area: PhysicalRect;
}

function drawLayer(pass: Pass, layer: Layer, parentOrigin: LogicalPoint): void {
  const origin = { x: parentOrigin.x + layer.offset.x, y: parentOrigin.y + layer.offset.y };
  if (!overlaps(coveringPixels(translate(layer.extent, origin.x, origin.y), pass.scale), pass.area)) return;
  for (const op of layer.ops) drawOp(pass, op, origin);
  for (const child of layer.children) drawLayer(pass, child, origin);
}

function drawOp({ context, scale, area }: Pass, op: Op, origin: LogicalPoint): void {
  const rect = snap(op, origin, scale);
  const shown = op.clip ? intersect(rect, snap(op.clip, origin, scale)) : rect;
  if (isEmpty(intersect(shown, area))) return;

  // Only text can stray outside its bounds, and ink outside them would never be repainted.
  const needsClip = op.kind === 'text' || op.clip !== undefined;
  if (needsClip) {
    context.save();
    context.beginPath();
    context.rect(shown.x, shown.y, shown.width, shown.height);
    context.clip();
  }
  if (op.kind === 'box') {
    const border = op.border && Math.max(1, Math.round(op.border * scale));
    drawBox(context, rect, Math.round(op.radius * scale), border, op.color);
  } else if (op.kind === 'icon') {
    drawIcon(context, rect, op.path, op.color);
  } else {
    context.font = cssFont(op.typeface, op.fontSize * scale);
    context.fillStyle = op.color;
    // Skia places glyphs to a quarter of a pixel. Starting on one keeps rounding out of that choice.
    const x = Math.round((origin.x + op.originX) * scale * 4) / 4;
    context.fillText(op.text, x, Math.round((origin.y + op.baseline) * scale));
  }
  if (needsClip) context.restore();
}

/** Moves each edge to the nearest pixel, so that boxes are sharp and neighbours meet at every scale. */
function snap(rect: LogicalRect, origin: LogicalPoint, scale: number): PhysicalRect {
  const [left, top] = [origin.x + rect.x, origin.y + rect.y];
  const [x, y] = [Math.round(left * scale), Math.round(top * scale)];
  return {
    x,
    y,
    width: Math.round((left + rect.width) * scale) - x,
    height: Math.round((top + rect.height) * scale) - y,
  };
}
