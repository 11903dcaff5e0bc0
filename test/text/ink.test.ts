import { expect, test } from 'vitest';
import { graphemeBoundaries } from '../../src/text/boundaries.js';
import { CORPUS } from './corpus.js';
import { engine, FONT, inkOf, picture } from './support.js';

const ORIGIN = { x: 30, y: 30 };
const draw = (layout, marks = [], scale = 1) =>
  picture(layout.width + 60, layout.height + 60, (painter) => painter.text(layout, ORIGIN, '#000', marks), scale);

test.each(Object.entries(CORPUS))('the ink of each word of %s lies between its carets', (_, text) => {
  const layout = engine.layout(text, FONT);
  // Bearings and overhangs, and the blank half of an ideographic full stop.
  const slack = { outward: 3, inward: /。/.test(text) ? 14 : 6 };
  const words = [...text.matchAll(/[^\s\u2066-\u2069]+/g)].filter(([word]) => !/\p{Emoji_Presentation}/u.test(word));
  for (const { 0: word, index: start } of words) {
    const range = { start, end: start + word.length };
    const ink = inkOf(
      draw(layout, [{ ...range, color: '#0f0' }]),
      (red, green, blue) => green - Math.max(red, blue) > 40,
    );
    const rects = layout.rectsOf(range);
    const [left, right] = [rects[0].x + ORIGIN.x, rects.at(-1).x + rects.at(-1).width + ORIGIN.x];
    for (const gap of [ink.left - left, right - ink.right]) {
      expect(gap, word).toBeGreaterThan(-slack.outward);
      expect(gap, word).toBeLessThan(slack.inward);
    }
  }
  expect(Math.abs(inkOf(draw(layout)).right - ORIGIN.x - layout.width)).toBeLessThan(slack.inward);
});

test.each([1, 2])('an emoji is in colour and fills the room between its carets at scale %i', (scale) => {
  const layout = engine.layout('ab😀cd', FONT);
  const ink = inkOf(draw(layout, [], scale), (red, _, blue) => red - blue > 60);
  const [{ x, width }] = layout.rectsOf({ start: 2, end: 4 });
  expect(Math.abs(ink.left / scale - ORIGIN.x - x)).toBeLessThan(2);
  expect(Math.abs(ink.right / scale - ORIGIN.x - x - width)).toBeLessThan(2);
});

test.each(['国', '한', 'ー', '😀'])('in vertical text, the ink of %s is in the middle of its room', (text) => {
  const layout = engine.layout(text, FONT, Infinity, { vertical: true });
  const { left, top, right, bottom } = inkOf(draw(layout));
  expect(Math.abs((top + bottom) / 2 - ORIGIN.y - layout.height / 2)).toBeLessThan(1.5);
  expect(Math.abs((left + right) / 2 - ORIGIN.x - layout.width / 2)).toBeLessThan(1.5);
  expect(bottom - top).toBeLessThanOrEqual(layout.height + 1);
});

test.each(['english', 'arabicVowels', 'hindiConjuncts', 'hebrewInEnglish'])(
  'selecting in %s moves no glyph',
  (name) => {
    const layout = engine.layout(CORPUS[name], FONT);
    const plain = draw(layout).data;
    for (const end of graphemeBoundaries(CORPUS[name]).slice(1, 12)) {
      const { data } = draw(layout, [{ start: 0, end, color: '#000' }]);
      // Skia rounds each glyph to a quarter of a pixel, so an edge may be that much darker or lighter.
      expect(data.reduce((most, value, nth) => Math.max(most, Math.abs(value - plain[nth])), 0)).toBeLessThan(90);
    }
  },
);

test.each(['น้ำที่ปู่', 'كَتَبَ', 'हिंदी कृ', 'Ẫự', '👍🏽', 'ཀྐྵྐ'])(
  'the box that is repainted for %s holds all of its ink',
  (text) => {
    const layout = engine.layout(text, FONT);
    let ops;
    const ink = inkOf(
      picture(layout.width + 60, layout.height + 60, (painter) => {
        painter.text(layout, ORIGIN, '#000');
        ({ ops } = painter);
      }),
    );
    expect(ink.pixels).toBeGreaterThan(20);
    // Strictly inside: ink that reached the edge might have been cut off there.
    expect(ink.top).toBeGreaterThan(Math.min(...ops.map(({ y }) => y)));
    expect(ink.bottom).toBeLessThan(Math.max(...ops.map(({ y, height }) => y + height)));
  },
);
