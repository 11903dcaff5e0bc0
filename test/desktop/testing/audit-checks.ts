// What an audit must find, and must not, in windows and pages of our own.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { audit, auditReport, auditToHtml, type Desktop, type Finding, type Scope } from 'mullion/testing';
import { expect, onTestFinished } from 'vitest';

const SCROLLED = { 'GTK 3': ['scrolled-gtk.py', '3'], 'GTK 4': ['scrolled-gtk.py', '4'], Qt: ['scrolled-qt.py'] };

const PAGE_FAULTS = [
  'missing-name: button',
  'missing-name: img',
  'small-target: Tiny',
  'low-contrast: Pale text',
  'low-contrast: Dark text with a pale part in it',
  'low-contrast: a pale link',
  'low-contrast: Too pale even when large',
  'low-contrast: Dark over a picture',
  'low-contrast: Faded text',
  'low-contrast: Pale button',
  'low-contrast: Pale in a box',
  'low-contrast: Pale in a frame',
  'low-contrast: Pale at the end',
  'unreachable: Mouse only',
];

const WEB_VIEW = `
  import { button, column, createApp, webView } from 'mullion';
  const app = await createApp({ id: 'org.example.Page', name: 'Page', backend: 'gtk' });
  const page = webView({ label: 'Page', url: process.argv[1] });
  const content = column({ width: 'fill', height: 'fill' }, [button({ label: 'Outside' }), page]);
  await app.openWindow({ title: 'Page', width: 900, height: 600, content });`;

/** Each finding's rule, with the element's name, else its text, else its role. */
export function brief(findings: readonly Finding[]): string[] {
  return findings.map(
    ({ rule, role, name, message }) => `${rule}: ${name || (/^\w+: "(.+?)"/.exec(message)?.[1] ?? role)}`,
  );
}

/** Shows a file of `audit-pages/`, or else `html`, in a browser or in `webView`. */
export async function show(desktop: Desktop, viewer: string, name: string, html?: string): Promise<Scope> {
  const server = createServer(async ({ url = '' }, response) => {
    response.setHeader('Content-Type', `text/${url.endsWith('.css') ? 'css' : 'html'}; charset=utf-8`);
    response.end(html ?? (await readFile(new URL(`audit-pages${url}`, import.meta.url)).catch(() => '')));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/${name}.html`;
  const isOurs = viewer === 'webView';
  const program = isOurs
    ? await desktop.launch(process.execPath, ['--input-type=module', '-e', WEB_VIEW, url])
    : await desktop.openBrowser(viewer, url);
  onTestFinished(() => program.close());
  const page = isOurs ? program.getByRole('document').first() : program;
  await expect.poll(() => page.snapshot()).toMatch(/button|link/);
  return page;
}

export async function checkScrolledWindow(desktop: Desktop, toolkit: keyof typeof SCROLLED): Promise<void> {
  const [script, ...args] = SCROLLED[toolkit];
  const program = await desktop.launch('/usr/bin/python3', [fileURLToPath(new URL(script, import.meta.url)), ...args]);
  onTestFinished(() => program.close());
  await program.getByLabel('City').fill('Bergen');
  const note = program.getByRole('textbox', { name: 'Note' });
  const top = await note.bounds();
  await program.getByRole('button', { name: 'First' }).hover();
  await desktop.pointer.wheel(0, 1);
  await expect.poll(() => note.bounds()).not.toEqual(top);
  const place = await note.bounds();

  expect(brief(await audit(program))).toEqual([
    'low-contrast: Pale at the top',
    'low-contrast: Pale in a box',
    ...(toolkit === 'Qt' ? ['low-contrast: Pale in a list'] : []),
    'low-contrast: Pale at the end',
    'unreachable: Mouse only',
  ]);
  expect(await note.bounds()).toEqual(place);
  // The focus is back, and the field's text is not left selected.
  await desktop.keyboard.type('!');

  await expect.poll(async () => (await program.getByLabel('City').state()).text).toBe('Bergen!');
  expect((await note.state()).text).toBe('Keep this');
}

export async function checkFaultyPage(desktop: Desktop, viewer: string): Promise<void> {
  const page = await show(desktop, viewer, 'faulty');
  const { findings: first, unchecked } = await auditReport(page);
  expect(brief(first), JSON.stringify(unchecked)).toEqual(PAGE_FAULTS);

  const middle = page.getByRole('button', { name: 'Middle' });
  const inBox = page.getByText('Pale in a box');
  await middle.click();

  await inBox.bounds();
  // A locator's bounds() would scroll to it.
  const topOf = async ({ query }) => {
    const element = query.one(await query.driver.read());
    return (await query.driver.boundsOf(element)).y / query.driver.scaleOf(element);
  };
  const before = { middle: await topOf(middle), inBox: await topOf(inBox) };
  expect(await audit(page)).toEqual(first);
  expect((await middle.state()).focused).toBe(true);
  expect(Math.abs((await topOf(middle)) - before.middle)).toBeLessThanOrEqual(2);
  // WebKit has no box in its tree to scroll back.
  if (viewer === 'webView') return;
  // Chromium scrolls a box only to one of its children.
  expect(Math.abs((await topOf(inBox)) - before.inBox)).toBeLessThanOrEqual(20);
}

export async function checkSoundPage(desktop: Desktop, viewer: string): Promise<void> {
  const page = await show(desktop, viewer, 'sound');
  const report = await auditReport(page);
  expect(report.findings).toEqual([]);
  expect(report.checked.rules['low-contrast']).toBeGreaterThan(25);
  expect(report.unchecked.filter(({ rule }) => rule === 'unreachable')).toEqual([]);
  expect(report.unchecked.filter(({ rule }) => rule === 'keyboard-trap')).toMatchObject([{ reason: 'editor' }]);
  expect((await page.getByRole('textbox', { name: 'Note' }).state()).text).toBe('Keep this');
  expect(JSON.stringify(report)).not.toContain('hunter2');
}

export async function checkTrap(desktop: Desktop, viewer: string): Promise<void> {
  const { findings, unchecked } = await auditReport(await show(desktop, viewer, 'trap'));
  expect(brief(findings)).toEqual(['keyboard-trap: Held']);
  expect(unchecked).toMatchObject([{ rule: 'unreachable', reason: 'beyond-trap', name: 'Beyond' }]);
}

export async function checkModal(desktop: Desktop, viewer: string): Promise<void> {
  const report = await auditReport(await show(desktop, viewer, 'modal'));
  expect(report).toMatchObject({ subject: 'dialog "Leave?"', findings: [], unchecked: [] });
  expect(report.checked.rules.unreachable).toBe(2);
}

export async function checkHtmlReport(desktop: Desktop, viewer: string, scheme: 'light' | 'dark'): Promise<void> {
  const name = '<button>Not a button</button>';
  const html = auditToHtml({
    subject: `window "${name}"`,
    findings: [{ rule: 'unreachable', role: 'button', name, message: `button "${name}" is never reached by Tab.` }],
    checked: { elements: 3, rules: { 'missing-name': 3, 'low-contrast': 0, unreachable: 2 } },
    unchecked: [{ rule: 'low-contrast', reason: 'covered', role: 'label', name, message: `${name} is covered.` }],
  });
  const themed = scheme === 'dark' ? html.replace('(prefers-color-scheme: dark)', 'all') : html;
  const page = await show(desktop, viewer, 'report', themed);
  expect(await auditReport(page)).toMatchObject({ findings: [], unchecked: [] });
  expect(await page.getByRole('button').count()).toBe(0);
  expect(await page.getByText(name).count()).toBe(3);
}
