import { spawnSync } from 'node:child_process';
import { describe, expect, test, vi } from 'vitest';
import { button, column, markdown, signal } from '../../../src/index.js';
import { isInFootnote } from '../../../src/views/markdown/document.js';
import { parseDocument } from '../../../src/views/markdown/parse.js';
import { show } from '../harness.js';

const parse = (text: string) => parseDocument(text, () => undefined);
const open = (text, props = {}) => show(markdown({ text, ...props }), { width: 420, height: 300 });
/** Each block as its kind and its texts. */
const blocksOf = (text: string) =>
  parse(text).blocks.map(({ kind, leaves }) => [kind, ...leaves.map(({ content }) => content.text)].join('|'));

describe('front matter', () => {
  const TABLE = ['row|title|n', 'row|A|1.10', 'paragraph|Text'];

  test.each([
    ['LF', '---\ntitle: A\nn: 1.10\n---\nText'],
    ['CRLF and a BOM', '\ufeff---\r\ntitle: A\r\nn: 1.10\r\n---\r\n\r\nText'],
    ['three dots', '---\ntitle: A\nn: 1.10\n...\nText'],
    ['spaces after the dashes', '--- \ntitle: A\nn: 1.10\n---\t\nText'],
    ['comments and quotes', '---\n# About\n"title": \'A\' # short\nn: 1.10\n---\nText'],
    ['blank lines', '---\n\ntitle: A\n\nn: 1.10\n\n---\nText'],
    ['JSON', '---\n{\n"title": "A", "n": 1.10\n}\n---\nText'],
  ])('with %s is a table', (_, text) => expect(blocksOf(text)).toEqual(TABLE));

  test.each([
    ['a list', 'k: [a, "b, c"]', 'k', 'a\nb, c'],
    ['a nested mapping', 'k:\n  a: 1\n  b:\n    - c', 'k', 'a: 1\nb:\n  - c'],
    ['a list of mappings', 'k:\n- a: 1\n- b: 2', 'k', '- a: 1\n- b: 2'],
    ['a block of text', 'k: |\n  a\n  ---\n  b', 'k', 'a\n---\nb'],
    ['Markdown', 'k: "*a* [^1]"', 'k', '*a* [^1]'],
    ['nothing', 'k:', 'k', ''],
    ['a repeated key', 'k: a\nk: b', 'k|k', 'a|b'],
    ['an alias', 'j: &x a\nk: *x', 'j|k', 'a|a'],
    ['an alias of itself', 'k: &x [*x]', 'k', '[*x]'],
  ])('shows %s as a value', (_, yaml, names, values) => {
    expect(blocksOf(`---\n${yaml}\n---`)).toEqual([`row|${names}`, `row|${values}`]);
  });

  test.each([
    ['not valid', 'title: a: b\ntags: [x'],
    ['too wide for a table', `${'k: v\n'.repeat(100)}k: v`],
    ['too deep to parse', `k: ${'['.repeat(20_000)}`],
    ['too long through its aliases', `a: &x ${'v'.repeat(30_000)}\nb: *x`],
  ])('that is %s is shown as code', (_, yaml) => {
    const { blocks } = parse(`---\n${yaml}\n---`);
    expect(new Set(blocks.map(({ kind }) => kind))).toEqual(new Set(['code']));
    const shown = blocks.map(({ leaves }) => leaves[0]!.content.text).join('');
    expect(shown.replaceAll('\n', '')).toBe(yaml.replaceAll('\n', ''));
  });

  test.each([
    ['prose', '---\nJust words\n---', ['rule|', 'heading|Just words']],
    ['a heading and a colon', '---\n\n# T\n\nNote: a\n\n---', ['rule|', 'heading|T', 'paragraph|Note: a', 'rule|']],
    ['a list', '---\n- a: b\n---', ['rule|', 'paragraph|a: b', 'rule|']],
    [
      'paragraphs after a colon',
      '---\nNote: *a*\n\nMore.\n\n---',
      ['rule|', 'paragraph|Note: a', 'paragraph|More.', 'rule|'],
    ],
    ['no second rule', '---\ntitle: A', ['rule|', 'paragraph|title: A']],
    ['text before it', 'x\n\n---\na: b\n---', ['paragraph|x', 'rule|', 'heading|a: b']],
  ])('a rule with %s is not', (_, text, blocks) => expect(blocksOf(text)).toEqual(blocks));

  test('its parser loads only for a document that has some', () => {
    const script = `
      import { createRequire } from 'node:module';
      import { markdown, renderToPixels } from 'mullion';
      for (const text of ['---\\nWords\\n---', '---\\na: b\\n---']) {
        await renderToPixels(markdown({ text }));
        console.log(Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('/yaml/')));
      }`;
    const { stdout } = spawnSync(process.execPath, ['--input-type=module', '--eval', script], { encoding: 'utf8' });
    expect(stdout).toBe('false\ntrue\n');
  });
});

test("a footnote's mark is no part of an image's description", () => {
  expect(blocksOf('![alt[^3]](x.png)\n\n[^3]: Note')[0]).toBe('paragraph|alt');
});

describe('footnotes', () => {
  const squeezed = (text: string) => text.replace(/[\s\uFE0E]/g, '').normalize('NFKC');

  /** The text before the footnotes, and the text in them, as GitHub's parser has it. */
  function byCmark(input: string) {
    const { stdout, error } = spawnSync('cmark-gfm', ['-e', 'footnotes', '-e', 'table'], { input, encoding: 'utf8' });
    if (error) throw new Error('Install cmark-gfm.', { cause: error });
    const [text = '', notes = ''] = stdout
      .replace(/data-footnote-ref>(\d+)/g, '>[$1]')
      .split(/<section class="footnotes"[^>]*>/)
      .map((html) => squeezed(html.replace(/<[^>]*>/g, '')));
    return { text, notes };
  }

  test.each([
    ['are numbered by first use', 'a[^y] b[^x]\n\n[^x]: X\n[^y]: Y'],
    ['are repeated', 'a[^1][^1] b[^1]\n\n[^1]: X'],
    ['are undefined or unused', 'a[^no] b[^1]\n\n[^1]: X\n[^spare]: Y'],
    ['are all unused', 'a\n\n[^1]: X'],
    ['differ in case', 'a[^Note] b[^É]\n\n[^nOTE]: X\n[^é]: Y'],
    ['are defined twice', 'a[^1]\n\n[^1]: X\n\n[^1]: Y'],
    ['are defined first, or in a quote or a list', '[^1]: X\n\n> [^2]: Y\n\n- i\n\n  [^3]: Z\n\na[^3][^2][^1]'],
    ['interrupt a paragraph', 'a[^1]\n[^1]: X\nlazy'],
    ['have several blocks', 'a[^1]\n\n[^1]: X\n\n    Y\n\n    - z\n\n        code\n\nafter'],
    ['are empty', 'a[^1]\n\n[^1]:'],
    ['are one word or an address', 'a[^1][^2]\n\n[^1]: Smith\n[^2]: /path'],
    ['cite each other', 'a[^1]\n\n[^1]: X[^2]\n[^2]: Y[^1]'],
    ['stand in code, or are escaped', '`[^1]` \\[^1] a[^1]\n\n    [^1]\n\n[^1]: X'],
    ['stand in a heading, a cell and a link', '# h[^1]\n\n|c[^1]|\n|-|\n\n[l[^1] m](u) wow![^1]\n\n[^1]: X'],
    ['only look like them', '^[inline] [^a b] [^] [^1](u) c[^1]\n\n[^1]: X'],
    ['end with what could swallow a link', 'a[^1][^2][^3]\n\n[^1]: `x\n[^2]: x\\\n[^3]: [x]('],
    ['have CRLF', 'a[^1]\r\n\r\n[^1]: X\r\n\r\n    Y\r\n'],
  ])('that %s read as in cmark-gfm', (_, source) => {
    const { leaves } = parse(source);
    const textOf = (isNote: boolean) =>
      squeezed(leaves.flatMap(({ block, content }) => (isInFootnote(block) === isNote ? content.text : [])).join(''));
    expect({ text: textOf(false), notes: textOf(true) }).toEqual(byCmark(source));
  });

  const FILLER = 'Words.\n\n'.repeat(2000);
  const LONG = `One[^a].\n\n${FILLER}Two[^a].\n\n${FILLER}[^a]: Smith`;
  const isInSight = (node) => node.bounds().y >= 0 && node.bounds().y < 300;

  test('the keyboard goes to a footnote, and back to the reference that it chooses', async () => {
    const onLink = vi.fn();
    const ui = await open(LONG, { onLink });
    ui.press('Tab');
    expect(ui.focused()).toBe('link Footnote 1');
    ui.press('Enter');
    await ui.settle();
    expect(ui.focused()).toBe('paragraph 1.');
    expect(isInSight(ui.find('list', 'Footnotes'))).toBe(true);
    ui.press('Tab', 'Tab');
    expect(ui.focused()).toBe('link Back to reference 1-2');
    ui.press('Enter');
    await ui.settle();
    expect(ui.focused()).toBe('link Footnote 1');
    ui.press('Home', 'Shift+End', 'Control+c');
    expect(await ui.app.clipboard.readText()).toBe('Two[1].');
    expect(onLink).not.toHaveBeenCalled();
  });

  test('the pointer goes there and back', async () => {
    const ui = await open(LONG);
    const click = async (name: string) => {
      const link = ui.find('link', name);
      expect(isInSight(link), `${name} is in sight`).toBe(true);
      ui.click(link);
      await ui.settle();
    };
    await click('Footnote 1');
    await click('Back to reference 1');
    expect(ui.focused()).toBe('link Footnote 1');
    expect(isInSight(ui.find('link', 'Footnote 1'))).toBe(true);
  });

  test("a screen reader's press brings the focus into the document", async () => {
    const ui = await show(column({}, [button({ label: 'Before' }), markdown({ text: 'a[^1]\n\n[^1]: X' })]));
    ui.find('link', 'Footnote 1').perform({ type: 'activate' });
    expect(ui.focused()).toBe('paragraph 1.');
  });

  test('a reference is drawn above the baseline', async () => {
    const ui = await open('x[^1]\n\n[^1]: X');
    const baselines = ui.window.focus.current.picture.layer.ops.flatMap((op) => op.originY ?? []);
    expect(baselines[1]).toBeLessThan(baselines[0] - 3);
  });

  test('a text that arrives letter by letter ends as the whole does, and is copied with both', async () => {
    const source = '---\nt: A\n---\nb[^2] c[^1]\n\n[^1]: X\n[^2]: Y';
    const text = signal('');
    const ui = await open(text);
    for (const letter of source) {
      text.value += letter;
      ui.press('Control+End');
      await ui.settle();
      ui.window.accessibilityTree();
    }
    ui.press('Control+a', 'Control+c');
    expect(await ui.app.clipboard.readText()).toBe('t\nA\n\nb[1] c[2]\n\nY ↩\uFE0E\n\nX ↩\uFE0E');
  });
});
