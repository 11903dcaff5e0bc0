import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { graphemeBoundaries } from '../../src/text/boundaries.js';
import { CORPUS } from './corpus.js';
import { at, engine, FONT } from './support.js';

// Korean and Han are in separate lines. Pango does not count Han as Korean, and we give it the Korean forms.
const LANGUAGES = {
  korean: 'ko',
  jamo: 'ko',
  japanese: 'ja',
  chinese: 'zh-cn',
  mixedKorean: 'ko',
  mixedJapanese: 'ja',
};
const lines = Object.entries(CORPUS).map(([name, text]) => ({ name, text, language: LANGUAGES[name] ?? 'en' }));

function askPango() {
  const input = JSON.stringify(
    lines.map(({ text, language }) => ({ text, language, family: FONT.family, size: FONT.size })),
  );
  try {
    return JSON.parse(
      execFileSync('/usr/bin/python3', [`${import.meta.dirname}/pango.py`], { input, encoding: 'utf8' }),
    );
  } catch (cause) {
    throw new Error('Pango did not answer. Install python3-gi and gir1.2-pango-1.0.', { cause });
  }
}

const answers = askPango();
const leftToRight = (edges) => edges.map((_, nth) => nth).sort((a, b) => edges[a] - edges[b]);

describe.each(lines.map((line, nth) => ({ ...line, pango: answers[nth] })))('$name', ({ text, language, pango }) => {
  const layout = engine.layout(text, { ...FONT, language });
  const stops = graphemeBoundaries(text);
  const edges = pango.stops.slice(0, -1).map((offset) => layout.caretAt(at(offset)).x - layout.line(0).left);

  test('has the caret stops that Pango has', () => {
    // We stop between the consonants of a conjunct, as Pango 1.50 does. Pango 1.56 follows Unicode 15.1, and does not.
    const inConjuncts = [...text.matchAll(/(?<=\u094D)\p{L}/gu)].map(({ index }) => index);
    const expected = [...new Set([...pango.stops, ...inConjuncts])].sort((a, b) => a - b);
    expect(stops).toEqual(expected);
  });

  test('is in the same visual order, and within a pixel at every caret and in width', () => {
    expect(Math.abs(layout.line(0).width - pango.width)).toBeLessThan(1);
    expect(Math.max(...edges.map((x, nth) => Math.abs(x - pango.leadingEdges[nth])))).toBeLessThan(1);
    const rounded = (list) => list.map((x) => Math.round(x * 10));
    expect(leftToRight(rounded(edges))).toEqual(leftToRight(rounded(pango.leadingEdges)));
  });
});
