import { messageOf, MullionError } from '../../core/errors.js';
import { debugLog } from '../../core/log.js';
import { LruCache } from '../../core/lru-cache.js';
import { matchFonts, type FontQuery, type InstalledFont } from './font-match.js';
import { Typeface, type HarfBuzz } from './typeface.js';

const log = debugLog('text');

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const EMOJI = /\p{Emoji_Presentation}(?!\uFE0E)|\p{Emoji}\uFE0F/u;

/** The font that fontconfig picks for a query, and the fallbacks for what that one lacks. */
export class FontStack {
  readonly primary: Typeface;
  readonly #hb: HarfBuzz;
  readonly #query: FontQuery;
  readonly #fonts: InstalledFont[];
  #emojiFonts: InstalledFont[] | undefined;
  readonly #loaded = new Map<InstalledFont, Typeface | undefined>();
  readonly #choices = new LruCache<Typeface>(4096);

  constructor(hb: HarfBuzz, query: FontQuery) {
    this.#hb = hb;
    this.#query = query;
    this.#fonts = matchFonts(query);
    const primary = this.#firstUsable(this.#fonts, []);
    if (!primary) {
      throw new MullionError(
        'missing-font',
        'No usable font is installed. Install fonts-dejavu-core (Debian, Ubuntu) or dejavu-sans-fonts (Fedora).',
      );
    }
    this.primary = primary;
  }

  /** The first font that has the whole grapheme, or failing that its base character. */
  typefaceFor(grapheme: string): Typeface {
    return this.#choices.obtain(grapheme, () => {
      const needed = Array.from(grapheme.replace(INVISIBLE, ''), (character) => character.codePointAt(0) ?? 0);
      const fonts = EMOJI.test(grapheme)
        ? (this.#emojiFonts ??= matchFonts({ family: 'emoji', weight: 400, italic: false }))
        : this.#fonts;
      return this.#firstUsable(fonts, needed) ?? this.#firstUsable(fonts, needed.slice(0, 1)) ?? this.primary;
    });
  }

  #firstUsable(fonts: readonly InstalledFont[], codePoints: readonly number[]): Typeface | undefined {
    for (const font of fonts) {
      if (!codePoints.every((codePoint) => font.covers(codePoint))) continue;
      if (!this.#loaded.has(font)) this.#loaded.set(font, this.#load(font));
      const typeface = this.#loaded.get(font);
      if (typeface) return typeface;
    }
    return undefined;
  }

  #load({ file, index }: InstalledFont): Typeface | undefined {
    try {
      return file ? new Typeface(this.#hb, file, index, this.#query.weight, this.#query.italic) : undefined;
    } catch (error) {
      log(`passing over a font: ${messageOf(error)}`);
      return undefined;
    }
  }
}
