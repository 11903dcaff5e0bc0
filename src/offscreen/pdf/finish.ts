/**
 * Skia is given glyphs as private-use characters (see `skia-fonts.ts`), and writes those into each font's ToUnicode
 * map, from which viewers search and copy. This puts the real text there, and adds what skia-canvas has no option for.
 * It reads only what Skia writes: one plain cross-reference table, and no object streams.
 */
import { deflateSync, inflateSync } from 'node:zlib';
import { glyphCharacter } from '../../render/skia-fonts.js';
import type { GlyphTexts } from './glyph-texts.js';

const FIRST_GLYPH = glyphCharacter(0).codePointAt(0)!;
const MAX_ENTRIES_IN_SECTION = 100;

/** By number, from 1. Each is all of its text, from `N 0 obj` to `endobj`, with a character for each byte. */
type Objects = Map<number, string>;

export function finishPdf(
  pdf: Buffer,
  texts: GlyphTexts,
  { title, locale }: { title?: string; locale: string },
): Buffer {
  const { header, objects, trailer } = split(pdf.toString('latin1'));
  const follow = (object: string, key: string): number | undefined => {
    const number = new RegExp(`/${key} (\\d+) 0 R`).exec(object)?.[1];
    return number === undefined ? undefined : Number(number);
  };
  for (const font of objects.values()) {
    const map = /^\d+ 0 obj\s*<<\/Type \/Font\s/.test(font) && follow(font, 'ToUnicode');
    if (!map) continue;
    const described = objects.get(follow(font, 'FontDescriptor') ?? 0) ?? font;
    const name = /\/(?:BaseFont|FontName) \/(?:[A-Z]{6}\+)?([^\s/>]*)/.exec(described)?.[1] ?? '';
    objects.set(map, streamObject(map, withRealText(streamOf(objects.get(map)!), name, texts)));
  }
  const extend = (key: string, entries: string): void => {
    const number = follow(trailer, key)!;
    objects.set(number, objects.get(number)!.replace('<<', `<<${entries}\n`));
  };
  extend('Root', `/Lang <FEFF${utf16(locale)}>${title ? ' /ViewerPreferences <</DisplayDocTitle true>>' : ''}`);
  if (title) extend('Info', `/Title <FEFF${utf16(title)}>`);
  return join(header, objects, trailer);
}

function withRealText(cmap: string, fontName: string, texts: GlyphTexts): string {
  const glyphs = new Map<string, number>();
  const glyphOf = (hex: string): number =>
    Buffer.from(hex, 'hex').swap16().toString('utf16le').codePointAt(0)! - FIRST_GLYPH;
  for (const [, first = '', second = '', third] of cmap.matchAll(/^<(\w+)> <(\w+)>(?: <(\w+)>)?$/gm)) {
    // The one other line of this form is the range of all codes.
    if (!third && second.length < 8) continue;
    const [from, to] = [parseInt(first, 16), parseInt(third ? second : first, 16)];
    for (let code = from; code <= to; code++) {
      glyphs.set(code.toString(16).padStart(first.length, '0'), glyphOf(third ?? second) + code - from);
    }
  }
  // A font that is not known was drawn by the app's own code, with text that Skia shaped.
  const known = glyphs.size > 0 && texts.textsFor(fontName, [...glyphs.values()]);
  if (!known) return cmap;
  const entries = [...glyphs].map(([code, glyph]) => `<${code}> <${utf16(known.get(glyph)!)}>\n`);
  let sections = '';
  for (let at = 0; at < entries.length; at += MAX_ENTRIES_IN_SECTION) {
    const section = entries.slice(at, at + MAX_ENTRIES_IN_SECTION);
    sections += `${section.length} beginbfchar\n${section.join('')}endbfchar\n`;
  }
  return cmap.replace(/(?<=endcodespacerange\n).*(?=endcmap)/s, sections);
}

function utf16(text: string): string {
  return Buffer.from(text, 'utf16le').swap16().toString('hex');
}

function streamOf(object: string): string {
  const start = object.indexOf('stream\n') + 'stream\n'.length;
  const dictionary = object.slice(0, start);
  const bytes = Buffer.from(object.slice(start, start + Number(/\/Length (\d+)/.exec(dictionary)![1])), 'latin1');
  return (dictionary.includes('/FlateDecode') ? inflateSync(bytes) : bytes).toString('latin1');
}

function streamObject(number: number, content: string): string {
  const packed = deflateSync(Buffer.from(content, 'latin1')).toString('latin1');
  return `${number} 0 obj\n<</Filter /FlateDecode /Length ${packed.length}>> stream\n${packed}\nendstream\nendobj\n`;
}

function split(pdf: string): { header: string; objects: Objects; trailer: string } {
  const ending = pdf.lastIndexOf('startxref');
  const tableAt = parseInt(pdf.slice(ending + 'startxref'.length));
  const [table = '', trailer = ''] = pdf.slice(tableAt, ending).split('trailer');
  const places = [...table.matchAll(/^(\d{10}) \d{5} n/gm)]
    .map(([, offset], index) => ({ number: index + 1, offset: Number(offset) }))
    .sort((a, b) => a.offset - b.offset);
  const objects: Objects = new Map(
    places.map(({ number, offset }, index) => [number, pdf.slice(offset, places[index + 1]?.offset ?? tableAt)]),
  );
  return { header: pdf.slice(0, places[0]!.offset), objects, trailer };
}

function join(header: string, objects: Objects, trailer: string): Buffer {
  let [body, table] = [header, `xref\n0 ${objects.size + 1}\n0000000000 65535 f \n`];
  for (let number = 1; number <= objects.size; number++) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += objects.get(number)!;
  }
  return Buffer.from(`${body}${table}trailer${trailer}startxref\n${body.length}\n%%EOF\n`, 'latin1');
}
