import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { startDesktop } from '../../../src/testing/index.js';
import { hear } from '../wording.js';

const PROGRAM = fileURLToPath(new URL('reader.mjs', import.meta.url));

/** Each key, and what Orca says after it. */
const WALK = [
  ['Tab', { 43: ['Notes document frame'], 49: ['Notes article'] }, 'Trip notes heading level 1.'],
  ['ArrowDown', /^Read the guide link first/m],
  ['Control+ArrowRight', 'Read'],
  [
    'Shift+End',
    { 43: ['the guide first. Then see the plan.'], 51: ['the guide link first. Then see the plan link.'] },
    'selected',
  ],
  ['Home'],
  ['ArrowDown', 'List with 2 items.', '1. Book.'],
  ['ArrowDown', '2. Pack.'],
  ['ArrowDown', 'Done Passport.'],
  ['ArrowDown', 'Code one line.'],
  ['ArrowDown', 'another'],
  ['ArrowDown', 'table with 1 row 2 columns', 'City column header'],
  ['ArrowDown', 'Lima.', '3.'],
  ['ArrowDown', 'Plan heading level 2.'],
  ['ArrowDown', { 43: ['Flowchart image.', 'Home to Lima: fly.'], 47: ['Flowchart image Home to Lima: fly.'] }],
  ['Control+Home', 'Trip notes heading level 1.'],
  ['Tab', 'the guide link.'],
  ['Enter'],
  ['Tab', 'the plan link.'],
  ['Enter', 'Plan heading level 2.'],
  ['Control+Home', 'Trip notes heading level 1.'],
  // Orca's command to read everything.
  ['NumpadAdd', 'Trip notes', 'Read the guide', 'Book', 'Passport', 'another', 'Lima', 'Plan'],
];

test.each(['x11', 'wayland'])('Orca reads a Markdown document and its links on %s', async (display) => {
  const desktop = await startDesktop({ display, orca: true });
  onTestFinished(() => desktop.close());
  const program = await desktop.launch(process.execPath, [PROGRAM]);
  await hear(desktop.orca, 'Before push button.');
  for (const [key, ...utterances] of WALK) {
    await desktop.keyboard.press(key);
    await hear(desktop.orca, ...utterances);
  }
  expect(program.stdout).toBe('link https://example.org/guide\n');
  expect(program.stderr).toBe('');
});

const CITING = '---\ntitle: Trip\n---\n\nAs shown[^a] here.\n\n[^a]: Smith\n';
const CITING_WALK = [
  ['Tab', 'title column header'],
  ['ArrowDown', 'Trip'],
  ['ArrowDown', /^As shown ?\[1\] link here/m],
  ['Tab', 'Footnote 1 link.'],
  ['Enter', 'Footnotes', /1\. Smith/],
  ['Tab', 'Back to reference 1 link.'],
  ['Enter', 'Footnote 1 link.'],
];

test('Orca reads front matter, and follows a footnote there and back', async () => {
  const desktop = await startDesktop({ orca: true });
  onTestFinished(() => desktop.close());
  const program = await desktop.launch(process.execPath, [PROGRAM, CITING]);
  await hear(desktop.orca, 'Before push button.');
  for (const [key, ...utterances] of CITING_WALK) {
    await desktop.keyboard.press(key);
    await hear(desktop.orca, ...utterances);
  }
  expect(program.stdout).toBe('');
});
