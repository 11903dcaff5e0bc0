import {
  coveringPixels,
  intersect,
  isEmpty,
  sameRect,
  translate,
  type LogicalPoint,
  type LogicalRect,
  type PhysicalRect,
} from '../../core/geometry.js';
import type { PixelBuffer } from '../../core/pixels.js';
import { bitmapOver, blankBitmap, blend, drawBitmap, fill, overwrite, wordOf, type Bitmap } from './bitmap.js';
import type { Op, PictureOp } from './display-list.js';
import { blendText } from './glyphs.js';
import type { Layer } from './layer.js';
import { drawBox, drawIcon, eraseCorners } from './shapes.js';
import { drawVector } from './vector.js';

interface Pass {
  readonly target: Bitmap;
  readonly scale: number;
  /** What is being painted now, and all that could be. */
  readonly area: PhysicalRect;
  readonly surface: PhysicalRect;
  /** Whether Skia draws pictures and transformed layers on the GPU. */
  readonly gpu: boolean;
}

// A picture with more pixels than this is rasterised only where the surface shows it.
const LARGE_PICTURE = 2048 * 2048;
const pictures = new WeakMap<PictureOp, { image: Bitmap; scale: number }>();

/** Paints `area` of `pixels` anew, and touches no other pixel. `background` lies under everything, in order. */
export function rasterize(
  root: Layer,
  background: readonly string[],
  scale: number,
  area: PhysicalRect,
  pixels: PixelBuffer,
  gpu = false,
): void {
  const target = bitmapOver(pixels);
  const pass = { target, scale, area: intersect(area, target), surface: target, gpu };
  if (isEmpty(pass.area)) return;
  overwrite(target, pass.area, 0);
  for (const color of background) fill(target, pass.area, area, wordOf(color));
  drawLayer(pass, root, { x: 0, y: 0 });
}

function drawLayer(pass: Pass, layer: Layer, parentOrigin: LogicalPoint): void {
  const origin = { x: parentOrigin.x + layer.offset.x, y: parentOrigin.y + layer.offset.y };
  const extent = coveringPixels(translate(layer.extent, origin.x, origin.y), pass.scale);
  const shown = intersect(extent, pass.area);
  const { opacity = 1, matrix, cached } = layer.effects;
  if (isEmpty(shown) || opacity === 0) return;

  if (matrix) blend(pass.target, shown, transformed(pass, layer, parentOrigin, extent));
  else if (cached && !isLarge(extent)) drawKept(pass, layer, origin, extent);
  else if (opacity < 1)
    blend(
      pass.target,
      shown,
      apart(pass, shown, (inner) => drawContents(inner, layer, origin)),
      0,
      0,
      alphaOf(layer),
    );
  else drawContents(pass, layer, origin);
}

function alphaOf({ effects: { opacity = 1 } }: Layer): number {
  return Math.round(opacity * 255);
}

function isLarge({ width, height }: PhysicalRect): boolean {
  return width * height > LARGE_PICTURE;
}

function transformed(
  { scale, surface, gpu }: Pass,
  layer: Layer,
  parentOrigin: LogicalPoint,
  extent: PhysicalRect,
): Bitmap {
  return drawBitmap(
    isLarge(extent) ? intersect(extent, surface) : extent,
    (context) => {
      context.scale(scale, scale);
      context.translate(parentOrigin.x, parentOrigin.y);
      drawVector(context, layer);
    },
    gpu,
  );
}

/** The pixels hold wherever the layer moves, as long as it lies the same way on the pixel grid. */
function drawKept(pass: Pass, layer: Layer, origin: LogicalPoint, extent: PhysicalRect): void {
  const key = [pass.scale, origin.x * pass.scale - extent.x, origin.y * pass.scale - extent.y].join();
  let kept = layer.kept as { readonly key: string; readonly image: Bitmap } | undefined;
  if (kept?.key !== key) {
    layer.kept = kept = {
      key,
      image: apart({ ...pass, surface: extent }, extent, (inner) => drawContents(inner, layer, origin)),
    };
  }
  blend(pass.target, pass.area, kept.image, extent.x - kept.image.x, extent.y - kept.image.y, alphaOf(layer));
}

function drawContents(pass: Pass, layer: Layer, origin: LogicalPoint): void {
  for (const op of layer.ops) drawOp(pass, op, origin);
  if (layer.children.length > 0) drawChildren(pass, layer, origin);
  for (const op of layer.foreground) drawOp(pass, op, origin);
}

function drawChildren(pass: Pass, { children, effects: { clip } }: Layer, origin: LogicalPoint): void {
  const drawAll = (inner: Pass): void => children.forEach((child) => drawLayer(inner, child, origin));
  if (!clip) return drawAll(pass);
  const outline = snap(clip, origin, pass.scale);
  const area = intersect(outline, pass.area);
  if (isEmpty(area)) return;
  if (clip.radius === 0) return drawAll({ ...pass, area });
  const image = apart(pass, area, drawAll);
  eraseCorners(image, outline, Math.round(clip.radius * pass.scale));
  blend(pass.target, area, image);
}

/** What `draw` leaves on a blank bitmap. */
function apart(pass: Pass, area: PhysicalRect, draw: (inner: Pass) => void): Bitmap {
  const target = blankBitmap(area);
  draw({ ...pass, target, area });
  return target;
}

function drawOp(pass: Pass, op: Op, origin: LogicalPoint): void {
  const { target, scale } = pass;
  const rect = snap(op, origin, scale);
  // Ink outside an op's bounds would never be repainted.
  const area = intersect(op.clip ? intersect(rect, snap(op.clip, origin, scale)) : rect, pass.area);
  if (isEmpty(area)) return;

  if (op.kind === 'box') {
    const border = op.border && Math.max(1, Math.round(op.border * scale));
    drawBox(target, area, rect, Math.round(op.radius * scale), border, op.color);
  } else if (op.kind === 'icon') drawIcon(target, area, rect, op.path, op.color);
  else if (op.kind === 'picture') drawPicture(pass, area, op, rect);
  else blendText(target, area, op, origin, scale);
}

function drawPicture(
  { target, scale, surface, gpu }: Pass,
  area: PhysicalRect,
  op: PictureOp,
  rect: PhysicalRect,
): void {
  const part = translate(op.fleeting ? area : isLarge(rect) ? intersect(rect, surface) : rect, -rect.x, -rect.y);
  let cached = pictures.get(op);
  if (cached?.scale !== scale || !sameRect(cached.image, part)) {
    const image = drawBitmap(
      part,
      (context) => {
        context.scale(rect.width / op.width, rect.height / op.height);
        op.draw(context);
      },
      gpu,
    );
    cached = { image, scale };
    if (!op.fleeting) pictures.set(op, cached);
  }
  blend(target, area, cached.image, rect.x, rect.y);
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
