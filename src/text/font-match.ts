import type { Pointer } from '../../native/ffi.js';
import {
  FC_MATCH_PATTERN,
  FC_RESULT_MATCH,
  FC_SLANT_ITALIC,
  FC_SLANT_ROMAN,
  fontconfig,
  patternsOf,
} from '../../native/fontconfig.js';
import { familiesOf, type FontQuery } from './font.js';

/** A font that is installed. It is only looked into when asked. */
export class InstalledFont {
  readonly #pattern: Pointer;

  constructor(pattern: Pointer) {
    this.#pattern = pattern;
  }

  get file(): string | undefined {
    return this.#string('file');
  }

  get family(): string | undefined {
    return this.#string('family');
  }

  /** Which face of a collection it is. */
  get index(): number {
    const out: [number] = [0];
    fontconfig().FcPatternGetInteger(this.#pattern, 'index', 0, out);
    // The upper half names an instance of a variable font. The weight asked for picks that instead.
    return out[0] & 0xffff;
  }

  covers(codePoint: number): boolean {
    const { FcPatternGetCharSet, FcCharSetHasChar } = fontconfig();
    const out: [Pointer | null] = [null];
    if (FcPatternGetCharSet(this.#pattern, 'charset', 0, out) !== FC_RESULT_MATCH || !out[0]) return false;
    return FcCharSetHasChar(out[0], codePoint) !== 0;
  }

  #string(name: string): string | undefined {
    const out: [string | null] = [null];
    fontconfig().FcPatternGetString(this.#pattern, name, 0, out);
    return out[0] ?? undefined;
  }
}

/**
 * The best font for `query`, then the fallbacks. Unless `complete`, a font is left out if those before it cover all of
 * its characters. The list is never freed, so ask once for each query.
 */
export function matchFonts(query: FontQuery, language: string, complete = false): InstalledFont[] {
  const { weight, italic } = query;
  const fc = fontconfig();
  const pattern = fc.FcPatternCreate();
  for (const name of familiesOf(query)) fc.FcPatternAddString(pattern, 'family', name);
  fc.FcPatternAddString(pattern, 'lang', language);
  fc.FcPatternAddInteger(pattern, 'weight', fc.FcWeightFromOpenType(Math.round(weight)));
  fc.FcPatternAddInteger(pattern, 'slant', italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN);
  fc.FcConfigSubstitute(null, pattern, FC_MATCH_PATTERN);
  fc.FcDefaultSubstitute(pattern);
  const set = fc.FcFontSort(null, pattern, complete ? 0 : 1, null, [0]);
  fc.FcPatternDestroy(pattern);
  return set ? patternsOf(set).map((each) => new InstalledFont(each)) : [];
}
