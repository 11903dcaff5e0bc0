import { createRequire } from 'node:module';
import type * as LinebreakModule from 'linebreak';
import { wordBoundaries } from './boundaries.js';
import type { ShapedParagraph } from './shaper.js';

// These are written without spaces, and Unicode leaves their breaks to a dictionary. ICU has one for each.
const UNSPACED = /(?:(?=[\p{L}\p{M}])[\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}])+/gu;

let linebreak: typeof LinebreakModule | undefined;
const known = new WeakMap<ShapedParagraph, readonly number[]>();

/** The graphemes before which a line may end, in order, and then the number of graphemes. */
export function breakOpportunities(paragraph: ShapedParagraph): readonly number[] {
  const breaks = known.get(paragraph) ?? findBreaks(paragraph);
  known.set(paragraph, breaks);
  return breaks;
}

function findBreaks({ text, offsets, joined }: ShapedParagraph): number[] {
  // Its tables take time to unpack, and most labels fit on one line.
  linebreak ??= createRequire(import.meta.url)('linebreak') as typeof LinebreakModule;
  const allowed = new Uint8Array(text.length + 1);
  const breaker = new linebreak.LineBreaker(text);
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) allowed[found.position] = 1;
  for (const { 0: words, index } of text.matchAll(UNSPACED)) {
    for (const offset of wordBoundaries(words).slice(1, -1)) allowed[index + offset] = 1;
  }
  const breaks: number[] = [];
  for (let edge = 1; edge < offsets.length - 1; edge++) if (allowed[offsets[edge]!] && !joined[edge]) breaks.push(edge);
  return [...breaks, offsets.length - 1];
}
