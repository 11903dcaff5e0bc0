import type { TextRange } from '../../a11y/node.js';
import { clamp, type LogicalPoint, type LogicalRect } from '../../core/geometry.js';
import { Line, type TextPosition } from './line.js';
import type { ParagraphList, PlacedParagraph } from './paragraph-list.js';
import type { LineMetrics } from './paragraph.js';
import { lastIndexWhere } from './search.js';
import type { TextBuffer } from './text-buffer.js';

export type { Line, LineMetrics, TextPosition };

/** `start` and `end` follow each paragraph's direction. */
export type TextAlign = 'start' | 'center' | 'end' | 'left' | 'right';

/** What a layout was made from, by which the next one tells what it can keep. */
export interface LayoutSource {
  readonly text: string;
  readonly buffer: TextBuffer;
  /** All that bears on shaping, apart from the text. */
  readonly key: string;
  readonly maxWidth: number;
  readonly paragraphs: ParagraphList;
  readonly metrics: LineMetrics;
  readonly vertical: boolean;
  /** The size of the largest font. */
  readonly largest: number;
}

/**
 * Text in lines, with its top left corner at 0, 0. It always has at least one line. Vertical text is laid out
 * horizontally and given a quarter turn clockwise: a `Line` measures before the turn, and the layout after it.
 */
export class TextLayout {
  readonly source: LayoutSource;
  /** Those of the base font. A line with a larger span is taller. */
  readonly metrics: LineMetrics;
  readonly width: number;
  readonly height: number;
  readonly lineCount: number;
  readonly #align: TextAlign;
  readonly #room: number;
  #lines: readonly Line[] | undefined;

  constructor(source: LayoutSource, align: TextAlign = 'start', room?: number) {
    const { paragraphs, vertical } = source;
    const longest = Math.max(0, Math.ceil(paragraphs.width - 1e-7));
    this.source = source;
    this.metrics = source.metrics;
    [this.width, this.height] = vertical ? [paragraphs.height, longest] : [longest, paragraphs.height];
    this.lineCount = paragraphs.lineCount;
    this.#align = align;
    this.#room = room ?? longest;
  }

  /** Whether `maxLines` left some of the text out. */
  get truncated(): boolean {
    return this.source.paragraphs.find('lineCount', Infinity).paragraph.truncated;
  }

  /** All of them. In a long text, ask for one with `line`. */
  get lines(): readonly Line[] {
    return (this.#lines ??= Array.from({ length: this.lineCount }, (_, index) => this.line(index)));
  }

  /** The same lines, aligned within `room`. By default that is the length of the longest. */
  aligned(align: TextAlign, room?: number): TextLayout {
    return new TextLayout(this.source, align, room);
  }

  /** An index out of range gives the nearest line. */
  line(index: number): Line {
    const placed = this.source.paragraphs.find('lineCount', index);
    return this.#lineIn(placed, clamp(index - placed.before.lineCount, 0, placed.paragraph.lineCount - 1));
  }

  lineOf({ offset, upstream }: TextPosition): Line {
    const placed = this.source.paragraphs.find('length', offset);
    const { lines, shaped } = placed.paragraph;
    const within = offset - placed.before.length - Number(upstream);
    return this.#lineIn(
      placed,
      lastIndexWhere(lines.length, (nth) => shaped.offsets[lines[nth]!.first]! <= within),
    );
  }

  lineAt(y: number): Line {
    const placed = this.source.paragraphs.find('height', y);
    const { lines } = placed.paragraph;
    return this.#lineIn(
      placed,
      lastIndexWhere(lines.length, (nth) => placed.before.height + lines[nth]!.top <= y),
    );
  }

  lineIndexOf(position: TextPosition): number {
    return this.lineOf(position).index;
  }

  lineIndexAt(y: number): number {
    return this.lineAt(y).index;
  }

  /** A rectangle with no width, as tall as the line. */
  caretAt(position: TextPosition): LogicalRect {
    const line = this.lineOf(position);
    return this.turn({ x: line.xOf(position.offset, position.upstream), y: line.top, width: 0, height: line.height });
  }

  positionNear(point: LogicalPoint): TextPosition {
    const { x, y } = this.#turnBack(point);
    return this.lineAt(y).positionNear(x);
  }

  offsetUnder(point: LogicalPoint): number | undefined {
    const { x, y } = this.#turnBack(point);
    return y >= 0 && y < this.source.paragraphs.height ? this.lineAt(y).offsetUnder(x) : undefined;
  }

  /** Where an arrow key takes the caret: one grapheme that way on the screen, and from a line's edge to the next line. */
  step(position: TextPosition, side: 'left' | 'right'): TextPosition {
    const line = this.lineOf(position);
    const within = line.step(position, side);
    if (within) return within;
    const forward = (side === 'right') === (line.direction === 'ltr');
    const next = this.line(line.index + (forward ? 1 : -1));
    if (next.index === line.index) return position;
    const entry = next.positionNear(forward === (next.direction === 'ltr') ? -Infinity : Infinity);
    // The two ends of a wrap are one offset, and each press should pass a character.
    return entry.offset === position.offset ? (next.step(entry, side) ?? entry) : entry;
  }

  /**
   * The rectangles that cover `range`, on lines from `top` to `bottom` only. A line break in it takes a little room,
   * and an empty range gives its caret.
   */
  rectsOf(range: TextRange, top = 0, bottom = Infinity): LogicalRect[] {
    if (range.end <= range.start) return [this.caretAt({ offset: range.start, upstream: false })];
    const first = Math.max(this.lineIndexOf({ offset: range.start, upstream: false }), this.lineIndexAt(top));
    const last = Math.min(this.lineIndexOf({ offset: range.end, upstream: true }), this.lineIndexAt(bottom));
    const rects: LogicalRect[] = [];
    for (let index = first; index <= last; index++) {
      const line = this.line(index);
      const extents = line.extentsOf(range);
      if (range.end > line.end && !line.wrapped && index < this.lineCount - 1) {
        const width = this.metrics.fontSize / 3;
        const rtl = line.direction === 'rtl';
        const edge = rtl ? line.left : line.left + line.width;
        const outer = rtl ? extents[0] : extents.at(-1);
        const touches = outer && Math.abs((rtl ? outer.x : outer.x + outer.width) - edge) < 1e-3;
        const grown = touches ? extents.splice(rtl ? 0 : -1, 1)[0]! : { x: edge, width: 0 };
        extents.push({ x: grown.x - (rtl ? width : 0), width: grown.width + width });
      }
      for (const extent of extents) rects.push(this.turn({ ...extent, y: line.top, height: line.height }));
    }
    return rects;
  }

  /** Takes a rectangle from a line's measures to the layout's. */
  turn(rect: LogicalRect): LogicalRect {
    if (!this.source.vertical) return rect;
    return { x: this.width - rect.y - rect.height, y: rect.x, width: rect.height, height: rect.width };
  }

  #turnBack(point: LogicalPoint): LogicalPoint {
    return this.source.vertical ? { x: point.y, y: this.width - point.x } : point;
  }

  #lineIn({ paragraph: { shaped, lines }, before }: PlacedParagraph, nth: number): Line {
    const box = lines[nth]!;
    const share = { left: 0, center: 0.5, right: 1, start: shaped.level, end: 1 - shaped.level }[this.#align];
    return new Line(shaped, box, {
      index: before.lineCount + nth,
      paragraphStart: before.length,
      top: before.height + box.top,
      left: share && share * (this.#room - box.width),
    });
  }
}
