import fc from 'fast-check';
import { expect, test } from 'vitest';
import { graphemeBoundaries, stepBackspace, stepGrapheme, stepWord, wordAt } from '../../src/text/boundaries.js';
import { Editor, rangeOf } from '../../src/text/editor.js';
import { surroundingOf } from '../../src/text/surrounding.js';
import { TextBuffer } from '../../src/text/text-buffer.js';

const SEEDED = { seed: 20_240_611, numRuns: 300 };
const open = (options = {}) => new Editor({ multiline: true, secret: false, ...options });
const insert = (editor, text, kind = 'typing') => editor.replace(rangeOf(editor.state.value), text, kind);
const type = (editor, text) => [...text].forEach((character) => insert(editor, character));

test('steps by grapheme', () => {
  const text = 'a👨‍👩‍👧e\u0301\r\n🇯🇵🇰🇷';
  const stops = [0, 1, 9, 11, 13, 17, 21];
  expect(graphemeBoundaries(text)).toEqual(stops);
  expect(stops.slice(0, -1).map((offset) => stepGrapheme(text, offset, 'forward'))).toEqual(stops.slice(1));
  expect(stops.slice(1).map((offset) => stepGrapheme(text, offset, 'backward'))).toEqual(stops.slice(0, -1));
});

test('finds the same graphemes in a long text as ICU does in one go', () => {
  const pieces = fc.array(fc.constantFrom('a', '🇯🇵', '🇯', '👩‍👧', '\u0301', '한', 'कि'), {
    minLength: 150,
    maxLength: 400,
  });
  const check = (text) => {
    const starts = Array.from(new Intl.Segmenter().segment(text), ({ index }) => index);
    expect(graphemeBoundaries(text)).toEqual([...starts, text.length]);
  };
  fc.assert(
    fc.property(
      pieces.map((each) => each.join('')),
      check,
    ),
    { ...SEEDED, numRuns: 30 },
  );
});

test('steps by word, also where no spaces part them', () => {
  const text = "it's, two\n  words";
  expect([0, 2, 4, 9].map((offset) => stepWord(text, offset, 'forward'))).toEqual([2, 4, 9, 17]);
  expect([17, 12, 6, 3].map((offset) => stepWord(text, offset, 'backward'))).toEqual([12, 6, 3, 0]);
  expect(wordAt('วันนี้อากาศดี', 7)).toMatchObject({ start: 6, end: 11 });
});

test.each([
  ['e\u0301', ''],
  ['👍🏽', ''],
  ['ℹ\uFE0F', ''],
  ['कि', 'क'],
  ['น้ำ', 'น้'],
])('Backspace turns %s into "%s"', (text, left) => {
  expect(text.slice(0, stepBackspace(text, text.length))).toBe(left);
});

test('undoes typing a word at a time, and anything else alone', () => {
  const editor = open();
  type(editor, 'one two');
  insert(editor, '한글', 'other');
  insert(editor, '日本', 'other');
  const seen = Array.from({ length: 4 }, () => (editor.undo(), editor.state.value.text));
  expect(seen).toEqual(['one two한글', 'one two', 'one ', '']);
});

test('undo brings back the selection, and an edit ends what could be redone', () => {
  const editor = open();
  type(editor, 'abc');
  editor.select(2, 0);
  type(editor, 'x');
  editor.undo();
  expect(editor.state.value).toMatchObject({ text: 'abc', anchor: 2, caret: 0 });
  type(editor, 'y');
  editor.redo();
  expect(editor.state.value.text).toBe('yc');
});

test('keeps no history of a secret, no NUL, and no line break in a single line', () => {
  const editor = open({ secret: true, multiline: false });
  insert(editor, 'a\r\nb\0');
  expect(editor.state.value.text).toBe('a b');
  editor.replace({ start: 0, end: 3 }, '', 'deleting');
  editor.undo();
  expect(editor.state.value.text).toBe('');
});

test('any edits keep the selection on graphemes, and can all be undone and redone', () => {
  const offsets = fc.integer({ min: -2, max: 20 });
  const edit = fc.tuple(
    fc.option(fc.tuple(offsets, offsets)),
    fc.constantFrom('', 'a', ' ', '\n', '\u0301', '🇯', '👍🏽'),
  );
  const check = (edits) => {
    const editor = open();
    for (const [selection, text] of edits) {
      if (selection) editor.select(...selection);
      insert(editor, text, text ? 'typing' : 'deleting');
      const { text: now, anchor, caret } = editor.state.value;
      expect(graphemeBoundaries(now)).toEqual(expect.arrayContaining([anchor, caret]));
    }
    const last = editor.state.value.text;
    edits.forEach(() => editor.undo());
    expect(editor.state.value.text).toBe('');
    edits.forEach(() => editor.redo());
    expect(editor.state.value.text).toBe(last);
  };
  fc.assert(fc.property(fc.array(edit, { maxLength: 25 }), check), SEEDED);
});

test('a buffer reads as its string does, and knows what it shares with an earlier one', () => {
  const edit = fc.tuple(fc.nat(30_000), fc.nat(5), fc.constantFrom('', 'a', 'ab\n'), fc.boolean());
  const check = (edits) => {
    let buffer = TextBuffer.of('ab\n'.repeat(8000));
    let start = 0;
    for (const [place, count, inserted, near] of edits) {
      const [previous, before] = [buffer, buffer.string];
      start = Math.min(before.length, near ? Math.max(0, start + (place % 9) - 4) : place);
      const end = Math.min(before.length, start + count);
      const text = before.slice(0, start) + inserted + before.slice(end);
      buffer = buffer.replace(start, end, inserted);
      expect(buffer.string === text).toBe(true);
      expect(buffer.slice(start - 20, start + 20)).toBe(text.slice(Math.max(0, start - 20), start + 20));
      const { prefix, suffix } = previous.sharedEnds(buffer);
      expect(before.startsWith(text.slice(0, prefix)) && before.endsWith(text.slice(text.length - suffix))).toBe(true);
      const changed = Math.min(text.length, before.length) - prefix - suffix;
      expect(changed >= 0 && changed <= inserted.length).toBe(true);
    }
  };
  fc.assert(fc.property(fc.array(edit, { maxLength: 12 }), check), SEEDED);
});

test('an input method sees a well-formed part of a long text', () => {
  const text = `${'😀'.repeat(2000)}a\0\uD800${'한'.repeat(2000)}`;
  const near = surroundingOf(text, 0, 4001);
  expect(near.text).toMatch(/^(😀)+a\uFFFD\uFFFD한+$/u);
  expect(Buffer.byteLength(near.text)).toBeLessThanOrEqual(4000);
  expect([near.anchor, near.text[near.caret - 1]]).toEqual([0, 'a']);
});
