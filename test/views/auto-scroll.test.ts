import { describe, expect, test } from 'vitest';
import {
  column,
  dragSource,
  dropZone,
  label,
  markdown,
  scrollView,
  signal,
  textField,
  virtualList,
} from '../../src/index.js';
import { numbered, open } from './dragging.js';

describe('a selection that is dragged out and held', () => {
  const LINES = numbered('line', 60).join('\n');
  const caretOf = (ui) => ui.state('textbox').text.selection.caret;

  test.each([
    ['left to right', 'word '.repeat(100), 420, 80],
    ['right to left', 'שלום '.repeat(100), 30, 320],
  ])('scrolls one line of %s text to its end', async (_, value, to, from) => {
    const ui = await open(
      column(
        { padding: { horizontal: 50 } },
        textField({ label: 'Text', labelPosition: 'hidden', value, width: 'fill' }),
      ),
    );
    ui.press('Home');
    await ui.down({ x: from, y: 15 });
    await ui.move({ x: to, y: 15 });
    await ui.advance(8000);
    expect(caretOf(ui)).toBe(value.length);
  });

  test.each([
    ['a field of a fixed height', 130, (props) => column({}, textField({ ...props, height: 100 }))],
    ['a growing field in a scroll view', 330, (props) => scrollView({}, textField(props))],
    ['a scroll view from just inside its edge', 299, (props) => scrollView({}, textField(props))],
  ])('scrolls %s', async (_, y, make) => {
    const ui = await open(make({ label: 'Text', labelPosition: 'hidden', value: LINES, multiline: true }));
    ui.press('Control+Home');
    await ui.down({ x: 20, y: 20 });
    await ui.move({ x: 150, y });
    await ui.advance(6000);
    expect(caretOf(ui)).toBe(LINES.length);
  });

  test('scrolls back up, and stops at the release', async () => {
    const scrollY = signal(0);
    const ui = await open(scrollView({ scrollY }, textField({ label: 'Text', value: LINES, multiline: true })));
    ui.press('Control+End');
    const start = scrollY.value;
    await ui.down({ x: 20, y: 200 });
    await ui.move({ x: 20, y: 0 });
    await ui.advance(500);
    expect(scrollY.value).toBeLessThan(start - 50);
    await ui.up();
    const atRelease = scrollY.value;
    await ui.advance(1000);
    expect(scrollY.value).toBe(atRelease);
  });

  test('stops at the release if the field was disabled meanwhile', async () => {
    const scrollY = signal(0);
    const disabled = signal(false);
    const ui = await open(
      scrollView({ scrollY }, textField({ label: 'Text', value: LINES, multiline: true, disabled })),
    );
    ui.press('Control+Home');
    await ui.down({ x: 20, y: 60 });
    await ui.move({ x: 20, y: 310 });
    await ui.advance(100);
    disabled.value = true;
    await ui.up();
    const atRelease = scrollY.value;
    await ui.advance(1000);
    expect(scrollY.value).toBe(atRelease);
  });

  test('does not scroll the page away from its field', async () => {
    const scrollY = signal(0);
    const page = column({}, [textField({ label: 'Text', value: 'text' }), label({ text: 'Rest', height: 2000 })]);
    const ui = await open(scrollView({ scrollY }, page));
    await ui.down(ui.find('textbox'));
    await ui.move({ x: 20, y: 350 });
    await ui.advance(1000);
    expect(scrollY.value).toBe(0);
  });

  test.each([
    ['by itself', (view) => view],
    ['in a scroll view', (view) => scrollView({}, column({}, [label({ text: 'Title' }), view]))],
  ])('scrolls Markdown %s', async (_, wrap) => {
    const ui = await open(wrap(markdown({ label: 'Page', text: numbered('Part', 60).join('\n\n') })));
    await expect.poll(() => ui.state('document').busy).toBeFalsy();
    await ui.down({ x: 20, y: 40 });
    await ui.move({ x: 200, y: 330 });
    await ui.advance(4000);
    await ui.up();
    expect(await ui.window.primarySelection.readText()).toMatch(/Part 60$/);
  });
});

describe('a drag that is held at the edge of a list', () => {
  async function openRows(makeList) {
    const dropped = [];
    const scrollY = signal(0);
    const rowOf = (text) =>
      dropZone(
        { types: ['text/plain'], onDrop: () => dropped.push(text()) },
        dragSource({ content: { text: 'row' } }, label({ text, height: 30 })),
      );
    const ui = await open(column({}, makeList({ scrollY, height: 200, width: 'fill' }, numbered('Row', 40), rowOf)));
    await ui.down({ x: 30, y: 50 });
    await ui.move({ x: 30, y: 70 });
    await ui.move({ x: 30, y: 100 });
    return { ...ui, dropped, scrollY };
  }
  const scrolled = (props, items, rowOf) =>
    scrollView(
      props,
      column(
        { spacing: 0 },
        items.map((item) => rowOf(() => item)),
      ),
    );
  const virtual = (props, items, rowOf) =>
    virtualList({ ...props, label: 'Rows', items, render: (item) => rowOf(() => item.value) });

  describe.each([
    ['in a scroll view', scrolled],
    ['that is virtual', virtual],
  ])('%s', (_, makeList) => {
    test('drops on the row that has come under it', async () => {
      const ui = await openRows(makeList);
      await ui.move({ x: 30, y: 185 });
      await ui.advance(6000);
      await ui.up();
      await expect.poll(() => ui.dropped).toEqual(['Row 40']);
    });

    test('fails if a row that takes no drops has come under it', async () => {
      const dropped = [];
      const ended = [];
      const rowOf = (text) =>
        dropZone(
          { types: ['text/plain'], disabled: () => Number(text().slice(4)) > 8, onDrop: () => dropped.push(text()) },
          dragSource(
            { content: { text: 'row' }, onDragEnd: (action) => ended.push(action) },
            label({ text, height: 30 }),
          ),
        );
      const ui = await open(column({}, makeList({ height: 200, width: 'fill' }, numbered('Row', 40), rowOf)));
      await ui.down({ x: 30, y: 50 });
      for (const y of [70, 100, 185]) await ui.move({ x: 30, y });
      await ui.advance(6000);
      await ui.up();
      await expect.poll(() => ended).toEqual([undefined]);
      expect(dropped).toEqual([]);
    });

    test('scrolls nothing if it only crosses the edge', async () => {
      const ui = await openRows(makeList);
      await ui.move({ x: 30, y: 195 });
      await ui.advance(100);
      await ui.move({ x: 30, y: 290 });
      await ui.advance(1000);
      expect(ui.scrollY.value).toBe(0);
    });

    test('scrolls from past the edge, until Escape', async () => {
      const ui = await openRows(makeList);
      await ui.move({ x: 30, y: 220 });
      await ui.advance(500);
      expect(ui.scrollY.value).toBeGreaterThan(100);
      ui.press('Escape');
      const atEscape = ui.scrollY.value;
      await ui.advance(200);
      expect(ui.scrollY.value).toBe(atEscape);
    });
  });
});
