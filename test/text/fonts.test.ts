import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadFont, measureText } from '../../src/index.js';
import { mullionError } from '../support.js';
import { engine, FONT, inkOf, picture, SEEDED } from './support.js';

const fileOf = (pattern) => execFileSync('fc-match', ['--format=%{file}', pattern], { encoding: 'utf8' });
const [MONO, SERIF] = ['DejaVu Sans Mono', 'DejaVu Serif'].map(fileOf);
const widthIn = async (fontFamily, options) =>
  (await measureText('illicit', { fontFamily, ...options })).lines[0].width;
const draw = (family) =>
  picture(120, 40, (painter) => painter.text(engine.layout('illicit', { ...FONT, family }), { x: 4, y: 4 }, '#000'));

test('measures lines, and what maxLines leaves out', async () => {
  const { width } = await measureText('one two');
  const wrapped = await measureText('one two three', { maxWidth: width, fontSize: undefined, lineHeight: 2 });
  expect(wrapped).toMatchObject({
    width,
    truncated: false,
    lines: [
      { start: 0, end: 8 },
      { start: 8, end: 13 },
    ],
  });
  expect(wrapped.lines[1].baseline - wrapped.lines[0].baseline).toBe(wrapped.height / 2);
  expect(await measureText('one two three', { maxWidth: width, maxLines: 1 })).toMatchObject({ truncated: true });
  await expect(measureText(3)).rejects.toThrow(mullionError('invalid-argument', /string/));
});

test('picks a loaded font by family, weight and slant, and draws with it', async () => {
  const bytes = readFileSync(SERIF);
  await loadFont(MONO, { family: 'Own' });
  await loadFont(bytes, { family: 'Own', weight: 700 });
  await loadFont(new URL(`file://${fileOf('DejaVu Sans')}`), { family: 'Own', italic: true });
  bytes.fill(0);
  expect(await widthIn('own')).toBe(await widthIn('DejaVu Sans Mono'));
  expect(await widthIn('Missing, Own', { fontWeight: 600 })).toBe(await widthIn('DejaVu Serif'));
  expect(await widthIn('Own', { italic: true })).toBe(await widthIn('DejaVu Sans'));
  expect(draw('Own').data.equals(draw('DejaVu Sans Mono').data)).toBe(true);
  expect(inkOf(draw('Own')).pixels).toBeGreaterThan(100);
});

test.each([
  ['a missing file', '/no/such/font.ttf', 'missing-font', /ENOENT/],
  ['a file of another kind', import.meta.filename, 'invalid-argument', /not an OpenType/],
  ['a font that is cut short', readFileSync(MONO).subarray(0, 5000), 'invalid-argument', /cut short/],
  ['no bytes', new Uint8Array(0), 'invalid-argument', /cut short/],
  ['a number', 7, 'invalid-argument', /path/],
])('refuses %s', async (_, source, code, message) => {
  await expect(loadFont(source, { family: 'Bad' })).rejects.toThrow(mullionError(code, message));
});

test('a damaged font is refused, or can be measured and drawn', async () => {
  const whole = readFileSync(fileOf('Noto Sans Thai'));
  let nth = 0;
  const check = async (damage) => {
    const [bytes, family] = [Buffer.from(whole), `Damaged ${nth++}`];
    for (const [at, value] of damage) bytes.fill(value, at, at + 3);
    const error = await loadFont(bytes, { family }).catch((reason) => reason);
    if (error) return void expect(error).toEqual(mullionError('invalid-argument'));
    const layout = engine.layout('น้ำ ที่ a', { ...FONT, family }, 100);
    expect(Number.isFinite(layout.width + layout.height)).toBe(true);
    picture(100, 40, (painter) => painter.text(layout, { x: 0, y: 0 }, '#000'));
  };
  const places = fc.oneof(fc.nat(600), fc.nat(whole.length - 4));
  await fc.assert(fc.asyncProperty(fc.array(fc.tuple(places, fc.nat(255)), { minLength: 4, maxLength: 40 }), check), {
    ...SEEDED,
    numRuns: 40,
  });
});

test('with no fonts installed the error names a package, and a loaded font is enough', () => {
  const script = `
    import { loadFont, measureText } from 'mullion';
    await measureText('a').catch((error) => console.log(error.code, error.message));
    await loadFont(process.argv[1], { family: 'Own' });
    console.log('width', (await measureText('a')).width);`;
  const env = { ...process.env, FONTCONFIG_FILE: resolve('assets/no-fonts.conf') };
  const output = execFileSync(process.execPath, ['--input-type=module', '--eval', script, MONO], {
    env,
    encoding: 'utf8',
  });
  expect(output).toMatch(/^missing-font .*fonts-dejavu-core.*\nwidth [1-9]/);
});
