/** Text from a cache of glyphs. Skia draws each glyph once for a colour, a size and a quarter of a pixel. */
import type { LogicalPoint, PhysicalRect } from '../../core/geometry.js';
import { LruCache } from '../../core/lru-cache.js';
import { reachOf, type GlyphRun } from '../text/glyph-run.js';
import { blankBitmap, blend, drawBitmap, type Bitmap } from './bitmap.js';
import type { TextOp } from './display-list.js';
import { drawText } from './draw-text.js';
import { cssFont, glyphCharacter } from './skia-fonts.js';

/** The glyphs of one font, size and colour, by four times their id plus their quarter. Each lies around 0, 0. */
interface Sheet {
  readonly glyphs: Map<number, Bitmap>;
  pixels: number;
}

const CAPACITY = 2 ** 21;
const COST_OF_A_GLYPH = 64;
/** Larger glyphs are few, and would push all the others out. */
const LARGEST_CACHED = 96;
/** How far to either side of its advance a glyph may reach, in ems. */
const SIDE = 1.25;
const GLYPHS_A_CANVAS = 32;

const sheets = new LruCache<Sheet>(CAPACITY, ({ pixels }) => pixels);

/** From 0 to 1. */
export function glyphCacheUse(): number {
  return sheets.cost / CAPACITY;
}

export function blendText(target: Bitmap, area: PhysicalRect, op: TextOp, origin: LogicalPoint, scale: number): void {
  const { run, color } = op;
  const size = run.size * scale;
  if (op.vertical || size > LARGEST_CACHED) {
    const drawn = drawBitmap(area, (context) => {
      // Unhinted, as HarfBuzz measures.
      context.textRendering = 'geometricPrecision';
      drawText(context, op, origin, scale);
    });
    return blend(target, area, drawn);
  }

  const [left, baseline] = [(origin.x + op.originX) * scale, Math.round((origin.y + op.originY) * scale)];
  // The whole pixels are kept apart, so that moving the text by some of them cannot round any glyph differently.
  const [whole, key] = [Math.floor(left), `${run.typeface.id} ${size} ${color}`];
  const sheet = sheets.get(key) ?? { glyphs: new Map(), pixels: 0 };
  const quarters = run.glyphs.map(({ x }) => Math.round((left - whole + x * scale) * 4));
  const variants = run.glyphs.map(({ id }, nth) => id * 4 + (quarters[nth]! & 3));
  const missing = variants.filter((variant) => !sheet.glyphs.has(variant));
  if (missing.length > 0) {
    // A lone new glyph is being typed, and will soon come at its other quarters too. A canvas costs more than they do.
    const wanted = missing.length === 1 ? [0, 1, 2, 3].map((quarter) => (missing[0]! & ~3) + quarter) : missing;
    const unique = [...new Set(wanted)].filter((variant) => !sheet.glyphs.has(variant));
    while (unique.length > 0) drawGlyphs(sheet, unique.splice(0, GLYPHS_A_CANVAS), run, size, color);
    sheets.set(key, sheet);
  }
  run.glyphs.forEach(({ y }, nth) => {
    blend(
      target,
      area,
      sheet.glyphs.get(variants[nth]!)!,
      whole + (quarters[nth]! >> 2),
      baseline + Math.round(y * scale),
    );
  });
}

/** One below the other, on one canvas. */
function drawGlyphs(
  sheet: Sheet,
  variants: readonly number[],
  { typeface }: GlyphRun,
  size: number,
  color: string,
): void {
  const [reach, side] = [reachOf(typeface, size), Math.ceil(SIDE * size)];
  const [above, height] = [Math.ceil(reach.above), Math.ceil(reach.above) + Math.ceil(reach.below) + 1];
  const width =
    2 * side + Math.ceil(Math.max(0, ...variants.map((variant) => typeface.advanceOf(variant >> 2))) * size);
  const font = cssFont(typeface, size);
  const column = drawBitmap({ x: -side, y: -above, width, height: height * variants.length }, (context) => {
    if (!font) return;
    context.textRendering = 'geometricPrecision';
    context.font = font;
    context.fillStyle = color;
    variants.forEach((variant, nth) => context.fillText(glyphCharacter(variant >> 2), (variant & 3) / 4, nth * height));
  });
  variants.forEach((variant, nth) => {
    const glyph = trimmed({ ...column, height, words: column.words.subarray(nth * height * width) });
    sheet.glyphs.set(variant, glyph);
    sheet.pixels += glyph.words.length + COST_OF_A_GLYPH;
  });
}

/** A copy without the blank margins. */
function trimmed({ x, y, width, height, words }: Bitmap): Bitmap {
  let [left, right, top, bottom] = [width, 0, height, 0];
  for (let at = 0, end = width * height; at < end; at++) {
    if (words[at] === 0) continue;
    const column = at % width;
    if (column < left) left = column;
    if (column >= right) right = column + 1;
    bottom = (at - column) / width + 1;
    if (bottom <= top) top = bottom - 1;
  }
  const copy = blankBitmap({
    x: x + left,
    y: y + top,
    width: Math.max(0, right - left),
    height: Math.max(0, bottom - top),
  });
  for (let row = top; row < bottom; row++)
    copy.words.set(words.subarray(row * width + left, row * width + right), (row - top) * copy.pitch);
  return copy;
}
