/**
 * Curves, drawn so that a partial repaint gives the same pixels as a full one.
 *
 * Skia smooths a curve differently when the canvas edge cuts through it, by up to a third of full brightness, which
 * would leave seams along damage edges. So each curve is drawn whole, once, as a small sprite, and then copied.
 * A rounded box is four corner sprites and plain rectangles.
 */
import type { ImageData } from 'skia-canvas';
import { isEmpty, type PhysicalRect, type PhysicalSize } from '../../core/geometry.js';
import { LruCache } from '../../core/lru-cache.js';
import { drawOffscreen, skia, type Context } from './skia.js';

const ICON_GRID = 16;
const SPRITE_PIXELS = 2 ** 20;
const sprites = new LruCache<ImageData>(SPRITE_PIXELS, ({ width, height }) => width * height + 64);

/** From 0 to 1. */
export function shapeCacheUse(): number {
  return sprites.cost / SPRITE_PIXELS;
}

function sprite(key: string, size: PhysicalSize, draw: (context: Context) => void): ImageData {
  return sprites.obtain(`${size.width} ${size.height} ${key}`, () => drawOffscreen(size, draw));
}

/** All measures are whole pixels. A `border` of 0 fills the box. */
export function drawBox(context: Context, rect: PhysicalRect, radius: number, border: number, color: string): void {
  const { x, y, width, height } = rect;
  const half = Math.floor(Math.min(width, height) / 2);
  const round = Math.min(radius, half);
  const band = border < half ? border : 0;
  const corner = Math.max(round, band);
  const fill = (left: number, top: number, across: number, down: number): void => {
    if (across > 0 && down > 0) context.fillRect(left, top, across, down);
  };

  context.fillStyle = color;
  const [innerWidth, innerHeight] = [width - 2 * corner, height - 2 * corner];
  if (band) {
    fill(x + corner, y, innerWidth, band);
    fill(x + corner, y + height - band, innerWidth, band);
    fill(x, y + corner, band, innerHeight);
    fill(x + width - band, y + corner, band, innerHeight);
  } else {
    fill(x + corner, y, innerWidth, corner);
    fill(x + corner, y + height - corner, innerWidth, corner);
    fill(x, y + corner, width, innerHeight);
  }
  if (corner === 0) return;

  const side = 2 * corner;
  const corners = sprite(`box ${round} ${band} ${color}`, { width: side, height: side }, (own) => {
    own.fillStyle = color;
    own.roundRect(0, 0, side, side, round);
    if (band) own.roundRect(band, band, side - 2 * band, side - 2 * band, Math.max(0, round - band));
    own.fill('evenodd');
  });
  drawCorners(context, corners, rect, corner);
}

/** Rubs out what lies in the corners of `rect`, outside its rounded outline. */
export function eraseCorners(context: Context, rect: PhysicalRect, radius: number): void {
  const round = Math.min(radius, Math.floor(Math.min(rect.width, rect.height) / 2));
  if (round === 0) return;
  const corners = sprite('outside', { width: 2 * round, height: 2 * round }, (own) => {
    own.rect(0, 0, 2 * round, 2 * round);
    own.roundRect(0, 0, 2 * round, 2 * round, round);
    own.fill('evenodd');
  });
  context.globalCompositeOperation = 'destination-out';
  drawCorners(context, corners, rect, round);
  context.globalCompositeOperation = 'source-over';
}

function drawCorners(context: Context, corners: ImageData, { x, y, width, height }: PhysicalRect, side: number): void {
  for (const fromX of [0, side]) {
    for (const fromY of [0, side]) {
      const [toX, toY] = [fromX ? x + width - side : x, fromY ? y + height - side : y];
      context.drawImage(corners, fromX, fromY, side, side, toX, toY, side, side);
    }
  }
}

export function drawIcon(context: Context, rect: PhysicalRect, path: string, color: string): void {
  if (isEmpty(rect)) return;
  const image = sprite(`icon ${color} ${path}`, rect, (own) => strokeIcon(own, rect, path, color));
  context.drawImage(image, rect.x, rect.y);
}

export function strokeIcon(
  context: Context,
  size: { width: number; height: number },
  path: string,
  color: string,
): void {
  context.scale(size.width / ICON_GRID, size.height / ICON_GRID);
  context.strokeStyle = color;
  context.lineWidth = 2;
  context.lineCap = 'round';
  context.lineJoin = 'round';
  context.stroke(new (skia().Path2D)(path));
}
