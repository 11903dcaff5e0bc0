// Ten ARIA patterns as the real Orca presents them, in Firefox and Chromium. Every assertion holds on Orca 43 to 51.
// In a project of your own, `npx vitest run` runs this file.
import { type BrowserPage, type Desktop, matchers, type MullionMatchers, startDesktop } from 'mullion/testing';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { type Pattern, serve, type Site } from './server.js';

expect.extend(matchers);
declare module 'vitest' {
  interface Matchers extends MullionMatchers {}
}
vi.setConfig({ testTimeout: 60_000, hookTimeout: 90_000 });

describe.each(['firefox', 'chromium'] as const)('in %s', (browser) => {
  let site: Site;
  let desktop: Desktop;
  let page: BrowserPage;

  beforeAll(async () => {
    site = await serve();
    desktop = await startDesktop({ orca: true });
    page = await desktop.openBrowser(browser, site.url);
  });

  afterAll(async () => {
    await desktop?.close();
    site?.close();
  });

  async function open(name: Pattern): Promise<void> {
    await page.getByRole('link', { name }).click();
    await page.getByRole('heading', { name, level: 1 }).waitFor();
    await desktop.orca.waitUntilOnPage();
  }

  test('a disclosure tells that it has opened, and its text comes next', async () => {
    const { keyboard, orca } = desktop;
    await open('Disclosure');
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken({ role: 'button', name: 'Delivery', expanded: false });
    await keyboard.press('Enter');
    await expect(orca).toHaveSpoken({ expanded: true });
    await orca.setMode('browse');
    await orca.perform('next-line');
    await expect(orca).toHaveSpoken('Parcels arrive within three days');
  });

  test('an arrow chooses a tab, and Tab goes into its panel', async () => {
    const { keyboard, orca } = desktop;
    await open('Tabs');
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken({ role: 'tab', name: 'Profile' });
    await keyboard.press('ArrowRight');
    await expect(orca).toHaveSpoken({ role: 'tab', name: 'Billing' });
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken({ role: 'button', name: 'Add card' });
  });

  test('a modal dialog takes the focus, keeps it and gives it back', async () => {
    const { keyboard, orca } = desktop;
    await open('Dialog');
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken({ role: 'button', name: 'Delete draft' });
    await keyboard.press('Enter');
    await expect(orca).toHaveSpoken({ role: 'button', name: 'Keep' });
    await keyboard.press('Shift+Tab');
    await expect(orca).toHaveSpoken({ role: 'button', name: 'Delete' });
    await keyboard.press('Escape');
    await expect(orca).toHaveSpoken({ role: 'button', name: 'Delete draft' });
  });

  test('a combo box reads the options of its list', async () => {
    const { keyboard, orca } = desktop;
    await open('Combobox');
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken({ role: 'combobox', name: 'Fruit' });
    await keyboard.press('ArrowDown');
    await expect(orca).toHaveSpoken([{ role: 'listbox' }, { name: 'Apple' }]);
    await keyboard.press('ArrowDown');
    await expect(orca).toHaveSpoken({ name: 'Cherry' });
    await keyboard.press('Enter');
    await expect(page.getByRole('combobox')).toHaveState({ expanded: false });
  });

  test('a menu button opens its menu, and gets the focus back', async () => {
    const { keyboard, orca } = desktop;
    await open('Menu');
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken([{ role: 'button', name: 'Actions', expanded: false }, 'opens menu']);
    await keyboard.press('Enter');
    await expect(orca).toHaveSpoken([{ role: 'menu' }, { name: 'Rename' }]);
    await keyboard.press('ArrowDown');
    await expect(orca).toHaveSpoken({ role: 'menuitemcheckbox', name: 'Pinned', checked: true });
    await keyboard.press('Escape');
    await expect(orca).toHaveSpoken({ role: 'button', name: 'Actions' });
  });

  test('a radio group is named, and an arrow checks the next button', async () => {
    const { keyboard, orca } = desktop;
    await open('Radios');
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken([{ name: 'Plan' }, { role: 'radio', name: 'Free', checked: false }]);
    // In browse mode the arrow would be Orca's.
    await orca.setMode('focus');
    await keyboard.press('ArrowDown');
    await expect(orca).toHaveSpoken({ role: 'radio', name: 'Pro', checked: true });
  });

  test('a switch, a check box and a toggle button tell their states', async () => {
    const { keyboard, orca } = desktop;
    await open('Switch');
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken({ role: 'switch', name: 'Notifications', checked: false });
    await keyboard.press('Space');
    await expect(orca).toHaveSpoken({ checked: true });
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken({ role: 'checkbox', name: 'All topics', checked: 'mixed' });
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken({ role: 'button', name: 'Mute', pressed: false });
  });

  test('a slider tells each new value', async () => {
    const { keyboard, orca } = desktop;
    await open('Slider');
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken({ role: 'slider', name: 'Volume', value: 4 });
    await keyboard.press('ArrowRight');
    await expect(orca).toHaveSpoken({ value: 5 });
    await keyboard.press('End');
    await expect(orca).toHaveSpoken({ value: 10 });
  });

  test('a tree tells the level of an item, and that one has opened', async () => {
    const { keyboard, orca } = desktop;
    await open('Tree');
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken({ name: 'Letters', expanded: false, level: 1 });
    await keyboard.press('ArrowRight');
    await expect(orca).toHaveSpoken({ expanded: true });
    await keyboard.press('ArrowDown');
    await expect(orca).toHaveSpoken({ name: 'Bank', level: 2 });
  });

  test('a status and an alert are read, and other changes are not', async () => {
    const { keyboard, orca } = desktop;
    await open('Alert');
    await keyboard.press('Tab', 'Space');
    await expect(orca).toHaveSpoken('Draft saved', { inFull: true });
    await keyboard.press('Tab', 'Space');
    await expect(orca).toHaveSpoken('The address is missing');
    await keyboard.press('Tab');
    await expect(orca).toHaveSpoken({ role: 'button', name: 'Count' });
    await expect(orca).toStaySilent(() => keyboard.press('Space'), { except: [/^space\s*$/i], duration: 300 });
    await expect(page.getByText('12 words')).toBeVisible();
  });
});
