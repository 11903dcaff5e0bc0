import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startDesktop } from '../../../src/testing/index.js';

const example = (name) => fileURLToPath(new URL(`../../../dist/examples/${name}.js`, import.meta.url));

/** For each page: a key, or a control to focus, and then what Orca must say, in order. */
const PAGES = {
  Controls: [
    [['button', 'Save'], 'Save push button', 'Write the file to disk'],
    ['Tab', 'Refresh push button'],
    ['Tab', 'Favourite toggle button pressed'],
    ['Tab', 'About AT-SPI link'],
    ['Tab', 'All toppings check box partially checked'],
    ['Space', /^checked/],
    [['switch', 'Bluetooth'], 'Bluetooth toggle button not pressed'],
    ['Tab', 'Size', 'Medium', 'selected radio button'],
    ['Tab', 'Period', 'Week'],
    ['Tab', 'Saturday toggle button pressed'],
    ['Tab', 'Volume horizontal slider 60%'],
    ['Tab', 'Guests 2 spin button'],
    ['ArrowUp', /^3/],
    ['Tab', 'Bass vertical slider 40'],
    [['button', 'Details'], 'Details expanded push button'],
    ['Space', 'collapsed'],
  ],
  Fields: [
    [['textbox', 'E-mail'], 'E-mail text', 'name@example.org'],
    ['Tab', 'Password password text', 'Eight characters or more'],
    ['Tab', 'Show password toggle button'],
    ['Tab', 'Search entry'],
    ['Tab', 'User name entry required', 'invalid entry', 'Choose a user name'],
    ['Tab', 'Account read only text'],
    [['spinbutton', 'Weight in kilograms'], 'Weight in kilograms 2.5 spin button'],
    ['ArrowUp', '2.6'],
    [['combobox', 'Country'], 'Country combo box', 'Japan'],
    ['Space', 'expanded'],
    ['ArrowDown', 'Kenya'],
    ['Enter', 'collapsed'],
    ['Tab', 'Languages combo box', 'English, Korean'],
    ['Tab', 'Attachment: Choose… push button'],
  ],
  Pickers: [
    [['listbox', 'Departure'], 'Friday, March 14, 2025'],
    ['ArrowDown', 'Friday, March 21, 2025'],
    ['PageDown', 'Monday, April 21, 2025'],
    ['Tab', 'Date text', '03/14/2025'],
    ['Alt+ArrowDown', 'Friday, March 14, 2025'],
    ['Escape', 'Date text'],
    [['button', 'Choose a time'], 'Choose a time'],
    ['Space', 'Hour 2 spin button'],
    ['Escape', 'Time text'],
    [['spinbutton', 'Planet'], 'Planet Earth spin button'],
    ['ArrowDown', 'Mars'],
  ],
  Layout: [
    [['separator', 'Split'], /Split .*splitter 35/],
    ['ArrowRight', '37'],
  ],
  'Text and style': [[['link', 'links'], 'links link']],
  Collections: [
    [['listbox', 'Planets'], 'Planets List with 6 items', 'Earth', '3 of 6', 'Rocky'],
    ['Tab', 'table with 6 rows 3 columns', 'Mercury', '88'],
    ['ArrowRight', /^Kind/],
    ['NumpadEnter', 'column 2 of 3 row 1 of 6'],
    ['Tab', 'Planet column header'],
    ['Tab', 'Files tree', 'Documents', 'expanded', 'tree level 1'],
    ['ArrowDown', 'Letters', 'tree level 2'],
    ['Tab', /1000000/, 'Photo 1'],
    ['End', 'Photo 1000000'],
    ['Tab', 'Seasons', 'Slide 1 of 3'],
    [['listbox', 'Inbox'], 'Lunch on Friday'],
    ['ContextMenu', 'Delete'],
    ['Escape', 'Lunch on Friday'],
    ['F5', 'Refreshing'],
  ],
  Navigation: [
    ['F10', 'File menu', 'New Ctrl+N'],
    ['ArrowDown', 'Open recent menu'],
    ['ArrowRight', 'Letter.odt'],
    ['Enter', 'Opened the letter'],
    ['Alt+v', 'Wrap lines check menu item checked'],
    ['Escape', 'Navigation'],
    [['button', 'Confirm'], 'Confirm push button'],
    ['Space', 'Delete the letter?', 'It cannot be brought back', 'Cancel push button'],
    ['Escape', 'Confirm push button'],
    ['Tab', 'Prompt push button'],
    ['Space', 'Rename dialog', 'New name text'],
    ['Escape', 'Prompt push button'],
    [['tab', 'Profile'], 'Profile page tab'],
    ['ArrowRight', 'About page tab'],
    ['Tab', 'Privacy push button'],
    ['Space', 'Share my location check box'],
  ],
  Media: [
    [['slider', 'Time'], 'Time horizontal slider'],
    ['Insert+Numpad7', /./],
    ...Array.from({ length: 3 }, () => ['Numpad9']),
    ['Numpad9', /Hills under the sun|Ripples/],
  ],
  'Custom views': [
    [['slider', 'Rating'], 'Rating slider 3 stars'],
    ['ArrowRight', '4 stars'],
  ],
};

describe.each([
  ['x11', Object.keys(PAGES)],
  ['wayland', ['Fields', 'Collections', 'Navigation']],
])('Orca reads the gallery on %s', (display, pages) => {
  let desktop;
  let program;

  beforeAll(async () => {
    desktop = await startDesktop({ display });
    await desktop.startOrca({ settings: { enablePositionSpeaking: true } });
    program = await desktop.launch(process.execPath, [example('gallery')]);
    await desktop.orca.waitForSpeech('Mullion gallery frame');
    await desktop.orca.waitForSpeech('Controls');
  });
  afterAll(() => desktop?.close());

  test.each(pages)('%s', { timeout: 120_000 }, async (page) => {
    if (page !== 'Controls') await desktop.orca.speechAfter(() => program.getByRole('option', { name: page }).click());
    for (const [step, ...speech] of PAGES[page]) {
      if (typeof step === 'string') await desktop.keyboard.press(step);
      else await program.getByRole(step[0], { name: step[1], exact: true }).focus();
      for (const expected of speech) await desktop.orca.waitForSpeech(expected, { timeout: 20_000 });
    }
    expect(program.stderr).toBe('');
  });
});

test('Orca reads the last row of a million', async () => {
  const desktop = await startDesktop({ orca: true });
  try {
    await desktop.launch(process.execPath, [example('big-list'), '1000000']);
    await desktop.orca.waitForSpeech('table with 1000000 rows 3 columns');
    await desktop.keyboard.press('End');
    expect(await desktop.orca.waitForSpeech('Row 1000000')).toContain('Row 1000000');
  } finally {
    await desktop.close();
  }
});
