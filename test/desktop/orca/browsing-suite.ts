import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  type BrowserName,
  type BrowserPage,
  type Desktop,
  matchers,
  type OrcaCommand,
  startDesktop,
} from '../../../src/testing/index.js';
import type { ExpectedSpeech } from '../../../src/testing/orca/expected/finder.js';
import { serveShop } from './shop.js';

expect.extend(matchers);

interface Setup {
  readonly display: 'x11' | 'wayland';
  readonly browser: BrowserName;
  readonly orcaStarts: 'first' | 'last';
  /** Whether to go through every kind of command. */
  readonly isThorough: boolean;
}

/** In order, from the top of the page. */
const TOUR: [OrcaCommand, ExpectedSpeech][] = [
  ['first-line', { role: 'heading', name: 'Fruit shop' }],
  ['next-line', 'Open daily'],
  ['next-heading-3', { role: 'heading', name: 'Stock', level: 3 }],
  ['previous-heading-1', { role: 'heading', name: 'Fruit shop', level: 1 }],
  ['next-paragraph', 'Open daily'],
  ['previous-line', { role: 'heading', name: 'Fruit shop' }],
  ['next-textbox', { role: 'textbox', name: 'Name' }],
  ['next-checkbox', { role: 'checkbox', name: 'Gift', checked: false }],
  ['next-radio', { role: 'radio', name: 'Fast', checked: false }],
  // Orca 51 may leave out the role of what it has just left.
  ['previous-form-field', { name: 'Gift', checked: false }],
  ['next-combobox', { role: 'combobox', name: 'Size' }],
  ['next-button', { role: 'button', name: 'Send' }],
  ['next-list', 'Apples'],
  ['next-list-item', 'Pears'],
  ['previous-list-item', 'Apples'],
  ['next-table', { role: 'table' }],
  ['cell-down', 'Row 2, column 1'],
  ['cell-right', 'Row 2, column 2'],
  ['cell-up', 'Row 1, column 2'],
  ['cell-left', 'Row 1, column 1'],
  // By its text, since Orca 48 counts its row and column one too far.
  ['last-cell', /(^| )4\.?$/],
  ['first-cell', 'Row 1, column 1'],
  ['next-image', { role: 'img', name: 'Logo' }],
  ['next-link', { role: 'link', name: 'About' }],
  ['previous-landmark', 'Fruit shop'],
  ['last-line', 'About'],
];

export function describeBrowsing({ display, browser, orcaStarts, isThorough }: Setup) {
  describe(`in ${browser} on ${display}, with Orca started ${orcaStarts}`, () => {
    let shop: Awaited<ReturnType<typeof serveShop>>;
    let desktop: Desktop;
    let page: BrowserPage;

    beforeAll(async () => {
      shop = await serveShop();
      desktop = await startDesktop({ display, orca: orcaStarts === 'first' });
      page = await desktop.openBrowser(browser, shop.url);
      await desktop.startOrca();
    });
    afterAll(async () => {
      await desktop?.close();
      shop?.close();
    });

    test('the first command finds the first heading, and its answer has no echo', async () => {
      const { orca } = desktop;
      const answer = await orca.perform('next-heading');
      expect(answer.join(' ')).toMatch(/^(main content )?Fruit shop heading (level )?1\.?$/);
      await orca.perform('next-heading');
      await expect(orca).toHaveSpoken({ role: 'heading', name: 'Order', level: 2 });
    });

    test('in focus mode a browse command is refused, and keys are typed', async () => {
      const { orca, keyboard } = desktop;
      await orca.perform('next-form-field');
      await expect(orca).toHaveSpoken({ role: 'textbox', name: 'Name' });
      expect(await orca.mode()).toBe('browse');
      await orca.leaveBrowseMode();
      expect(await orca.mode()).toBe('focus');
      await expect(orca.perform('next-heading')).rejects.toThrow('It is in focus mode');
      await keyboard.type('k');
      await expect(page.getByRole('textbox')).toHaveText('k');
      await expect.poll(() => shop.keys).toEqual(['k']);
    });

    test('setting the mode that Orca is in does nothing', async () => {
      const { orca } = desktop;
      await expect(orca).toStaySilent(() => Promise.all([orca.setMode('focus'), orca.leaveBrowseMode()]), {
        duration: 0,
      });
      await orca.setMode('browse');
      await expect(orca).toHaveSpoken(/^Browse mode/);
    });

    test('a click after a browse command is spoken', async () => {
      await desktop.orca.perform('previous-heading');
      await page.getByRole('button', { name: 'Send' }).click();
      await expect(desktop.orca).toHaveSpoken({ role: 'button', name: 'Send' });
    });

    if (!isThorough) return;

    test('two quick switches of the mode are no double press, which would make it stick', async () => {
      const { orca } = desktop;
      await orca.setMode('focus');
      await orca.setMode('browse');
      await expect(orca).not.toHaveSpoken(/sticky/);
    });

    test('each kind of command moves Orca, and no key reaches the page', async () => {
      for (const [command, speech] of TOUR) {
        await desktop.orca.perform(command);
        await desktop.orca.waitForSpeech(speech, { timeout: 0 });
      }
      expect(await desktop.orca.perform('title')).toEqual([expect.stringMatching(/^Shop/)]);
      expect(shop.keys).toEqual(['k']);
    }, 120_000);

    test("a real browse key is Orca's alone, and Orca hears of the others", async () => {
      const { orca, keyboard } = desktop;
      await orca.perform('first-line');
      await keyboard.press('e');
      await expect(orca).toHaveSpoken({ role: 'textbox', name: 'Name' });
      await keyboard.press('Insert+a');
      await expect(orca).toHaveSpoken(/^Focus mode/);
      await keyboard.press('z');
      await expect(orca).toHaveSpoken(/^z$/m);
      await expect.poll(() => shop.keys).toEqual(['k', 'z']);
    });
  });
}
