import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  button,
  checkBox,
  column,
  dataTable,
  each,
  label,
  overlay,
  row,
  scrollView,
  signal,
  slider,
  textField,
} from '../../src/index.js';
import { show } from '../views/harness.js';

test.each([1, 2])('a new colour damages exactly its box at scale %d, and writes nothing outside it', async (scale) => {
  const background = signal('#ff0000');
  const ui = await show(
    column({ padding: 10 }, [
      overlay({ width: 30, height: 20, style: () => ({ background: background.value }) }),
      label({ text: 'Still' }),
    ]),
    { width: 100, height: 100, app: { scale } },
  );
  const { data, stride } = ui.output().pixels;
  data.fill(7);
  background.value = '#00ff00';
  await ui.advance(20);
  expect(ui.output().damage).toEqual([{ x: 10 * scale, y: 10 * scale, width: 30 * scale, height: 20 * scale }]);
  const written = ui.output().pixels.data.reduce((count, byte) => count + Number(byte !== 7), 0);
  expect([written, stride]).toEqual([30 * 20 * 4 * scale ** 2, 400 * scale]);
});

test('a change that looks the same asks for no frame, and a new colour causes no layout', async () => {
  const [count, color] = [signal(0), signal('#000000')];
  let layouts = 0;
  const ui = await show(
    column(
      { spacing: () => (layouts++, 0), style: () => ({ color: color.value }) },
      label({ text: () => (count.value < 5 ? 'Few' : 'Many') }),
    ),
  );
  const { frameCount } = ui.output();
  count.value++;
  await ui.advance(50);
  expect(ui.output().frameCount).toBe(frameCount);
  layouts = 0;
  color.value = '#ff0000';
  await ui.advance(50);
  expect([ui.output().frameCount, layouts]).toEqual([frameCount + 1, 0]);
});

test('a typed letter damages only its field', async () => {
  const ui = await show(column({ padding: 10 }, [textField({ label: 'Name' }), textField({ label: 'Other' })]));
  ui.type('a');
  await ui.advance(20);
  const field = ui.find('textbox', 'Name').bounds();
  const inside = ({ x, y, width, height }) =>
    x >= field.x && y >= field.y && y + height <= field.y + field.height && width < 40;
  expect(ui.output().damage.map(inside)).toEqual([true]);
});

test('a scroll paints only the strip that comes into sight, and the bar', async () => {
  const ui = await show(
    dataTable({ label: 'Rows', items: { length: 500, at: (index) => index }, columns: [{ label: 'A', text: String }] }),
    { width: 600, height: 600 },
  );
  const painted = [];
  ui.window.on('frame', ({ paintedPixels }) => painted.push(paintedPixels));
  ui.wheel({ x: 300, y: 10 }, 48);
  await ui.advance(20);
  expect(painted.length).toBeGreaterThan(0);
  expect(painted.reduce((a, b) => a + b)).toBeLessThan(600 * 110);
  expect(Buffer.compare(ui.output().pixels.data, ui.window.stage.snapshot().data)).toBe(0);
});

const between = (min, max) => fc.integer({ min, max });
const change = fc.oneof(
  fc.tuple(fc.constant('text'), fc.constantFrom('', 'fjord', 'Two words to wrap around the edge', 'שלום 🌍', 'Ẫ')),
  fc.tuple(fc.constant('items'), fc.shuffledSubarray(['#ff000080', '#00aa00', '#0000ff', '#888800'])),
  fc.tuple(
    fc.constant('style'),
    fc.record(
      {
        opacity: fc.constantFrom(0, 0.4, 1),
        clip: fc.boolean(),
        cached: fc.boolean(),
        radius: between(0, 20),
        rotate: between(-40, 40),
        scale: fc.constantFrom(0.7, 1, 1.3),
        translateX: between(-30, 30),
        shadow: fc.constant({ color: '#000000', blur: 6, y: 2 }),
        border: fc.constant('danger'),
      },
      { requiredKeys: [] },
    ),
  ),
  fc.tuple(fc.constant('padding'), between(0, 15)),
  fc.tuple(fc.constant('theme'), fc.constantFrom('light', 'dark')),
  fc.tuple(
    fc.constant('press'),
    fc.constantFrom('Tab', 'Space', 'x', 'Backspace', 'ArrowDown', 'ArrowRight', 'Shift+ArrowLeft', 'PageDown'),
  ),
  fc.tuple(fc.constantFrom('click', 'hover'), fc.record({ x: between(0, 299), y: between(0, 379) })),
  fc.tuple(fc.constant('wheel'), fc.tuple(fc.record({ x: between(0, 299), y: between(180, 379) }), between(-90, 90))),
  fc.tuple(
    fc.constant('wheels'),
    fc.array(fc.tuple(fc.record({ x: between(0, 299), y: between(120, 379) }), between(-20, 40)), {
      minLength: 2,
      maxLength: 4,
    }),
  ),
  fc.tuple(fc.constant('wait'), fc.constantFrom(20, 700)),
);

test.each([1, 1.5, 2])('any changes give the pixels of a full repaint at scale %d', async (scale) => {
  const property = fc.asyncProperty(fc.array(change, { minLength: 8, maxLength: 25 }), async (changes) => {
    const state = {
      text: signal('Start'),
      items: signal(['#0000ff']),
      style: signal({}),
      padding: signal(4),
      theme: signal('light'),
    };
    const ui = await show(
      column({ padding: state.padding, spacing: 4 }, [
        textField({ label: state.text.value, labelPosition: 'start' }),
        row({ spacing: 4, style: () => [{ background: 'card' }, state.style.value] }, [
          each({ items: state.items }, (color) =>
            overlay({ width: 24, height: 24, style: { background: color.value, radius: 5, translateX: -6 } }),
          ),
          label({ text: state.text }),
          checkBox({ label: 'On' }),
        ]),
        slider({ label: 'Level', labelPosition: 'hidden' }),
        scrollView(
          { height: 90, style: () => ({ border: 'border', radius: state.padding.value }) },
          column(
            { spacing: 3 },
            Array.from({ length: 8 }, (_, index) =>
              button({ label: `Button ${index}`, style: index === 3 && state.style }),
            ),
          ),
        ),
        dataTable({
          label: 'Rows',
          height: 'fill',
          items: { length: 500, at: (index) => index },
          columns: [
            { label: 'A', text: (n) => `Row ${n}` },
            { label: 'B', text: (n) => n * 7, align: 'end' },
          ],
        }),
      ]),
      { width: 300, height: 380, minWidth: 1, minHeight: 1, app: { scale, theme: state.theme } },
    );
    for (const [kind, value] of changes) {
      if (kind in state) state[kind].value = value;
      else if (kind === 'wheel') ui.wheel(...value);
      else if (kind === 'wheels') for (const step of value) ui.wheel(...step);
      else if (kind === 'wait') await ui.advance(value);
      else ui[kind](value);
      await ui.advance(20);
    }
    const [shown, full] = [ui.output().pixels, ui.window.stage.snapshot()];
    const first = shown.data.findIndex((byte, index) => byte !== full.data[index]);
    await ui.app.close();
    expect(
      first < 0
        ? 'same'
        : {
            x: (first % full.stride) >> 2,
            y: Math.floor(first / full.stride),
            is: shown.data[first],
            full: full.data[first],
          },
    ).toBe('same');
  });
  await fc.assert(property, { seed: 2, numRuns: 10 });
});
