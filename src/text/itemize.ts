import type { BidiLevels } from './bidi.js';
import type { FontLibrary } from './font-library.js';
import { isEmoji, type FontStack } from './font-stack.js';
import type { Font, FontSpan } from './font.js';
import { languageFor, languageHintOf, normalTag, scriptsOf } from './scripts.js';
import type { Typeface } from './typeface.js';

/** Graphemes `first` up to `last`, which are shaped together. */
export interface Item {
  readonly first: number;
  readonly last: number;
  readonly kind: 'text' | 'tab' | 'overlong';
  readonly font: Font;
  readonly typeface: Typeface;
  readonly script: string | undefined;
  readonly language: string;
  /** The bidirectional level, which is odd for right to left. */
  readonly level: number;
  /** In vertical text, it stands upright where other text lies on its side. */
  readonly upright: boolean;
}

export interface ParagraphStyle {
  readonly font: Font;
  /** In order, and apart. Offsets are into the paragraph. */
  readonly spans: readonly FontSpan[];
  readonly vertical: boolean;
}

export interface FontContext {
  readonly library: FontLibrary;
  /** The user's, best first. There is at least one. */
  readonly languages: readonly string[];
}

/** No real grapheme is longer. The rest of a pile of combining marks is not drawn. */
export const MAX_GRAPHEME = 32;
// Short runs let a very long line draw only what is in view. A space is the best place to cut: no shape crosses it.
const RUN_LENGTH = { atSpace: 64, anywhere: 512 };
const BLANK = /^[\p{Zs}\p{Cf}]$/u;
const UPRIGHT = /^[\p{scx=Hani}\p{scx=Hira}\p{scx=Kana}\p{sc=Hang}\p{sc=Bopo}\p{sc=Yiii}\u3000-\u303F\uFF01-\uFF60]/u;

/** Cuts a paragraph wherever its style, direction, script or font changes. */
export function itemize(
  text: string,
  offsets: readonly number[],
  { base, levels }: BidiLevels,
  { font: baseFont, spans, vertical }: ParagraphStyle,
  { library, languages }: FontContext,
): Item[] {
  const scripts = scriptsOf(text, offsets);
  const hint = scripts.includes('Hani') ? languageHintOf(scripts) : undefined;
  const items: (Item & { last: number })[] = [];
  let nextSpan = 0;
  let language = '';
  let stack: FontStack | undefined;
  for (let index = 0; index < scripts.length; index++) {
    const start = offsets[index]!;
    while (nextSpan < spans.length && spans[nextSpan]!.end <= start) nextSpan++;
    const span = spans[nextSpan];
    const font = span && span.start <= start ? span.font : baseFont;
    const script = scripts[index];
    const level = levels?.[start] ?? base;
    const item = items.at(-1);
    const sameStyle = item?.font === font && item.script === script;
    if (!stack || !sameStyle) {
      const asked = font.language ? [normalTag(font.language)] : [];
      language = languageFor(script, [...asked, ...(hint && script === 'Hani' ? [hint] : []), ...languages]);
      stack = library.stackFor(font, language);
    }

    const length = offsets[index + 1]! - start;
    const grapheme = text.slice(start, start + Math.min(length, MAX_GRAPHEME));
    const kind = grapheme === '\t' ? 'tab' : length > MAX_GRAPHEME ? 'overlong' : 'text';
    const upright = vertical && (UPRIGHT.test(grapheme) || isEmoji(grapheme));
    const follows = sameStyle && item.level === level;
    let typeface = kind === 'tab' ? stack.primary : stack.typefaceFor(grapheme);
    if (isBlank(grapheme) && !(follows && item.typeface === typeface)) {
      const next = text.slice(start + length, Math.min(offsets[index + 2] ?? 0, start + length + MAX_GRAPHEME));
      const leads = next && scripts[index + 1] === script && (levels?.[start + length] ?? base) === level;
      const neighbours = [follows && item.typeface, leads && !isBlank(next) && stack.typefaceFor(next)];
      if (!neighbours.includes(typeface) || grapheme !== ' ') {
        typeface = neighbours.find((each) => each && takesFontOf(each, grapheme)) || typeface;
      }
    }
    const limit = text[start - 1] === ' ' && grapheme !== ' ' ? RUN_LENGTH.atSpace : RUN_LENGTH.anywhere;
    const alike = follows && item.typeface === typeface && item.upright === upright;
    if (alike && kind === 'text' && item.kind === 'text' && index - item.first < limit) item.last++;
    else items.push({ first: index, last: index + 1, kind, font, typeface, script, language, level, upright });
  }
  return items;
}

function isBlank(grapheme: string): boolean {
  return grapheme === ' ' || (grapheme > '\x7F' && BLANK.test(grapheme));
}

/** A space between words of a fallback font is in that font too, but an emoji font's is as wide as an emoji. */
function takesFontOf(typeface: Typeface, grapheme: string): boolean {
  if (typeface.face.color) return false;
  return /\p{Default_Ignorable_Code_Point}/u.test(grapheme) || typeface.glyphOf(grapheme.codePointAt(0)!) !== undefined;
}
