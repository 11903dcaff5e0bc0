import type * as HarfBuzzModule from 'harfbuzzjs';
import { readFace } from './sfnt.js';

export type HarfBuzz = typeof HarfBuzzModule;

// HarfBuzz copies a font into its own memory, and outlines are most of a font's size.
const SHAPING_TABLES = new Set(
  'cmap head hhea hmtx maxp OS/2 GDEF GSUB GPOS kern morx kerx ankr trak fvar avar HVAR MVAR'.split(' '),
);

/** One face at one weight. Its measures are in ems. */
export class Typeface {
  readonly file: string;
  readonly index: number;
  readonly weight: number;
  readonly italic: boolean;
  readonly ascent: number;
  readonly descent: number;
  readonly #hb: HarfBuzz;
  readonly #font: HarfBuzzModule.Font;
  readonly #buffer: HarfBuzzModule.Buffer;
  readonly #unitsPerEm: number;

  constructor(hb: HarfBuzz, file: string, index: number, weight: number, italic: boolean) {
    this.file = file;
    this.index = index;
    this.weight = weight;
    this.italic = italic;
    const face = new hb.Face(new hb.Blob(readFace(file, index, (tag) => SHAPING_TABLES.has(tag))));
    this.#hb = hb;
    this.#font = new hb.Font(face);
    this.#font.setVariations([new hb.Variation('wght', weight)]);
    this.#buffer = new hb.Buffer();
    this.#unitsPerEm = face.upem;
    const { ascender, descender } = this.#font.hExtents();
    this.ascent = ascender / face.upem;
    this.descent = -descender / face.upem;
  }

  /** The advance of each cluster of `text`, keyed by the offset where it starts. */
  shape(text: string): Map<number, number> {
    const buffer = this.#buffer;
    buffer.clearContents();
    buffer.addText(text);
    buffer.guessSegmentProperties();
    this.#hb.shape(this.#font, buffer);
    const positions = buffer.getGlyphPositions();
    const advances = new Map<number, number>();
    buffer.getGlyphInfos().forEach(({ cluster }, glyph) => {
      advances.set(cluster, (advances.get(cluster) ?? 0) + (positions[glyph]?.xAdvance ?? 0) / this.#unitsPerEm);
    });
    return advances;
  }
}
