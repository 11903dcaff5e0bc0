import { messageOf, toMullionError } from '../../core/errors.js';
import { debugLog } from '../../core/log.js';
import { Face, type HarfBuzz } from './face.js';
import { FontList, type FontCandidate } from './font-list.js';
import { matchFonts, type InstalledFont } from './font-match.js';
import { FontStack } from './font-stack.js';
import { familiesOf, type FontQuery } from './font.js';
import { Typeface } from './typeface.js';

const log = debugLog('text');

const GENERIC_FAMILY = /^(sans-serif|sans|serif|monospace|system-ui|cursive|fantasy)$/;

/** A face that the program supplied, under the description it gave. */
interface AddedFace {
  readonly face: Face;
  readonly weight: number;
  readonly italic: boolean;
}

/** The installed fonts and the program's own. A file is read when a character first needs it. */
export class FontLibrary {
  readonly hb: HarfBuzz;
  readonly #added = new Map<string, AddedFace[]>();
  readonly #faces = new Map<string, Face | undefined>();
  readonly #typefaces = new Map<Face, Map<string, Typeface>>();
  readonly #matches = new Map<string, InstalledFont[]>();
  readonly #stacks = new Map<string, FontStack>();

  constructor(hb: HarfBuzz) {
    this.hb = hb;
  }

  add(face: Face, { family, weight, italic }: FontQuery): void {
    const name = family.toLowerCase();
    // The latest comes first, and so wins a tie.
    this.#added.set(name, [{ face, weight, italic }, ...(this.#added.get(name) ?? [])]);
    this.#stacks.clear();
  }

  stackFor(query: FontQuery, language: string): FontStack {
    const key = keyOf(query, language);
    let stack = this.#stacks.get(key);
    if (!stack) {
      const fonts = new FontList((complete) => this.#candidates(query, language, complete));
      const emojiFonts = new FontList((complete) => this.#emojiCandidates(query, complete));
      stack = new FontStack(fonts, emojiFonts);
      this.#stacks.set(key, stack);
    }
    return stack;
  }

  #candidates(query: FontQuery, language: string, complete: boolean): FontCandidate[] {
    const installed = this.#match(query, language, complete);
    // The program's fonts take their place in the order the families were named. Fontconfig orders the rest.
    const names = this.#added.size > 0 ? familiesOf(query).map((name) => name.toLowerCase()) : [];
    const named = names.slice(0, names.findLastIndex((name) => this.#added.has(name)) + 1).flatMap((name) => {
      const own = this.#own(name, query);
      if (own) return [own];
      const isNamed = ({ family }: InstalledFont): boolean =>
        GENERIC_FAMILY.test(name) || family?.toLowerCase() === name;
      const font = installed.find((each) => isNamed(each) && (!complete || this.#face(each)));
      return font ? [this.#installed(font, query)] : [];
    });
    // With nothing installed, whatever the program brought is better than no text.
    const lastResort = [...this.#added.keys()].map((name) => this.#own(name, query)!);
    return [...named, ...installed.map((font) => this.#installed(font, query)), ...lastResort];
  }

  #emojiCandidates(query: FontQuery, complete: boolean): FontCandidate[] {
    const plain = { family: 'emoji', weight: 400, italic: false };
    const own = familiesOf(query).flatMap((name) => this.#own(name.toLowerCase(), plain) ?? []);
    const installed = this.#match(plain, 'und-zsye', complete).map((font) => this.#installed(font, plain));
    return [...own.filter((candidate) => candidate.load()?.face.color), ...installed];
  }

  #match(query: FontQuery, language: string, complete: boolean): InstalledFont[] {
    const key = `${complete} ${keyOf(query, language)}`;
    try {
      const fonts = this.#matches.get(key) ?? matchFonts(query, language, complete);
      this.#matches.set(key, fonts);
      return fonts;
    } catch (error) {
      throw toMullionError(error, 'missing-font');
    }
  }

  #own(name: string, query: FontQuery): FontCandidate | undefined {
    // As in CSS: the slant matters most, and between two weights a bold request leans heavy and any other light.
    const distance = ({ weight, italic }: AddedFace): number =>
      (italic === query.italic ? 0 : 10_000) +
      Math.abs(weight - query.weight) +
      (query.weight > 500 ? Number(weight < query.weight) : Number(weight > Math.max(query.weight, 500))) * 1000;
    const best = this.#added.get(name)?.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    if (!best) return undefined;
    // Skia thickens and slants a face that falls short of what is asked. One declared to be enough is left alone.
    const { face } = best;
    const fixed = !('wght' in face.handle.getAxisInfos()) && best.weight >= query.weight;
    const typeface = this.#typeface(face, fixed ? face.weight : query.weight, best.italic ? face.italic : query.italic);
    return { covers: (codePoint) => typeface.glyphOf(codePoint) !== undefined, load: () => typeface };
  }

  #installed(font: InstalledFont, { weight, italic }: FontQuery): FontCandidate {
    return {
      covers: (codePoint) => font.covers(codePoint),
      load: () => {
        const face = this.#face(font);
        return face && this.#typeface(face, weight, italic);
      },
    };
  }

  #face({ file = '', index }: InstalledFont): Face | undefined {
    const key = `${index} ${file}`;
    if (!this.#faces.has(key)) {
      try {
        this.#faces.set(key, new Face(this.hb, { data: file, index }));
      } catch (error) {
        log(`passing over ${file}: ${messageOf(error)}`);
        this.#faces.set(key, undefined);
      }
    }
    return this.#faces.get(key);
  }

  #typeface(face: Face, weight: number, italic: boolean): Typeface {
    const known = this.#typefaces.get(face) ?? new Map<string, Typeface>();
    const key = `${weight} ${italic}`;
    const typeface = known.get(key) ?? new Typeface(face, weight, italic);
    this.#typefaces.set(face, known.set(key, typeface));
    return typeface;
  }
}

function keyOf({ family, weight, italic }: FontQuery, language: string): string {
  return `${weight} ${italic} ${language} ${family}`;
}
