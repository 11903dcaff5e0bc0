import type { DirectionChoice } from './bidi.js';
import type { Font } from './font.js';
import type { ParagraphStyle } from './itemize.js';
import { runIndexOf, type ShapedParagraph } from './shaper.js';
import { elide, wrapParagraph, type LineSpan, type Mark } from './wrap.js';

export interface LineMetrics {
  readonly fontSize: number;
  readonly lineHeight: number;
  /** From the top of a line. */
  readonly baseline: number;
}

export interface Shaper {
  shape(text: string, style: ParagraphStyle, direction: DirectionChoice): ShapedParagraph;
  metrics(font: Font): LineMetrics;
}

export interface LineBox extends LineSpan {
  /** From the top of the paragraph. */
  readonly top: number;
  readonly height: number;
  readonly baseline: number;
  readonly width: number;
  readonly shapedMark: ShapedParagraph | undefined;
}

/** A paragraph in lines. It does not know where in the text it is, so an edit elsewhere leaves it valid. */
export interface Paragraph {
  readonly shaped: ShapedParagraph;
  readonly lines: readonly LineBox[];
  /** With the line break that ends it. */
  readonly length: number;
  readonly width: number;
  readonly height: number;
  readonly lineCount: number;
  readonly truncated: boolean;
}

export interface ParagraphRequest {
  readonly shaped: ShapedParagraph;
  /** The length of the line break after it. */
  readonly separator: number;
  readonly style: ParagraphStyle;
  readonly maxWidth: number;
  readonly maxLines: number;
  readonly ellipsis: boolean;
}

export function layOutParagraph(shaper: Shaper, request: ParagraphRequest): Paragraph {
  const { shaped, separator, style, maxWidth, maxLines } = request;
  const fontBefore = (edge: number): Font => shaped.runs[runIndexOf(shaped, edge - 1)]?.font ?? style.font;
  const shapeMark = (mark: Mark, edge: number): ShapedParagraph =>
    shaper.shape(mark, { font: fontBefore(edge), spans: [], vertical: style.vertical }, 'ltr');
  const markWidth = (mark: Mark, edge: number): number => shapeMark(mark, edge).positions[1]!;

  const spans = wrapParagraph(shaped, maxWidth, markWidth);
  const truncated = spans.length > maxLines || (spans.length === maxLines && separator > 0);
  if (truncated) {
    spans.length = maxLines;
    if (request.ellipsis) spans.push(elide(shaped, spans.pop()!.first, maxWidth, markWidth));
  }

  const base = shaper.metrics(style.font);
  let [top, widest] = [0, 0];
  const lines = spans.map(({ first, inkEnd, last, mark }): LineBox => {
    let [above, below] = [base.baseline, base.lineHeight - base.baseline];
    for (let index = runIndexOf(shaped, first); (shaped.runs[index]?.first ?? last) < last; index++) {
      const { font } = shaped.runs[index]!;
      const { baseline, lineHeight } = style.spans.length > 0 ? shaper.metrics(font) : base;
      [above, below] = [Math.max(above, baseline), Math.max(below, lineHeight - baseline)];
    }
    const shapedMark = mark && shapeMark(mark, inkEnd);
    const width = shaped.positions[inkEnd]! - shaped.positions[first]! + (shapedMark?.positions[1] ?? 0);
    const line = { first, inkEnd, last, mark, shapedMark, top, height: above + below, baseline: above, width };
    top += line.height;
    widest = Math.max(widest, width);
    return line;
  });
  return {
    shaped,
    lines,
    length: shaped.text.length + separator,
    width: widest,
    height: top,
    lineCount: lines.length,
    truncated,
  };
}
