import { MullionError } from '../../core/errors.js';

export interface FontQuery {
  /** One family, or several with commas between them, best first. */
  readonly family: string;
  /** From 100 to 900: 400 is regular and 700 is bold. */
  readonly weight: number;
  readonly italic: boolean;
}

export interface Font extends FontQuery {
  /** In logical pixels. */
  readonly size: number;
  /** A BCP 47 tag such as `ja` or `zh-TW`, which picks among regional glyphs. Default: the locale's. */
  readonly language?: string;
  /** Logical pixels added to each letter. Joined scripts such as Arabic keep their shape. */
  readonly letterSpacing?: number;
  /** The distance between lines, as a multiple of `size`. Default: what the font asks for. */
  readonly lineHeight?: number;
}

/** A part of a text in a font of its own. */
export interface FontSpan {
  readonly start: number;
  readonly end: number;
  readonly font: Font;
}

/** A font, as styles and spans spell it. What is left out is inherited. */
export interface FontStyle {
  /** One family, or several with commas between them, best first. */
  readonly fontFamily?: string;
  /** At the normal text size. It grows with the user's text scale. */
  readonly fontSize?: number;
  readonly fontWeight?: number;
  readonly italic?: boolean;
  /** A BCP 47 tag such as `ja` or `zh-TW`, which picks among regional glyphs. */
  readonly language?: string;
  /** Logical pixels added to each letter. */
  readonly letterSpacing?: number;
  /** The distance between lines, as a multiple of the font's size. */
  readonly lineHeight?: number;
}

const MAX_SIZE = 4096;

/** Gives `base` itself when the style changes nothing. */
export function restyle(base: Font, style: FontStyle, textScale = 1): Font {
  const font = {
    family: style.fontFamily ?? base.family,
    size: style.fontSize === undefined ? base.size : style.fontSize * textScale,
    weight: style.fontWeight ?? base.weight,
    italic: style.italic ?? base.italic,
    language: style.language ?? base.language,
    letterSpacing: style.letterSpacing ?? base.letterSpacing,
    lineHeight: style.lineHeight ?? base.lineHeight,
  };
  return sameFont(font, base) ? base : font;
}

export function sameFont(a: Font, b: Font): boolean {
  return (
    a.family === b.family &&
    a.size === b.size &&
    a.weight === b.weight &&
    a.italic === b.italic &&
    a.language === b.language &&
    a.letterSpacing === b.letterSpacing &&
    a.lineHeight === b.lineHeight
  );
}

export function checkFont({ family, weight, size, language, letterSpacing = 0, lineHeight = 1 }: Font): void {
  expectThat(typeof family === 'string', 'A font family must be a string', family);
  expectThat(weight >= 1 && weight <= 1000, 'A font weight must be from 1 to 1000', weight);
  expectThat(size > 0 && size <= MAX_SIZE, `A font size must be above 0 and at most ${MAX_SIZE}`, size);
  expectThat(Math.abs(letterSpacing) <= MAX_SIZE, 'letterSpacing must be a number of pixels', letterSpacing);
  expectThat(lineHeight > 0 && lineHeight <= 100, 'lineHeight must be a multiple of the size, up to 100', lineHeight);
  const isTag = language === undefined || /^[a-z]{2,3}([-_][a-z\d]{1,8})*$/i.test(language);
  expectThat(isTag, 'A language must be a tag such as "ja" or "zh-TW"', language);
}

export function expectThat(holds: boolean, rule: string, value: unknown): void {
  if (!holds) throw new MullionError('invalid-argument', `${rule}, not ${String(value)}.`);
}

export function familiesOf({ family }: FontQuery): string[] {
  return family.split(',').map((name) => name.trim().replace(/^(["'])(.*)\1$/, '$2'));
}

export function keyOfFont({ family, weight, italic, size, language, letterSpacing, lineHeight }: Font): string {
  return `${size} ${weight} ${italic} ${language} ${letterSpacing} ${lineHeight} ${family}`;
}

/** In UTF-16 units. Every character that is laid out costs memory and time. */
const LONGEST_TEXT = 2 ** 23;

export function checkTextLength(length: number): void {
  expectThat(length <= LONGEST_TEXT, `A text can have at most ${LONGEST_TEXT} characters`, length);
}
