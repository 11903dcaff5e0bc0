import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { button, column, createApp, label, scrollView, showDialog, signal, webView } from '../../../src/index.js';
import { mullionError } from '../../support.js';
import { boundsOfColour } from '../conformance/stage.js';
import { BLUE, GREEN, shareDesktop } from '../x11/harness.js';

const shared = shareDesktop({ scale: 2 });
// WebKit's own processes inherit this.
beforeAll(() => void Object.assign(process.env, shared.desktop.env));

async function open(content, options = {}) {
  const errors = [];
  const app = await createApp({
    id: 'org.example.Web',
    name: 'Web',
    backend: 'gtk',
    onError: (error) => errors.push(error),
    ...options,
  });
  onTestFinished(async () => {
    await app.close();
    expect(errors).toEqual([]);
  });
  const window = await app.openWindow({ title: 'Web', width: 400, height: 300, content });
  const found = (colour) => expect.poll(async () => boundsOfColour(await shared.desktop.screenshot(), colour));
  return { window, errors, found };
}

const pageOf = (colour) => `<body style="background: rgb(${colour})">`;

test('a page follows its props, the layout and a scrolling parent, and steps aside for a dialog', async () => {
  const [html, width, visible] = [signal(pageOf(BLUE)), signal(200), signal(true)];
  const web = webView({ label: 'Page', html, width, height: 100, visible });
  const last = button({ label: 'Last' });
  const content = column({}, [
    column({ height: 150 }, [button({ label: 'First' })]),
    web,
    column({ height: 1000 }, []),
    last,
  ]);
  const { window, found } = await open(column({}, [scrollView({ label: 'All', width: 350, height: 200 }, content)]));
  await found(BLUE).toMatchObject({ width: 400, height: 100 });
  expect(await web.evaluate('[innerWidth, innerHeight]')).toEqual([200, 100]);
  [html.value, width.value] = [pageOf(GREEN), 300];
  web.scrollIntoView();
  await found(GREEN).toMatchObject({ width: 600, height: 200 });

  const answer = showDialog(window, { title: 'Question', content: label({ text: 'Well?' }) });
  await found(GREEN).toBeUndefined();
  await shared.desktop.keyboard.press('Escape');
  await answer;
  await found(GREEN).toBeDefined();
  last.scrollIntoView();
  await found(GREEN).toBeUndefined();
  visible.value = false;
  await expect(web.evaluate('1')).rejects.toEqual(mullionError('invalid-state'));
});

test('a page has a forced scale too, and a click moves the focus into it and out', async () => {
  const web = webView({ label: 'Page', html: pageOf(BLUE), width: 200, height: 100 });
  const other = button({ label: 'Other' });
  const { window, found } = await open(column({}, [other, web]), { scale: 1.5 });
  await found(BLUE).toMatchObject({ width: 300, height: expect.toBeOneOf([150, 151]) });
  await expect.poll(() => web.evaluate('innerWidth')).toBe(200);
  for (const view of [web, other]) {
    const [origin, { x, y }] = [window.platform.screenPosition, view.bounds];
    await shared.desktop.pointer.click((origin.x + x + 10) * 1.5, (origin.y + y + 10) * 1.5);
    await expect
      .poll(async () => [view.focused, await web.evaluate('document.hasFocus()')])
      .toEqual([true, view === web]);
  }
});

test('on another backend the error sink is told the remedy', async () => {
  const { errors } = await open(webView({ label: 'Page', html: '' }), { backend: 'headless' });
  await expect.poll(() => errors.splice(0)).toEqual([mullionError('unsupported', /backend: 'gtk'/)]);
});
