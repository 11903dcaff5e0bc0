import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTrace } from '../trace/support.js';
import { errorsOf, runProject } from './project.js';

const SLOW = { timeout: 400_000 };
const IMPORT = "import { expect, test } from 'mullion/playwright';";

const COMMANDS = `${IMPORT}
test.beforeEach(async ({ page, orca }) => {
  await page.goto('/');
  await orca.navigateToWebContent();
});

test('moves', async ({ orca }) => {
  await orca.nextHeading();
  expect(await orca.itemText()).toMatch(/Welcome.*heading/);
  await orca.nextLink();
  expect(await orca.lastSpokenPhrase()).toContain('Skip to the order');
  await orca.previous();
  expect(await orca.lastSpokenPhrase()).toContain('Fresh bread');
  await orca.clearSpokenPhraseLog();
  expect(await orca.spokenPhraseLog()).toEqual([]);
  expect(await orca.itemTextLog()).toHaveLength(4);
  const answer = await orca.perform('next-heading-2');
  expect(await orca.spokenPhraseLog()).toEqual([answer.join(' ')]);
  await orca.previousHeading();
  expect(await orca.lastSpokenPhrase()).toContain('Welcome');
});

test('acts', async ({ page, orca }) => {
  await orca.perform('next-textbox');
  await orca.type('hi there');
  await expect(page.getByLabel('Name')).toHaveValue('hi there');
  await orca.stopInteracting();
  expect(await orca.mode()).toBe('browse');
  await orca.interact();
  expect(await orca.mode()).toBe('focus');
  await orca.press('Tab');
  expect(await orca.lastSpokenPhrase()).toMatch(/Sliced.*not checked/);
  await orca.act();
  await expect(page.getByLabel('Sliced')).toBeChecked();
  await orca.perform('next-button');
  await orca.perform('next-button');
  await orca.act();
  await expect(page.getByRole('status')).toHaveText('Saved');
});

test("hears the effect of Playwright's keys, and not the keys", async ({ page, orca }) => {
  await page.getByLabel('Name').click();
  await page.keyboard.type('hi');
  const moved = await orca.capture(() => page.keyboard.press('Tab').then(() => 7));
  expect(moved).toMatchObject({ result: 7, spokenPhrase: expect.stringContaining('Sliced') });
  const command = await orca.capture(() => page.keyboard.press('h'));
  expect(command.spokenPhrase).toBe('');
});

test('goes back to the top of a second page', async ({ page, orca }) => {
  await orca.previous();
  expect(await orca.lastSpokenPhrase()).not.toContain('Fresh');
  await orca.next();
  const focused = await orca.capture(() => page.getByLabel('Sliced').focus());
  expect(focused.spokenPhrase).toContain('Sliced');
  await page.goto('/again');
  await orca.navigateToWebContent();
  expect(await orca.spokenPhraseLog()).toEqual([expect.stringContaining('Welcome')]);
});`;

test.each(['x11', 'wayland'])("Guidepup's methods work on %s", SLOW, async (display) => {
  const { results } = await runProject({ 'shop.spec.js': COMMANDS }, { use: { desktopOptions: { display } } });
  expect(errorsOf(results)).toEqual({});
  expect(Object.keys(results)).toHaveLength(4);
});

test("Playwright's options hold, in TypeScript that is loaded as CommonJS, on two workers", SLOW, async () => {
  const spec = `${IMPORT}
    test.describe(() => {
      const cookie = { name: 'user', value: 'ada', domain: '127.0.0.1', path: '/', expires: -1, httpOnly: false, secure: false, sameSite: 'Lax' as const };
      test.use({ locale: 'de-DE', viewport: { width: 700, height: 500 }, storageState: { cookies: [cookie], origins: [] } });
      test('options', async ({ page }) => {
        await page.goto('/');
        expect(await page.evaluate('navigator.language')).toBe('de-DE');
        expect(await page.evaluate('innerWidth')).toBe(700);
        expect(await page.evaluate('document.cookie')).toBe('user=ada');
      });
    });
    test('audit', async ({ page, desktop }) => {
      await page.goto('/');
      const { width } = await desktop.getByRole('window').bounds();
      expect(width).toBeGreaterThanOrEqual(1280);
      await expect(desktop.getByRole('document', { name: 'Shop' })).toPassAudit({ rules: ['missing-name'] });
    });
    test('guard', async ({ page }) => {
      await page.setContent('<img alt="" src="http://elsewhere.invalid/a.png">');
    });`;
  const use = { desktopOptions: { trace: 'traces' } };
  const { folder, results } = await runProject({ 'shop.spec.ts': spec }, { type: 'commonjs', workers: 2, use });
  expect(errorsOf(results)).toEqual({});
  expect(JSON.stringify(results.guard.stderr)).toContain('kept from elsewhere.invalid');
  expect(readdirSync(join(folder, 'traces'))).toHaveLength(3);
});

test('a test that runs out of time has a trace of what it waited for', SLOW, async () => {
  const spec = `${IMPORT}
    test('waits', async ({ page, orca }) => {
      await page.goto('/');
      test.setTimeout(5000);
      await orca.waitForSpeech('Goodbye');
    });`;
  const { results } = await runProject({ 'shop.spec.js': spec });
  const trace = readTrace(results.waits.attachments.find(({ name }) => name === 'orca-trace').path);
  expect(trace.step('The test').error).toContain('Test timeout of 5000ms');
  expect(trace.step('The test').tree).toContain('heading "Welcome"');
  expect(trace.step('Goodbye').text).toContain('Did not finish');
});

test('Orca does not spell a password into the attachments', SLOW, async () => {
  const spec = `${IMPORT}
    test('spells', async ({ page, orca }) => {
      await page.goto('/');
      await orca.navigateToWebContent();
      await page.getByLabel('Watchword').fill('Q');
      await page.getByRole('button', { name: 'Show' }).click();
      await orca.capture(() => page.getByLabel('Watchword').click());
      await page.keyboard.type('z7', { delay: 300 });
      await orca.waitForSpeech(/^z$/);
      await page.reload();
      await orca.waitForSpeech('Goodbye', { timeout: 0 });
    });`;
  const { results } = await runProject({ 'shop.spec.js': spec });
  expect(errorsOf(results).spells).toContain('Goodbye');
  const attachment = (wanted) => results.spells.attachments.find(({ name }) => name === wanted);
  expect(Buffer.from(attachment('orca-speech').body, 'base64').toString()).not.toMatch(/^[z7]$/m);
  expect(readTrace(attachment('orca-trace').path).step('Goodbye').error).not.toMatch(/^ *[z7]$/m);
});

test('the browser ends with a worker that is killed', SLOW, async () => {
  const spec = `${IMPORT}
    import { writeFileSync } from 'node:fs';
    test('dies', async ({ page, desktop }) => {
      const session = await page.context().browser().newBrowserCDPSession();
      const { processInfo } = await session.send('SystemInfo.getProcessInfo');
      const { id } = processInfo.find(({ type }) => type === 'browser');
      writeFileSync('pid', String(id));
      // Stopped, it cannot end of itself when its pipe closes.
      process.kill(id, 'SIGSTOP');
      process.kill(process.pid, 'SIGKILL');
    });`;
  const { folder } = await runProject({ 'shop.spec.js': spec });
  const status = `/proc/${readFileSync(join(folder, 'pid'), 'utf8')}/status`;
  await expect.poll(() => existsSync(status) && !/zombie/.test(readFileSync(status, 'utf8'))).toBe(false);
});

test.each([
  [{ browserName: 'firefox' }, "Playwright cannot drive the system's Firefox"],
  [{ browserName: 'webkit' }, 'only Chromium, not webkit'],
  [{ proxy: { server: 'http://127.0.0.1:9' } }, 'Leave out "proxy"'],
  [{ hosts: 'example.org' }, 'The option "hosts" takes names'],
  [{ desktopOptions: { layout: 'de' } }, 'There is no option "layout"'],
])('refuses %o', SLOW, async (use, message) => {
  const { results } = await runProject({ 'shop.spec.js': `${IMPORT} test('one', ({ page }) => {});` }, { use });
  expect(errorsOf(results)).toEqual({ one: expect.stringContaining(message) });
});
