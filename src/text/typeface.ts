import type * as HarfBuzzModule from 'harfbuzzjs';
import type { Face } from './face.js';

export interface ShapeOptions {
  readonly direction: 'ltr' | 'rtl' | 'ttb';
  /** An ISO 15924 code. Without one HarfBuzz guesses. */
  readonly script?: string;
  readonly language?: string;
  readonly noLigatures?: boolean;
}

/** In ems, along the line and down across it. `cluster` is an offset into the text. */
export interface ShapedGlyph {
  readonly id: number;
  readonly cluster: number;
  readonly advance: number;
  readonly dx: number;
  readonly dy: number;
}

// As much of the neighbouring text as HarfBuzz looks at to join letters.
const CONTEXT = 10;

// How far the square of an ideograph reaches above the baseline, in ems.
const IDEOGRAPH_TOP = 0.88;

let created = 0;

/** One face at one weight and slant. Its measures are in ems. */
export class Typeface {
  readonly id = created++;
  readonly face: Face;
  readonly weight: number;
  readonly italic: boolean;
  readonly ascent: number;
  readonly descent: number;
  readonly #font: HarfBuzzModule.Font;
  readonly #buffer: HarfBuzzModule.Buffer;
  readonly #unitsPerEm: number;
  readonly #advances = new Map<number, number>();

  constructor(face: Face, weight: number, italic: boolean) {
    const { hb, handle } = face;
    this.face = face;
    this.weight = weight;
    this.italic = italic;
    this.#font = new hb.Font(handle);
    this.#font.setVariations([new hb.Variation('wght', weight)]);
    this.#buffer = new hb.Buffer();
    this.#unitsPerEm = handle.upem;
    const { ascender, descender } = this.#font.hExtents();
    this.ascent = ascender / handle.upem;
    this.descent = -descender / handle.upem;
  }

  glyphOf(codePoint: number): number | undefined {
    return this.#font.nominalGlyph(codePoint);
  }

  advanceOf(glyph: number): number {
    let advance = this.#advances.get(glyph);
    if (advance === undefined)
      this.#advances.set(glyph, (advance = this.#font.glyphHAdvance(glyph) / this.#unitsPerEm));
    return advance;
  }

  /** Where the font wants the caret inside a ligature, from its left edge. */
  caretsIn(glyph: number): number[] {
    return this.#font.getLigatureCarets(this.face.hb.Direction.LTR, glyph).map((x) => x / this.#unitsPerEm);
  }

  /** The glyphs for `text` from `start` to `end`, from left to right or from top to bottom. */
  shape(text: string, start: number, end: number, options: ShapeOptions): ShapedGlyph[] {
    const { hb } = this.face;
    const { direction, script, language, noLigatures } = options;
    const buffer = this.#buffer;
    const from = Math.max(0, start - CONTEXT);
    buffer.clearContents();
    buffer.addText(text.slice(from, end + CONTEXT), start - from, end - start);
    buffer.setDirection({ ltr: hb.Direction.LTR, rtl: hb.Direction.RTL, ttb: hb.Direction.TTB }[direction]);
    if (script) buffer.setScript(script);
    if (language) buffer.setLanguage(language);
    buffer.guessSegmentProperties();
    hb.shape(this.#font, buffer, noLigatures ? ['liga', 'clig'].map((tag) => new hb.Feature(tag, 0)) : undefined);
    const positions = buffer.getGlyphPositions();
    const em = this.#unitsPerEm;
    // This build of HarfBuzz reads no vertical metrics: it gives each glyph an em, and hangs it from the ascent. That
    // is too low for an ideograph, and too little room for an emoji.
    const [stretch, lift] = this.face.color ? [this.ascent + this.descent, 0] : [1, this.ascent - IDEOGRAPH_TOP];
    return buffer.getGlyphInfos().map(({ codepoint: id, cluster }, nth) => {
      const { xAdvance, yAdvance, xOffset, yOffset } = positions[nth]!;
      return direction === 'ttb'
        ? {
            id,
            cluster: from + cluster,
            advance: (-yAdvance / em) * stretch,
            dx: -yOffset / em - lift,
            dy: -xOffset / em,
          }
        : { id, cluster: from + cluster, advance: xAdvance / em, dx: xOffset / em, dy: -yOffset / em };
    });
  }
}
