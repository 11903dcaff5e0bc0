import type { LogicalPoint } from '../../core/geometry.js';
import type { Glyph, GlyphRun } from '../text/glyph-run.js';
import type { TextOp } from './display-list.js';
import { cssFont, glyphCharacter } from './skia-fonts.js';
import type { Context } from './skia.js';

/** What one call to Skia draws: glyphs that each start where the one before ends. */
interface Stroke {
  text: string;
  readonly first: Glyph;
}

const TOLERANCE = 0.01;

/** `origin` is that of the op's layer. The context's units are `scale` to a logical pixel. */
export function drawText(context: Context, op: TextOp, origin: LogicalPoint, scale: number): void {
  const { run, vertical } = op;
  const font = cssFont(run.typeface, run.size * scale);
  if (!font) return;
  context.font = font;
  context.fillStyle = op.color;
  const [x, y] = [(origin.x + op.originX) * scale, (origin.y + op.originY) * scale];
  const sideways = vertical && !run.upright;
  if (sideways) {
    context.save();
    context.transform(0, 1, -1, 0, 0, 0);
  }
  for (const { text, first } of strokesOf(run)) {
    const [along, across] = [first.x * scale, first.y * scale];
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

function strokesOf(run: GlyphRun): Stroke[] {
  const { typeface, size } = run;
  const strokes: Stroke[] = [];
  let next: LogicalPoint | undefined;
  for (const glyph of run.glyphs) {
    const follows = next && glyph.y === next.y && Math.abs(glyph.x - next.x) < TOLERANCE;
    if (!follows) strokes.push({ text: '', first: glyph });
    strokes.at(-1)!.text += glyphCharacter(glyph.id);
    // Skia takes a bitmap's advance from the bitmap, which is not what was measured.
    const alone = run.upright || typeface.face.bitmap;
    next = alone ? undefined : { x: (follows ? next! : glyph).x + typeface.advanceOf(glyph.id) * size, y: glyph.y };
  }
  return strokes;
}
