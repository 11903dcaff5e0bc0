// Pages on which an action could seem to work, or seem not to.
import { matchers, startDesktop } from 'mullion/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { servePages } from '../desktop/testing/page-locators.js';

expect.extend(matchers);

describe.each(['firefox', 'chromium'])('in %s', (browser) => {
  const soon = { timeout: 3000 };
  let server;
  let desktop;
  let page;

  beforeAll(async () => {
    server = await servePages();
    desktop = await startDesktop();
    page = await desktop.openBrowser(browser, `${server.origin}/tricks.html`);
  });
  afterAll(async () => {
    await desktop?.close();
    server?.close();
  });

  test('an action fails if the control comes back as it was', async () => {
    await expect(page.getByLabel('Replaced box').check(soon)).rejects.toThrow('a click did not change it');
    await expect(page.getByLabel('Replaced field').fill('x')).rejects.toThrow('it is empty');
  });

  test('a fill fails if the field drops some of the text, or keeps a password of the same length', async () => {
    await expect(page.getByLabel('Digits').fill('-1.50')).rejects.toThrow('has lost some of it');
    await expect(page.getByLabel('Stubborn').fill('9999')).rejects.toThrow('is as it was');
  });

  test('a click fails on what is clipped away, and so does an option that ignores it', async () => {
    await expect(page.getByText('Clipped').click(soon)).rejects.toThrow('covers it');
    await expect(page.getByLabel('Fruit').selectOption('Pear', soon)).rejects.toThrow('did not select it');
  });

  test('states and text are read rightly', async () => {
    await expect(page.getByLabel('Fixed')).toHaveState({ disabled: false, readOnly: true });
    await expect(page.getByLabel('Bold')).toBeChecked();
    await expect(page.getByText('Done🎉!', { exact: true })).toBeVisible();
  });

  test('a hidden box is checked', async () => {
    await page.getByLabel('Unseen').check();
    await expect(page.getByLabel('Unseen')).toBeChecked();
  });

  test('a click fails under an alert', async () => {
    await page.getByText('Ask').click();
    const ok = page.browser.getByRole('button', { name: 'OK', exact: true });
    await ok.waitFor();
    await expect(page.getByText('Behind').click(soon)).rejects.toThrow('is in its way');
    await ok.click();
    await page.getByText('Behind').click();
  });
});
