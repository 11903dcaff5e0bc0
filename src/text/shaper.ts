import { resolveLevels, type DirectionChoice } from './bidi.js';
import { graphemeBoundaries } from './boundaries.js';
import { itemize, MAX_GRAPHEME, type FontContext, type Item, type ParagraphStyle } from './itemize.js';
import { isJoined, shapingScript } from './scripts.js';
import { lastIndexWhere } from './search.js';
import type { ShapedGlyph } from './typeface.js';

/** Numbers for each glyph of a run: its id, its cluster's first grapheme within the run, x and y. */
export const GLYPH_FIELDS = 4;

export interface ShapedRun extends Item {
  /** From left to right, with x from the run's left edge and y down from the baseline. */
  readonly glyphs: Float32Array;
}

/** A paragraph on one endless line. Entry `n` of each array is for the edge before grapheme `n`. */
export interface ShapedParagraph {
  /** The text as drawn. It has the same length as the text given. */
  readonly text: string;
  readonly offsets: readonly number[];
  /** The width of all the graphemes before the edge, whichever way each runs. */
  readonly positions: Float64Array;
  /** 1 where the edge lies inside a ligature, so that no line may end there. */
  readonly joined: Uint8Array;
  /** In reading order. */
  readonly runs: readonly ShapedRun[];
  /** 1 for a right-to-left paragraph, else 0. */
  readonly level: number;
}

type Edges = Omit<ShapedParagraph, 'runs' | 'level'>;

const SPACES_IN_A_TAB = 8;
const UNDRAWABLE = /(?!\t)[\p{Cc}\p{Cs}\u2028\u2029]/gu;

export function shapeParagraph(
  source: string,
  style: ParagraphStyle,
  direction: DirectionChoice,
  fonts: FontContext,
): ShapedParagraph {
  const text = source.replace(UNDRAWABLE, (character) => (/\s/.test(character) ? ' ' : '\uFFFD'));
  // The graphemes are those of the source, because the editor's are.
  const offsets = graphemeBoundaries(source);
  const edges = { text, offsets, positions: new Float64Array(offsets.length), joined: new Uint8Array(offsets.length) };
  const bidi = resolveLevels(text, direction);
  const runs = itemize(text, offsets, bidi, style, fonts).map((item) => ({ ...item, glyphs: placeItem(item, edges) }));
  return { ...edges, runs, level: bidi.base };
}

/** The index of the run that holds `grapheme`. */
export function runIndexOf({ runs }: ShapedParagraph, grapheme: number): number {
  return lastIndexWhere(runs.length, (index) => runs[index]!.first <= grapheme);
}

/** Fills in the item's edges, and returns its glyphs. */
function placeItem(item: Item, edges: Edges): Float32Array {
  const { text, offsets, positions } = edges;
  const { first, last, typeface, font, language } = item;
  if (item.kind === 'tab') {
    const stop = SPACES_IN_A_TAB * font.size * (typeface.advanceOf(typeface.glyphOf(0x20) ?? 0) || 0.25);
    positions[last] = (Math.floor(positions[first]! / stop + 1e-6) + 1) * stop;
    return new Float32Array(0);
  }
  const rtl = item.level % 2 === 1;
  const spacing = isJoined(item.script) ? 0 : (font.letterSpacing ?? 0);
  const start = offsets[first]!;
  const shaped = typeface.shape(text, start, item.kind === 'overlong' ? start + MAX_GRAPHEME : offsets[last]!, {
    direction: rtl ? 'rtl' : item.upright ? 'ttb' : 'ltr',
    script: shapingScript(item.script),
    language,
    noLigatures: spacing !== 0,
  });
  const clusters = clustersOf(rtl ? shaped.reverse() : shaped, item, offsets);

  clusters.forEach((cluster, nth) => {
    const natural = cluster.glyphs.reduce((sum, { advance }) => sum + advance, 0) * font.size;
    const width = natural > 0 ? Math.max(0, natural + spacing) : 0;
    shareWidth(edges, item, cluster, clusters[nth + 1]?.first ?? last, width);
  });

  const glyphs = new Float32Array(shaped.length * GLYPH_FIELDS);
  let at = 0;
  for (const cluster of rtl ? clusters.reverse() : clusters) {
    let x = spacing / 2 + (rtl ? positions[last]! - cluster.end : positions[cluster.first]! - positions[first]!);
    for (const { id, advance, dx, dy } of rtl ? cluster.glyphs.reverse() : cluster.glyphs) {
      glyphs[at++] = id;
      glyphs[at++] = cluster.first - first;
      glyphs[at++] = x + dx * font.size;
      glyphs[at++] = dy * font.size;
      x += advance * font.size;
    }
  }
  return glyphs;
}

/** The glyphs that draw one grapheme, or the several of a ligature. */
interface Cluster {
  readonly first: number;
  readonly glyphs: ShapedGlyph[];
  /** The position of its far edge. */
  end: number;
}

function clustersOf(glyphs: readonly ShapedGlyph[], { first, last }: Item, offsets: readonly number[]): Cluster[] {
  const clusters: Cluster[] = [{ first, glyphs: [], end: 0 }];
  let grapheme = first;
  for (const glyph of glyphs) {
    while (grapheme + 1 < last && offsets[grapheme + 1]! <= glyph.cluster) grapheme++;
    if (clusters.at(-1)!.first !== grapheme) clusters.push({ first: grapheme, glyphs: [], end: 0 });
    clusters.at(-1)!.glyphs.push(glyph);
  }
  return clusters;
}

/** The caret can stand inside a ligature: where the font says, between its glyphs, or else at even steps. */
function shareWidth({ positions, joined }: Edges, item: Item, cluster: Cluster, last: number, width: number): void {
  const { first, glyphs } = cluster;
  const start = positions[first]!;
  positions[last] = cluster.end = start + width;
  if (last - first === 1) return;
  const { typeface, font, level } = item;
  // Elsewhere the glyphs of a cluster may be in another order than its graphemes.
  const inOrder = item.script === 'Thai' || item.script === 'Laoo' ? glyphs : [];
  const advances = inOrder.map(({ advance }) => advance * font.size).filter((advance) => advance > 0);
  const carets =
    glyphs.length === 1
      ? typeface.caretsIn(glyphs[0]!.id).map((x) => (level % 2 ? width - x * font.size : x * font.size))
      : advances.slice(1).map((_, nth) => advances.slice(0, nth + 1).reduce((sum, advance) => sum + advance));
  carets.sort((a, b) => a - b);
  const usable = carets.length === last - first - 1 && carets.every((x) => x > 0 && x < width);
  for (let step = 1; first + step < last; step++) {
    positions[first + step] = start + (usable ? carets[step - 1]! : (width * step) / (last - first));
    joined[first + step] = 1;
  }
}
