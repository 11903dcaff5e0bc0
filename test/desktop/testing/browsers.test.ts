import { startDesktop } from 'mullion/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { mullionError } from '../../support.js';
import { servePages } from './page-locators.js';

async function setUp(options = {}, routes = {}) {
  const server = await servePages(routes);
  onTestFinished(server.close);
  const desktop = await startDesktop(options);
  onTestFinished(() => desktop.close());
  return { desktop, server };
}

describe.each(['firefox', 'chromium'])('%s', (browser) => {
  test('opens when the page has loaded, and is kept from other hosts', async () => {
    const { desktop, server } = await setUp(
      {},
      {
        '/': (response) =>
          response.end(`<title>Slow</title><body onload="state.textContent = 'Loaded'"><p id="state">Loading</p>
            <img alt="Late" src="/late"><img alt="Elsewhere" src="http://pictures.invalid/a.png">`),
        '/late': (response) => setTimeout(() => response.end(), 2500),
      },
    );
    const page = await desktop.openBrowser(browser, server.origin);
    expect(await page.snapshot({ timeout: 0 })).toContain('paragraph: "Loaded"');
    expect(page.blockedHosts).toEqual(['pictures.invalid']);
    expect(await page.getByRole('button', { name: 'Reload' }).count()).toBe(0);
    expect(await page.browser.getByRole('button', { name: 'Reload' }).count()).toBe(1);
  });

  test('a page that cannot be loaded is an error', async () => {
    const { desktop, server } = await setUp();
    server.close();
    await expect(desktop.openBrowser(browser, server.origin)).rejects.toThrow(
      mullionError('unavailable', /cannot load http:.*connect/),
    );
  });

  test('a field is filled after a browse key of Orca', async () => {
    const { desktop, server } = await setUp({ orca: true });
    const page = await desktop.openBrowser(browser, `${server.origin}/order.html`);
    const name = page.getByLabel('Name');
    await name.focus();
    await desktop.orca.setMode('browse');
    await name.fill('hello kit');
    expect((await name.state()).text).toBe('hello kit');
  });
});

test('wrong arguments are refused', async () => {
  const { desktop } = await setUp();
  const refusal = (pattern) => mullionError('invalid-argument', pattern);
  await expect(desktop.openBrowser('safari', 'about:blank')).rejects.toThrow(refusal(/firefox, chromium/));
  for (const url of ['page.html', '--headless', 'localhost:3000', undefined]) {
    await expect(desktop.openBrowser('firefox', url)).rejects.toThrow(refusal(/whole address/));
  }
  await expect(desktop.openBrowser('firefox', 'about:blank', { hosts: ['a;b'] })).rejects.toThrow(refusal(/"hosts"/));
  await expect(desktop.openBrowser('firefox', 'about:blank', { executable: 'no-such' })).rejects.toThrow(
    mullionError('missing-program', /no-such/),
  );
});
