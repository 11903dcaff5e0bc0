import { breakOpportunities } from './breaks.js';
import { lastIndexWhere } from './search.js';
import type { ShapedParagraph } from './shaper.js';

/** Graphemes `first` up to `last`. Those from `inkEnd` on are spaces that hang past a wrapped line's end. */
export interface LineSpan {
  readonly first: number;
  readonly inkEnd: number;
  readonly last: number;
  /** Drawn after the text. */
  readonly mark?: Mark;
}

export type Mark = '-' | '…';
/** The width of a mark in the font of the grapheme before `edge`. */
export type MarkWidth = (mark: Mark, edge: number) => number;

// Keeps text that was measured to fit exactly from wrapping over a rounding error.
const SLACK = 1e-6;
const SOFT_HYPHEN = '\u00AD';

/**
 * Breaks a paragraph into lines of at most `width`, where Unicode allows. A word that is too long by itself is cut
 * between graphemes, except at width 0, which asks how narrow the text can be with its words whole.
 */
export function wrapParagraph(paragraph: ShapedParagraph, width: number, markWidth: MarkWidth): LineSpan[] {
  const { text, offsets, positions, joined } = paragraph;
  const count = offsets.length - 1;
  const fits = (first: number, end: number, extra = 0): boolean =>
    positions[end]! - positions[first]! + extra <= width + SLACK;
  if (fits(0, count)) return [{ first: 0, inkEnd: count, last: count }];

  const lines: LineSpan[] = [];
  let first = 0;
  const hyphenates = (edge: number): boolean => edge < count && text[offsets[edge]! - 1] === SOFT_HYPHEN;
  const endLine = (last: number, mark?: Mark): void => {
    lines.push({ first, inkEnd: inkEndOf(paragraph, first, last), last, mark });
    first = last;
  };
  /** The last place at which the line so far could end. */
  let previous = 0;
  for (const next of breakOpportunities(paragraph)) {
    const inkEnd = inkEndOf(paragraph, Math.max(first, previous), next);
    const hyphen = hyphenates(next) ? markWidth('-', next) : 0;
    // With no room for its hyphen, this is no place to break, unless the line has no other.
    if (hyphen && previous > first && fits(first, inkEnd) && !fits(first, inkEnd, hyphen)) continue;
    if (previous > first && inkEnd > previous && !fits(first, inkEnd)) {
      const marked = hyphenates(previous) && (width === 0 || fits(first, previous, markWidth('-', previous)));
      endLine(previous, marked ? '-' : undefined);
    }
    while (width > 0 && !fits(first, inkEnd)) {
      let cut = lastEdgeWithin(paragraph, first, inkEnd, width);
      // A line holds at least one letter or ligature, however narrow it is.
      if (cut === first) for (cut++; joined[cut];) cut++;
      if (cut >= inkEnd) break;
      endLine(cut);
    }
    previous = next;
  }
  endLine(count);
  return lines;
}

/** As much of the paragraph from `first` on as leaves room for an ellipsis. */
export function elide(paragraph: ShapedParagraph, first: number, width: number, markWidth: MarkWidth): LineSpan {
  const count = paragraph.offsets.length - 1;
  let end = lastEdgeWithin(paragraph, first, count, width);
  // The ellipsis is in the font of the last letter, which may change as letters make way for it.
  for (let before = -1; before !== end;) {
    before = end;
    end = inkEndOf(paragraph, first, lastEdgeWithin(paragraph, first, end, width - markWidth('…', end)));
  }
  return { first, inkEnd: end, last: end, mark: '…' };
}

function lastEdgeWithin({ positions, joined }: ShapedParagraph, first: number, last: number, width: number): number {
  let edge =
    first + lastIndexWhere(last - first + 1, (n) => positions[first + n]! - positions[first]! <= width + SLACK);
  while (edge > first && joined[edge]) edge--;
  return edge;
}

function inkEndOf({ text, offsets }: ShapedParagraph, first: number, last: number): number {
  while (last > first && /^[ \t\u3000]$/.test(text.slice(offsets[last - 1], offsets[last]))) last--;
  return last;
}
