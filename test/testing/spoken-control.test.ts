// The speech here is as Orca 43, 48 and 51 gave it, with | between utterances.
import { expect, test } from 'vitest';
import type { SpokenControl } from '../../src/testing/orca/expected/control.js';
import { speechFinder } from '../../src/testing/orca/expected/finder.js';

/** `||` is a cancel. */
function find(control: SpokenControl, said: string, release = 48) {
  const speech = said
    .split('||')
    .flatMap((part, turn) => part.split('|').map((text) => ({ text, turn, time: 0, end: 0, interrupted: false })));
  const finder = speechFinder(control, release);
  const found = speech.map((_utterance, start) => finder.at(speech, start)).find(Boolean);
  return found?.map(({ text }) => text).join('|');
}

test.each<[SpokenControl, string[]]>([
  [{ role: 'button', name: 'Send' }, ['Send push button.', 'Send button.', 'Send|button', 'Send|collapsed button']],
  [{ role: 'button', name: /^Se/ }, ['Send push button.', 'Send|button']],
  [{ role: 'button', name: 'Play radio' }, ['Play radio push button.', 'Play radio|button']],
  [{ role: 'button', pressed: false }, ['Mute toggle button not pressed.']],
  [{ name: 'Nope', disabled: true }, ['Nope push button grayed.', 'Nope|button grayed']],
  [{ role: 'radio', name: 'Pro', checked: true }, ['Pro.|selected radio button', 'Pro selected radio button.']],
  [{ name: 'Free', checked: false }, ['Free|not selected radio button', 'Free check box not checked.']],
  [{ role: 'checkbox', checked: 'mixed' }, ['All topics check box partially checked.']],
  [{ role: 'switch', name: 'Wi-Fi', checked: true }, ['Wi-Fi switch pressed.', 'Wi-Fi on switch', 'Wi-Fi switch on.']],
  [{ checked: true }, ['checked', 'on', 'selected']],
  [{ name: 'Sound on', checked: false }, ['Sound on check box not checked.', 'Sound on off switch']],
  [{ role: 'heading', name: 'Order', level: 2 }, ['Order heading level 2.', 'Order heading 2', 'Order|heading 2']],
  [{ role: 'spinbutton', name: 'Guests' }, ['Guests 2 spin button.', 'Guests spin button 2.']],
  [{ name: 'Guests', value: 2 }, ['Guests 2 spin button.', 'Guests spin button 2.', 'Guests|spin button|2']],
  [{ role: 'slider', value: 4 }, ['Volume horizontal slider 4 40 percent.', 'Volume|horizontal slider|4']],
  [{ role: 'textbox', name: 'Name' }, ['Name entry Ada selected required.', 'Name text.']],
  [{ name: 'Name', value: 'Ada' }, ['Name entry Ada selected required.', 'Name text.|Ada selected.']],
  [{ role: 'combobox', name: 'Country', value: 'Chile' }, ['Country combo box.|Chile.', 'Country Chile combo box']],
  [{ name: 'Letters', expanded: false, level: 1 }, ['Letters.|collapsed.|tree level 1.']],
])('%o is found', (control, wordings) => {
  for (const said of wordings) expect(find(control, said)).toBe(said);
});

test.each<[SpokenControl, string[]]>([
  [{ checked: true }, ['not checked', 'Gift check box not checked.', 'partially checked', 'Have you checked']],
  [{ name: 'Gift', checked: true }, ['Gift check box not checked|Wrap check box checked', 'Gift|check box||checked']],
  [{ name: 'Gift', checked: false }, ['Gift check box', 'Gift|not selected']],
  [{ name: 'Mute', checked: true }, ['Mute toggle button pressed.']],
  [{ role: 'button' }, ['Pro selected radio button.', 'Guests spin button 2', 'The button is below.']],
  [{ role: 'button', name: /Pro/ }, ['Pro selected radio button.', 'Pro.|selected radio button']],
  [{ role: 'button', name: 'Save' }, ['Auto Save button', 'Save as button', 'Saved button', 'Save|link|button']],
  [{ role: 'button', name: 'Save' }, ['Save|Quit|button', 'Save||button', 'Save button is below.', 'button']],
  [{ role: 'textbox' }, ['invalid entry']],
  [{ role: 'menu' }, ['Pinned check menu item checked.', 'opens menu']],
  [{ role: 'heading', level: 1 }, ['Order heading 2', 'Order heading level 2.']],
  [{ name: 'Volume', value: 40 }, ['Volume horizontal slider 4 40 percent.']],
  [{ value: 4 }, ['40', '4.5', 'Step 4']],
  [{ name: 'Name', value: 'Ada' }, ['Name entry Ada Lovelace', 'Name entry Dear Ada', 'Name entry|Other|Ada']],
  [{ expanded: true }, ['collapsed']],
  [{ role: 'checkbox', checked: true }, ['Keep me signed on check box not checked.']],
  [
    { name: /Sound/, checked: true },
    ['Sound on check box not checked.', 'Sound on switch not pressed', 'Sound on off switch'],
  ],
  [{ role: 'button', name: 'Delete' }, ['Delete selected push button.']],
  [{ name: 'Item' }, ['Item 12 push button.', 'Item 12']],
  [{ role: 'heading', name: 'Chapter' }, ['Chapter 2 heading level 1.']],
])('%o is not found', (control, wordings) => {
  for (const said of wordings) expect(find(control, said), said).toBeUndefined();
});

test('a toggle button is a switch only to a release that has no switches', () => {
  const said = 'Wi-Fi toggle button pressed.';
  expect(find({ role: 'switch', checked: true }, said, 43)).toBe(said);
  expect(find({ role: 'switch', checked: true }, said, 48)).toBeUndefined();
});

test('a match takes no more utterances than it needs', () => {
  expect(find({ role: 'button', name: 'Actions' }, 'main content|Actions|button|opens menu')).toBe('Actions|button');
});

test.each([
  [{}, 'at least one of'],
  [{ name: undefined }, 'at least one of'],
  [{ role: 'option', name: 'Rome' }, 'Leave the role out'],
  [{ name: 'Send', disabled: false }, 'does not say disabled: false'],
  [{ name: 'Send', focused: true }, 'has no "focused"'],
  [{ name: '' }, "does not say name: ''"],
])('%o, which cannot be heard, is refused', (control, message) => {
  expect(() => speechFinder(control as SpokenControl, 48)).toThrow(message);
});
