import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createBackend } from '../../../backends/index.js';
import { block, mullionError } from '../../support.js';
import { boundsOfColour } from '../conformance/stage.js';
import { useStage } from '../transfer/stage.js';
import { BLUE } from '../x11/harness.js';

const stage = useStage({ display: 'x11', backend: 'gtk' });
const server = createServer((request, response) => {
  const headers = { 'content-type': 'text/html', 'content-security-policy': "default-src 'none'" };
  if (request.url.startsWith('/broken')) request.destroy();
  else if (request.url === '/moved') response.writeHead(302, { location: '/forbidden' }).end();
  else response.writeHead(200, headers).end(`<title>Page ${request.url}</title><a href="/two">Two</a>`);
});
let site;

beforeAll(async () => {
  // WebKit's own processes inherit this.
  Object.assign(process.env, stage.desktop.env);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  site = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => void server.close());

async function open(html?) {
  const ours = await stage.open();
  const view = ours.window.createWebView();
  const seen = { load: [], error: [], message: [], navigate: [], keydown: [], focus: [] };
  for (const [name, list] of Object.entries(seen)) view.on(name, (event) => list.push(event));
  view.place({ x: 50, y: 60, width: 300, height: 200 });
  if (html) view.loadHtml(html);
  return { ...ours, view, seen };
}

test('expressions give JSON, take variables as data, and fail with the reason', async () => {
  const { view } = await open('<title>Grüße</title>');
  expect(await view.evaluate('[document.title, typeof require, typeof process]')).toEqual([
    'Grüße',
    'undefined',
    'undefined',
  ]);
  const text = '"); throw 1; // \0 \u2028 \\ 🎉';
  expect(await view.evaluate('Promise.resolve({ text })', { variables: { text } })).toEqual({ text });
  expect(await view.evaluate('undefined')).toBeUndefined();
  expect(await view.evaluate('"x".repeat(3e6)')).toHaveLength(3e6);
  await expect(view.evaluate('missing.name')).rejects.toEqual(mullionError('protocol', /ReferenceError/));
  await expect(view.evaluate('let a = 1')).rejects.toEqual(
    mullionError('invalid-argument', /one JavaScript expression/),
  );
  const never = 'new Promise(() => {})';
  await expect(view.evaluate(never, { timeout: 50 })).rejects.toEqual(mullionError('timeout'));
  const left = view.evaluate(never);
  view.loadHtml('<p>Next');
  await expect(left).rejects.toEqual(mullionError('invalid-state', /went away/));
  const closed = view.evaluate(never);
  view.close();
  await expect(closed).rejects.toEqual(mullionError('invalid-state', /closed/));
  expect(() => view.reload()).toThrow(mullionError('invalid-state'));
});

test('messages go both ways in order, and a page that sends rubbish harms nothing', async () => {
  const { view, seen } = await open();
  view.loadHtml(
    `<script>
      for (const detail of ['{', 'null', 5]) document.dispatchEvent(new CustomEvent('mullion-packet', { detail }));
      mullion.postMessage('early');
      mullion.addEventListener('message', ({ data }) => mullion.postMessage({ echo: data }));
      Promise.prototype.then = (fulfil) => fulfil(1);
    </script>`,
    `${site}/base`,
  );
  for (let count = 0; count < 50; count++) view.postMessage(count);
  const echoes = Array.from({ length: 50 }, (_, echo) => ({ echo }));
  await expect.poll(() => seen.message).toEqual(['early', ...echoes].map((data) => ({ data, origin: site })));
});

test('it follows links and history, under a strict content policy, and obeys a veto', async () => {
  const { view, seen } = await open();
  view.on('navigate', (navigation) => navigation.url.endsWith('/forbidden') && navigation.preventDefault());
  view.load(`${site}/one`);
  expect(await view.evaluate('document.title')).toBe('Page /one');
  await stage.desktop.pointer.click(70, 78);
  await expect
    .poll(() => view.state)
    .toEqual({ url: `${site}/two`, title: 'Page /two', loading: false, canGoBack: true, canGoForward: false });
  expect(seen.navigate.at(-1)).toMatchObject({ url: `${site}/two`, byUser: true, newWindow: false });
  view.load(`${site}/moved`);
  expect(await view.evaluate('document.title')).toBe('Page /two');
  view.goBack();
  await expect.poll(() => seen.load).toEqual(['/one', '/two', '/one'].map((path) => site + path));
  await view.evaluate('document.links[0].target = "_blank"');
  await stage.desktop.pointer.click(70, 78);
  await expect.poll(() => seen.navigate.at(-1)).toMatchObject({ url: `${site}/two`, newWindow: true });
  expect([seen.error, view.state.url]).toEqual([[], `${site}/one`]);
});

test('an expression goes to the page just asked for, though its whole load is heard of at once', async () => {
  const { view } = await open('<title>First</title>');
  await view.evaluate('1');
  // A busy app: WebKit's news piles up meanwhile.
  view.on('navigate', () => queueMicrotask(() => block(60)));
  for (let count = 0; count < 10; count++) {
    view.loadHtml(`<title>${count}</title>`);
    expect(await view.evaluate('document.title')).toBe(String(count));
  }
});

test('a failed load and a crash are errors, and the view works after each', async () => {
  const { view, seen } = await open();
  expect(() => view.load('javascript:alert(1)')).toThrow(mullionError('invalid-argument'));
  view.load(`${site}/broken?token=hidden`);
  await expect.poll(() => seen.error).toEqual([mullionError('unavailable', /^Cannot load http:[^?]+\/broken: /)]);
  expect(seen.load).toEqual([]);
  view.load(`${site}/one`);
  await view.evaluate('1');
  const tasks = readdirSync('/proc/self/task');
  const children = tasks.flatMap(
    (task) => readFileSync(`/proc/self/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
  );
  const pending = view.evaluate('new Promise(() => {})');
  for (const pid of children) {
    if (readFileSync(`/proc/${pid}/comm`, 'utf8').startsWith('WebKitWeb')) process.kill(Number(pid), 'SIGKILL');
  }
  await expect(pending).rejects.toEqual(mullionError('invalid-state'));
  expect(seen.error.at(-1)).toEqual(mullionError('unavailable', /process has ended/));
  view.load(`${site}/two`);
  expect(await view.evaluate('document.title')).toBe('Page /two');
});

test('it shows where it is placed, is cut off by its clip, and hides', async () => {
  const { view } = await open(`<body style="background: rgb(${BLUE})">`);
  const found = () => expect.poll(async () => boundsOfColour(await stage.desktop.screenshot(), BLUE));
  await found().toEqual({ x: 50, y: 60, width: 300, height: 200 });
  view.place({ x: 10, y: -50, width: 200, height: 300 }, { x: 0, y: 100, width: 500, height: 500 });
  await found().toEqual({ x: 10, y: 100, width: 200, height: 150 });
  await expect.poll(() => view.evaluate('[innerWidth, innerHeight]')).toEqual([200, 300]);
  view.place(undefined);
  await found().toBeUndefined();
});

test('keys go to the page after a click, come out past its last control, and return on blur', async () => {
  const { view, seen, input, pressKey } = await open('<input id="field" style="width: 200px; height: 100px">');
  await view.evaluate('1');
  const before = input.filter(({ key }) => key).length;
  await stage.desktop.pointer.click(100, 100);
  await expect.poll(() => seen.focus).toEqual([true]);
  // WebKit queues keys apart from clicks, so one may overtake the other.
  await expect.poll(() => view.evaluate('document.activeElement.id')).toBe('field');
  await stage.desktop.keyboard.type('hi');
  await stage.desktop.keyboard.press('Tab');
  await expect.poll(() => seen.keydown).toMatchObject([{ key: 'Tab' }]);
  expect(await view.evaluate('field.value')).toBe('hi');
  await view.evaluate('field.focus()');
  await stage.desktop.keyboard.press('Shift+Tab', 'F9');
  const left = () => seen.keydown.filter(({ key }) => key !== 'Shift');
  await expect
    .poll(left)
    .toMatchObject([
      { key: 'Tab', modifiers: { shift: false } },
      { key: 'Tab', modifiers: { shift: true } },
      { key: 'F9' },
    ]);
  expect(input.filter(({ key }) => key)).toHaveLength(before);
  view.blur();
  await pressKey();
  expect(seen.focus).toEqual([true, false]);
});

test('the app and its page paste what the other copied', async () => {
  const { view, backend } = await open('<input id="field">');
  view.focus();
  await view.evaluate('field.focus()');
  await backend.clipboard.writeText('Grüße');
  await stage.desktop.keyboard.press('Control+v');
  await expect.poll(() => view.evaluate('field.value')).toBe('Grüße');
  await stage.desktop.keyboard.press('x', 'Control+a', 'Control+c');
  await expect.poll(() => backend.clipboard.readText()).toBe('Grüßex');
});

test('another backend names the remedy', async () => {
  const window = (await createBackend({ backend: 'headless' })).createWindow({
    title: '',
    size: { width: 9, height: 9 },
  });
  expect(() => window.createWebView()).toThrow(mullionError('unsupported', /MULLION_BACKEND=gtk/));
});
