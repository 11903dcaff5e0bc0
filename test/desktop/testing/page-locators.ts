// What locators do on a web page, in whatever shows it.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { matchers, startDesktop } from 'mullion/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

expect.extend(matchers);

/** Serves `pages/` on loopback, and what `routes` gives for a path. */
export async function servePages(routes = {}) {
  const server = createServer(async ({ url }, response) => {
    response.setHeader('Content-Type', 'text/html; charset=utf-8');
    if (routes[url]) return routes[url](response);
    response.end(await readFile(new URL(`pages${url}`, import.meta.url)).catch(() => 'Not found'));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close: () => void server.close().closeAllConnections(),
  };
}

const WEB_VIEW = `
  import { createApp, webView } from 'mullion';
  const app = await createApp({ id: 'org.example.Page', name: 'Page', backend: 'gtk' });
  const content = webView({ label: 'Page', url: process.argv[1] });
  await app.openWindow({ title: 'Page', width: 900, height: 600, content });`;

/** `viewer` is a browser, or `webView`. */
export function describeOrderPage(viewer, display, scale) {
  describe(`a page in ${viewer} on ${display} at scale ${scale}`, () => {
    const shown = { page: undefined };
    let server;
    let desktop;
    beforeAll(async () => {
      server = await servePages();
      desktop = await startDesktop({ display, scale, size: { width: 1000 * scale, height: 700 * scale } });
      const url = `${server.origin}/order.html`;
      shown.page = await (viewer === 'webView'
        ? desktop.launch(process.execPath, ['--input-type=module', '--eval', WEB_VIEW, url])
        : desktop.openBrowser(viewer, url));
      await shown.page.getByRole('heading').waitFor();
    });
    afterAll(async () => {
      await desktop?.close();
      server?.close();
    });
    testOrderPage(shown);
  });
}

function testOrderPage(shown) {
  const button = (name) => shown.page.getByRole('button', { name, exact: true });
  const last = () => shown.page.getByTestId('last');

  test('text is found across links, and only where it shows', async () => {
    const { page } = shown;
    await expect(page.getByText('Read the terms first.')).toHaveState({ role: 'paragraph' });
    await expect(page.getByText('terms')).toHaveState({ role: 'link' });
    await expect(page.getByRole('navigation', { name: 'Unseen words' })).toHaveText('Read the terms first.');
    await expect(page.getByRole('banner')).toHaveText('Last: nothing');
    await expect(page.getByText('Gift')).toHaveCount(1);
    await expect(page.getByText('Unseen words')).toHaveCount(0);
    await expect(page.getByRole('list').getByRole('textbox')).toHaveCount(0);
    await expect(button('Gone')).toHaveCount(0);
    await expect(page.getByLabel('Letter')).toHaveText('Dear\nyou');
    expect(await page.snapshot()).not.toContain('\uFFFC');
  });

  test('fields are filled', async () => {
    const { page } = shown;
    const values = { Name: 'Zoë', Guests: '12', Note: 'one\nабвгдеёжзийклмнопрстуфхцчшщъыьэюя', Letter: 'Hello' };
    for (const [label, text] of Object.entries(values)) {
      await page.getByLabel(label).fill(text);
      await expect(page.getByLabel(label)).toHaveText(text);
    }
    await page.getByLabel('Secret').fill('s3cret');
    await expect(page.getByLabel('Secret')).toHaveText(/^[^\w]{6}$/);
    await page.getByLabel('Code').fill('ab');
    await expect(page.getByLabel('Code')).toHaveText('AB');
    await expect(page.getByLabel('Locked').fill('x')).rejects.toThrow('did not take what was typed: it is empty');
  });

  test('boxes are checked, also one that the page draws itself', async () => {
    for (const name of ['Gift', 'Express']) {
      await shown.page.getByLabel(name).check();
      await expect(shown.page.getByLabel(name)).toBeChecked();
    }
  });

  test('options are selected', async () => {
    const { page } = shown;
    const size = page.getByRole('combobox', { name: 'Size', exact: true });
    await size.selectOption('Large');
    await expect(size).toHaveText('Large');
    await page.getByLabel('Colour').selectOption('Grey');
    await expect(page.getByRole('option', { name: 'Grey' })).toHaveState({ selected: true });
    await expect(page.getByLabel('Stuck').selectOption('Two', { timeout: 4000 })).rejects.toThrow('still shows "One"');
  });

  test('a click reaches what is scrolled away, wrapped, or under a bar that stays', async () => {
    const { page } = shown;
    await expect(button('Agree')).toBeVisible();
    for (const name of ['Agree', 'terms', 'Boxed', 'Agree', 'so wraps']) {
      await page.getByText(name, { exact: true }).click();
      await expect(last()).toHaveText(name);
    }
    await page.getByRole('listitem').filter({ hasText: 'Black' }).getByRole('button').click();
    await expect(last()).toHaveText('Add coffee');
    await button('Framed').click();
    await expect(button('Framed twice')).toBeVisible();
  });

  test('a click on what is covered fails', async () => {
    await expect(button('Buried').click({ timeout: 2000 })).rejects.toThrow(/Cookie notice.* covers it/);
    await expect(button('Veiled').click({ timeout: 2000 })).rejects.toThrow('covers it');
  });

  test('a dialog takes clicks, and the focus moves', async () => {
    const { page } = shown;
    await button('Pay').press('Enter');
    await page.getByRole('dialog', { name: 'Sure?' }).getByRole('button').click();
    await expect(page.getByRole('dialog')).not.toBeVisible();
    await page.getByTestId('who').focus();
    await expect(page.getByLabel('Name')).toBeFocused();
  });
}
