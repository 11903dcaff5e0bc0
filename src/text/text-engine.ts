import { toMullionError } from '../../core/errors.js';
import { LruCache } from '../../core/lru-cache.js';
import type { FontQuery } from './font-match.js';
import { FontStack } from './font-stack.js';
import { shapeParagraph, type ShapedParagraph } from './shaper.js';
import { Line, TextLayout, type LineMetrics } from './text-layout.js';
import type { HarfBuzz } from './typeface.js';
import { wrapParagraph } from './wrap.js';

export interface Font extends FontQuery {
  /** In logical pixels. */
  readonly size: number;
}

/** The shaping cache's bound, in UTF-16 units. A unit takes about 20 bytes. */
export const SHAPE_CACHE_CAPACITY = 400_000;
const COST_OF_AN_ENTRY = 32;
// Fonts differ widely in the room they ask for. This keeps the tight ones readable.
const MIN_LINE_HEIGHT = 1.35;

let shared: Promise<TextEngine> | undefined;

export function loadTextEngine(): Promise<TextEngine> {
  return (shared ??= import('harfbuzzjs').then((hb) => new TextEngine(hb)));
}

export class TextEngine {
  readonly #hb: HarfBuzz;
  readonly #stacks = new Map<string, FontStack>();
  readonly #shaped = new LruCache<ShapedParagraph>(SHAPE_CACHE_CAPACITY, ({ text }) => text.length + COST_OF_AN_ENTRY);

  constructor(hb: HarfBuzz) {
    this.#hb = hb;
  }

  get cacheCost(): number {
    return this.#shaped.cost;
  }

  /** They come from the primary font alone, so a fallback never moves the baseline. */
  metrics(font: Font): LineMetrics {
    const { ascent, descent } = this.#stackFor(font).primary;
    const lineHeight = Math.ceil(Math.max(ascent + descent, MIN_LINE_HEIGHT) * font.size);
    const baseline = Math.round((lineHeight + (ascent - descent) * font.size) / 2);
    return { fontSize: font.size, lineHeight, baseline };
  }

  layout(text: string, font: Font, maxWidth = Infinity): TextLayout {
    const stack = this.#stackFor(font);
    const fontKey = keyOf(font);
    const lines: Line[] = [];
    let start = 0;
    for (const source of text.split('\n')) {
      const paragraph = this.#shaped.obtain(`${fontKey}\n${source}`, () => shapeParagraph(source, stack));
      for (const span of wrapParagraph(paragraph, maxWidth / font.size)) {
        lines.push(new Line(paragraph, start, span, font.size));
      }
      start += source.length + 1;
    }
    return new TextLayout(lines, this.metrics(font));
  }

  #stackFor(query: FontQuery): FontStack {
    const key = keyOf(query);
    try {
      const stack = this.#stacks.get(key) ?? new FontStack(this.#hb, query);
      this.#stacks.set(key, stack);
      return stack;
    } catch (error) {
      throw toMullionError(error, 'missing-font');
    }
  }
}

function keyOf({ family, weight, italic }: FontQuery): string {
  return `${weight} ${italic} ${family}`;
}
