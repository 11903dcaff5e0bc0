import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { type Desktop, startDesktop } from '../../../src/testing/index.js';
import { byRelease, plain, releaseOf } from '../wording.js';

const PROGRAM = fileURLToPath(new URL('once.mjs', import.meta.url));

let desktop: Desktop;
beforeAll(async () => {
  desktop = await startDesktop();
  await desktop.startOrca({ settings: { enableKeyEcho: false, enableMnemonicSpeaking: true } });
});
afterAll(() => desktop?.close());

async function open(set: string) {
  const program = await desktop.launch(process.execPath, [PROGRAM, set]);
  onTestFinished(() => program.close());
  await desktop.orca.waitForSpeech(/^Start/);
  return program;
}

/** All that Orca says for a key, as one text. */
const after = async (key: string) => plain(await desktop.orca.speechAfter(() => desktop.keyboard.press(key))).join(' ');
const times = (speech: string, words: string) => speech.split(words).length - 1;

test('a group, an error and a choice are each said once', async () => {
  await open('fields');
  const panel = byRelease(desktop.orca, { 43: ' panel', 46: '' });
  expect(await after('Tab')).toBe(`Plan${panel} Free selected radio button`);
  expect(await after('ArrowDown')).toBe('Pro selected radio button');

  const invalidGroup = await after('Tab');
  expect(times(invalidGroup, 'Size'), invalidGroup).toBe(1);
  expect(times(invalidGroup, 'Sold out'), invalidGroup).toBe(1);
  expect(await after('Tab')).toBe('Days panel Saturday toggle button not pressed');
  const invalidButtons = await after('Tab');
  expect(times(invalidButtons, 'Meals'), invalidButtons).toBe(1);
  expect(times(invalidButtons, 'Choose one'), invalidButtons).toBe(1);
  expect(await after('Tab')).toBe('Mail entry invalid entry Needs a domain');

  const popup = byRelease(desktop.orca, { 43: '', 46: ' opens popup' });
  expect(await after('Tab')).toBe(`Fruit combo box Pear${popup}`);
  await after('Space');
  await after('ArrowDown');
  const chosen = await after('Enter');
  if (releaseOf(desktop.orca) >= 47) expect(chosen).toBe('Fruit combo box Plum opens popup');
  expect(await after('Tab')).toBe(`Dessert combo box${popup}`);
  expect(await after('Tab')).toBe(`Basket combo box Plum, Fig${popup}`);
});

test('a tree, a table and a large list are named on entry, and only then', async () => {
  await open('collections');
  for (const [name, kind] of [
    ['Files', 'Files tree'],
    ['Stock', 'table with 3 rows 1 column'],
    ['Photos', 'table with 1000 rows 1 column'],
  ]) {
    const entry = await after('Tab');
    expect(times(entry, name), entry).toBe(1);
    expect(times(entry, kind), entry).toBe(1);
    expect(await after('ArrowDown')).not.toContain(name);
    // The header is a stop of its own.
    if (name === 'Stock') expect(await after('Tab')).toMatch(/^Name column header/);
  }
});

test('flat review reads the rows of a table that has a header', async () => {
  await open('collections');
  await after('Tab');
  await after('Tab');
  expect(plain(await desktop.orca.perform('review-line'))).toEqual(['Pear']);
  expect(plain(await desktop.orca.perform('review-next-line'))).toEqual(['Plum']);
});

test('a stepper says each new value, however quick the steps', async () => {
  const program = await open('steppers');
  await after('Tab');
  for (const [key, value] of Object.entries({ ArrowUp: '3', End: '20', ArrowDown: '19', Home: '1' })) {
    expect(await after(key)).toBe(value);
  }
  await expect(program.getByRole('spinbutton').fill('7', { timeout: 1000 })).rejects.toThrow('takes no text');
});

test('a menu ends with its item, whose mnemonic is a bare letter', async () => {
  await open('menus');
  expect(await after('F10')).toBe('File menu New N');
  expect(await after('ArrowDown')).toMatch(/^Recent menu (collapsed )?R( opens popup)?$/);
  expect(await after('ArrowRight')).toMatch(/^(Recent menu )?Letter L$/);
  expect(await after('ArrowLeft')).toMatch(/^Recent menu (collapsed )?R( opens popup)?$/);
  await after('ArrowUp');
  expect(await after('ArrowRight')).toBe('View menu Zoom');
  expect(await after('Escape')).toBe('Start button');

  await after('Tab');
  expect(await after('Space')).toMatch(/Actions menu Rename$/);
  expect(await after('Escape')).toMatch(/Actions collapsed button( opens popup)?$/);
});

test('after a dialog, the panel around the focus is not named again', async () => {
  await open('dialogs');
  expect(await after('Tab')).toMatch(/^Settings( panel)? Save button$/);
  expect(await after('Space')).toContain('Saved');
  expect(await after('Enter')).toBe('Save button');

  await after('Tab');
  await after('Space');
  expect(await after('Enter')).toContain('Saved');
  expect(await after('Enter')).toMatch(/^More collapsed button( opens popup)?$/);
});

test("after a dialog, a list's item is read again", async () => {
  await open('items');
  await after('Tab');
  await after('F10');
  expect(await after('Enter')).toContain('Saved');
  expect(await after('Enter')).toMatch(/^Pear/);
});
