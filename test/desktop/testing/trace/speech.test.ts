import { expect, test } from 'vitest';
import { matchers } from '../../../../src/testing/trace/matchers.js';
import { closeAndRead, launchSignIn, MARKUP, startTraced } from './support.js';

expect.extend(matchers);

test("has each action with what Orca said, and no echo of a secret's keys", async () => {
  const desktop = await startTraced();
  const orca = await desktop.startOrca({ braille: true });
  const { keyboard } = desktop;
  const program = await launchSignIn(desktop);
  await program.getByLabel('Name').fill('Ada');
  await program.getByRole('button', { name: MARKUP }).focus();
  await orca.waitForSpeech('script');
  await orca.perform('title');
  await keyboard.press('Tab');
  await expect(expect(orca).toStaySilent(() => keyboard.type('qz7'), { duration: 0 })).rejects.toThrow(/^ *z$/m);
  await orca.waitForSpeech(/^7$/);
  await expect(orca.waitForSpeech('Goodbye', { timeout: 0 })).rejects.toThrow(/^ *q$/m);

  const trace = await closeAndRead(desktop);
  expect(trace.titles.slice(1)).toEqual([
    "getByLabel('Name').fill('Ada')",
    `getByRole('button', { name: '${MARKUP}' }).focus()`,
    "orca.perform('title')",
    "keyboard.press('Tab')",
    "keyboard.type('•••')",
    'expect(orca).toStaySilent',
    "orca.waitForSpeech('Goodbye')",
  ]);
  expect(trace.step('.fill').speech).toContain('d');
  expect(trace.step('.focus').speech.join()).toContain('script');
  expect(trace.step('perform').speech.join()).toContain('Sign in');
  expect(trace.step('.type').speech).toEqual(['•••']);
  expect(trace.step('Goodbye').error).toContain('waiting for Orca to say "Goodbye"');
  expect(trace.text).not.toMatch(/^ *[qz7]$/m);
  expect(trace.step('.fill').text).toMatch(/Braille.*Name Ada/);
  expect(trace.step('.fill').text).toContain('(cut short)');
  expect(trace.html).not.toMatch(/<script|<img src=x/);
});
