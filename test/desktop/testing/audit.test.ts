import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { audit, auditReport, type Desktop, startDesktop } from 'mullion/testing';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { mullion } from '../../cli/support.js';
import { checkFaultyPage, checkHtmlReport, checkScrolledWindow, checkSoundPage, checkTrap } from './audit-checks.js';

const WINDOW = `
import sys, gi
gi.require_version('Gtk', '3.0')
from gi.repository import Gtk
window = Gtk.Window(title=sys.argv[1], default_width=400, default_height=300, window_position=Gtk.WindowPosition.CENTER)
if sys.argv[1] == 'Bare':
    window.set_titlebar(Gtk.HeaderBar(title='Bare', show_close_button=True))
else:
    window.add(Gtk.Button(label='Press'))
window.show_all()
Gtk.main()`;

let desktop: Desktop;
beforeAll(async () => {
  desktop = await startDesktop();
});
afterAll(() => desktop?.close());

async function open(title: string) {
  const program = await desktop.launch('/usr/bin/python3', ['-c', WINDOW, title]);
  onTestFinished(() => program.close());
  await expect.poll(() => program.getByRole('button').count()).toBeGreaterThan(0);
  return program;
}

test('a title bar is not enough to pass', async () => {
  const program = await open('Bare');
  await expect(audit(program, { rules: ['missing-name'], timeout: 0 })).rejects.toThrow('the audit checked nothing');
});

test('text under another window is not measured', async () => {
  const below = (await open('Below')).getByRole('window');
  await open('Above');
  const report = () => auditReport(below, { rules: ['missing-name', 'low-contrast'], timeout: 0 });
  await expect
    .poll(() => report().catch(String))
    .toMatch(/could see no text. button "Press" in window "Below" is covered/);
});

test.each(['GTK 3', 'Qt'] as const)('what %s has scrolled away is audited, and all is put back', (toolkit) =>
  checkScrolledWindow(desktop, toolkit),
);

test("a page's faults are found wherever it is scrolled", () => checkFaultyPage(desktop, 'chromium'));

test('a sound page passes, and its editor is not typed into', () => checkSoundPage(desktop, 'chromium'));

test("a page's trap is found, and hides what lies beyond", () => checkTrap(desktop, 'chromium'));

test('the HTML report passes, and names stay text in it', () => checkHtmlReport(desktop, 'chromium', 'dark'));

test('mullion inspect writes both reports, and fails on a bare window', async () => {
  const inspect = (...args: string[]) => mullion(['inspect', ...args, '--audit'], { env: desktop.env });
  const bare = await open('Bare');
  expect(await inspect(String(bare.pid), '--timeout', '0.2')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('the audit checked nothing'),
  });

  const { pid } = await open('Full');
  const junit = join(desktop.env.HOME!, 'reports/audit.xml');
  const html = join(desktop.env.HOME!, 'reports/audit.html');
  expect(await inspect(String(pid), '--junit', junit, '--html', html)).toMatchObject({ code: 0 });
  expect(await readFile(junit, 'utf8')).toContain('name="small-target (WCAG 2.5.8)"');
  expect(await readFile(html, 'utf8')).toContain('0 findings in 2 elements.');
});
