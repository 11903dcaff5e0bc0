import { signal } from '@preact/signals-core';
import { LruCache } from '../../core/lru-cache.js';
import { loadFontconfig } from '../../native/fontconfig.js';
import type { DirectionChoice } from './bidi.js';
import { Face, type HarfBuzz } from './face.js';
import { FontLibrary } from './font-library.js';
import { checkFont, checkTextLength, expectThat, keyOfFont, type Font, type FontQuery, type FontSpan } from './font.js';
import type { FontContext, ParagraphStyle } from './itemize.js';
import { ParagraphList } from './paragraph-list.js';
import { layOutParagraph, type LineMetrics, type Paragraph, type ParagraphRequest, type Shaper } from './paragraph.js';
import { localeLanguages, normalTag } from './scripts.js';
import type { FaceSource } from './sfnt.js';
import { shapeParagraph, type ShapedParagraph } from './shaper.js';
import { TextBuffer } from './text-buffer.js';
import { TextLayout, type LayoutSource, type TextAlign } from './text-layout.js';
import type { Typeface } from './typeface.js';

export type { Font };

export interface LayoutOptions {
  /** In order, and apart. */
  readonly spans?: readonly FontSpan[];
  /** Default: `auto`. */
  readonly direction?: DirectionChoice;
  /** Within the longest line. See `TextLayout.aligned` for more room. Default: `start`. */
  readonly align?: TextAlign;
  readonly maxLines?: number;
  /** Whether text that `maxLines` cuts short ends in an ellipsis. Default: true. */
  readonly ellipsis?: boolean;
  /** Columns from right to left, in which case `maxWidth` limits the height. */
  readonly vertical?: boolean;
  /** A layout of a similar text. The paragraphs that have not changed are taken from it. */
  readonly previous?: TextLayout;
}

/** The shaping cache's bound, in UTF-16 units. A unit takes about 35 bytes. */
export const SHAPE_CACHE_CAPACITY = 200_000;
const COST_OF_AN_ENTRY = 32;
// Fonts differ widely in the room they ask for. This keeps the tight ones readable.
const MIN_LINE_HEIGHT = 1.35;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]|$/g;

let shared: Promise<TextEngine> | undefined;

export function loadTextEngine(): Promise<TextEngine> {
  return (shared ??= load());
}

async function load(): Promise<TextEngine> {
  const [, hb] = await Promise.all([loadFontconfig(), import('harfbuzzjs')]);
  return new TextEngine(hb);
}

export class TextEngine implements Shaper {
  readonly #fonts: FontContext;
  /** Whatever measures text in an effect depends on this, and so measures again when a font is added. */
  readonly #fontsAdded = signal(0);
  readonly #shaped = new LruCache<ShapedParagraph>(SHAPE_CACHE_CAPACITY, ({ text }) => text.length + COST_OF_AN_ENTRY);

  constructor(hb: HarfBuzz, env = process.env) {
    this.#fonts = { library: new FontLibrary(hb), languages: localeLanguages(env) };
  }

  get cacheCost(): number {
    return this.#shaped.cost;
  }

  /** Weight and slant default to what the file says. Throws a phrase that says what is wrong with the data. */
  addFont(source: FaceSource, { family, ...style }: Partial<FontQuery> & { family: string }): void {
    const face = new Face(this.#fonts.library.hb, source);
    if (face.handle.collectUnicodes().length === 0) throw new Error('it maps no characters');
    this.#fonts.library.add(face, { family, weight: style.weight ?? face.weight, italic: style.italic ?? face.italic });
    this.#fontsAdded.value = this.#fontsAdded.peek() + 1;
  }

  primaryTypeface(font: Font): Typeface {
    checkFont(font);
    void this.#fontsAdded.value;
    const { library, languages } = this.#fonts;
    return library.stackFor(font, font.language ? normalTag(font.language) : languages[0]!).primary;
  }

  /** They come from the primary font alone, so a fallback never moves the baseline. */
  metrics(font: Font): LineMetrics {
    const { ascent, descent } = this.primaryTypeface(font);
    const lineHeight = Math.ceil((font.lineHeight ?? Math.max(ascent + descent, MIN_LINE_HEIGHT)) * font.size - 1e-9);
    const baseline = Math.round((lineHeight + (ascent - descent) * font.size) / 2);
    return { fontSize: font.size, lineHeight, baseline };
  }

  layout(given: string | TextBuffer, font: Font, maxWidth = Infinity, options: LayoutOptions = {}): TextLayout {
    const { spans = [], direction = 'auto', maxLines = Infinity, ellipsis = true, vertical = false } = options;
    expectThat(typeof given === 'string' || given instanceof TextBuffer, 'Text must be a string', typeof given);
    checkTextLength(given.length);
    const buffer = typeof given === 'string' ? TextBuffer.of(given) : given;
    const text = buffer.string;
    expectThat(maxWidth > -Infinity, 'maxWidth must be a number of pixels', maxWidth);
    expectThat(maxLines >= 1 && Math.floor(maxLines) === maxLines, 'maxLines must be a whole number from 1', maxLines);
    for (const span of spans) checkFont(span.font);
    const metrics = this.metrics(font);
    const style = { font, spans, vertical };
    const rules = { style, direction, maxWidth: Math.max(0, maxWidth), maxLines, ellipsis };
    const key = `${this.#keyOf(style, direction)} ${maxLines} ${ellipsis}`;
    const old = options.previous?.source;
    const paragraphs =
      old?.key === key && spans.length === 0 && maxLines === Infinity
        ? this.#update(old, buffer, rules)
        : ParagraphList.empty.replace(0, 0, this.#layOut(text, true, rules));
    const largest = spans.reduce((size, span) => Math.max(size, span.font.size), font.size);
    return new TextLayout(
      { text, buffer, key, maxWidth: rules.maxWidth, paragraphs, metrics, vertical, largest },
      options.align,
    );
  }

  shape(text: string, style: ParagraphStyle, direction: DirectionChoice): ShapedParagraph {
    // Joining copies the text. A slice would keep alive the whole document that it was cut from, once for each edit.
    const key = [this.#keyOf(style, direction), text].join('\n');
    return this.#shaped.obtain(key, () =>
      shapeParagraph(key.slice(key.length - text.length), style, direction, this.#fonts),
    );
  }

  #update(old: LayoutSource, text: TextBuffer, rules: Rules): ParagraphList {
    const kept = old.maxWidth === rules.maxWidth ? old.paragraphs : this.#rewrap(old.paragraphs, rules);
    const { prefix, suffix } = old.buffer.sharedEnds(text);
    if (prefix + suffix === text.length && text.length === old.text.length) return kept;
    // A line feed that now follows a carriage return joins it, so the paragraph before may change too.
    const first = kept.find('length', prefix - Number(text.slice(prefix - 1, prefix) === '\r'));
    const last = kept.find('length', old.text.length - suffix);
    const end = last.before.length + last.paragraph.length + text.length - old.text.length;
    const isFinal = last.before.lineCount + last.paragraph.lineCount === kept.lineCount;
    return kept.replace(
      first.index,
      last.index + 1,
      this.#layOut(text.slice(first.before.length, end), isFinal, rules),
    );
  }

  #rewrap(paragraphs: ParagraphList, rules: Rules): ParagraphList {
    return paragraphs.map((old) => {
      const { shaped } = old;
      if (old.lineCount === 1 && shaped.positions.at(-1)! === old.width && old.width <= rules.maxWidth) return old;
      return layOutParagraph(this, { ...rules, shaped, separator: old.length - shaped.text.length });
    });
  }

  /** Unless `isFinal`, the text ends in a line break and what follows that is laid out already. */
  #layOut(text: string, isFinal: boolean, rules: Rules): Paragraph[] {
    const paragraphs: Paragraph[] = [];
    let { maxLines } = rules;
    let start = 0;
    for (const { 0: separator, index: end } of text.matchAll(LINE_BREAK)) {
      if (maxLines === 0 || (!separator && !isFinal)) break;
      const spans = rules.style.spans
        .filter((span) => span.end > start && span.start < end)
        .map((span) => ({ start: Math.max(0, span.start - start), end: span.end - start, font: span.font }));
      const style = { ...rules.style, spans };
      const shaped = this.shape(text.slice(start, end), style, rules.direction);
      const paragraph = layOutParagraph(this, { ...rules, style, maxLines, shaped, separator: separator.length });
      paragraphs.push(paragraph);
      maxLines -= paragraph.lineCount;
      start = end + separator.length;
    }
    return paragraphs;
  }

  #keyOf({ font, spans, vertical }: ParagraphStyle, direction: DirectionChoice): string {
    const parts = spans.map((span) => `${span.start} ${span.end} ${keyOfFont(span.font)}`);
    return [this.#fontsAdded.peek(), direction, vertical, keyOfFont(font), ...parts].join('\0');
  }
}

type Rules = Omit<ParagraphRequest, 'shaped' | 'separator'> & { readonly direction: DirectionChoice };
