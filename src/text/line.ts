import type { TextRange } from '../../a11y/node.js';
import { clamp } from '../../core/geometry.js';
import { reorder, type TextDirection } from './bidi.js';
import { sliceRun, type GlyphRun } from './glyph-run.js';
import type { LineBox } from './paragraph.js';
import { lastIndexWhere } from './search.js';
import { runIndexOf, type ShapedParagraph, type ShapedRun } from './shaper.js';

/**
 * A place for the caret. One offset has two places where a line wraps and where the direction changes: `upstream`
 * picks the one beside the character before it.
 */
export interface TextPosition {
  readonly offset: number;
  readonly upstream: boolean;
}

export interface Extent {
  readonly x: number;
  readonly width: number;
}

export interface PlacedRun extends Extent {
  /** The offset of its first character. For an ellipsis or a hyphen, of the character before. */
  readonly offset: number;
  readonly run: GlyphRun;
}

export interface LinePlace {
  readonly index: number;
  readonly paragraphStart: number;
  readonly top: number;
  /** Of the line's ink. */
  readonly left: number;
}

/** The part of a run that is on one line. Its x is from the left of the line's ink. */
interface Piece extends Extent {
  readonly run: ShapedRun;
  readonly first: number;
  readonly last: number;
  readonly level: number;
  glyphs?: GlyphRun;
}

const arranged = new WeakMap<LineBox, readonly Piece[]>();

/** A line as drawn. `start` and `end` are offsets into the whole text, and leave out the line break. */
export class Line implements TextRange {
  readonly index: number;
  readonly start: number;
  readonly end: number;
  /** `end`, less the spaces that hang past a wrapped line. */
  readonly inkEnd: number;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** From the top of the line. */
  readonly baseline: number;
  /** Its paragraph's. */
  readonly direction: TextDirection;
  /** The paragraph goes on after it. */
  readonly wrapped: boolean;
  readonly #paragraph: ShapedParagraph;
  readonly #paragraphStart: number;
  readonly #box: LineBox;

  constructor(paragraph: ShapedParagraph, box: LineBox, { index, paragraphStart, top, left }: LinePlace) {
    this.#paragraph = paragraph;
    this.#paragraphStart = paragraphStart;
    this.#box = box;
    this.index = index;
    this.start = this.#offsetOf(box.first);
    this.end = this.#offsetOf(box.last);
    this.inkEnd = this.#offsetOf(box.inkEnd);
    this.left = left;
    this.top = top;
    this.width = box.width;
    this.height = box.height;
    this.baseline = box.baseline;
    this.direction = paragraph.level ? 'rtl' : 'ltr';
    this.wrapped = box.last < paragraph.offsets.length - 1;
  }

  xOf(offset: number, upstream = false): number {
    const edge = this.#edgeAt(offset);
    const piece = this.#pieceBeside(edge, upstream);
    return piece ? this.#xOf(piece, edge) : this.left + (this.#paragraph.level ? this.width : 0);
  }

  /** The caret stop nearest to `x`. */
  positionNear(x: number): TextPosition {
    const piece = this.#pieceAt(x);
    if (!piece) return { offset: this.start, upstream: false };
    const grapheme = this.#graphemeAt(piece, x);
    const middle = (this.#xOf(piece, grapheme) + this.#xOf(piece, grapheme + 1)) / 2;
    const after = piece.level % 2 ? x < middle : x >= middle;
    return this.#positionOf(piece, grapheme + Number(after));
  }

  offsetNear(x: number): number {
    return this.positionNear(x).offset;
  }

  /** The start of the grapheme under `x`. */
  offsetUnder(x: number): number | undefined {
    const piece = this.#pieceAt(x);
    if (!piece || x < this.left + piece.x || x >= this.left + piece.x + piece.width) return undefined;
    return this.#offsetOf(this.#graphemeAt(piece, x));
  }

  /** One grapheme further to that side, or undefined at the line's edge. */
  step({ offset, upstream }: TextPosition, side: 'left' | 'right'): TextPosition | undefined {
    const edge = this.#edgeAt(offset);
    const piece = this.#pieceBeside(edge, upstream);
    if (!piece) return undefined;
    const stride = ({ level }: Piece): number => ((side === 'right') === (level % 2 === 0) ? 1 : -1);
    const pieces = this.#pieces();
    const after = (one: Piece): Piece | undefined => pieces[pieces.indexOf(one) + (side === 'right' ? 1 : -1)];
    const entryOf = (one: Piece): number => (stride(one) > 0 ? one.first : one.last);
    const exitOf = (one: Piece): number => (stride(one) > 0 ? one.last : one.first);
    const crossed = edge === exitOf(piece) ? after(piece) : piece;
    if (!crossed) return undefined;
    const next = (crossed === piece ? edge : entryOf(crossed)) + stride(crossed);
    // Two offsets share the place where the direction changes. As in GTK, the text nearer the paragraph's level has it.
    const beyond = next === exitOf(crossed) ? after(crossed) : undefined;
    if (beyond && beyond.level < crossed.level) return this.#positionOf(beyond, entryOf(beyond));
    return this.#positionOf(crossed, next);
  }

  /** Where the part of a range that is on this line lies, from left to right. Mixed directions can split it. */
  extentsOf({ start, end }: TextRange): Extent[] {
    const first = this.#edgeAt(start);
    const last = Math.max(first, this.#edgeAt(end - 1) + Number(end > Math.max(start, this.start)));
    const extents: Extent[] = [];
    for (const piece of this.#pieces()) {
      const [from, to] = [Math.max(first, piece.first), Math.min(last, piece.last)];
      if (from >= to) continue;
      const ends = [this.#xOf(piece, from), this.#xOf(piece, to)];
      const previous = extents.at(-1);
      const touches = previous && Math.abs(previous.x + previous.width - Math.min(...ends)) < 1e-3;
      const x = touches ? extents.pop()!.x : Math.min(...ends);
      extents.push({ x, width: Math.max(...ends) - x });
    }
    return extents;
  }

  /** What to draw between `from` and `to`, from left to right. No run spans one of the offsets in `cuts`. */
  runs(cuts: readonly number[] = [], from = -Infinity, to = Infinity): PlacedRun[] {
    const paragraph = this.#paragraph;
    const edges = [...new Set(cuts.map((offset) => this.#edgeAt(offset)))].sort((a, b) => a - b);
    const placed = this.#pieces().flatMap((piece) => {
      const x = this.left + piece.x;
      if (piece.first >= this.#box.inkEnd || piece.run.kind === 'tab' || x > to || x + piece.width < from) return [];
      const starts = [piece.first, ...edges.filter((edge) => edge > piece.first && edge < piece.last)];
      const parts = starts.map((first, nth): PlacedRun => {
        const last = starts[nth + 1] ?? piece.last;
        const slice = (): GlyphRun => sliceRun(paragraph, piece.run, first, last);
        return {
          x: this.#xOf(piece, piece.level % 2 ? last : first),
          width: paragraph.positions[last]! - paragraph.positions[first]!,
          offset: this.#offsetOf(first),
          run: starts.length === 1 ? (piece.glyphs ??= slice()) : slice(),
        };
      });
      return piece.level % 2 ? parts.reverse() : parts;
    });
    const mark = this.#box.shapedMark;
    if (!mark) return placed;
    const width = mark.positions[1]!;
    const x = this.left + (paragraph.level ? 0 : this.width - width);
    const run = { x, width, offset: Math.max(this.start, this.end - 1), run: sliceRun(mark, mark.runs[0]!, 0, 1) };
    return paragraph.level ? [run, ...placed] : [...placed, run];
  }

  #pieces(): readonly Piece[] {
    const pieces = arranged.get(this.#box) ?? arrange(this.#paragraph, this.#box);
    arranged.set(this.#box, pieces);
    return pieces;
  }

  #pieceBeside(edge: number, upstream: boolean): Piece | undefined {
    const grapheme = clamp(edge - Number(upstream), this.#box.first, this.#box.last - 1);
    return this.#pieces().find(({ first, last }) => first <= grapheme && grapheme < last);
  }

  #pieceAt(x: number): Piece | undefined {
    const pieces = this.#pieces();
    return pieces[lastIndexWhere(pieces.length, (index) => this.left + pieces[index]!.x <= x)];
  }

  #graphemeAt(piece: Piece, x: number): number {
    const passed = (edge: number): boolean =>
      piece.level % 2 ? this.#xOf(piece, edge) > x : this.#xOf(piece, edge) <= x;
    return piece.first + lastIndexWhere(piece.last - piece.first, (step) => passed(piece.first + step));
  }

  /** It is upstream only where that makes a difference. */
  #positionOf(piece: Piece, edge: number): TextPosition {
    const differs = edge === this.#box.last ? this.wrapped : this.#pieceBeside(edge, false)?.level !== piece.level;
    return { offset: this.#offsetOf(edge), upstream: edge === piece.last && differs };
  }

  #xOf(piece: Piece, edge: number): number {
    const along = this.#paragraph.positions[edge]! - this.#paragraph.positions[piece.first]!;
    return this.left + piece.x + (piece.level % 2 ? piece.width - along : along);
  }

  #offsetOf(edge: number): number {
    return this.#paragraphStart + this.#paragraph.offsets[edge]!;
  }

  #edgeAt(offset: number): number {
    const { first, last } = this.#box;
    return first + lastIndexWhere(last - first + 1, (step) => this.#offsetOf(first + step) <= offset);
  }
}

function arrange(paragraph: ShapedParagraph, { first, inkEnd, last, shapedMark }: LineBox): Piece[] {
  const { runs, positions, level } = paragraph;
  const parts: Omit<Piece, keyof Extent>[] = [];
  for (let index = runIndexOf(paragraph, first); (runs[index]?.first ?? last) < last; index++) {
    const run = runs[index]!;
    const [from, to] = [Math.max(first, run.first), Math.min(last, run.last)];
    if (from < Math.min(to, inkEnd)) parts.push({ run, first: from, last: Math.min(to, inkEnd), level: run.level });
    // Rule L1: spaces at the end of a line go where the paragraph ends, whatever text they follow.
    if (Math.max(from, inkEnd) < to) parts.push({ run, first: Math.max(from, inkEnd), last: to, level });
  }
  let x = level ? (shapedMark?.positions[1] ?? 0) - (positions[last]! - positions[inkEnd]!) : 0;
  return reorder(parts).map((part) => {
    const piece = { ...part, x, width: positions[part.last]! - positions[part.first]! };
    x += piece.width;
    return piece;
  });
}
