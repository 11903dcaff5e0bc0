import { Layer } from '../../src/render/layer.js';
import { Painter } from '../../src/render/painter.js';
import { rasterize } from '../../src/render/rasterize.js';
import { loadTextEngine } from '../../src/text/text-engine.js';

export const engine = await loadTextEngine();
export const FONT = { family: 'Noto Sans', size: 20, weight: 400, italic: false, language: 'en' };
export const SEEDED = { seed: 20_240_611, numRuns: 150 };

export const at = (offset, upstream = false) => ({ offset, upstream });
export const linesOf = (layout) => layout.lines.map(({ start, end }) => layout.source.text.slice(start, end));
export const runsOf = (layout) => layout.lines.flatMap((line) => line.runs());
export const glyphsOf = (layout) => runsOf(layout).flatMap(({ run }) => run.glyphs.map(({ id }) => id));
export const filesOf = (layout) => runsOf(layout).map(({ run }) => run.typeface.face.source.data.replace(/.*\//, ''));

export function record(paint) {
  const painter = new Painter((color) => color);
  paint(painter);
  const layer = new Layer();
  layer.setOps(painter.ops);
  return layer;
}

export function blank(width, height) {
  return { width, height, stride: width * 4, data: Buffer.alloc(width * height * 4) };
}

/** Paints on white. */
export function picture(width, height, paint, scale = 1) {
  const pixels = blank(Math.ceil(width * scale), Math.ceil(height * scale));
  rasterize(record(paint), ['#fff'], scale, { x: 0, y: 0, width: pixels.width, height: pixels.height }, pixels);
  return pixels;
}

/** The box around every pixel that `counts`, by default those that are not white. */
export function inkOf({ width, height, data }, counts = (red, green, blue) => Math.min(red, green, blue) < 250) {
  const ink = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity, pixels: 0 };
  for (let y = 0, byte = 0; y < height; y++) {
    for (let x = 0; x < width; x++, byte += 4) {
      if (!counts(data[byte + 2], data[byte + 1], data[byte])) continue;
      [ink.left, ink.top] = [Math.min(ink.left, x), Math.min(ink.top, y)];
      [ink.right, ink.bottom] = [Math.max(ink.right, x + 1), Math.max(ink.bottom, y + 1)];
      ink.pixels++;
    }
  }
  return ink;
}
