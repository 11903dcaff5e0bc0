import type { TextRange } from '../../a11y/node.js';
import type { LogicalPoint, LogicalRect } from '../../core/geometry.js';
import { lastIndexWhere } from './search.js';
import type { ShapedParagraph } from './shaper.js';
import type { Typeface } from './typeface.js';
import type { LineSpan } from './wrap.js';

export interface LineMetrics {
  readonly fontSize: number;
  readonly lineHeight: number;
  /** From the top of a line. */
  readonly baseline: number;
}

export interface PlacedRun {
  readonly text: string;
  readonly typeface: Typeface;
  readonly x: number;
  readonly width: number;
}

/** A place for the caret. Where a line wraps, `upstream` picks the end of that line over the start of the next. */
export interface TextPosition {
  readonly offset: number;
  readonly upstream: boolean;
}

/** A line as drawn. `start` and `end` are offsets into the whole text, and leave out the line feed. */
export class Line implements TextRange {
  readonly start: number;
  readonly end: number;
  readonly width: number;
  /** The next line goes on with the same paragraph. */
  readonly wrapped: boolean;
  readonly #paragraph: ShapedParagraph;
  readonly #paragraphStart: number;
  readonly #span: LineSpan;
  readonly #fontSize: number;

  constructor(paragraph: ShapedParagraph, paragraphStart: number, span: LineSpan, fontSize: number) {
    this.#paragraph = paragraph;
    this.#paragraphStart = paragraphStart;
    this.#span = span;
    this.#fontSize = fontSize;
    this.start = this.#offsetOfEdge(span.first);
    this.end = this.#offsetOfEdge(span.last);
    this.width = this.#xOfEdge(span.inkEnd);
    this.wrapped = span.last < paragraph.offsets.length - 1;
  }

  xOf(offset: number): number {
    return this.#xOfEdge(this.#lastEdgeWhere((edge) => this.#offsetOfEdge(edge) <= offset));
  }

  /** The caret stop nearest to `x`. */
  offsetNear(x: number): number {
    return this.#offsetOfEdge(this.#lastEdgeWhere((edge) => this.#xOfEdge(edge - 1) + this.#xOfEdge(edge) <= 2 * x));
  }

  /** The start of the grapheme under `x`. */
  offsetUnder(x: number): number | undefined {
    const offset = this.#offsetOfEdge(this.#lastEdgeWhere((edge) => this.#xOfEdge(edge) <= x));
    return x >= 0 && offset < this.end ? offset : undefined;
  }

  runs(): PlacedRun[] {
    const { text, offsets, runs } = this.#paragraph;
    const placed: PlacedRun[] = [];
    const firstRun = lastIndexWhere(runs.length, (index) => runs[index]!.first <= this.#span.first);
    for (let index = firstRun; index < runs.length && runs[index]!.first < this.#span.inkEnd; index++) {
      const { typeface, ...run } = runs[index]!;
      const first = Math.max(run.first, this.#span.first);
      const last = Math.min(run.last, this.#span.inkEnd);
      if (!typeface || first >= last) continue;
      const x = this.#xOfEdge(first);
      placed.push({ text: text.slice(offsets[first], offsets[last]), typeface, x, width: this.#xOfEdge(last) - x });
    }
    return placed;
  }

  #offsetOfEdge(edge: number): number {
    return this.#paragraphStart + this.#paragraph.offsets[edge]!;
  }

  #xOfEdge(edge: number): number {
    const { positions } = this.#paragraph;
    return (positions[edge]! - positions[this.#span.first]!) * this.#fontSize;
  }

  #lastEdgeWhere(holds: (edge: number) => boolean): number {
    const { first, last } = this.#span;
    return first + lastIndexWhere(last - first + 1, (step) => holds(first + step));
  }
}

/** Text in lines, with its top left corner at 0, 0. It always has at least one line. */
export class TextLayout {
  readonly lines: readonly Line[];
  readonly metrics: LineMetrics;
  readonly width: number;
  readonly height: number;

  constructor(lines: readonly Line[], metrics: LineMetrics) {
    this.lines = lines;
    this.metrics = metrics;
    this.width = Math.ceil(lines.reduce((widest, line) => Math.max(widest, line.width), 0));
    this.height = lines.length * metrics.lineHeight;
  }

  lineIndexOf({ offset, upstream }: TextPosition): number {
    const index = lastIndexWhere(this.lines.length, (each) => this.lines[each]!.start <= offset);
    return upstream && this.lines[index - 1]?.end === offset ? index - 1 : index;
  }

  lineIndexAt(y: number): number {
    return Math.max(0, Math.min(this.lines.length - 1, Math.floor(y / this.metrics.lineHeight)));
  }

  /** A rectangle with no width, as tall as the line. */
  caretAt(position: TextPosition): LogicalRect {
    const index = this.lineIndexOf(position);
    const { lineHeight } = this.metrics;
    return { x: this.lines[index]!.xOf(position.offset), y: index * lineHeight, width: 0, height: lineHeight };
  }

  positionNear({ x, y }: LogicalPoint): TextPosition {
    const line = this.lines[this.lineIndexAt(y)]!;
    const offset = line.offsetNear(x);
    return { offset, upstream: line.wrapped && offset === line.end };
  }

  offsetUnder({ x, y }: LogicalPoint): number | undefined {
    return y >= 0 && y < this.height ? this.lines[this.lineIndexAt(y)]!.offsetUnder(x) : undefined;
  }

  /** One rectangle for each line of `range`, from `top` to `bottom` only. A line feed in it takes a little room. */
  rectsOf({ start, end }: TextRange, top = 0, bottom = this.height): LogicalRect[] {
    const { lineHeight, fontSize } = this.metrics;
    const first = Math.max(this.lineIndexOf({ offset: start, upstream: false }), this.lineIndexAt(top));
    const last = Math.min(this.lineIndexOf({ offset: end, upstream: true }), this.lineIndexAt(bottom));
    return this.lines.slice(first, last + 1).map((line, nth) => {
      const x = line.xOf(start);
      const lineFeed = end > line.end && !line.wrapped ? fontSize / 3 : 0;
      return { x, y: (first + nth) * lineHeight, width: line.xOf(end) - x + lineFeed, height: lineHeight };
    });
  }
}
