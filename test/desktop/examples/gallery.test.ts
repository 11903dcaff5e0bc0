import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startDesktop } from '../../../src/testing/index.js';
import { ORCA_COMMANDS } from '../../../src/testing/orca/commands.js';
import { plain, worded } from '../wording.js';

const example = (name) => fileURLToPath(new URL(`../../../dist/examples/${name}.js`, import.meta.url));

/** Orca's flat review: to the window's top, and line by line until it says what is expected. */
const TOP = ORCA_COMMANDS['review-first-line'];
const READ_ON = { reviewKey: ORCA_COMMANDS['review-next-line'] };
const READ_BACK = { reviewKey: ORCA_COMMANDS['review-previous-line'] };

const CAPITAL_A = { 43: [/^A$/], 51: [/^a$/] };
const FIRST_LINE = { 43: ['Right to left'], 51: ['Mullion gallery'] };
const spin = (name, value) => ({ 43: [`${name} ${value} spin button`], 47: [`${name} spin button ${value}`] });
const offSwitch = (name) => ({
  43: [`${name} toggle button not pressed`],
  48: [`${name} switch not pressed`],
  51: [`${name} off switch`],
});
/** What an older Orca says in several utterances, a newer one says in one. */
const joined = (...parts) => ({ 43: parts, 47: [parts.join(' ')] });
/** Where Orca leaves out the name of a tree or table, it comes after the item. */
const entering = (place, ...item) => ({ 43: [place, ...item], 47: [...item, place] });
const enteringTable = (table, ...row) => ({ ...entering(table, ...row), 50: [table, row[0]] });

/** For each page: a key, a control to focus or an action, and then what Orca must say, in order. */
const PAGES = {
  Controls: [
    [['button', 'Flat'], 'Flat push button'],
    ['Tab', 'Save push button', 'Write the file to disk'],
    ['Tab', 'Refresh push button'],
    ['Tab', 'Favourite toggle button pressed'],
    ['Tab', 'About AT-SPI link'],
    ['Tab', 'All toppings check box partially checked'],
    ['Space', /^checked/],
    [['switch', 'Bluetooth'], offSwitch('Bluetooth')],
    ['Tab', 'Size', joined('Medium', 'selected radio button')],
    ['Tab', 'Period', 'Week'],
    ['Tab', 'Days off panel', 'Saturday toggle button pressed'],
    ['Tab', 'Volume horizontal slider 60%'],
    ['Tab', spin('Guests', '2')],
    ['ArrowUp', /^3/],
    ['Tab', 'Bass vertical slider 40'],
    ['Tab', 'Finish push button'],
    [READ_BACK, 'progress bar 60 percent'],
    ['Space', { 43: [/^100 percent/], 51: ['Download 100 percent'] }],
    ['Tab', offSwitch('Keep busy')],
    ['Space', { 43: [/^pressed/], 51: [/^on$/] }],
    ['Tab', 'Details expanded push button'],
    ['Space', 'collapsed'],
    [
      'Shift+Tab',
      { 43: ['Keep busy toggle button pressed'], 48: ['Keep busy switch pressed'], 51: ['Keep busy on switch'] },
    ],
    ['Numpad8', /Keep busy Working\b/],
    // With no value, the bar is read by its name, below its label.
    [READ_BACK, { 43: ['Download', 'Download'], 51: ['Download'] }],
    ['Space', { 43: [/^not pressed/], 51: [/^off$/] }],
  ],
  Fields: [
    [['textbox', 'Name'], 'Name text', 'Ada Lovelace selected'],
    ['Home', CAPITAL_A],
    [ORCA_COMMANDS.title, /^Mullion gallery$/],
    [
      ORCA_COMMANDS['text-attributes'],
      { 43: [/^size: \d/, /^family name: \w/], 48: [/^family name: \w/i, /^size: \d/i] },
    ],
    [ORCA_COMMANDS['review-line'], /^Ada Lovelace/],
    [ORCA_COMMANDS['review-word'], /^Ada$/],
    [ORCA_COMMANDS['review-next-word'], /^Lovelace$/],
    [ORCA_COMMANDS['review-previous-word'], /^Ada$/],
    [ORCA_COMMANDS['review-character'], CAPITAL_A],
    [ORCA_COMMANDS['review-next-character'], /^d$/],
    [ORCA_COMMANDS['review-previous-character'], CAPITAL_A],
    [ORCA_COMMANDS['toggle-review'], 'Leaving flat review'],
    ['Tab', 'E-mail text', 'name@example.org'],
    ['Tab', 'Password password text', 'Eight characters or more'],
    ['Tab', 'Show password toggle button'],
    ['Tab', 'Search entry'],
    ['Tab', 'User name entry required', 'invalid entry', 'Choose a user name'],
    ['Tab', 'Account read only text'],
    ['Tab', 'Notes text', 'This field grows with its text.'],
    ['Tab', spin('Weight in kilograms', '2.5')],
    ['ArrowUp', '2.6'],
    ['Tab', 'Opacity horizontal slider 80'],
    ['Tab', spin('Opacity', '80')],
    ['Tab', joined('Country combo box', 'Japan')],
    ['Space', { 43: ['expanded'], 47: ['Japan'] }],
    ['ArrowDown', 'Kenya'],
    ['Enter', { 43: ['collapsed'], 47: ['Country combo box Kenya'] }],
    ['Tab', 'Languages combo box', 'English, Korean'],
    ['Tab', 'Attachment: Choose… push button'],
    [['textbox', 'Name'], 'Name text'],
    ['Home', CAPITAL_A],
    // Orca 48 reads on through the window, moving its own focus, and would not announce a field that it has reached.
    [async ({ orca }) => expect(await orca.perform('say-all')).toContain('Ada Lovelace')],
  ],
  Pickers: [
    [['listbox', 'Departure'], 'Friday, March 14, 2025'],
    ['ArrowDown', 'Friday, March 21, 2025'],
    ['PageDown', 'Monday, April 21, 2025'],
    ['Tab', 'Date text', '03/14/2025'],
    ['Alt+ArrowDown', 'Friday, March 14, 2025'],
    ['Escape', 'Date text'],
    [['button', 'Choose a time'], 'Choose a time'],
    ['Space', spin('Hour', '2')],
    ['Escape', 'Time text'],
    [['spinbutton', 'Planet'], spin('Planet', 'Earth')],
    ['ArrowDown', 'Mars'],
  ],
  Layout: [
    [['separator', 'Split'], /Split .*splitter 35/],
    ['ArrowRight', '37'],
    [TOP, FIRST_LINE],
    [READ_ON, 'shrink fill portion 2', 'two columns', 'separator', 'A row that wraps', 'pixels is compact', '50%, 50%'],
  ],
  'Text and style': [
    [['link', 'links'], 'Paragraphs mix bold, italic, colour and links link', /^links link/],
    // Until it hears another key, Orca 51 goes on reviewing the page before.
    ['Tab', 'Spring push button'],
    [TOP, FIRST_LINE],
    [
      READ_ON,
      'A heading',
      '한국어 · 日本語 · العربية · עברית · 🌍',
      'ellipsis instead of wrapping.',
      'add check close search',
    ],
  ],
  Collections: [
    [['listbox', 'Planets'], 'Planets List with 6 items', 'Earth', '3 of 6', 'Rocky'],
    ['Tab', enteringTable('table with 6 rows 3 columns', 'Mercury', '88')],
    ['ArrowRight', /^Kind/],
    ['NumpadEnter', 'column 2 of 3 row 1 of 6'],
    ['Tab', 'Planet column header'],
    ['Tab', entering('Files tree', 'Documents', 'expanded', 'tree level 1')],
    ['ArrowDown', 'Letters', 'tree level 2'],
    ['Tab', enteringTable(/1000000/, 'Photo 1')],
    ['End', 'Photo 1000000'],
    ['Tab', 'Seasons', 'Slide 1 of 3'],
    [['listbox', 'Inbox'], 'Lunch on Friday'],
    ['ContextMenu', 'Delete'],
    ['Escape', 'Lunch on Friday'],
    ['F5', 'Refreshing'],
  ],
  Navigation: [
    ['F10', 'File menu', { 43: ['New Ctrl+N'], 47: [/^New\.$/, 'Ctrl+N'] }, '1 of 3'],
    ['ArrowDown', 'Open recent menu'],
    ['ArrowRight', 'Letter.odt'],
    ['Enter', 'Opened the letter'],
    ['Alt+v', 'Wrap lines check menu item checked'],
    ['Escape', 'Navigation'],
    [['button', 'Has a context menu'], 'Has a context menu push button'],
    ['ContextMenu', 'Rename', '1 of 2'],
    ['Escape', 'Has a context menu push button'],
    ['Tab', 'Actions collapsed push button'],
    ['Space', 'Actions menu', 'Rename', '1 of 2'],
    ['ArrowDown', 'Duplicate', '2 of 2'],
    ['Enter', 'Actions collapsed push button', 'Duplicated'],
    ['Tab', 'Alert push button'],
    ['Space', 'alert Saved', 'The letter is in Documents', 'OK push button'],
    ['Enter', 'Alert push button'],
    ['Tab', 'Confirm push button'],
    ['Space', 'Delete the letter?', 'It cannot be brought back', 'Cancel push button'],
    ['Escape', 'Confirm push button'],
    ['Tab', 'Prompt push button'],
    ['Space', 'Rename dialog', 'New name text'],
    ['Escape', 'Prompt push button'],
    ['Tab', 'Custom push button'],
    ['Space', 'Export dialog', 'File name text', 'report.pdf'],
    ['Escape', 'Custom push button'],
    ['Tab', 'Toast push button'],
    ['Space', 'Moved to the bin, Undo button'],
    [['button', 'Undo'], 'Moved to the bin', 'Undo push button'],
    ['Space', 'Toast push button', 'Restored'],
    ['Tab', 'Profile page tab'],
    ['ArrowRight', 'About page tab'],
    ['Tab', 'Privacy push button'],
    ['Space', 'Share my location check box'],
  ],
  Media: [
    [['slider', 'Time'], 'Time horizontal slider'],
    [TOP, FIRST_LINE],
    [READ_ON, 'Hills under the sun Hills under the sun Hills under the sun', 'Ripples', 'contain cover fill'],
    [READ_ON, 'A lost picture'],
    ['Tab', 'Film: Choose… push button'],
  ],
  Charts: [
    [['chart', 'Sales by region'], 'Sales by region chart', 'Bar chart: North, South, West, 6 points, from 4 to 26'],
    ['ArrowRight', /^Jan, North: 12, 1 of 6\.$/],
    // With no second position, and no role.
    [async ({ orca }) => expect(plain(await orca.perform('where-am-i'))).toEqual(['Jan, North: 12, 1 of 6'])],
    ['Tab', 'Total sales chart', 'Stacked bar chart'],
    ['Tab', 'Temperature chart', 'from -6 °C to 23 °C'],
    ['Tab', 'Sales over time chart', 'Stacked area chart'],
    ['Tab', 'Budget chart', 'Rent is the largest'],
    ['Tab', 'Birds chart', 'Wingspan against Mass'],
    ['Tab', 'Load level bar', 'Gauge: 64%'],
    [['chart', 'Calls'], 'Calls chart', 'Heat map: 5 rows and 6 columns'],
  ],
  Markdown: [
    [['textbox', 'Source'], 'Source text'],
    ['Tab', { 43: ['Result document frame'], 49: ['Result article'] }, 'Markdown heading level 1'],
    ['ArrowDown', 'Text can be emphasised, strong'],
    ['Tab', 'the flowchart link'],
  ],
  'Custom views': [
    [['slider', 'Rating'], 'Rating slider 3 stars'],
    ['ArrowRight', '4 stars'],
    [TOP, FIRST_LINE],
    [READ_ON, 'Two waves', 'Tap, hold, swipe or pinch here Drag me Drop text here'],
    [(desktop) => desktop.getByText('Tap, hold, swipe or pinch here').click(), /^Tap\.$/],
    [
      (desktop) => desktop.getByText('Drag me').dragTo(desktop.getByText('Drop text here')),
      /^Dragged from the gallery\.$/,
    ],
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
    await hear('Mullion gallery frame');
    await desktop.orca.waitForSpeech('Controls');
  });
  afterAll(() => desktop?.close());

  const next = (expected) => desktop.orca.waitForSpeech(expected, { timeout: 20_000 });
  async function hear(expected) {
    for (const pattern of worded(desktop.orca, expected)) await next(pattern);
  }

  /** Past the last line Orca says nothing, and the wait fails with all that it has read. */
  async function readTo(pattern, key) {
    for (let line = 0; line < 60; line++) {
      await desktop.keyboard.press(key);
      if (pattern.test(await next(/./))) return;
    }
    throw new Error(`Flat review never reached ${pattern}:\n${desktop.orca.transcript.slice(-60).join('\n')}`);
  }

  test.each(pages)('%s', { timeout: 180_000 }, async (page) => {
    if (page !== 'Controls') {
      await program.getByRole('option', { name: page }).click();
      await hear(new RegExp(`^${page}\\.$`));
      await hear(`${Object.keys(PAGES).indexOf(page) + 1} of 11`);
    }
    for (const [step, ...speech] of PAGES[page]) {
      if (typeof step === 'string') await desktop.keyboard.press(step);
      else if (typeof step === 'function') await step(desktop);
      else if (!step.reviewKey) await program.getByRole(step[0], { name: step[1], exact: true }).focus();
      for (const expected of worded(desktop.orca, ...speech)) {
        await (step.reviewKey ? readTo(expected, step.reviewKey) : next(expected));
      }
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
