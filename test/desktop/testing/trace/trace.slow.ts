import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { audit, startDesktop } from '../../../../src/testing/index.js';
import { SIGN_UP } from '../../../cli/support.js';
import { closeAndRead, launchSignIn, MARKUP, startTraced } from './support.js';

const FORM = `<!doctype html><html lang="en"><title>Sign in</title><form>
  <label>Name <input name="name"></label>
  <label>Watchword <input name="word" type="password"></label>
  <button type="button" onclick="word.type = 'text'">Show</button>
  <button>Send</button></form>`;

async function serveForm(saved = '') {
  const form = FORM.replace('type="password"', `$& value="${saved}"`);
  const server = createServer((_request, response) => response.setHeader('Content-Type', 'text/html').end(form));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

describe.each(['chromium', 'firefox'] as const)('in %s', (browser) => {
  test('the page passes the audit, and shows markup as text', { timeout: 180_000 }, async () => {
    const traced = await startTraced({ orca: true });
    const program = await launchSignIn(traced);
    await program.getByRole('button', { name: MARKUP }).focus();
    await traced.orca.waitForSpeech('script');
    await expect(program.getByText('Gone').click({ timeout: 0 })).rejects.toThrow();
    await traced.close();

    const desktop = await startDesktop();
    onTestFinished(() => desktop.close());
    const page = await desktop.openBrowser(browser, pathToFileURL(traced.trace.path));
    await page.getByRole('heading', { name: MARKUP }).waitFor();
    expect(await audit(page)).toEqual([]);
    expect(page.blockedHosts).toEqual([]);
  });

  test.each([true, false])('a password stays out, with Orca: %s', { timeout: 180_000 }, async (orca) => {
    const desktop = await startTraced({ orca });
    const page = await desktop.openBrowser(browser, `http://${await serveForm()}/?token=QQtoken`);
    await page.getByLabel('Name').fill('Ada');
    for (const key of ['Tab', 'Q', 'Q', 'z', '7']) await desktop.keyboard.press(key);
    await page.getByRole('button', { name: 'Show' }).click();
    await expect.poll(async () => (await page.getByRole('textbox').last().state()).text).toBe('QQz7');
    await page.getByRole('button', { name: 'Send' }).click();
    await expect(page.browser.getByText('Gone').waitFor({ timeout: 2000 })).rejects.toThrow('QQ');

    const trace = await closeAndRead(desktop);
    expect(trace.text).not.toContain('QQ');
    expect(trace.titles).toContain("page.getByLabel('Name').fill('Ada')");
    expect(trace.titles.filter((title) => title === "keyboard.press('•••')")).toHaveLength(4);
    expect(trace.step('Show').image).toBeUndefined();
    expect(trace.steps.flatMap(({ speech }) => speech)).not.toContain('z');
  });

  test('a password that the page filled in stays out when it is shown', { timeout: 180_000 }, async () => {
    const desktop = await startTraced();
    const page = await desktop.openBrowser(browser, `http://${await serveForm('QQsaved')}/`);
    await page.getByRole('button', { name: 'Show' }).click();
    await expect.poll(async () => (await page.getByRole('textbox').last().state()).text).toBe('QQsaved');

    const trace = await closeAndRead(desktop);
    expect(trace.text).not.toContain('QQ');
    expect(trace.step('Show').tree).toContain('textbox');
    expect(trace.step('Show').image).toBeUndefined();
  });
});

test('the password of an address stays out of the error that refuses the address', async () => {
  const desktop = await startTraced();
  await expect(desktop.openBrowser('chromium', 'ftp://ada:QQ word@localhost/')).rejects.toThrow('QQ word');
  expect((await closeAndRead(desktop)).text).not.toContain('QQ');
});

test("on Wayland at scale 2, a Mullion app's steps have their speech, screenshot and tree", async () => {
  const desktop = await startTraced({ display: 'wayland', scale: 2, size: { width: 1600, height: 1400 }, orca: true });
  const program = await desktop.launch(process.execPath, [SIGN_UP]);
  await program.getByLabel('Password').fill('QQword');
  await program.getByRole('checkbox').check();
  await desktop.orca.waitForSpeech(/checked/);

  const trace = await closeAndRead(desktop);
  expect(trace.text).not.toContain('QQ');
  expect(trace.step('.check').speech.join()).toContain('checked');
  expect(trace.step('.check').tree).toContain('checkbox "Subscribe" [focused, checked]');
  expect(trace.step('.check').image).toBeDefined();
});

test('a stopped program holds the actions up only once', async () => {
  const desktop = await startTraced();
  const program = await launchSignIn(desktop);
  await program.getByLabel('Name').fill('Ada');
  process.kill(program.pid, 'SIGSTOP');
  const start = performance.now();
  await desktop.keyboard.press('Tab');
  await desktop.keyboard.press('Escape');
  await desktop.keyboard.press('Tab');
  await desktop.keyboard.press('Escape');
  expect(performance.now() - start).toBeLessThan(4000);
  process.kill(program.pid, 'SIGCONT');
});

test('a long test with a noisy screen keeps its first and last steps, within 20 MB', { timeout: 300_000 }, async () => {
  const desktop = await startTraced({ size: { width: 640, height: 480 } });
  const noise = `
import os, gi
gi.require_version("Gtk", "3.0")
from gi.repository import GdkPixbuf, GLib, Gtk
window, image = Gtk.Window(), Gtk.Image()
window.add(image)
def change():
    image.set_from_pixbuf(GdkPixbuf.Pixbuf.new_from_bytes(GLib.Bytes(os.urandom(270000)), 0, False, 8, 300, 300, 900))
    return True
GLib.timeout_add(30, change)
window.show_all()
Gtk.main()`;
  await desktop.launch('/usr/bin/python3', ['-c', noise]);
  for (let x = 1; x < 400; x++) await desktop.pointer.move(x, 0);

  const trace = await closeAndRead(desktop);
  expect(trace.steps).toHaveLength(200);
  expect(trace.text).toContain('Left out to keep this file small: 200 steps.');
  expect(trace.titles[0]).toContain('launch');
  expect(trace.step('move(399,').image).toBeDefined();
  expect(trace.step('move(220,').text).toContain('left out to keep this file small');
  expect(statSync(desktop.trace.path).size).toBeLessThan(20e6);
});
