/**
 * skia-canvas draws strings, not glyphs, and shapes them again with no notion of language or context. To make it draw
 * exactly the glyphs that were measured, it gets a copy of the font that has no shaping rules, and in which the
 * private-use character `FIRST_GLYPH + n` is glyph `n`.
 */
import { writeFileSync } from 'node:fs';
import { messageOf } from '../../core/errors.js';
import { debugLog } from '../../core/log.js';
import { closeDescriptor, libc, MFD_CLOEXEC } from '../../native/libc.js';
import type { Face } from '../text/face.js';
import { readTables, writeFont } from '../text/sfnt.js';
import type { Typeface } from '../text/typeface.js';
import { addFontFile } from './skia.js';

/** Whether a string names glyphs, or is text for Skia to shape. */
type Addressing = 'glyphs' | 'text';

const log = debugLog('text');

const FIRST_GLYPH = 0xf0000;
const SHAPING_RULES = new Set(['cmap', 'GDEF', 'GSUB', 'GPOS', 'kern', 'morx', 'mort', 'kerx', 'trak', 'DSIG']);

const aliases = { glyphs: new Map<Face, string | undefined>(), text: new Map<Face, string | undefined>() };

export function glyphCharacter(glyph: number): string {
  return String.fromCodePoint(FIRST_GLYPH + glyph);
}

/** The CSS font that draws a typeface's glyphs, or undefined when Skia cannot read it. */
export function cssFont({ face, weight, italic }: Typeface, size: number): string | undefined {
  const alias = aliasOf(face, 'glyphs');
  return alias && `${italic ? 'italic ' : ''}${Math.round(weight)} ${size}px ${alias}`;
}

/** The family by which Skia knows a face. */
export function aliasOf(face: Face, addressing: Addressing): string | undefined {
  const known = aliases[addressing];
  if (!known.has(face)) known.set(face, register(`mullion-${addressing}${known.size}`, face, addressing));
  return known.get(face);
}

function register(alias: string, { source, glyphCount }: Face, addressing: Addressing): string | undefined {
  // skia-canvas takes only paths, and only the first face of a collection.
  const fd = libc().memfd_create('mullion-font', MFD_CLOEXEC);
  try {
    const tables = readTables(source, (tag) => addressing === 'text' || !SHAPING_RULES.has(tag));
    if (addressing === 'glyphs') tables.set('cmap', glyphMap(glyphCount));
    for (const part of writeFont(tables)) writeFileSync(fd, part);
    addFontFile(alias, `/proc/self/fd/${fd}`);
    return alias;
  } catch (error) {
    log(`cannot draw with ${typeof source.data === 'string' ? source.data : 'a font'}: ${messageOf(error)}`);
    return undefined;
  } finally {
    if (fd >= 0) closeDescriptor(fd);
  }
}

/** A `cmap` table with one Unicode subtable of format 12, which has one range. */
function glyphMap(glyphCount: number): Buffer {
  const header = [1, (3 << 16) | 10, 12];
  const subtable = [12 << 16, 28, 0, 1, FIRST_GLYPH, FIRST_GLYPH + glyphCount - 1, 0];
  const table = Buffer.alloc(40);
  [...header, ...subtable].forEach((word, nth) => table.writeUInt32BE(word, 4 * nth));
  return table;
}
