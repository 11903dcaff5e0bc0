import { MullionError } from '../../core/errors.js';
import type { FontList } from './font-list.js';
import type { Typeface } from './typeface.js';

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const EMOJI = /\p{Emoji_Presentation}(?!\uFE0E)|\p{Emoji}[\uFE0F\u20E3]/u;
const MAX_CHOICES = 8192;

export function isEmoji(grapheme: string): boolean {
  return EMOJI.test(grapheme);
}

/** The best font for a query in one language, and the fallbacks for what that one lacks. */
export class FontStack {
  readonly primary: Typeface;
  readonly #fonts: FontList;
  readonly #emojiFonts: FontList;
  readonly #choices = new Map<string, Typeface>();

  constructor(fonts: FontList, emojiFonts: FontList) {
    this.#fonts = fonts;
    this.#emojiFonts = emojiFonts;
    const primary = fonts.firstWith('');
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
    const emojiFonts = isEmoji(grapheme) ? this.#emojiFonts : undefined;
    const firstWith = (...spellings: string[]): Typeface | undefined =>
      emojiFonts?.firstWith(...spellings) ?? this.#fonts.firstWith(...spellings);
    // HarfBuzz composes a letter and its marks when the font has only the composed form.
    return firstWith(needed, needed.normalize()) ?? firstWith(base) ?? this.primary;
  }
}
