// The audit on programs that we did not write. Their findings were judged against their screenshots and trees.
import { audit, auditReport, type Desktop, startDesktop } from 'mullion/testing';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  brief,
  checkFaultyPage,
  checkHtmlReport,
  checkModal,
  checkScrolledWindow,
  checkSoundPage,
  checkTrap,
  show,
} from '../desktop/testing/audit-checks.js';

/** With the fewest controls that each has. Each has fields or icon buttons with no name, in some release. */
const PROGRAMS = [
  { name: 'gnome-calculator', controls: 26 },
  { name: 'gnome-text-editor', controls: 5 },
  { name: 'kcalc', controls: 22 },
  { name: 'featherpad', controls: 20 },
];
const VIEWERS = ['firefox', 'chromium', 'webView'];

test.each(['firefox', 'chromium'])(
  'a faulty page in %s on Wayland at scale 2',
  { timeout: 180_000 },
  async (viewer) => {
    const desktop = await startDesktop({ display: 'wayland', scale: 2, size: { width: 2000, height: 1400 } });
    onTestFinished(() => desktop.close());
    await checkFaultyPage(desktop, viewer);
  },
);

describe.each([
  { display: 'x11', orca: false },
  { display: 'wayland', orca: false },
  { display: 'x11', orca: true },
] as const)('on $display, Orca: $orca', { timeout: 180_000 }, (options) => {
  let desktop: Desktop;
  beforeAll(async () => {
    desktop = await startDesktop(options);
  });
  afterAll(() => desktop?.close());

  test.each(PROGRAMS)('$name has only true findings, twice over, and keeps its text', async ({ name, controls }) => {
    const program = await desktop.launch(name);
    onTestFinished(() => program.close());
    await expect.poll(() => program.getByRole('button').count(), { timeout: 60_000 }).toBeGreaterThan(3);
    // The editor shows one while it loads.
    await program.getByRole('progressbar').waitFor({ state: 'hidden' });
    const { findings, checked } = await auditReport(program);
    // On Debian 12, the calculator's "=" is white on orange, at 2.6 to 1.
    expect(findings.filter((each) => each.rule !== 'missing-name' && each.name !== '=')).toEqual([]);
    expect(checked.rules['missing-name']).toBeGreaterThanOrEqual(controls);
    expect(checked.rules['low-contrast']).toBeGreaterThanOrEqual(controls / 2);
    expect(await audit(program)).toEqual(findings);
    expect(await program.snapshot()).not.toMatch(/textbox.*: "(?:\\t| )+"/);
  });

  test.each(['GTK 3', 'GTK 4', 'Qt'] as const)('what %s has scrolled away', (toolkit) =>
    checkScrolledWindow(desktop, toolkit),
  );

  describe.each(VIEWERS)('in %s', (viewer) => {
    test('a faulty page', () => checkFaultyPage(desktop, viewer));
    test('a sound page', async () => {
      const checking = checkSoundPage(desktop, viewer);
      // With Orca 43 listening, Tab alone crashes WebKit's process on this page. That must not be a pass.
      const crashes = viewer === 'webView' && options.orca && desktop.orca.version.startsWith('43.');
      await (crashes ? expect(checking).rejects.toThrow('the program could not be read') : checking);
    });
    test('a trap', () => checkTrap(desktop, viewer));
    test('a modal dialog', () => checkModal(desktop, viewer));
    if (options.orca || options.display !== 'x11') return;
    test.each(['light', 'dark'] as const)('the %s HTML report', (scheme) => checkHtmlReport(desktop, viewer, scheme));
    test('a page of 1,500 elements', async () => {
      const { findings, checked } = await auditReport(await show(desktop, viewer, 'long'));
      expect(brief(findings)).toEqual(['low-contrast: End of part 290']);
      expect(checked.rules).toMatchObject({ 'low-contrast': 1500, unreachable: 300 });
    });
  });
});
