import { LruCache } from '../../core/lru-cache.js';
import { GLYPH_FIELDS, type ShapedParagraph, type ShapedRun } from './shaper.js';
import type { Typeface } from './typeface.js';

export interface Glyph {
  readonly id: number;
  /** From the run's left edge, and down from its baseline. */
  readonly x: number;
  readonly y: number;
}

/** Glyphs of one font, ready to draw. Runs that look the same are one object, so unchanged text is not repainted. */
export interface GlyphRun {
  readonly typeface: Typeface;
  readonly size: number;
  readonly upright: boolean;
  readonly text: string;
  readonly glyphs: readonly Glyph[];
  /** How far ink may reach from the left edge and the baseline. */
  readonly ink: { readonly left: number; readonly top: number; readonly right: number; readonly bottom: number };
}

// Fonts do not say how far one glyph strays from its place, so this much is allowed for swashes and slant. In ems.
const OVERHANG = { x: 0.5, y: 0.1 };
// A pile of marks is cut off this many ems from the baseline.
const MAX_REACH = 4;
const PRECISION = 1024;

const interned = new LruCache<GlyphRun>(100_000, ({ glyphs }) => glyphs.length + 8);

/** The glyphs for graphemes `first` up to `last` of a run. A ligature goes with its first grapheme. */
export function sliceRun(paragraph: ShapedParagraph, run: ShapedRun, first: number, last: number): GlyphRun {
  const { positions, offsets } = paragraph;
  const left = run.level % 2 ? positions[run.last]! - positions[last]! : positions[first]! - positions[run.first]!;
  const glyphs: Glyph[] = [];
  const numbers: number[] = [];
  for (let at = 0; at < run.glyphs.length; at += GLYPH_FIELDS) {
    const owner = run.first + run.glyphs[at + 1]!;
    if (owner < first || owner >= last) continue;
    const id = run.glyphs[at]!;
    const [x, y] = [Math.round((run.glyphs[at + 2]! - left) * PRECISION), Math.round(run.glyphs[at + 3]! * PRECISION)];
    glyphs.push({ id, x: x / PRECISION, y: y / PRECISION });
    numbers.push(id, x, y);
  }
  const { typeface, upright, font } = run;
  return interned.obtain(`${typeface.id} ${font.size} ${upright} ${numbers.join()}`, () => {
    // A slice would keep the whole document alive.
    const text = Buffer.from(paragraph.text.slice(offsets[first], offsets[last])).toString();
    return { typeface, size: font.size, upright, text, glyphs, ink: inkOf(run, glyphs) };
  });
}

/** How far the ink of any one glyph lies from its baseline. */
export function reachOf({ face, ascent, descent }: Typeface, size: number): { above: number; below: number } {
  const reach = (ems: number): number => Math.min(MAX_REACH, ems + OVERHANG.y) * size;
  return { above: reach(Math.max(face.inkAbove, ascent)), below: reach(Math.max(face.inkBelow, descent)) };
}

function inkOf({ typeface, upright, font: { size } }: ShapedRun, glyphs: readonly Glyph[]): GlyphRun['ink'] {
  const { above, below } = reachOf(typeface, size);
  const side = OVERHANG.x * size;
  let [left, top, right, bottom] = [0, 0, 0, 0];
  for (const { id, x, y } of glyphs) {
    const reach = typeface.advanceOf(id) * size + side;
    // An upright glyph is a quarter turn from its line.
    left = Math.min(left, x - (upright ? above : side));
    right = Math.max(right, x + (upright ? below : reach));
    top = Math.min(top, y - (upright ? reach : above));
    bottom = Math.max(bottom, y + (upright ? side : below));
  }
  return { left, right, top: Math.max(top, -MAX_REACH * size), bottom: Math.min(bottom, MAX_REACH * size) };
}

/** How far outside its line the ink of text of this size may lie. */
export function inkReach(size: number): number {
  return MAX_REACH * size;
}
