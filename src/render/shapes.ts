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
import { skia, withCanvas, type Context } from './skia.js';

const ICON_GRID = 16;
const sprites = new LruCache<ImageData>(2 ** 20, ({ width, height }) => width * height + 64);

function sprite(key: string, size: PhysicalSize, draw: (context: Context) => void): ImageData {
  return sprites.obtain(`${size.width} ${size.height} ${key}`, () =>
    withCanvas(size, (context) => {
      draw(context);
      return context.getImageData(0, 0, size.width, size.height);
    }),
  );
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
  for (const fromX of [0, corner]) {
    for (const fromY of [0, corner]) {
      const [toX, toY] = [fromX ? x + width - corner : x, fromY ? y + height - corner : y];
      context.drawImage(corners, fromX, fromY, corner, corner, toX, toY, corner, corner);
    }
  }
}

export function drawIcon(context: Context, rect: PhysicalRect, path: string, color: string): void {
  if (isEmpty(rect)) return;
  const image = sprite(`icon ${color} ${path}`, rect, (own) => {
    own.scale(rect.width / ICON_GRID, rect.height / ICON_GRID);
    own.strokeStyle = color;
    own.lineWidth = 2;
    own.lineCap = 'round';
    own.lineJoin = 'round';
    own.stroke(new (skia().Path2D)(path));
  });
  context.drawImage(image, rect.x, rect.y);
}
