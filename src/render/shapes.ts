/**
 * Curves, drawn so that a partial repaint gives the same pixels as a full one.
 *
 * Skia smooths a curve differently when the canvas edge cuts through it, by up to a third of full brightness, which
 * would leave seams along damage edges. So each curve is drawn whole, once, as a small sprite, and then copied.
 * A rounded box is four corner sprites and plain rectangles.
 */
import { intersect, isEmpty, rectOfSize, type PhysicalRect, type PhysicalSize } from '../../core/geometry.js';
import { LruCache } from '../../core/lru-cache.js';
import { blend, drawBitmap, erase, fill, wordOf, type Bitmap } from './bitmap.js';
import { skia, type Context } from './skia.js';

const ICON_GRID = 16;
const SPRITE_PIXELS = 2 ** 20;
const sprites = new LruCache<Bitmap>(SPRITE_PIXELS, ({ width, height }) => width * height + 64);

/** From 0 to 1. */
export function shapeCacheUse(): number {
  return sprites.cost / SPRITE_PIXELS;
}

function sprite(key: string, size: PhysicalSize, draw: (context: Context) => void): Bitmap {
  return sprites.obtain(`${size.width} ${size.height} ${key}`, () => drawBitmap(rectOfSize(size), draw));
}

/** All measures are whole pixels. A `border` of 0 fills the box. */
export function drawBox(
  target: Bitmap,
  area: PhysicalRect,
  rect: PhysicalRect,
  radius: number,
  border: number,
  color: string,
): void {
  const { x, y, width, height } = rect;
  const half = Math.floor(Math.min(width, height) / 2);
  const round = Math.min(radius, half);
  const band = border < half ? border : 0;
  const corner = Math.max(round, band);
  const word = wordOf(color);
  const strip = (left: number, top: number, across: number, down: number): void =>
    fill(target, area, { x: left, y: top, width: across, height: down }, word);

  const [innerWidth, innerHeight] = [width - 2 * corner, height - 2 * corner];
  strip(x + corner, y, innerWidth, band || corner);
  strip(x + corner, y + height - (band || corner), innerWidth, band || corner);
  strip(x, y + corner, band || width, innerHeight);
  if (band) strip(x + width - band, y + corner, band, innerHeight);

  const side = 2 * corner;
  forEachCorner(area, rect, corner, (part, dx, dy) => {
    const corners = sprite(`box ${round} ${band} ${color}`, { width: side, height: side }, (own) => {
      own.fillStyle = color;
      own.roundRect(0, 0, side, side, round);
      if (band) own.roundRect(band, band, side - 2 * band, side - 2 * band, Math.max(0, round - band));
      own.fill('evenodd');
    });
    blend(target, part, corners, dx, dy);
  });
}

/** Rubs out what lies in the corners of `rect`, outside its rounded outline. */
export function eraseCorners(target: Bitmap, rect: PhysicalRect, radius: number): void {
  const round = Math.min(radius, Math.floor(Math.min(rect.width, rect.height) / 2));
  forEachCorner(target, rect, round, (part, dx, dy) => {
    const corners = sprite('outside', { width: 2 * round, height: 2 * round }, (own) => {
      own.rect(0, 0, 2 * round, 2 * round);
      own.roundRect(0, 0, 2 * round, 2 * round, round);
      own.fill('evenodd');
    });
    erase(target, part, corners, dx, dy);
  });
}

/** Gives what shows of each corner, and where a sprite of all four corners must lie for it. */
function forEachCorner(
  area: PhysicalRect,
  { x, y, width, height }: PhysicalRect,
  side: number,
  use: (part: PhysicalRect, dx: number, dy: number) => void,
): void {
  for (let corner = 0; corner < 4 && side > 0; corner++) {
    const [fromX, fromY] = [corner & 1 ? side : 0, corner & 2 ? side : 0];
    const [toX, toY] = [fromX ? x + width - side : x, fromY ? y + height - side : y];
    const part = intersect(area, { x: toX, y: toY, width: side, height: side });
    if (!isEmpty(part)) use(part, toX - fromX, toY - fromY);
  }
}

export function drawIcon(target: Bitmap, area: PhysicalRect, rect: PhysicalRect, path: string, color: string): void {
  const image = sprite(`icon ${color} ${path}`, rect, (own) => strokeIcon(own, rect, path, color));
  blend(target, area, image, rect.x, rect.y);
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
