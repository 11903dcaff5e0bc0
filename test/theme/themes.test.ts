import { describe, expect, test } from 'vitest';
import {
  column,
  contrastRatio,
  defineTheme,
  mixColors,
  readableOn,
  themeNames,
  withContrast,
} from '../../src/index.js';
import { mullionError } from '../support.js';
import { appearance, show } from '../views/harness.js';

const SURFACES = ['window', 'field', 'card', 'popup', 'sidebar'];
const PAIRS = [
  ...['text', 'textMuted', 'link', 'danger', 'warning', 'success'].flatMap((text) =>
    SURFACES.map((surface) => [text, surface]),
  ),
  ...['control', 'controlHover', 'controlPressed', 'selection'].map((surface) => ['text', surface]),
  ['textMuted', 'control'],
  ...['accent', 'accentHover', 'accentPressed'].map((surface) => ['onAccent', surface]),
  ['onDestructive', 'destructive'],
];
const failing = ({ colors }, pairs, ratio) =>
  pairs.filter(([text, surface]) => contrastRatio(colors[text], colors[surface]) < ratio);

describe.each(themeNames)('the %s theme', (base) => {
  test('holds its text to the ratio', () => {
    expect(failing(defineTheme({ base }), PAIRS, base.startsWith('high-contrast') ? 7 : 4.5)).toEqual([]);
  });

  test('holds focus rings and the outlines of marks to 3:1', () => {
    expect(
      failing(
        defineTheme({ base }),
        ['focusRing', 'borderStrong'].flatMap((mark) => [
          [mark, 'window'],
          [mark, 'field'],
        ]),
        3,
      ),
    ).toEqual([]);
  });
});

test.each(['#ffff00', '#ff7800', '#000000', 'white', 'rebeccapurple'])('any accent stays readable: %s', (accent) => {
  for (const base of ['light', 'dark']) expect(failing(defineTheme({ base, accent }), PAIRS, 4.5)).toEqual([]);
});

test('the contrast helpers agree with WCAG', () => {
  expect(contrastRatio('black', 'white')).toBeCloseTo(21);
  expect(contrastRatio('#767676', '#ffffff')).toBeCloseTo(4.54, 2);
  expect(contrastRatio('transparent', 'red')).toBe(1);
  expect([readableOn('yellow'), readableOn('navy'), mixColors('#000000', '#ffffff', 0.2)]).toEqual([
    '#000000',
    '#ffffff',
    '#333333',
  ]);
  expect(contrastRatio(withContrast('#aaaaaa', 'white', 7), 'white')).toSatisfy((ratio) => ratio >= 7 && ratio < 7.5);
});

test.each([
  [{ base: 'sepia' }, /no theme "sepia"/],
  [{ colors: { txt: 'red' } }, /not a colour token/],
  [{ colors: { text: 'redd' } }, /not a colour/],
])('%j is refused', (definition, message) => {
  expect(() => defineTheme(definition)).toThrow(mullionError('invalid-argument', message));
});

test("a window follows the desktop's scheme, contrast and accent", async () => {
  const look = appearance();
  const ui = await show(column({ padding: 20 }, column({ height: 20, style: { background: 'accent' } })), {
    width: 100,
    height: 100,
    app: { services: { appearance: look } },
  });
  const colors = async () => (
    await ui.advance(20),
    [await ui.colorAt({ x: 5, y: 5 }), await ui.colorAt({ x: 50, y: 30 })]
  );
  look.dark.value = true;
  look.accent.value = '#a0005a';
  expect(await colors()).toEqual(['#232327', '#a0005a']);
  look.highContrast.value = true;
  expect(await colors()).toEqual(['#000000', '#8cc4ff']);
});
