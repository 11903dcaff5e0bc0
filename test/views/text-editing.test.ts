import { expect, test, vi } from 'vitest';
import { NO_PREEDIT } from '../../core/text-input.js';
import { column, measureText, signal, textField } from '../../src/index.js';
import { TextEngine } from '../../src/text/text-engine.js';
import { show } from './harness.js';

async function edit(text, props = {}, app = {}) {
  const value = signal(text);
  const field = textField({ label: 'Text', value, ...props });
  const ui = await show(column({}, field), { width: 300, height: 400, app });
  const input = ui.window.focus.current;
  const selection = () => ui.state('textbox').text.selection;
  const selected = () => value.value.slice(...Object.values(selection()).sort((a, b) => a - b));
  const pointAt = (start) => ui.pointOf({ bounds: ui.find('textbox').textGeometry().boundsOf({ start, end: start }) });
  return { ...ui, value, field, input, selection, selected, pointAt, target: input.spec.textTarget() };
}

test('keys select and erase by grapheme and by word, and undo it', async () => {
  const ui = await edit('one two👨‍👩‍👧');
  ui.press('End', 'Shift+ArrowLeft');
  expect(ui.selected()).toBe('👨‍👩‍👧');
  ui.press('Delete', 'Control+Backspace');
  expect(ui.value.value).toBe('one ');
  ui.press('Control+z', 'Control+z', 'Home', 'Control+Shift+ArrowRight');
  expect([ui.value.value, ui.selected()]).toEqual(['one two👨‍👩‍👧', 'one']);
  ui.press('Control+Shift+Z');
  expect(ui.value.value).toBe('one two');
});

test('the pointer selects a word, a paragraph, and across a change of direction', async () => {
  const ui = await edit('one שלום two\nnext', { multiline: true });
  ui.click(ui.pointAt(6), { count: 2 });
  expect(ui.selected()).toBe('שלום');
  ui.click(ui.pointAt(1), { count: 3 });
  expect(ui.selected()).toBe('one שלום two');
  ui.drag(ui.pointAt(1), ui.pointAt(6).x - ui.pointAt(1).x, 0);
  expect(ui.selected()).toBe('ne של');
});

test.each([
  ['one two', 2, 'one'],
  ['我们喜欢中文', 3, '喜欢'],
  ['שלום עולם', 3, 'שלום'],
])('a double click near the end of a word of %s selects that word', async (text, last, word) => {
  const ui = await edit(text);
  const [from, to] = [ui.pointAt(last), ui.pointAt(last + 1)];
  ui.click({ x: from.x + 0.75 * (to.x - from.x), y: from.y }, { count: 2 });
  expect(ui.selected()).toBe(word);
});

test('the right arrow moves the caret to the right through text of both directions', async () => {
  const ui = await edit('ab אבג cd');
  ui.press('Home');
  const places = Array.from({ length: 9 }, () => (ui.press('ArrowRight'), ui.target.describe().caret.x));
  expect(places).toEqual([...new Set(places)].sort((a, b) => a - b));
  expect(ui.selection().caret).toBe(9);
});

test.each([
  ['ab שלום', 'cd', 1],
  ['שם 12345', 'אב', -1],
])('in %s, the caret stays with what is typed where the direction changes', async (text, typed, direction) => {
  const ui = await edit(text);
  const { x } = ui.pointAt(2);
  const along = () => (ui.target.describe().caret.x - x) * direction;
  ui.find('textbox').perform({ type: 'set-selection', anchor: 3, caret: 3 });
  ui.type(typed);
  expect(along()).toBeCloseTo((await measureText(` ${typed}`)).width, -0.6);
  ui.press('Backspace');
  expect(along()).toBeCloseTo((await measureText(` ${typed[0]}`)).width, -0.6);
});

test('in a right-to-left locale an empty field starts on the right', async () => {
  const ui = await edit('', {}, { locale: 'he' });
  expect(ui.target.describe().caret.x).toBeGreaterThan(270);
});

test.each([
  [{}, true],
  [{ height: 90 }, false],
])('a multi-line field with %o grows: %s', async (props, grows) => {
  const ui = await edit('a\nb\nc', { multiline: true, ...props });
  const { height } = ui.field.bounds;
  ui.press('Enter', 'Enter', 'Enter');
  expect(ui.field.bounds.height > height).toBe(grows);
  const { y, height: tall } = ui.target.describe().caret;
  expect(y + tall).toBeLessThanOrEqual(ui.field.bounds.height);
});

test.each([{ height: 200 }, { maxHeight: 200 }])('a key in a long text with %o shapes one paragraph', async (props) => {
  const ui = await edit('some words\n'.repeat(2000), { multiline: true, ...props });
  const shape = vi.spyOn(TextEngine.prototype, 'shape');
  ui.type('x');
  await ui.settle();
  const shaped = shape.mock.calls.map(([text]) => text).filter((text) => text !== 'Text');
  shape.mockRestore();
  expect(shaped).toEqual(['x']);
  expect(ui.input.picture.layer.ops.length).toBeLessThan(40);
});

test('a text is wrapped only to the width that its field gets', async () => {
  const layout = vi.spyOn(TextEngine.prototype, 'layout');
  await edit('some words', { multiline: true, height: 100 });
  const widths = layout.mock.calls.filter(([text]) => text.string === 'some words').map(([, , width]) => width);
  layout.mockRestore();
  expect(widths).toEqual([expect.closeTo(280, -1)]);
});

test('a preedit stands in for the selection, and is no part of the value until it is committed', async () => {
  const ui = await edit('a-b', { maxLength: 4 });
  const drawn = async () => {
    await ui.settle();
    return ui.input.picture.layer.ops.flatMap(({ run }) => run?.text ?? []).join('');
  };
  ui.find('textbox').perform({ type: 'set-selection', anchor: 1, caret: 2 });
  ui.target.showPreedit({ text: 'にほん', cursor: 3, spans: [] });
  expect([await drawn(), ui.value.value, ui.state('textbox').text.content]).toEqual(['aにほんb', 'a-b', 'a-b']);
  ui.target.commit('日本語');
  ui.target.showPreedit(NO_PREEDIT);
  expect([await drawn(), ui.value.value]).toEqual(['a日本b', 'a日本b']);
  ui.press('Control+z');
  expect(ui.value.value).toBe('a-b');
});
