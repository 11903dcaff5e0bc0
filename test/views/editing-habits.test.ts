import { describe, expect, test, vi } from 'vitest';
import { findRange } from '../../a11y/text/ranges.js';
import { button, column, menuBar, passwordField, searchField, signal, tabs, textField } from '../../src/index.js';
import { driveApp } from '../../src/testing/index.js';
import { stepWord } from '../../src/text/boundaries.js';
import { show } from './harness.js';

async function edit(text, { field = textField, beside = [], ...props } = {}) {
  const value = signal(text);
  const ui = await show(column({}, [field({ label: 'Text', value, ...props }), ...beside]), {
    width: 300,
    height: 300,
  });
  const { keyboard } = await driveApp(ui.app);
  const input = ui.window.focus.current;
  const drawn = () => input.picture.layer.ops.flatMap(({ run }) => run?.text ?? []).join('');
  return { ...ui, keyboard, value, input, drawn };
}

describe.each([
  ['Control+U', 'Control+u'],
  ['Control+Shift+U', 'Control+Shift+KeyU'],
  ['Control+/', 'Control+/'],
  ['Insert', 'Insert'],
])("an app's own %s", (shortcut, chord) => {
  test('as a menu shortcut comes before the field', async () => {
    const onPress = vi.fn();
    const bar = menuBar({ menus: [{ label: 'Edit', items: [{ label: 'Mine', shortcut, onPress }] }] });
    const ui = await edit('abc', { beside: [bar] });
    await ui.keyboard.press('ArrowLeft', chord, 'e');
    expect(onPress).toHaveBeenCalledOnce();
    expect(ui.value.value).toBe('abec');
  });

  test.each([
    [
      'a menu',
      () => menuBar({ menus: [{ label: 'Edit', items: ['separator', { label: 'Mine', shortcut, disabled: true }] }] }),
    ],
    ['a button', () => button({ label: 'Mine', shortcut, disabled: true })],
  ])('is kept from the field while it is disabled in %s', async (_, make) => {
    const ui = await edit('abc', { beside: [make()] });
    await ui.keyboard.press('ArrowLeft', chord, 'e');
    expect(ui.value.value).toBe('abec');
  });

  test('that onKeyDown matches comes before the field', async () => {
    const ui = await edit('abc', { onKeyDown: (event) => event.matches(shortcut) });
    await ui.keyboard.press('ArrowLeft', chord, 'e');
    expect(ui.value.value).toBe('abec');
  });
});

test('Control+PageDown in a multi-line field changes tabs where there are any', async () => {
  const page = (label) => ({ id: label, label, content: () => textField({ label, multiline: true, value: 'text' }) });
  const ui = await show(tabs({ label: 'Pages', tabs: [page('One'), page('Two')] }));
  ui.click(ui.find('textbox', 'One'));
  ui.press('Control+PageDown');
  expect(ui.state('tab', 'Two').selected).toBe(true);
});

test('erasing a word takes the selection instead, also in several lines', async () => {
  const ui = await edit('one two', { multiline: true });
  await ui.keyboard.press('Shift+ArrowLeft', 'Control+Backspace');
  expect(ui.value.value).toBe('one tw');
});

test('Control+Backspace erases what comes before the first word, as from GTK 4.18', async () => {
  const ui = await edit('  (', { multiline: true });
  await ui.keyboard.press('Control+Backspace');
  expect(ui.value.value).toBe('');
});

test('overwriting shows a block behind the next letter', async () => {
  const ui = await edit('     ');
  await ui.keyboard.press('Home');
  const { x, y } = ui.input.spec.textTarget().describe().caret;
  const spot = { x: x + 2, y: y + 2 };
  const plain = await ui.colorAt(spot);
  await ui.keyboard.press('Insert');
  expect(await ui.colorAt(spot)).not.toBe(plain);
});

test('an overwritten word is one undo step', async () => {
  const ui = await edit('abcd');
  await ui.keyboard.press('Home', 'Insert', 'x', 'y', 'Control+z');
  expect(ui.value.value).toBe('abcd');
});

test.each(['report.final.pdf', "it's a_b 1,5", '我们喜欢中文 ok', 'ne\u0301e 👍🏽 𝐀𝐁'])(
  'a screen reader finds the words of %s that the caret stops at',
  (text) => {
    for (let caret = text.length; caret > 0;) {
      const stop = stepWord(text, caret, 'backward');
      expect(findRange(text, caret - 1, { unit: 'word' })).toEqual({ start: stop, end: caret });
      caret = stop;
    }
  },
);

describe('hex entry', () => {
  const BEGIN = 'Control+Shift+KeyU';

  test('shows its digits underlined, outside the value', async () => {
    const ui = await edit('a');
    const boxes = () => ui.input.picture.layer.ops.filter(({ run }) => !run).length;
    const before = boxes();
    await ui.keyboard.press(BEGIN, 'e', '9');
    expect(ui.drawn()).toBe('aue9');
    expect(boxes()).toBe(before + 1);
    expect(ui.value.value).toBe('a');
  });

  test('shows bullets in a password', async () => {
    const ui = await edit('a', { field: passwordField });
    await ui.keyboard.press(BEGIN, 'e', '9');
    expect(ui.drawn()).toBe('••••');
    expect(ui.state('textbox').text.content).toBe('•');
  });

  test('hides the field from input methods until it ends', async () => {
    const ui = await edit('');
    await ui.keyboard.press(BEGIN, 'e');
    expect(ui.input.spec.textTarget()).toBeUndefined();
    await ui.keyboard.press('Escape');
    expect(ui.input.spec.textTarget()).toBeDefined();
  });

  test('takes capitals', async () => {
    const ui = await edit('');
    await ui.keyboard.press(BEGIN, 'E', '9', 'Space');
    expect(ui.value.value).toBe('é');
  });

  test.each(['fr', 'ru'])('works under the layout %s', async (layout) => {
    const ui = await edit('');
    await ui.keyboard.setLayout(layout);
    await ui.keyboard.press(BEGIN, 'KeyE', 'Digit9', 'Space');
    expect(ui.value.value).toBe('é');
  });

  test('keeps Enter from submitting, and its keys from the app', async () => {
    const onSubmit = vi.fn();
    const keys = [];
    const ui = await edit('', { onSubmit, onKeyDown: ({ key }) => keys.push(key) });
    await ui.keyboard.press(BEGIN, 'e', '9', 'Enter');
    expect(onSubmit).not.toHaveBeenCalled();
    expect(keys).toEqual(['Control', 'Shift', 'U']);
  });

  test('keeps Escape from clearing a search', async () => {
    const ui = await edit('abc', { field: searchField });
    await ui.keyboard.press(BEGIN, 'e', 'Escape');
    expect(ui.drawn()).toBe('abc');
  });

  test.each([
    ['a click', (ui) => ui.click(ui.input)],
    ['a move of the focus', (ui) => ui.find('textbox', 'Other').perform({ type: 'focus' })],
    ['Tab', (ui) => ui.keyboard.press('Tab')],
    ['a shortcut', (ui) => ui.keyboard.press('Control+s')],
    ['another window', (ui) => ui.app.openWindow({ title: 'Other', content: column({}) })],
  ])('is dropped by %s', async (_, interrupt) => {
    const ui = await edit('a', { beside: [textField({ label: 'Other' })] });
    await ui.keyboard.press(BEGIN, 'e', '9');
    await interrupt(ui);
    await ui.settle();
    expect(ui.drawn()).toBe('a');
  });
});
