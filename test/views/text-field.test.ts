import { describe, expect, test } from 'vitest';
import { button, column, emailField, passwordField, searchField, signal, textField } from '../../src/index.js';
import { show } from './harness.js';

async function field(props = {}, make = textField) {
  const value = signal(props.text ?? '');
  const ui = await show(
    column({ padding: 10 }, [make({ label: 'Text', value, ...props }), button({ label: 'Next' })]),
    { width: 260, height: 400 },
  );
  const role = make === searchField ? 'searchbox' : 'textbox';
  const selected = () => {
    const {
      content,
      selection: { anchor, caret },
    } = ui.state(role).text;
    return content.slice(Math.min(anchor, caret), Math.max(anchor, caret));
  };
  const pointAt = (offset) => {
    const { x, y, height } = ui.find(role).textGeometry().boundsOf({ start: offset, end: offset });
    return { x: x + 1, y: y + height / 2 };
  };
  return { ...ui, value, selected, pointAt, caret: () => ui.state(role).text.selection.caret };
}

describe('editing', () => {
  test('goes by grapheme and by word, with undo and redo', async () => {
    const ui = await field({ text: 'one two 👩‍👩‍👧' });
    const trail = [
      'Backspace',
      'Control+Backspace',
      'Control+z',
      'Control+Shift+Z',
      'Home',
      'Delete',
      'Control+Delete',
    ].map((key) => (ui.press(key), ui.value.value));
    expect([trail[0], trail[1], trail[3], trail.at(-1)]).toEqual(['one two ', 'one ', 'one ', ' ']);
    expect(trail[2]).toMatch(/^one two /);
  });

  test('selects by keys, clicks and drags', async () => {
    const ui = await field({ text: 'one two three' });
    ui.press('Control+Shift+ArrowLeft');
    expect(ui.selected()).toBe('three');
    ui.click(ui.pointAt(5), { count: 2 });
    expect(ui.selected()).toBe('two');
    ui.click(ui.pointAt(5), { count: 3 });
    expect(ui.selected()).toBe('one two three');
    ui.drag(ui.pointAt(1), ui.pointAt(6).x - ui.pointAt(1).x, 0);
    expect(ui.selected()).toBe('ne tw');
    ui.click(ui.pointAt(10), { held: ['Shift'] });
    expect(ui.selected()).toBe('ne two th');
  });

  test('cuts, copies and pastes, with later keys after the paste', async () => {
    const ui = await field({ text: 'ab' });
    ui.press('Control+a', 'Control+x');
    await ui.settle();
    ui.press('Control+v', 'c', 'Control+v');
    await expect.poll(() => ui.value.value).toBe('abcab');
  });

  test('pastes the primary selection where the middle button is', async () => {
    const ui = await field({ text: 'one two' });
    ui.click(ui.pointAt(5), { count: 2 });
    await ui.settle();
    ui.click(ui.pointAt(0), { button: 'middle' });
    await expect.poll(() => ui.value.value).toBe('twoone two');
  });

  test('has a context menu, which gives the focus back', async () => {
    const ui = await field({ text: 'abc' });
    ui.press('ContextMenu');
    expect([ui.focused(), ui.state('menuitem', 'Copy').disabled]).toEqual(['menuitem Paste', true]);
    ui.press('a');
    expect([ui.selected(), ui.focused()]).toEqual(['abc', 'textbox Text']);
    ui.click(ui.pointAt(1), { button: 'secondary' });
    ui.click(ui.find('menuitem', 'Cut'));
    expect([ui.value.value, await ui.app.clipboard.readText()]).toEqual(['', 'abc']);
  });

  test('keeps the caret in sight in a long line', async () => {
    const ui = await field();
    ui.type('a long line of text that cannot fit in the field at all');
    const { x, width } = ui.find('textbox').bounds();
    expect(ui.pointAt(ui.caret()).x).toSatisfy((at) => at > x + width - 20 && at < x + width);
    ui.press('Home');
    expect(ui.pointAt(0).x - x).toBeLessThan(14);
  });

  test('obeys maxLength, readOnly and a handler that rewrites or suppresses', async () => {
    const [upper, readOnly] = [signal(''), signal(false)];
    const onKeyDown = (event) => /\d/.test(event.text) && event.preventDefault();
    const ui = await field({
      value: () => upper.value,
      onChange: (text) => (upper.value = text.toUpperCase()),
      maxLength: 3,
      readOnly,
      onKeyDown,
    });
    ui.type('a1c');
    ui.press('ArrowLeft');
    ui.type('bx');
    readOnly.value = true;
    ui.press('Backspace');
    expect([ui.state('textbox').text.content, ui.caret()]).toEqual(['ABC', 2]);
  });

  test('the caret blinks, and after ten seconds there are no more frames', async () => {
    const ui = await field();
    await ui.advance(10_500);
    const { frameCount } = ui.output();
    expect(frameCount).toBeGreaterThan(10);
    await ui.advance(60_000);
    expect(ui.output().frameCount).toBe(frameCount);
  });
});

describe('a multi-line field', () => {
  test('grows, keeps its column over a short line, and Tab leaves it', async () => {
    const ui = await field({ multiline: true, rows: 1, text: 'aaaa' });
    const { height } = ui.find('textbox').bounds();
    ui.press('Enter', 'a', 'Enter');
    ui.type('aaa');
    ui.press('ArrowUp', 'ArrowUp');
    expect([ui.caret(), ui.find('textbox').bounds().height > 2 * height]).toEqual([3, true]);
    ui.press('Tab');
    expect([ui.focused(), ui.value.value]).toEqual(['button Next', 'aaaa\na\naaa']);
  });

  test('with a height scrolls to the caret', async () => {
    const ui = await field({ multiline: true, height: 120, text: 'line\n'.repeat(100) });
    ui.press('Control+End');
    const { y, height } = ui.find('textbox').bounds();
    expect([height < 120, ui.pointAt(500).y]).toSatisfy(([fits, at]) => fits && at > y && at < y + height);
  });
});

test.each([false, true])(
  'a password, revealed: %s, is bullets to others, and cannot be copied or undone',
  async (revealed) => {
    const ui = await field({ revealable: true }, passwordField);
    ui.type('s3 cr😀t');
    if (revealed) ui.press('Tab', 'Space', 'Shift+Tab');
    await ui.app.clipboard.writeText('before');
    ui.press('Control+a', 'Control+c', 'Control+x');
    expect(ui.find('textbox').perform({ type: 'copy', range: { start: 0, end: 3 } })).toBe(false);
    expect([
      ui.state('textbox').text.content,
      await ui.app.clipboard.readText(),
      await ui.app.backend.primarySelection.readText(),
    ]).toEqual(['•••••••', 'before', undefined]);
    ui.press('Backspace', 'Control+z');
    expect(ui.value.value).toBe('');
  },
);

test('a search field clears on Escape and submits on Enter', async () => {
  const found = [];
  const ui = await field({ onSubmit: (text) => found.push(text) }, searchField);
  ui.type('cat');
  ui.press('Enter', 'Escape');
  expect([found, ui.value.value]).toEqual([['cat'], '']);
});

test('an e-mail field complains only once it has been left', async () => {
  const ui = await field({ required: true }, emailField);
  ui.type('ada');
  expect(ui.state('textbox')).toMatchObject({ required: true, invalid: undefined });
  ui.press('Tab');
  expect(ui.state('textbox').errorMessage.describe().name).toMatch(/Enter an address/);
  ui.value.value = 'ada@example.org';
  expect(ui.state('textbox').invalid).toBeUndefined();
});

test.each([
  ['above', (label, box) => label.y < box.y],
  ['below', (label, box) => label.y > box.y + 20],
  ['start', (label, box) => label.x + label.width < box.x],
  ['end', (label, box) => label.x > box.x + box.width],
])('a label can be %s, and a click on it focuses the field', async (labelPosition, holds) => {
  const ui = await field({ labelPosition });
  ui.press('Tab');
  ui.click(ui.find('label', 'Text'));
  expect([holds(ui.find('label').bounds(), ui.find('textbox').bounds()), ui.focused()]).toEqual([true, 'textbox Text']);
});
