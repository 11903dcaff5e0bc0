// oxlint-disable-next-line typescript/triple-slash-reference
/// <reference path="../../assets/dependency-types.d.ts" preserve="true" />
import type * as HarfBuzzModule from 'harfbuzzjs';
import { readTables, writeFont, type FaceSource } from './sfnt.js';

export type HarfBuzz = typeof HarfBuzzModule;

// HarfBuzz copies a font into its own memory, and outlines are most of a font's size.
const SHAPING_TABLES = new Set(
  'cmap head hhea hmtx vhea vmtx VORG maxp OS/2 GDEF GSUB GPOS kern morx kerx ankr trak fvar avar HVAR MVAR'.split(' '),
);
/** The least that each must hold, in bytes. */
const REQUIRED_TABLES = { cmap: 4, head: 54, hhea: 36, hmtx: 4, maxp: 6 };
const OUTLINE_TABLES = ['glyf', 'CFF ', 'CFF2'];
const BITMAP_TABLES = ['CBDT', 'sbix'];
const ITALIC_STYLE = 2;

/** What all weights and sizes of one face of a font file share. Its measures are in ems. */
export class Face {
  readonly hb: HarfBuzz;
  readonly source: FaceSource;
  readonly handle: HarfBuzzModule.Face;
  readonly glyphCount: number;
  readonly bitmap: boolean;
  readonly color: boolean;
  /** As the file describes itself. */
  readonly weight: number;
  readonly italic: boolean;
  /** How far the tallest glyph reaches above its baseline, and the deepest below. */
  readonly inkAbove: number;
  readonly inkBelow: number;

  /** Throws a phrase that says what is wrong with the data. */
  constructor(hb: HarfBuzz, source: FaceSource) {
    const tables = readTables(source, (tag) => SHAPING_TABLES.has(tag));
    for (const [tag, bytes] of Object.entries(REQUIRED_TABLES)) {
      if ((tables.get(tag)?.length ?? 0) < bytes) throw new Error(`its ${tag} table is missing or damaged`);
    }
    this.bitmap = BITMAP_TABLES.some((tag) => tables.has(tag));
    this.color = this.bitmap || tables.has('COLR');
    const [head, os2] = [tables.get('head')!, tables.get('OS/2')];
    const unitsPerEm = head.readUInt16BE(18);
    if (unitsPerEm < 16 || unitsPerEm > 16384) throw new Error('its head table is damaged');
    this.glyphCount = tables.get('maxp')!.readUInt16BE(4);
    const drawable = this.bitmap || OUTLINE_TABLES.some((tag) => tables.has(tag));
    if (!drawable || this.glyphCount === 0) throw new Error('it has no glyphs');
    if (!this.bitmap && tables.has('glyf') && !tables.has('loca')) throw new Error('its loca table is missing');
    this.hb = hb;
    this.source = source;
    this.handle = new hb.Face(new hb.Blob(Buffer.concat(writeFont(tables))));
    this.weight = os2 && os2.length >= 6 ? os2.readUInt16BE(4) || 400 : 400;
    this.italic = (head.readUInt16BE(44) & ITALIC_STYLE) !== 0;
    this.inkAbove = head.readInt16BE(42) / unitsPerEm;
    this.inkBelow = -head.readInt16BE(38) / unitsPerEm;
  }
}
