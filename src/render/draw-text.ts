import type { LogicalPoint } from '../../core/geometry.js';
import type { Glyph, GlyphRun } from '../text/glyph-run.js';
import type { TextOp } from './display-list.js';
import { cssFont, glyphCharacter, type Addressing } from './skia-fonts.js';
import type { Context } from './skia.js';

/** What one call to Skia draws: glyphs that each start where the one before ends. */
interface Stroke {
  text: string;
  readonly glyphs: Glyph[];
}

interface Plan {
  readonly addressing: Addressing;
  readonly strokes: readonly Stroke[];
}

const TOLERANCE = 0.01;
/** Latin, Greek and Cyrillic letters and common punctuation, in which Skia finds one direction and nothing to hide. */
const SIMPLE_TEXT = /^(?:[ -~\u00C0-\u024F\u2010-\u2027]+|[ -@\u0400-\u045F]+|[ -@\u0386-\u03CE]+)$/;
// A second copy of a font with more glyphs than this costs more than it saves.
const SMALL_FONT = 10_000;

const plans = new WeakMap<GlyphRun, Plan>();

/**
 * `origin` is that of the op's layer. The context's units are `scale` to a logical pixel. `byGlyph` keeps Skia from
 * shaping, for a PDF, in which each font has one map from glyphs to text.
 */
export function drawText(context: Context, op: TextOp, origin: LogicalPoint, scale: number, byGlyph = false): void {
  const { run, vertical } = op;
  const plan = byGlyph ? planFor(run, true) : (plans.get(run) ?? planFor(run));
  if (!byGlyph) plans.set(run, plan);
  const font = cssFont(run.typeface, run.size * scale, plan.addressing);
  if (!font) return;
  context.font = font;
  context.fillStyle = op.color;
  const [x, y] = [(origin.x + op.originX) * scale, (origin.y + op.originY) * scale];
  const sideways = vertical && !run.upright;
  if (sideways) {
    context.save();
    context.transform(0, 1, -1, 0, 0, 0);
  }
  for (const { text, glyphs } of plan.strokes) {
    const [along, across] = [glyphs[0]!.x * scale, glyphs[0]!.y * scale];
    if (run.upright) context.fillText(text, quarterPixel(x - across), Math.round(y + along));
    else if (sideways) context.fillText(text, quarterPixel(y + along), Math.round(across) - Math.round(x));
    else context.fillText(text, quarterPixel(x + along), Math.round(y) + Math.round(across));
  }
  if (sideways) context.restore();
}

/** Skia places glyphs to a quarter of a pixel. Starting on one keeps the result the same on a canvas of any origin. */
function quarterPixel(x: number): number {
  return Math.round(x * 4) / 4;
}

function planFor(run: GlyphRun, byGlyph = false): Plan {
  const { typeface, size } = run;
  const strokes: Stroke[] = [];
  let next: LogicalPoint | undefined;
  for (const glyph of run.glyphs) {
    const follows = next && glyph.y === next.y && Math.abs(glyph.x - next.x) < TOLERANCE;
    if (!follows) strokes.push({ text: '', glyphs: [] });
    strokes.at(-1)!.text += glyphCharacter(glyph.id);
    strokes.at(-1)!.glyphs.push(glyph);
    // Skia takes a bitmap's advance from the bitmap, which is not what was measured.
    const alone = run.upright || typeface.face.bitmap;
    next = alone ? undefined : { x: (follows ? next! : glyph).x + typeface.advanceOf(glyph.id) * size, y: glyph.y };
  }
  // Each kerned pair costs another call. Where Skia's own shaping comes to the same, the text itself takes only one.
  if (!byGlyph && strokes.length > 2 && skiaShapesAlike(run)) {
    return { addressing: 'text', strokes: [{ text: run.text, glyphs: [...run.glyphs] }] };
  }
  return { addressing: 'glyphs', strokes };
}

function skiaShapesAlike({ typeface, size, text, glyphs, upright }: GlyphRun): boolean {
  if (upright || typeface.face.glyphCount > SMALL_FONT || !SIMPLE_TEXT.test(text)) return false;
  const plain = typeface.shape(text, 0, text.length, { direction: 'ltr' });
  let x = 0;
  return (
    plain.length === glyphs.length &&
    plain.every(({ id, advance, dx, dy }, nth) => {
      const glyph = glyphs[nth]!;
      const same = id !== 0 && id === glyph.id && Math.abs(x - glyph.x) < TOLERANCE && !dx && !dy && !glyph.y;
      x += advance * size;
      return same;
    })
  );
}
