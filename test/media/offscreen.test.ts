import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import * as m from '../../src/index.js';
import { mullionError, runScript } from '../support.js';
import { convert, halves, hue, rgbaAt, serve, showLoaded, tool } from './support.js';

const { column, label, renderToPdf, renderToPixels, renderToPng, renderToSvg, row } = m;
const FLAG = halves('png');

const sample = () =>
  column({ padding: 12, spacing: 8 }, [
    m.heading({ text: 'Office 😀' }),
    row({ spacing: 12 }, [
      m.image({ source: FLAG, description: 'Flag', fit: 'cover', width: 50, height: 50, style: { radius: 12 } }),
      m.button({ label: 'Save', kind: 'primary', icon: 'save' }),
      column({
        width: 40,
        height: 40,
        style: { background: { colors: ['red', 'blue'] }, shadow: { color: '#000', blur: 10 } },
      }),
      label({ text: 'Turned', style: { rotate: 20 } }),
    ]),
    m.textField({ label: 'Name', value: 'Ada' }),
  ]);
const SIZE = { width: 320, height: 200 };

const rgbaOf = (png) => convert('png:- -depth 8 rgba:-', png);
/** The share of a picture that still differs plainly from another, once a blur has hidden how edges are smoothed. */
function difference(first, second) {
  const [a, b] = [first, second].map((png) => convert('png:- -blur 0x2 -depth 8 rgb:-', png));
  expect(a.length).toBe(b.length);
  return a.filter((value, at) => Math.abs(value - b[at]) > 40).length / a.length;
}

describe('pixels', () => {
  test.each([
    ['light', 1],
    ['dark', 1.5],
    ['nord', 2],
  ])('equal those of a window, in the %s theme at scale %d', async (theme, scale) => {
    // The first control of a window takes the focus, so there is one out of sight to take it.
    const content = () => m.overlay({}, [m.button({ label: 'Rest', style: { opacity: 0 } }), sample()]);
    const ui = await showLoaded(content(), { ...SIZE, app: { theme, scale } });
    const { width, height, data } = ui.output().pixels;
    const pixels = await renderToPixels(content(), { ...SIZE, theme, scale });
    expect(pixels).toMatchObject({ width, height });
    expect(Buffer.from(pixels.data).equals(convert(`-size ${width}x${height} -depth 8 bgra:- rgba:-`, data))).toBe(
      true,
    );
    expect(rgbaOf(await renderToPng(content(), { ...SIZE, theme, scale })).equals(pixels.data)).toBe(true);
  });

  test('take the size that the view asks for, and keep alpha apart from colour', async () => {
    const veil = () => column({ width: 7, height: 5, style: { background: '#ff000080' } });
    const pixels = await renderToPixels(veil(), { background: 'transparent', scale: 2 });
    expect([pixels.width, pixels.height, rgbaAt(pixels, 3, 3)]).toEqual([14, 10, [255, 0, 0, 128]]);
    expect([...rgbaOf(await renderToPng(veil(), { background: 'transparent' })).subarray(0, 4)]).toEqual([
      255, 0, 0, 128,
    ]);
  });

  test('show the placeholder of an image that is late', async () => {
    const { origin } = await serve(() => {});
    for (const timeout of [0, 100]) {
      const placeholder = column({ style: { background: '#0f0' } });
      const view = m.image({ source: origin, description: 'Late', width: 8, height: 8, placeholder });
      expect(hue(rgbaAt(await renderToPixels(view, { timeout }), 4, 4))).toBe('g');
    }
  });

  test('leave the view free, with no subscriptions', async () => {
    const watchers = [];
    const color = m.signal('#f00', { watched: () => watchers.push('on'), unwatched: () => watchers.push('off') });
    const view = column({ width: 8, height: 8, style: () => ({ background: color.value }) });
    expect(hue(rgbaAt(await renderToPixels(view), 4, 4))).toBe('r');
    expect(watchers.at(-1)).toBe('off');
    color.value = '#00f';
    expect(await (await showLoaded(view)).colorAt(view)).toBe('#0000ff');
    await expect(renderToPixels(view)).rejects.toEqual(mullionError('invalid-argument', /one place only/));
  });

  test('reject with what a view throws', async () => {
    const error = new Error('No data');
    const text = () => {
      throw error;
    };
    await expect(renderToPng(label({ text }))).rejects.toBe(error);
  });

  test.each([
    { width: 0 },
    { height: NaN },
    { width: 9000, scale: 2 },
    { scale: -1 },
    { timeout: -1 },
    { theme: 'plaid' },
    { background: 'plaid' },
    null,
  ])('refuse %j', async (options) => {
    await expect(renderToPng(label({ text: 'a' }), options)).rejects.toEqual(mullionError('invalid-argument'));
  });

  test('need no display or bus, and load only when asked for', async () => {
    const output = await runScript(`
      import { readFileSync } from 'node:fs';
      import { Session } from 'node:inspector';
      for (const name of Object.keys(process.env)) if (/DISPLAY|DBUS|XDG_RUNTIME/.test(name)) delete process.env[name];
      process.env.MULLION_BACKEND = 'x11';
      const session = new Session(), scripts = [];
      session.connect();
      session.on('Debugger.scriptParsed', ({ params }) => scripts.push(params.url));
      session.post('Debugger.enable');
      // A bundle names each of its modules in a comment.
      const modulesOf = (url) => (url.includes('/dist/') ? readFileSync(new URL(url), 'utf8').match(/(?<=^\\/\\/.*dist\\/src\\/)(offscreen|images|video)\\/.*(?=\\.js$)/gm) : null) ?? [];
      const report = () => console.log(scripts.flatMap(modulesOf).sort().join(' '));
      const m = await import('mullion');
      const app = await m.createApp({ id: 'org.example.Test', name: 'Test', backend: 'headless' });
      await app.openWindow({ title: '', content: m.label({ text: 'a' }) });
      report();
      console.log((await m.renderToPng(m.label({ text: 'a' }))).subarray(1, 4).toString());
      report();
      console.log(readFileSync('/proc/self/maps', 'utf8').includes('libgst'));`);
    expect(output.split('\n')).toEqual([
      'images/policy offscreen/index video/index',
      'PNG',
      'images/policy offscreen/index offscreen/raster offscreen/studio video/index',
      'false',
      '',
    ]);
  });
});

test('an SVG looks like the PNG when librsvg draws it', async () => {
  const svg = await renderToSvg(sample(), SIZE);
  expect(svg).toContain('viewBox="0 0 320 200"');
  expect(svg).not.toContain('<text');
  const png = await renderToPng(sample(), { ...SIZE, scale: 2 });
  expect(difference(tool('rsvg-convert', ['--zoom=2'], svg), png)).toBeLessThan(0.001);
});

describe('a PDF', () => {
  /** The text of each page. Poppler must have nothing to complain of. */
  function pagesOf(pdf, ...options) {
    tool('pdftotext', ['-v']);
    const { stdout, stderr } = spawnSync('pdftotext', [...options, '-', '-'], { input: pdf, encoding: 'utf8' });
    expect(stderr).toBe('');
    return stdout
      .split('\f')
      .slice(0, -1)
      .map((page) =>
        page
          .replace(/[\u202a-\u202c]/g, '')
          .replace(/\s+/g, ' ')
          .trim(),
      );
  }
  const infoOf = (pdf) => tool('pdfinfo', ['-'], pdf).toString();

  test('looks like the PNG when Poppler draws it', async () => {
    const pdf = await renderToPdf(sample(), { paper: SIZE, margin: 0, background: 'window' });
    const png = await renderToPng(sample(), { ...SIZE, scale: 3 });
    expect(difference(tool('pdftoppm', ['-r', '288', '-png', '-'], pdf), png)).toBeLessThan(0.003);
  });

  test.each(['Cantarell', 'DejaVu Sans', 'DejaVu Serif'])('has real text in %s', async (fontFamily) => {
    const lines = [
      'Office affluent AVATAR Tokyo',
      'Zoë (naïve) \\ 1,234.50 €',
      'Привет, κόσμε',
      '日本語と한글',
      '😀👍🏽',
      'שלום עולם',
      'مرحبا سلام',
    ];
    for (const fontWeight of [400, 700]) {
      const view = column(
        { spacing: 12, style: { fontFamily, fontWeight } },
        lines.map((text) => label({ text })),
      );
      expect(pagesOf(await renderToPdf(view)).map((page) => page.normalize('NFKC'))).toEqual([lines.join(' ')]);
    }
  });

  test('tells fonts apart that use the same glyph numbers', async () => {
    const ascii = Array.from({ length: 90 }, (_, nth) => String.fromCharCode(33 + nth)).join('');
    const families = ['Cantarell', 'DejaVu Sans', 'Noto Sans CJK JP'];
    const views = families.flatMap((fontFamily) => label({ text: ascii, style: { fontFamily, fontSize: 9 } }));
    expect(pagesOf(await renderToPdf(views)).map((page) => page.replaceAll(' ', ''))).toEqual([ascii, ascii, ascii]);
  });

  test('runs a long text over pages, with each word once', async () => {
    const words = Array.from({ length: 900 }, (_, nth) => `word${nth}`);
    const pages = pagesOf(await renderToPdf(label({ text: words.join(' ') }), { paper: 'A5' }));
    expect(pages.length).toBeGreaterThan(3);
    expect(pages.join(' ')).toBe(words.join(' '));
  });

  test('waits for views whose code loads on demand, and has all of a long document', async () => {
    const paragraphs = Array.from({ length: 120 }, (_, nth) => `Paragraph${nth}`);
    const chart = m.barChart({ label: 'Sales', categories: ['January'], series: [{ name: 'North', values: [3] }] });
    const [first, ...rest] = pagesOf(await renderToPdf([chart, m.markdown({ text: paragraphs.join('\n\n') })]));
    expect(first).toMatch(/Sales.*January/);
    expect(rest.join(' ')).toBe(paragraphs.join(' '));
  });

  test('keeps a small view on one page, and numbers the pages', async () => {
    const card = (nth) =>
      column({ height: 90, justify: 'space-between', style: { border: 'border' } }, [
        label({ text: `top${nth}` }),
        label({ text: `end${nth}` }),
      ]);
    const footer = (page, count) => label({ text: `${page}/${count}` });
    const views = [column({}, [0, 1, 2, 3, 4].map(card)), label({ text: 'Appendix' })];
    expect(pagesOf(await renderToPdf(views, { paper: { width: 300, height: 480 }, margin: 40, footer }))).toEqual([
      'top0 end0 top1 end1 top2 end2 top3 end3 1/3',
      'top4 end4 2/3',
      'Appendix 3/3',
    ]);
  });

  test('has no page for trailing padding, and no text that does not show', async () => {
    const view = column({ padding: { bottom: 2000 } }, [
      label({ text: 'shown' }),
      label({ text: 'faded', style: { opacity: 0 } }),
      column({ height: 30, style: { clip: true } }, [column({ height: 60 }), label({ text: 'clipped' })]),
      m.passwordField({ label: 'Password', value: 's3cret' }),
    ]);
    expect(pagesOf(await renderToPdf(view))).toEqual([expect.stringMatching(/^shown Password [•● ]+$/)]);
  });

  test('has the paper and the title that it was given', async () => {
    const title = 'Zoë’s ) >> /Author (x) $& 日本';
    expect(infoOf(await renderToPdf(column({}), { title }))).toMatch(/Pages: +1\n.*595 x 842 pts \(A4\)/s);
    const info = infoOf(await renderToPdf(column({}), { title, paper: 'Letter', landscape: true }));
    expect(info).toContain('792 x 612 pts');
    expect(/^Title: +(.*)$/m.exec(info)[1]).toBe(title);
  });

  test.each([
    { paper: 'B9' },
    { paper: { width: 0, height: 9 } },
    { margin: 500 },
    { footer: 'x' },
    { footer: () => 'x' },
  ])('refuses %j', async (options) => {
    await expect(renderToPdf(label({ text: 'a' }), options)).rejects.toEqual(mullionError('invalid-argument'));
  });

  test('refuses no views, and an endless one', async () => {
    await expect(renderToPdf([])).rejects.toEqual(mullionError('invalid-argument', /at least one view/));
    await expect(renderToPdf(column({ height: 1e9 }))).rejects.toEqual(mullionError('invalid-argument', /5000 pages/));
  });
});
