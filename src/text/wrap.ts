import { createRequire } from 'node:module';
import type * as LinebreakModule from 'linebreak';
import { lastIndexWhere } from './search.js';
import type { ShapedParagraph } from './shaper.js';

/** Graphemes `first` up to `last`. Those from `inkEnd` on are spaces that hang past a wrapped line's end. */
export interface LineSpan {
  readonly first: number;
  readonly inkEnd: number;
  readonly last: number;
}

let linebreak: typeof LinebreakModule | undefined;

// Keeps text that was measured to fit exactly from wrapping over a rounding error.
const SLACK = 1e-6;

/**
 * Breaks a paragraph into lines of at most `width` ems, where Unicode allows. A word that is too long by itself is
 * cut between graphemes, except at width 0, which asks how narrow the text can be with its words whole.
 */
export function wrapParagraph({ text, offsets, positions }: ShapedParagraph, width: number): LineSpan[] {
  const count = offsets.length - 1;
  const fits = (first: number, end: number): boolean => positions[end]! - positions[first]! <= width + SLACK;
  const inkEndOf = (first: number, last: number): number => {
    while (last > first && /[ \t]/.test(text[offsets[last - 1]!]!)) last--;
    return last;
  };
  if (fits(0, count)) return [{ first: 0, inkEnd: count, last: count }];

  const lines: LineSpan[] = [];
  let first = 0;
  const endLine = (last: number): void => {
    lines.push({ first, inkEnd: inkEndOf(first, last), last });
    first = last;
  };
  let previous = 0;
  for (const next of breakOpportunities(text, offsets)) {
    const inkEnd = inkEndOf(previous, next);
    if (previous > first && !fits(first, inkEnd)) endLine(previous);
    while (width > 0 && inkEnd - first > 1 && !fits(first, inkEnd)) {
      endLine(
        first +
          Math.max(
            1,
            lastIndexWhere(inkEnd - first, (taken) => fits(first, first + taken)),
          ),
      );
    }
    previous = next;
  }
  endLine(count);
  return lines;
}

function* breakOpportunities(text: string, offsets: readonly number[]): Generator<number> {
  // Its tables take time to unpack, and most labels fit on one line.
  linebreak ??= createRequire(import.meta.url)('linebreak') as typeof LinebreakModule;
  const breaker = new linebreak.LineBreaker(text);
  let index = 0;
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) {
    while (offsets[index]! < found.position) index++;
    if (offsets[index] === found.position) yield index;
  }
}
