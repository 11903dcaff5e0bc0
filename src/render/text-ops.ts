import type { TextRange } from '../../a11y/node.js';
import { inflate, translate, type LogicalPoint, type LogicalRect } from '../../core/geometry.js';
import { inkReach } from '../text/glyph-run.js';
import type { Extent } from '../text/line.js';
import type { Line, TextLayout } from '../text/text-layout.js';
import type { Color } from '../theme/theme.js';
import type { Op } from './display-list.js';

/** How a part of a text looks, as far as that changes no measure. */
export interface TextMark extends TextRange {
  readonly color?: Color;
  readonly background?: Color;
  readonly underline?: boolean;
  readonly strikethrough?: boolean;
  /** Raises it. It needs a smaller font too, to stay within its line. */
  readonly superscript?: boolean;
}

interface Target {
  readonly clip: LogicalRect | undefined;
  resolve(color: Color): string;
}

/** The ops for the lines that can show through the clip. Backgrounds come first, so that none covers a letter. */
export function textOps(
  layout: TextLayout,
  origin: LogicalPoint,
  color: Color,
  marks: readonly TextMark[],
  { clip, resolve }: Target,
): Op[] {
  const { vertical, largest } = layout.source;
  const view = clip && !vertical ? inflate(translate(clip, -origin.x, -origin.y), inkReach(largest)) : undefined;
  const place = (rect: LogicalRect): LogicalRect => translate(layout.turn(rect), origin.x, origin.y);
  const box = (rect: LogicalRect, fill: Color): Op => ({
    kind: 'box',
    ...place(rect),
    color: resolve(fill),
    clip,
    radius: 0,
    border: 0,
  });
  const [under, over]: [Op[], Op[]] = [[], []];
  const last = layout.lineIndexAt(view ? view.y + view.height : Infinity);
  for (let index = layout.lineIndexAt(view?.y ?? 0); index <= last; index++) {
    const line = layout.line(index);
    const here = marks.filter(({ start, end }) => start < line.end && end > line.start);
    const cuts = here.flatMap((mark) => (mark.color ? [mark.start, mark.end] : []));
    for (const { run, x, offset } of line.runs(cuts, view?.x, view && view.x + view.width)) {
      const own = here.findLast((mark) => mark.color && mark.start <= offset && offset < mark.end)?.color;
      const isRaised = here.some((mark) => mark.superscript && mark.start <= offset && offset < mark.end);
      const y = baselineOf(layout, line, run.upright, run.size) - (isRaised ? Math.round(run.size / 2) : 0);
      const [left, top] = [Math.floor(x + run.ink.left), Math.floor(y + run.ink.top)];
      const [right, bottom] = [Math.ceil(x + run.ink.right) + 1, Math.ceil(y + run.ink.bottom) + 1];
      const ink = place({ x: left, y: top, width: right - left, height: bottom - top });
      const { x: originX, y: originY } = place({ x, y, width: 0, height: 0 });
      over.push({ kind: 'text', ...ink, color: resolve(own ?? color), clip, run, originX, originY, vertical });
    }
    const size = layout.metrics.fontSize;
    const rule = Math.max(1, Math.round(size / 16));
    const baseline = line.top + line.baseline;
    // Vertical text is underlined on its right.
    const underline = vertical
      ? line.top + Math.round(line.height / 2 - size * 0.6) - rule
      : baseline + Math.ceil(size / 10);
    const strike = Math.round(vertical ? line.top + line.height / 2 : baseline - size * 0.32);
    for (const mark of here) {
      const end = Math.min(mark.end, line.inkEnd);
      for (const extent of line.extentsOf({ start: mark.start, end })) {
        if (mark.background) under.push(box({ ...extent, ...band(layout, line, extent) }, mark.background));
        if (mark.underline) over.push(box({ ...extent, y: underline, height: rule }, mark.color ?? color));
        if (mark.strikethrough) over.push(box({ ...extent, y: strike, height: rule }, mark.color ?? color));
      }
    }
  }
  return under.concat(over);
}

/** A background hugs its own text, however tall other text or `lineHeight` makes the line. */
function band(layout: TextLayout, line: Line, { x, width }: Extent): { y: number; height: number } {
  const runs = line.runs([], x + 0.5, x + width - 0.5);
  const size = runs.reduce((largest, { run }) => Math.max(largest, run.size), 0) || layout.metrics.fontSize;
  const y = Math.max(line.top, Math.round(baselineOf(layout, line, false, size) - 1.05 * size));
  return { y, height: Math.min(line.top + line.height - y, Math.round(1.4 * size)) };
}

// Where an ideograph's middle is above the alphabetic baseline, in ems.
const IDEOGRAPH_MIDDLE = 0.38;

function baselineOf(layout: TextLayout, line: Line, upright: boolean, size: number): number {
  if (!layout.source.vertical) return line.top + line.baseline;
  return line.top + line.height / 2 + (upright ? 0 : IDEOGRAPH_MIDDLE * size);
}
