import { MullionError } from '../../core/errors.js';
import type { Typeface } from './typeface.js';

export interface FontCandidate {
  covers(codePoint: number): boolean;
  /** Undefined when the file turns out to be unusable. */
  load(): Typeface | undefined;
}

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const EMOJI = /\p{Emoji_Presentation}(?!\uFE0E)|\p{Emoji}[\uFE0F\u20E3]/u;
const MAX_CHOICES = 8192;

export function isEmoji(grapheme: string): boolean {
  return EMOJI.test(grapheme);
}

/** The best font for a query in one language, and the fallbacks for what that one lacks. */
export class FontStack {
  readonly primary: Typeface;
  readonly #fonts: readonly FontCandidate[];
  readonly #listEmojiFonts: () => readonly FontCandidate[];
  #emojiFonts: readonly FontCandidate[] | undefined;
  readonly #choices = new Map<string, Typeface>();

  constructor(fonts: readonly FontCandidate[], listEmojiFonts: () => readonly FontCandidate[]) {
    this.#fonts = fonts;
    this.#listEmojiFonts = listEmojiFonts;
    const primary = firstUsable(fonts, '');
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
    let choice = this.#choices.get(grapheme);
    if (!choice) {
      if (this.#choices.size >= MAX_CHOICES) this.#choices.clear();
      this.#choices.set(grapheme, (choice = this.#choose(grapheme)));
    }
    return choice;
  }

  #choose(grapheme: string): Typeface {
    const needed = grapheme.replace(INVISIBLE, '');
    const [base = ''] = needed;
    const fonts = isEmoji(grapheme) ? [...(this.#emojiFonts ??= this.#listEmojiFonts()), ...this.#fonts] : this.#fonts;
    // HarfBuzz composes a letter and its marks when the font has only the composed form.
    return firstUsable(fonts, needed, needed.normalize()) ?? firstUsable(fonts, base) ?? this.primary;
  }
}

function firstUsable(fonts: readonly FontCandidate[], ...spellings: string[]): Typeface | undefined {
  const wanted = [...new Set(spellings)].map((text) => Array.from(text, (character) => character.codePointAt(0)!));
  for (const font of fonts) {
    const typeface = wanted.some((codePoints) => codePoints.every((each) => font.covers(each))) && font.load();
    if (typeface) return typeface;
  }
  return undefined;
}
