import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { graphemeBoundaries } from '../../src/text/boundaries.js';
import { SHAPE_CACHE_CAPACITY } from '../../src/text/text-engine.js';
import { mullionError } from '../support.js';
import { CORPUS } from './corpus.js';
import { at, engine, filesOf, FONT, glyphsOf, linesOf, runsOf, SEEDED } from './support.js';

const widthOf = (text, font = FONT) => engine.layout(text, font).line(0).width;
const PIECES = [
  'a',
  'office',
  ' ',
  ' ',
  '\n',
  '\r',
  '\t',
  'שלום',
  'مرحبا',
  '12',
  '(',
  '日本',
  '👍🏽',
  'e\u0301',
  'น้ำ',
  '\u00AD',
];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((pieces) => pieces.join(''));
const widths = fc.integer({ min: 1, max: 300 });

describe('shaping', () => {
  test('kerns, and forms ligatures with a caret stop for each letter', () => {
    expect(widthOf('AV')).toBeLessThan(widthOf('A') + widthOf('V') - 0.5);
    const layout = engine.layout('ffi', FONT);
    expect(glyphsOf(layout)).toHaveLength(1);
    const carets = [0, 1, 2, 3].map((offset) => layout.caretAt(at(offset)).x);
    for (const offset of [1, 2, 3]) {
      expect(carets[offset] - carets[offset - 1]).toBeGreaterThan(3);
      expect(layout.positionNear({ x: carets[offset] - 1, y: 5 }).offset).toBe(offset);
    }
  });

  test('joins Arabic letters, also across a change of span', () => {
    const joined = glyphsOf(engine.layout('ببب', FONT));
    expect(joined).not.toEqual(
      Array(3)
        .fill(glyphsOf(engine.layout('ب', FONT)))
        .flat(),
    );
    const spans = [{ start: 1, end: 2, font: { ...FONT, size: 21 } }];
    expect(glyphsOf(engine.layout('ببب', FONT, Infinity, { spans }))).toEqual(joined);
  });

  test.each(Object.entries(CORPUS))('finds a glyph for all of %s, on the same baseline', (_, text) => {
    const layout = engine.layout(text, FONT);
    expect(glyphsOf(layout)).not.toContain(0);
    const { baseline, height } = engine.layout('a', FONT).line(0);
    expect(layout.line(0)).toMatchObject({ baseline, height });
  });

  test.each(['👨‍👩‍👧‍👦', '👍🏽', '🇯🇵', '1️⃣', '❤️', '🏴󠁧󠁢󠁳󠁣󠁴󠁿'])('makes %s one colour glyph and one caret step', (emoji) => {
    const layout = engine.layout(emoji, FONT);
    expect(filesOf(layout)).toEqual(['NotoColorEmoji.ttf']);
    const [{ run }] = runsOf(layout);
    // A variation selector stays as a blank with no width.
    expect(run.glyphs.filter(({ id }) => id !== run.typeface.glyphOf(0x20))).toHaveLength(1);
    expect(layout.step(at(0), 'right').offset).toBe(emoji.length);
  });

  test('picks Han glyphs by language, or by the kana beside them', () => {
    const [japanese, chinese] = ['ja', 'zh-CN'].map((language) => glyphsOf(engine.layout('直', { ...FONT, language })));
    expect(japanese).not.toEqual(chinese);
    expect(glyphsOf(engine.layout('直す', FONT))[0]).toBe(japanese[0]);
  });

  test('spaces letters, but leaves a joined script whole', () => {
    const spaced = { ...FONT, letterSpacing: 3 };
    expect(widthOf('mnm', spaced)).toBeCloseTo(widthOf('mnm') + 9);
    expect(widthOf('مرحبا', spaced)).toBe(widthOf('مرحبا'));
  });

  test('keeps its cache within bounds', () => {
    for (let nth = 0; nth < 120; nth++) engine.layout(`${nth} ${'word '.repeat(400)}`, FONT);
    expect(engine.cacheCost).toBeLessThanOrEqual(SHAPE_CACHE_CAPACITY);
    expect(engine.cacheCost).toBeGreaterThan(SHAPE_CACHE_CAPACITY / 2);
  });
});

describe('wrapping', () => {
  test.each([
    ['at spaces, which hang', 'one two three', 'one two', ['one two ', 'three']],
    ['after a hyphen', 'well-known', 'well-kn', ['well-', 'known']],
    ['not at a no-break space', 'a 10\u00A0km', 'a 10km', ['a ', '10\u00A0km']],
    ['inside a word that is too long', 'mmmmm', 'mm', ['mm', 'mm', 'm']],
    ['between ideographs, but not before a full stop', '日本語。日', '日本語', ['日本', '語。日']],
    ['between Thai words', 'วันนี้อากาศดี', 'วันนี้อากา', ['วันนี้', 'อากาศดี']],
    ['at every kind of line break', 'a\r\nb\rc\u2028d\n', 'mmmm', ['a', 'b', 'c', 'd', '']],
  ])('breaks %s', (_, text, room, lines) => {
    expect(linesOf(engine.layout(text, FONT, widthOf(room) + 0.5))).toEqual(lines);
  });

  test('draws a soft hyphen only where it breaks', () => {
    const drawn = (width) => runsOf(engine.layout('hy\u00ADphen', FONT, width)).map(({ run }) => run.text);
    expect(drawn(widthOf('hyphe'))).toContain('-');
    expect(drawn(500)).not.toContain('-');
  });

  test('ends the last allowed line in an ellipsis, on the side where the text ends', () => {
    const layout = engine.layout(CORPUS.english, FONT, 120, { maxLines: 2 });
    expect(layout).toMatchObject({ lineCount: 2, truncated: true });
    expect(layout.width).toBeLessThanOrEqual(120);
    expect(runsOf(layout).at(-1).run.text).toBe('…');
    expect(runsOf(engine.layout(CORPUS.hebrew, FONT, 90, { maxLines: 1 }))[0].run.text).toBe('…');
    expect(engine.layout('short', FONT, 120, { maxLines: 1 }).truncated).toBe(false);
  });

  test('aligns each paragraph by its own direction', () => {
    const lefts = (align) =>
      engine
        .layout('ab\nאב', FONT)
        .aligned(align, 200)
        .lines.map(({ left }) => left);
    expect(lefts('start')).toEqual([0, 200 - widthOf('אב')]);
    expect(lefts('end')).toEqual([200 - widthOf('ab'), 0]);
    expect(lefts('center')[0]).toBe((200 - widthOf('ab')) / 2);
  });

  test('makes a line as tall as lineHeight says, or as its largest span needs', () => {
    expect(engine.layout('a\nb', { ...FONT, lineHeight: 2 }).height).toBe(80);
    const large = { ...FONT, size: 40 };
    const layout = engine.layout('a\nb', FONT, Infinity, { spans: [{ start: 2, end: 3, font: large }] });
    expect(layout.lines.map(({ height }) => height)).toEqual(
      [FONT, large].map((font) => engine.metrics(font).lineHeight),
    );
  });

  test('sets vertical text in columns from the right', () => {
    const layout = engine.layout('一二三四五', FONT, 60, { vertical: true });
    expect(layout).toMatchObject({ lineCount: 2, height: 60 });
    const [first, second, fourth] = [0, 1, 3].map((offset) => layout.caretAt(at(offset)));
    expect(second).toMatchObject({ x: first.x, y: 20 });
    expect(fourth.x).toBeLessThan(first.x);
    // Punctuation has forms of its own.
    expect(glyphsOf(engine.layout('一。', FONT, 60, { vertical: true }))[1]).not.toBe(
      glyphsOf(engine.layout('一。', FONT))[1],
    );
  });

  test('loses no text, and overflows only with a single cluster', () => {
    const check = (text, width) => {
      const layout = engine.layout(text, FONT, width);
      expect(linesOf(layout).join('')).toBe(text.replace(/[\r\n]/g, ''));
      for (const line of layout.lines.filter((each) => each.width > width + 0.01)) {
        expect(graphemeBoundaries(text.slice(line.start, line.inkEnd)).length - 1).toBeLessThanOrEqual(3);
      }
    };
    fc.assert(fc.property(texts, widths, check), SEEDED);
  });

  test('gives the same lines after an edit as from scratch, and keeps the other paragraphs', () => {
    const describeLines = (layout) => layout.lines.map((line) => ({ ...line }));
    const check = (head, removed, inserted, tail, before, after) => {
      const previous = engine.layout(head + removed + tail, FONT, before);
      const text = head + inserted + tail;
      expect(describeLines(engine.layout(text, FONT, after, { previous }))).toEqual(
        describeLines(engine.layout(text, FONT, after)),
      );
    };
    fc.assert(
      fc.property(texts, texts, texts, texts, fc.constantFrom(90, 200), fc.constantFrom(90, 200), check),
      SEEDED,
    );

    const text = 'line\n'.repeat(1000);
    const previous = engine.layout(text, FONT, 200);
    const next = engine.layout(`${text.slice(0, 2502)}x${text.slice(2502)}`, FONT, 200, { previous });
    const paragraph = (layout, nth) => layout.source.paragraphs.find('lineCount', nth).paragraph;
    const changed = Array.from({ length: 1001 }, (_, nth) => nth).filter(
      (nth) => paragraph(previous, nth) !== paragraph(next, nth),
    );
    expect(changed).toEqual([500]);
  });
});

describe('carets', () => {
  test('a click on a caret finds that place again', () => {
    const check = (text, width) => {
      const layout = engine.layout(text, FONT, width);
      for (const offset of graphemeBoundaries(text)) {
        const caret = layout.caretAt(at(offset));
        const found = layout.caretAt(layout.positionNear({ x: caret.x, y: caret.y + 1 }));
        expect(found.x).toBeCloseTo(caret.x, 3);
        expect(found.y).toBe(caret.y);
      }
    };
    fc.assert(fc.property(texts, widths, check), SEEDED);
  });

  test.each(Object.entries(CORPUS))('the right arrow crosses %s one grapheme at a time', (_, text) => {
    const layout = engine.layout(text, FONT);
    let position = layout.positionNear({ x: -1, y: 0 });
    for (let step = 1; step < graphemeBoundaries(text).length; step++) {
      const next = layout.step(position, 'right');
      expect(next).not.toEqual(position);
      expect(layout.caretAt(next).x).toBeGreaterThanOrEqual(layout.caretAt(position).x - 1e-6);
      position = next;
    }
    expect(layout.caretAt(position).x).toBeCloseTo(layout.line(0).left + layout.line(0).width);
  });

  test('a selection that ends inside a run of the other direction is in two parts', () => {
    const layout = engine.layout('ab אבג cd', FONT);
    const [latin, hebrew, ...rest] = layout.rectsOf({ start: 0, end: 4 });
    expect(rest).toEqual([]);
    expect(latin.x).toBe(0);
    expect(hebrew.x - latin.width).toBeCloseTo(widthOf('בג'), 0);
  });
});

describe('bad input', () => {
  test.each([
    ['lone surrogates', 'a\uD800b\uDC00', 5],
    ['NUL and other controls', 'a\0b\x07', 5],
    ['thousands of marks', `a${'\u0301'.repeat(20_000)}b`, 3],
    ['unclosed direction controls', `${'\u202E\u2067'.repeat(200)}a`, 402],
  ])('%s give one sane line', (_, text, stops) => {
    const layout = engine.layout(text, FONT, 200);
    expect(layout).toMatchObject({ lineCount: 1, height: engine.metrics(FONT).lineHeight });
    expect(layout.width).toBeGreaterThan(5);
    expect(layout.width).toBeLessThan(100);
    expect(graphemeBoundaries(text)).toHaveLength(stops);
  });

  test.each([{ size: 0 }, { size: NaN }, { weight: 0 }, { family: 3 }, { language: 'no such' }, { lineHeight: -1 }])(
    'a font with %o is refused',
    (change) => expect(() => engine.layout('a', { ...FONT, ...change })).toThrow(mullionError('invalid-argument')),
  );
});
