import type { ImageData } from 'skia-canvas';
import {
  coveringPixels,
  intersect,
  isEmpty,
  rectOfSize,
  sameRect,
  translate,
  type LogicalPoint,
  type LogicalRect,
  type PhysicalRect,
} from '../../core/geometry.js';
import { BYTES_PER_PIXEL, copyPixels, type PixelBuffer } from '../../core/pixels.js';
import type { Op, PictureOp } from './display-list.js';
import { drawText } from './draw-text.js';
import type { Layer } from './layer.js';
import { drawBox, drawIcon, eraseCorners } from './shapes.js';
import { drawOffscreen, withCanvas, type Context } from './skia.js';
import { drawVector } from './vector.js';

interface Pass {
  readonly context: Context;
  readonly scale: number;
  /** What is being painted now, and all that could be. */
  readonly area: PhysicalRect;
  readonly surface: PhysicalRect;
}

// A picture with more pixels than this is rasterised only where the surface shows it.
const LARGE_PICTURE = 2048 * 2048;
const pictures = new WeakMap<PictureOp, { image: ImageData; part: PhysicalRect; scale: number }>();

/** Paints `area` of `target` anew, and touches no other pixel. `background` lies under everything, in order. */
export function rasterize(
  root: Layer,
  background: readonly string[],
  scale: number,
  area: PhysicalRect,
  target: PixelBuffer,
  gpu = false,
): void {
  // skia-canvas rasterises all of a canvas when it is read, so the canvas is only as large as the area.
  const data = withCanvas(
    area,
    (context) => {
      prepare(context, area);
      for (const color of background) {
        context.fillStyle = color;
        context.fillRect(area.x, area.y, area.width, area.height);
      }
      drawLayer({ context, scale, area, surface: rectOfSize(target) }, root, { x: 0, y: 0 });
      return context.canvas.toBufferSync('raw', { colorType: 'bgra', premultiplied: true });
    },
    gpu,
  );
  const painted = { width: area.width, height: area.height, stride: area.width * BYTES_PER_PIXEL, data };
  copyPixels(painted, rectOfSize(painted), target, area.x, area.y);
}

function prepare(context: Context, area: PhysicalRect): void {
  context.imageSmoothingEnabled = false;
  // Unhinted, as HarfBuzz measures.
  context.textRendering = 'geometricPrecision';
  context.translate(-area.x, -area.y);
}

function drawLayer(pass: Pass, layer: Layer, parentOrigin: LogicalPoint): void {
  const origin = { x: parentOrigin.x + layer.offset.x, y: parentOrigin.y + layer.offset.y };
  const extent = coveringPixels(translate(layer.extent, origin.x, origin.y), pass.scale);
  const shown = intersect(extent, pass.area);
  const { opacity = 1, matrix } = layer.effects;
  if (isEmpty(shown) || opacity === 0) return;

  if (matrix) {
    const whole = isLarge(extent) ? intersect(extent, pass.surface) : extent;
    const image = drawOffscreen(whole, (context) => {
      context.translate(-whole.x, -whole.y);
      context.scale(pass.scale, pass.scale);
      context.translate(parentOrigin.x, parentOrigin.y);
      drawVector(context, layer);
    });
    pass.context.drawImage(image, whole.x, whole.y);
  } else if (layer.effects.cached && !isLarge(extent)) {
    drawKept(pass, layer, origin, extent);
  } else if (opacity < 1) {
    drawAsOne(pass, shown, opacity, (inner) => drawContents(inner, layer, origin));
  } else {
    drawContents(pass, layer, origin);
  }
}

function isLarge({ width, height }: PhysicalRect): boolean {
  return width * height > LARGE_PICTURE;
}

/** The pixels hold wherever the layer moves, as long as it lies the same way on the pixel grid. */
function drawKept(pass: Pass, layer: Layer, origin: LogicalPoint, extent: PhysicalRect): void {
  const key = [pass.scale, origin.x * pass.scale - extent.x, origin.y * pass.scale - extent.y].join();
  let kept = layer.kept as { readonly key: string; readonly image: ImageData } | undefined;
  if (kept?.key !== key) {
    const image = drawOffscreen(extent, (context) => {
      prepare(context, extent);
      drawContents({ ...pass, context, area: extent, surface: extent }, layer, origin);
    });
    layer.kept = kept = { key, image };
  }
  pass.context.globalAlpha = layer.effects.opacity ?? 1;
  pass.context.drawImage(kept.image, extent.x, extent.y);
  pass.context.globalAlpha = 1;
}

function drawContents(pass: Pass, layer: Layer, origin: LogicalPoint): void {
  for (const op of layer.ops) drawOp(pass, op, origin);
  drawChildren(pass, layer, origin);
  for (const op of layer.foreground) drawOp(pass, op, origin);
}

function drawChildren(pass: Pass, { children, effects: { clip } }: Layer, origin: LogicalPoint): void {
  const drawAll = (inner: Pass): void => children.forEach((child) => drawLayer(inner, child, origin));
  if (!clip) return drawAll(pass);
  const outline = snap(clip, origin, pass.scale);
  const area = intersect(outline, pass.area);
  if (isEmpty(area)) return;
  if (clip.radius === 0) return clipped(pass.context, area, () => drawAll({ ...pass, area }));
  drawAsOne(pass, area, 1, (inner) => {
    drawAll(inner);
    eraseCorners(inner.context, outline, Math.round(clip.radius * pass.scale));
  });
}

function drawAsOne(pass: Pass, area: PhysicalRect, opacity: number, draw: (inner: Pass) => void): void {
  const image = drawOffscreen(area, (context) => {
    prepare(context, area);
    draw({ ...pass, context, area });
  });
  pass.context.globalAlpha = opacity;
  pass.context.drawImage(image, area.x, area.y);
  pass.context.globalAlpha = 1;
}

function drawOp(pass: Pass, op: Op, origin: LogicalPoint): void {
  const { context, scale, area } = pass;
  const rect = snap(op, origin, scale);
  const shown = op.clip ? intersect(rect, snap(op.clip, origin, scale)) : rect;
  if (isEmpty(intersect(shown, area))) return;

  const draw = (): void => {
    if (op.kind === 'box') {
      const border = op.border && Math.max(1, Math.round(op.border * scale));
      drawBox(context, rect, Math.round(op.radius * scale), border, op.color);
    } else if (op.kind === 'icon') drawIcon(context, rect, op.path, op.color);
    else if (op.kind === 'picture') drawPicture(pass, op, rect);
    else drawText(context, op, origin, scale);
  };
  // Only text can stray outside its bounds, and ink outside them would never be repainted.
  if (op.kind === 'text' || op.clip) clipped(context, shown, draw);
  else draw();
}

function drawPicture({ context, scale, surface }: Pass, op: PictureOp, rect: PhysicalRect): void {
  if (op.fleeting) {
    return clipped(context, rect, () => {
      context.transform(rect.width / op.width, 0, 0, rect.height / op.height, rect.x, rect.y);
      op.draw(context);
    });
  }
  const part = translate(isLarge(rect) ? intersect(rect, surface) : rect, -rect.x, -rect.y);
  let cached = pictures.get(op);
  if (cached?.scale !== scale || !sameRect(cached.part, part)) {
    const image = drawOffscreen(part, (own) => {
      own.translate(-part.x, -part.y);
      own.scale(rect.width / op.width, rect.height / op.height);
      op.draw(own);
    });
    pictures.set(op, (cached = { image, part, scale }));
  }
  context.drawImage(cached.image, rect.x + part.x, rect.y + part.y);
}

function clipped(context: Context, { x, y, width, height }: PhysicalRect, draw: () => void): void {
  context.save();
  context.beginPath();
  context.rect(x, y, width, height);
  context.clip();
  draw();
  context.restore();
}

/** Moves each edge to the nearest pixel, so that boxes are sharp and neighbours meet at every scale. */
export function snap(rect: LogicalRect, origin: LogicalPoint, scale: number): PhysicalRect {
  const [left, top] = [origin.x + rect.x, origin.y + rect.y];
  const [x, y] = [Math.round(left * scale), Math.round(top * scale)];
  return {
    x,
    y,
    width: Math.round((left + rect.width) * scale) - x,
    height: Math.round((top + rect.height) * scale) - y,
  };
}
