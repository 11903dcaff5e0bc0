import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTrace } from '../trace/support.js';
import { errorsOf, runProject } from './project.js';

const SPEC = `
import { expect, test } from 'mullion/playwright';

test('reads', async ({ page, orca }) => {
  await page.goto('/');
  await orca.navigateToWebContent();
  await orca.next();
  expect(await orca.spokenPhraseLog()).toEqual([expect.stringContaining('Welcome'), expect.stringContaining('Fresh bread')]);
  await page.getByRole('button', { name: 'Save' }).click();
  await expect(orca).toHaveSpoken('Saved');
  await expect(page.getByRole('status')).toHaveText('Saved');
});

test('fails', async ({ page, orca }) => {
  await page.goto('/');
  await page.getByLabel('PIN').fill('QQpin');
  await page.getByLabel('Watchword').fill('QQword');
  await page.getByRole('button', { name: 'Show' }).click();
  await orca.waitForSpeech(/^Show/);
  await page.getByLabel('Watchword').click();
  await page.getByLabel('Watchword').evaluate((field) => (document.querySelector('#result').textContent = 'Watchword ' + field.value));
  await orca.waitForSpeech('QQword');
  await expect(orca).toHaveSpoken('Goodbye', { timeout: 0 });
});`;

test('Orca hears what Playwright does, and only a failed test keeps its trace and speech', async () => {
  const { folder, results } = await runProject({ 'shop.spec.js': SPEC });
  expect(errorsOf(results)).toEqual({ fails: expect.stringContaining('waiting for Orca to say "Goodbye"') });
  expect(results.reads.attachments).toEqual([]);
  const files = readdirSync(join(folder, 'test-results'), { recursive: true, encoding: 'utf8' });
  expect(files.filter((name) => name.endsWith('.html'))).toHaveLength(1);

  const attachment = (wanted) => results.fails.attachments.find(({ name }) => name === wanted);
  const speech = Buffer.from(attachment('orca-speech').body, 'base64').toString();
  expect(speech).toContain('Watchword');
  expect(speech).not.toContain('QQ');
  const trace = readTrace(attachment('orca-trace').path);
  expect(trace.titles).toEqual(['chromium.launch()', 'expect(orca).toHaveSpoken']);
  expect(trace.step('toHaveSpoken').tree).toContain('button "Show"');
  expect(trace.step('launch').speech.join()).toContain('Watchword');
  expect(trace.text).not.toContain('QQ');
}, 180_000);
