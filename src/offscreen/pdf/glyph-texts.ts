import type { Face } from '../../text/face.js';
import type { GlyphRun } from '../../text/glyph-run.js';
import { readTables } from '../../text/sfnt.js';

const RIGHT_TO_LEFT = /[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC]/;
/** Viewers reverse right-to-left text a character at a time, which would swap the two letters of these ligatures. */
const LAM_ALEF = new Map([...'\uFEF5\uFEF7\uFEF9\uFEFB'].map((ligature) => [ligature.normalize('NFKC'), ligature]));
/** The records of a `name` table that a PDF's name for the font can start with: family, PostScript and their kin. */
const NAME_IDS = new Set([1, 6, 16, 25]);

/** What each glyph of a document stands for. A PDF has room for one text a glyph, so the first use of each decides. */
export class GlyphTexts {
  readonly #faces = new Map<Face, { readonly names: readonly string[]; readonly texts: Map<number, string> }>();
  readonly #seen = new Set<GlyphRun>();

  record(run: GlyphRun): void {
    if (this.#seen.has(run)) return;
    this.#seen.add(run);
    const { typeface, text, glyphs } = run;
    if (!this.#faces.has(typeface.face))
      this.#faces.set(typeface.face, { names: namesOf(typeface.face), texts: new Map() });
    const { texts } = this.#faces.get(typeface.face)!;
    const characters = [...text];
    // The font's own glyph for a character always means that character, even if it also mirrors a bracket.
    const plain = new Map(characters.map((character) => [typeface.glyphOf(character.codePointAt(0)!), character]));
    let shaped: Map<number, string> | undefined;
    glyphs.forEach(({ id }, index) => {
      if (plain.has(id)) texts.set(id, plain.get(id)!);
      if (texts.get(id)) return;
      const inOrder = characters.at(RIGHT_TO_LEFT.test(text) ? -1 - index : index);
      const guess = characters.length === glyphs.length ? inOrder! : '';
      texts.set(id, (shaped ??= shapeAgain(run)).get(id) ?? guess);
    });
  }

  /** The texts of the face that has all of these glyphs, and whose name agrees best with the PDF's name for it. */
  textsFor(fontName: string, glyphs: readonly number[]): ReadonlyMap<number, string> | undefined {
    const wanted = simplified(fontName);
    const ranked = [...this.#faces.values()]
      .filter(({ texts }) => glyphs.every((glyph) => texts.has(glyph)))
      .map(({ names, texts }) => ({
        texts,
        agreement: Math.max(0, ...names.filter((name) => wanted.startsWith(name)).map(({ length }) => length)),
      }));
    return ranked.sort((a, b) => b.agreement - a.agreement)[0]?.texts;
  }
}

/** A run does not say which characters made which glyph. Within a cluster, the first odd glyph gets the odd ones. */
function shapeAgain({ typeface, text, upright }: GlyphRun): Map<number, string> {
  const direction = upright ? 'ttb' : RIGHT_TO_LEFT.test(text) ? 'rtl' : 'ltr';
  const shaped = typeface.shape(text, 0, text.length, { direction });
  const clusters = new Map<number, number[]>();
  for (const { id, cluster } of shaped) clusters.set(cluster, [...(clusters.get(cluster) ?? []), id]);
  const starts = [...clusters.keys()].sort((a, b) => a - b);
  const texts = new Map<number, string>();
  starts.forEach((start, index) => {
    const [ids, characters] = [clusters.get(start)!, Array.from(text.slice(start, starts[index + 1]))];
    const plain = characters.map((character) => typeface.glyphOf(character.codePointAt(0)!));
    const odd = ids.filter((id) => !plain.includes(id));
    // Marks have no width, and in right-to-left text they come before their letter.
    const bearer = odd.find((id) => typeface.advanceOf(id) > 0) ?? odd[0];
    const rest = characters.filter((_, nth) => !ids.includes(plain[nth]!)).join('');
    for (const id of odd) if (!texts.get(id)) texts.set(id, id === bearer ? (LAM_ALEF.get(rest) ?? rest) : '');
  });
  return texts;
}

function namesOf({ source }: Face): string[] {
  const table = readTables(source, (tag) => tag === 'name').get('name');
  if (!table || table.length < 6) return [];
  const [count, strings] = [table.readUInt16BE(2), table.readUInt16BE(4)];
  const names: string[] = [];
  for (let record = 6; record < 6 + 12 * count && record + 12 <= table.length; record += 12) {
    if (!NAME_IDS.has(table.readUInt16BE(record + 6))) continue;
    const start = strings + table.readUInt16BE(record + 10);
    // Dropping all but letters and digits also drops the zero bytes of UTF-16.
    names.push(simplified(table.toString('latin1', start, start + table.readUInt16BE(record + 8))));
  }
  return names;
}

function simplified(name: string): string {
  return name.replace(/[^a-z\d]/gi, '').toLowerCase();
}
