import { expect, test, vi } from 'vitest';
import { column, label, loadFont, measureText, paragraph, signal } from '../../src/index.js';
import { mullionError } from '../support.js';
import { show } from './harness.js';

const opsOf = (view, kind) => view.picture.layer.ops.filter((op) => op.kind === kind);

test('spans nest, and reach the screen and screen readers with their styles', async () => {
  const view = paragraph({
    spans: [
      'a ',
      false,
      { text: ['b ', { text: 'c', italic: true, fontSize: 30 }], fontWeight: 700, color: '#ff0000' },
    ],
  });
  const ui = await show(view);
  expect(ui.state('paragraph').text).toMatchObject({
    content: 'a b c',
    runs: [
      { start: 2, end: 4, fontWeight: 700, italic: false, color: '#ff0000' },
      { start: 4, end: 5, fontWeight: 700, italic: true, fontSize: 30, color: '#ff0000' },
    ],
  });
  const drawn = opsOf(view, 'text').map(({ run, color }) => [run.text, run.typeface.weight, color === '#ff0000']);
  expect(drawn).toEqual([
    ['a ', 400, false],
    ['b ', 700, true],
    ['c', 700, true],
  ]);
});

test.each(['ltr', 'rtl'])('a link is pressed by pointer, keyboard and screen reader (%s)', async (direction) => {
  const [onPress, onLink] = [vi.fn(), vi.fn()];
  const spans = ['See ', { text: 'this', onPress }, ' and then ', { text: 'that', url: 'app:that' }];
  const ui = await show(paragraph({ spans, onLink, direction, padding: { start: 20 } }), { width: 400 });
  expect(ui.state('paragraph').text.links.map(({ start, node }) => [start, node.describe().name])).toEqual([
    [4, 'this'],
    [18, 'that'],
  ]);
  const { x, y } = ui.find('link', 'this').bounds();
  ui.click({ x: x - 8, y: y + 8 });
  ui.drag(ui.find('link', 'this'), 40, 0);
  expect(onPress).not.toHaveBeenCalled();
  ui.click(ui.find('link', 'this'));
  expect(ui.output().cursor).toBe('pointer');
  ui.find('link', 'this').perform({ type: 'activate' });
  expect(onPress).toHaveBeenCalledTimes(2);
  ui.press('Tab');
  expect(ui.focused()).toBe('link that');
  ui.press('Enter');
  expect(onLink.mock.calls).toEqual([['app:that']]);
});

test('a link that wraps is pressed only on its own text, and has a ring on each line', async () => {
  const onPress = vi.fn();
  const view = paragraph({ spans: ['Some words first ', { text: 'and\nso', onPress }, ' more words after'] });
  const ui = await show(view);
  const { x, y, height } = ui.find('link').bounds();
  ui.click({ x: x + 4, y: y + height / 4 });
  expect(onPress).not.toHaveBeenCalled();
  ui.click({ x: x + 4, y: y + (3 * height) / 4 });
  expect(onPress).toHaveBeenCalledOnce();
  ui.press('Tab');
  await ui.settle();
  expect(opsOf(view, 'box').filter(({ border }) => border > 0)).toHaveLength(2);
});

test('only web and mail links go to the desktop', async () => {
  const open = vi.fn(async () => true);
  const spans = [{ text: 'web', url: 'https://example.org' }, ' ', { text: 'file', url: 'file:///tmp/notes' }];
  const ui = await show(paragraph({ spans }), { app: { services: { launcher: { open } } } });
  for (const name of ['web', 'file']) ui.click(ui.find('link', name));
  await ui.settle();
  expect(open.mock.calls.map(([url]) => url)).toEqual(['https://example.org']);
  expect(ui.errors.splice(0)).toEqual([mullionError('invalid-argument', /onLink/)]);
});

test('links follow their spans, and one behind the ellipsis is gone', async () => {
  const first = signal('Go');
  const spans = () => [{ text: first.value, onPress() {} }, ' ', { text: 'on', onPress() {} }];
  const ui = await show(column({}, paragraph({ spans, maxLines: 1, width: 100 })));
  expect(ui.names('link')).toEqual(['Go', 'on']);
  first.value = 'Go a very long way round the houses';
  expect(ui.names('link')).toEqual([first.value]);
  expect(() => paragraph({ spans: 'text' })).toThrow(mullionError('invalid-argument', /list/));
  expect(() => paragraph({ spans: [{ text: 3 }] })).toThrow(mullionError('invalid-argument', /string/));
});

test('a label is as large as measureText says, across or down', async () => {
  const [text, style] = ['一二三四五 six', { fontSize: 20, lineHeight: 2, letterSpacing: 1 }];
  const views = [label({ text }), label({ text, vertical: true, maxHeight: 70 })];
  await show(column({ style, align: 'start' }, views));
  for (const [nth, options] of [{}, { vertical: true, maxWidth: 70 }].entries()) {
    const { width, height } = await measureText(text, { ...style, ...options });
    expect(views[nth].bounds).toMatchObject({ width, height });
  }
  expect(views[1].bounds.width).toBeGreaterThanOrEqual(80);
});

test("Han characters follow the app's locale, and a style's language before that", async () => {
  const glyphIn = async (locale, style) => {
    const view = label({ text: '直', style });
    await show(view, { app: { locale } });
    return opsOf(view, 'text')[0].run.glyphs[0].id;
  };
  expect(await glyphIn('ja')).not.toBe(await glyphIn('zh-CN'));
  expect(await glyphIn('zh-CN', { language: 'ja' })).toBe(await glyphIn('ja'));
});

test('text that is showing takes up a font that is loaded later', async () => {
  const view = label({ text: 'illicit', style: { fontFamily: 'Late' } });
  const ui = await show(column({ align: 'start' }, view), { width: 200 });
  const before = view.bounds.width;
  await loadFont('/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf', { family: 'Late' });
  await ui.settle();
  expect(view.bounds.width).toBeGreaterThan(1.3 * before);
});
