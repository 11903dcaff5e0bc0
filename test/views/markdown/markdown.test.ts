import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { button, column, markdown, renderToPdf, scrollView, signal } from '../../../src/index.js';
import { Typesetter } from '../../../src/views/markdown/typesetter.js';
import { mullionError } from '../../support.js';
import { show } from '../harness.js';

const SQUARE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="60"><path d="M0 0h60v60H0z" fill="#f00"/></svg>';
const LONG = Array.from(
  { length: 3000 },
  (_, at) => `## Part ${at}\n\n${'Wide WWW words. '.repeat(1 + (at % 23))}`,
).join('\n\n');

const open = (text, props, options) => show(markdown({ text, ...props }), { width: 420, height: 300, ...options });
const outline = (ui) =>
  ui.window
    .accessibilityTree()
    .split('\n')
    .slice(3)
    .map((line) => line.slice(6))
    .join('\n');
const copied = async (ui) => (ui.press('Control+c'), await ui.settle(), ui.app.clipboard.readText());
const pointAt = (node, offset) => {
  const { x, y, height } = node.textGeometry().boundsOf({ start: offset, end: offset + 1 });
  return { x: x + 1, y: y + height / 2 };
};
const inSight = (node) => node.bounds().y >= 0 && node.bounds().y < 300;

test('blocks become headings, lists, quotes, code and tables', async () => {
  const ui = await open(
    'Title\n===\n\n3. a\n   - [x] b\n\n> c [d][ref]\n\n    e\n\nf | g\n-|-\n1 | 2\n\n***\n\n[ref]: /x',
    {},
    { height: 500 },
  );
  expect(outline(ui)).toBe(`heading "Title" [level 1]
list
  listitem
    paragraph "3.": "a"
    list
      listitem
        checkbox "b" [checked]
        paragraph "Done": "b"
blockquote
  paragraph: "c d"
    link "d"
paragraph "Code": "e"
table
  row
    columnheader "f"
    columnheader "g"
  row
    cell "1"
    cell "2"
separator`);
});

test('HTML and script links stay text, and entities and emphasis are read', async () => {
  const ui = await open(
    '<script>alert(1)</script> <img src=x> [a](javascript:b) &lt;&copy; \\* ***c***\nREADME.md  \nd',
  );
  const { content, runs, links } = ui.state('paragraph').text;
  expect(content).toBe('<script>alert(1)</script> <img src=x> [a](javascript:b) <© * c README.md\nd');
  expect(
    runs
      .filter(({ italic, fontWeight }) => italic && fontWeight === 700)
      .map(({ start, end }) => content.slice(start, end)),
  ).toEqual(['c']);
  expect(links).toEqual([]);
});

describe('links', () => {
  test('go to the handler by click, by key and from a screen reader, and not by a drag', async () => {
    const followed = [];
    const view = markdown({
      text: '[one](https://a.example/?x=1&amp;y) and\n\n<b@c.example>',
      onLink: (url) => followed.push(url),
    });
    const ui = await show(column({}, [view, button({ label: 'After' })]));
    ui.press('Tab', 'Tab', 'Enter', 'Tab');
    expect(ui.focused()).toBe('button After');
    ui.click(ui.find('link', 'one'));
    ui.drag(ui.find('link', 'one'), 30, 0);
    ui.find('link', 'b@c.example').perform({ type: 'activate' });
    expect(followed).toEqual(['mailto:b@c.example', 'https://a.example/?x=1&y', 'mailto:b@c.example']);
  });

  test('open nothing without a handler', async () => {
    const launcher = { open: vi.fn() };
    const ui = await open('[one](https://a.example)', {}, { app: { services: { launcher } } });
    ui.click(ui.find('link'));
    await ui.settle();
    expect(launcher.open).not.toHaveBeenCalled();
  });

  test('to a heading bring it to the top', async () => {
    const ui = await open(`[go](#part-2000)\n\n${LONG}`);
    ui.click(ui.find('link'));
    await ui.settle();
    expect(ui.focused()).toBe('heading Part 2000');
    expect(ui.find('heading', 'Part 2000').bounds().y).toBeGreaterThanOrEqual(0);
    expect(ui.find('heading', 'Part 2000').bounds().y).toBeLessThan(30);
  });
});

describe('selection', () => {
  const TEXT = '# Title\n\nSome **bold** words\n\n- a\n- b\n\nx|y\n-|-\n1|2';

  test('runs across blocks, by pointer and by key', async () => {
    const ui = await open(TEXT);
    const [from, to] = [pointAt(ui.find('heading'), 2), pointAt(ui.find('paragraph'), 9)];
    ui.drag(from, to.x - from.x, to.y - from.y);
    expect(await copied(ui)).toBe('tle\n\nSome bold');
    expect(await ui.app.backend.primarySelection.readText()).toBe('tle\n\nSome bold');
    ui.click(pointAt(ui.find('paragraph'), 6), { count: 2 });
    expect(await copied(ui)).toBe('bold');
    ui.press('Shift+End', 'Shift+ArrowRight', 'Shift+ArrowRight');
    expect(await copied(ui)).toBe('bold words\n\na');
    ui.press('Control+a');
    expect(await copied(ui)).toBe('Title\n\nSome bold words\n\na\nb\n\nx\ty\n1\t2');
  });

  test('copies long code as it was written', async () => {
    const code = [
      ...Array.from({ length: 200 }, (_, at) => (at % 5 ? `  line ${at}` : '')),
      '😀x'.repeat(3000),
      'end',
    ].join('\n');
    const ui = await open(`~~~\n${code}\n~~~`);
    ui.press('Control+a');
    expect(await copied(ui)).toBe(code);
  });

  test('brings the far columns of a wide table into sight', async () => {
    const headers = Array.from({ length: 12 }, (_, at) => `Column${at}`);
    const ui = await open(`${headers.join('|')}\n${headers.map(() => '-').join('|')}`);
    const right = () => ui.pointOf(ui.find('columnheader', 'Column11')).x;
    expect(right()).toBeGreaterThan(420);
    ui.press('Control+End');
    expect(right()).toBeLessThan(420);
    ui.wheel(ui.find('columnheader', 'Column11'), 0, -200);
    expect(right()).toBeGreaterThan(420);
  });
});

describe('a long document', () => {
  test.each([
    ['by itself', (view) => view],
    ['in a scroll view', (view) => scrollView({}, column({}, [button({ label: 'Above' }), view]))],
  ])('lays out only what is near the viewport, %s', async (_, wrap) => {
    const set = vi.spyOn(Typesetter.prototype, 'set');
    onTestFinished(() => set.mockRestore());
    const view = markdown({ text: LONG });
    const ui = await show(wrap(view), { width: 420, height: 300 });
    view.focus();
    ui.press('Control+End', 'ArrowLeft');
    await ui.settle();
    expect(inSight(ui.find('heading', 'Part 2999'))).toBe(true);
    expect(set.mock.calls.length).toBeLessThan(100);
  });

  test('does not jump as guessed heights are corrected', async () => {
    const ui = await open(LONG);
    ui.press('Control+End');
    await ui.settle();
    const mark = ui.find('heading', 'Part 2999');
    for (let step = 0; step < 12; step++) {
      const before = mark.bounds().y;
      ui.wheel({ x: 100, y: 100 }, -200);
      await ui.settle();
      expect(mark.bounds().y - before).toBe(200);
    }
  });

  test('keeps its place when the window is resized, and pages by key', async () => {
    const ui = await open(`[go](#part-2800)\n\n${LONG}`);
    ui.click(ui.find('link'));
    ui.window.platform.resize({ width: 700, height: 300 });
    await ui.settle();
    const heading = ui.find('heading', 'Part 2800');
    expect(inSight(heading)).toBe(true);
    ui.press('PageDown');
    expect(heading.bounds().y).toBeLessThan(-200);
    ui.press('PageUp');
    expect(inSight(heading)).toBe(true);
  });

  test('stays at its end as it grows, if pinned there', async () => {
    const text = signal(LONG);
    const ui = await open(text, { pinToEnd: true });
    text.value += `\n\n${'More words. '.repeat(200)}\n\n# Last`;
    await ui.settle();
    expect(inSight(ui.find('heading', 'Last'))).toBe(true);
  });

  test('is all there in a PDF', async () => {
    const pdf = await renderToPdf(
      markdown({ text: `${LONG.slice(0, 20_000)}\n\n~~~mermaid\ngraph LR\nFirst --> Final` }),
    );
    const text = execFileSync('pdftotext', ['-', '-'], { input: pdf, encoding: 'utf8' });
    expect(text.match(/Part \d+/g)).toEqual(LONG.slice(0, 20_000).match(/Part \d+/g));
    expect(text).toContain('Final');
  });
});

test.each([
  ['2,000,000 characters', 'a'.repeat(2_000_001)],
  ['100,000 lines', 'a\n\n'.repeat(50_001)],
  ['50,000 characters in one paragraph', '*a '.repeat(20_000)],
  ['100 columns', `${'a|'.repeat(101)}\n${'-|'.repeat(101)}`],
  ['32 lists and quotes', `${'>'.repeat(33)} a`],
  ['32 lists and quotes', `${'- '.repeat(100_000)} a`],
])('more than %s are refused, in the view and to the app', async (limit, source) => {
  const [text, errors] = [signal(source), []];
  const ui = await open(text, { onError: (error) => errors.push(error) });
  expect(errors).toEqual([mullionError('invalid-argument', new RegExp(limit))]);
  expect(ui.state('paragraph').text.content).toContain(limit);
  text.value = `${'- '.repeat(32)}deep`;
  expect(ui.state('paragraph').text.content).toBe('deep');
});

describe('images', () => {
  const isRed = (ui, name) => expect.poll(() => ui.colorAt(ui.find('img', name))).toBe('#ff0000');

  test('come from the base folder, within the asset policy', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'mullion-markdown-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const base = join(folder, 'notes');
    mkdirSync(base);
    for (const path of [join(base, 'in side.svg'), join(folder, 'outside.svg')]) writeFileSync(path, SQUARE);
    const text = signal('![In](<in side.svg>)\n\n![Out](../outside.svg)');
    const ui = await open(text, { base }, { app: { assets: { roots: [base] } } });
    await isRed(ui, 'In');
    await expect.poll(() => ui.window.pending.size).toBe(0);
    text.value = `Typed above\n\n${text.value}`;
    expect(await ui.colorAt(ui.find('img', 'In'))).toBe('#ff0000');
    expect(await ui.colorAt(ui.find('img', 'Out'))).not.toBe('#ff0000');
    expect(ui.state('img', 'Out').description).toBe('Could not be loaded');
  });

  test('from the web load only when the app says so', async () => {
    let requests = 0;
    const server = createServer(
      (_, response) => (requests++, response.setHeader('content-type', 'image/svg+xml').end(SQUARE)),
    );
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void server.close());
    const remoteImages = signal(undefined);
    const ui = await open(`![Web](http://127.0.0.1:${server.address().port}/a.svg)`, { remoteImages });
    expect(outline(ui)).toBe('paragraph: "Web"');
    expect([requests, ui.window.pending.size]).toEqual([0, 0]);
    remoteImages.value = true;
    await isRed(ui, 'Web');
    expect(requests).toBe(1);
  });
});

test('any edit leaves the caret, the keys and the tree in order', async () => {
  const text = signal('');
  const ui = await open(text);
  const piece = fc.constantFrom(
    '# ',
    '- ',
    '1. ',
    '> ',
    '[ ] ',
    '\n',
    '\n\n',
    '  ',
    '**',
    '`',
    '~~~\n',
    '---\n',
    'word ',
    'שלום ',
    '😀',
    '[a](b)',
    '[![i](data:,)](c)',
    '![](data:,)',
    '\n\na|b\n-|-\n',
    '\n\n~~~mermaid\ngraph LR\na-->b\n~~~\n',
  );
  const key = fc.constantFrom(
    'ArrowDown',
    'ArrowUp',
    'Shift+ArrowRight',
    'Control+ArrowLeft',
    'End',
    'PageDown',
    'Tab',
    'Shift+Tab',
    'Control+End',
    'Control+a',
    'Control+c',
  );
  const edits = fc.sample(fc.tuple(fc.array(piece, { maxLength: 25, size: 'max' }), fc.array(key), fc.nat(299)), {
    seed: 7,
    numRuns: 100,
  });
  for (const [pieces, keys, y] of edits) {
    text.value = pieces.join('');
    ui.press(...keys);
    ui.drag({ x: 30, y }, 50, 20);
    await ui.settle();
    expect([text.value, ui.errors]).toEqual([text.value, []]);
    expect(ui.focused()).toMatch(/^(paragraph|heading|cell|columnheader|link|img|figure|separator)/);
  }
});
