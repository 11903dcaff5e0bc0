import { graphemeBoundaries } from './boundaries.js';
import type { FontStack } from './font-stack.js';
import type { Typeface } from './typeface.js';

/** Graphemes `first` up to `last` that are drawn together. A tab has no typeface. */
export interface ShapedRun {
  readonly first: number;
  readonly last: number;
  readonly typeface: Typeface | undefined;
}

/** A paragraph on one endless line. Entry `n` of both arrays is the edge before grapheme `n`. */
export interface ShapedParagraph {
  /** The text as drawn. It has the same length as the text given. */
  readonly text: string;
  readonly offsets: readonly number[];
  /** In ems. */
  readonly positions: Float64Array;
  readonly runs: readonly ShapedRun[];
}

const TAB_WIDTH = 2;
// Short runs let a very long line draw only what is in view. A space is the best place to cut: no shape crosses it.
const RUN_LENGTH = { atSpace: 64, anywhere: 512 };
const UNDRAWABLE = /(?!\t)[\p{Cc}\p{Cs}\u2028\u2029]/gu;

export function shapeParagraph(source: string, fonts: FontStack): ShapedParagraph {
  const text = source.replace(UNDRAWABLE, (character) => (/\s/.test(character) ? ' ' : '\uFFFD'));
  const offsets = graphemeBoundaries(text);
  const runs = splitRuns(text, offsets, fonts);
  const positions = new Float64Array(offsets.length);
  for (const run of runs) placeRun(run, text, offsets, positions);
  return { text, offsets, positions, runs };
}

function splitRuns(text: string, offsets: readonly number[], fonts: FontStack): ShapedRun[] {
  const runs: { first: number; last: number; typeface: Typeface | undefined }[] = [];
  let afterSpace = false;
  for (let index = 0; index < offsets.length - 1; index++) {
    const grapheme = text.slice(offsets[index], offsets[index + 1]);
    const typeface = grapheme === '\t' ? undefined : fonts.typefaceFor(grapheme);
    const run = runs.at(-1);
    const limit = afterSpace ? RUN_LENGTH.atSpace : RUN_LENGTH.anywhere;
    if (run && typeface && run.typeface === typeface && index - run.first < limit) run.last++;
    else runs.push({ first: index, last: index + 1, typeface });
    afterSpace = grapheme === ' ';
  }
  return runs;
}

function placeRun(run: ShapedRun, text: string, offsets: readonly number[], positions: Float64Array): void {
  const { first, last, typeface } = run;
  let x = positions[first]!;
  if (!typeface) {
    positions[last] = (Math.floor(x / TAB_WIDTH) + 1) * TAB_WIDTH;
    return;
  }
  const start = offsets[first]!;
  const advances = typeface.shape(text.slice(start, offsets[last]));
  for (let from = first, to = first + 1; from < last; from = to++) {
    // The graphemes of a ligature share its width evenly, so the caret can stand inside it.
    while (to < last && !advances.has(offsets[to]! - start)) to++;
    let width = 0;
    for (let unit = offsets[from]!; unit < offsets[to]!; unit++) width += advances.get(unit - start) ?? 0;
    for (let index = from + 1; index <= to; index++) positions[index] = x + (width * (index - from)) / (to - from);
    x += width;
  }
}
