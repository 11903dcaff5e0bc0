import { expect, test } from 'vitest';
import {
  canvas,
  column,
  customView,
  dragSource,
  dropZone,
  gestureArea,
  label,
  measureText,
  row,
  signal,
} from '../../src/index.js';
import { show } from './harness.js';

const SIZE = { width: 300, height: 200 };

test('a canvas draws again when its signals change, and on each frame only while animating', async () => {
  const [color, animate, times] = [signal('#ff0000'), signal(false), []];
  const draw = (context, { width, height, time }) => {
    times.push(time);
    context.fillStyle = color.value;
    context.fillRect(0, 0, width, height);
  };
  const ui = await show(canvas({ description: 'Plain', draw, animate }), SIZE);
  color.value = '#00ff00';
  await ui.advance(200);
  expect([await ui.colorAt({ x: 290, y: 190 }), times.length, ui.names('img')]).toEqual(['#00ff00', 2, ['Plain']]);
  animate.value = true;
  await ui.advance(200);
  expect([times.length > 10, Math.round(times.at(-1) / 50)]).toEqual([true, 8]);
});

test.each([
  ['a canvas', (draw) => canvas({ description: 'Text', draw })],
  [
    'a custom view',
    (draw) =>
      customView(
        {},
        {
          describe: () => ({ role: 'img', name: 'Text' }),
          paint: (drawing) => drawing.canvas({ x: 0, y: 0, ...SIZE }, 1, draw),
        },
      ),
  ],
])('text in %s is drawn in the fonts that a label would use', async (_, make) => {
  const text = 'Will日本';
  const fonts = {
    '20px serif': { fontFamily: 'serif' },
    'bold 20px monospace': { fontFamily: 'monospace', fontWeight: 700 },
  };
  const widths = {};
  const draw = (context) => {
    for (const font of Object.keys(fonts)) {
      context.font = font;
      widths[context.font] = context.measureText(text).width;
    }
    context.font = '100px monospace';
    context.fillStyle = '#ff0000';
    context.fillText('█', 0, 100);
  };
  const ui = await show(make(draw), SIZE);
  expect(await ui.colorAt({ x: 30, y: 60 })).toBe('#ff0000');
  for (const [font, style] of Object.entries(fonts))
    expect(Math.ceil(widths[font])).toBe((await measureText(text, { fontSize: 20, ...style })).width);
});

test('a custom control measures, paints, takes input and describes itself', async () => {
  const on = signal(false);
  const toggle = () => ((on.value = !on.value), true);
  const lamp = customView(
    {},
    {
      focusable: true,
      measure: () => ({ width: 40, height: 30 }),
      paint: (drawing, { size }) => drawing.box({ x: 0, y: 0, ...size }, { fill: on.value ? '#ffff00' : '#000000' }),
      onPointer: ({ type }) => type === 'pointerdown' && toggle(),
      onKey: (event) => event.matches('Space') && toggle(),
      describe: () => ({ role: 'switch', name: 'Lamp', checked: on.value }),
      perform: ({ type }) => type === 'activate' && toggle(),
    },
  );
  const ui = await show(column({}, lamp), SIZE);
  ui.click(lamp);
  ui.press('Space');
  ui.find('switch').perform({ type: 'activate' });
  await ui.advance(20);
  expect([lamp.bounds.width, ui.state('switch', 'Lamp').checked, await ui.colorAt(lamp)]).toEqual([
    40,
    true,
    '#ffff00',
  ]);
});

test('a gesture area hears taps and pinches in its own coordinates', async () => {
  const seen = [];
  const area = gestureArea(
    {
      width: 200,
      height: 150,
      onTap: ({ position }) => seen.push(position),
      onPinch: ({ phase, scale }) => phase === 'end' && seen.push(scale),
    },
    column({}),
  );
  const ui = await show(column({ padding: 20 }, area), SIZE);
  ui.click({ x: 30, y: 40 });
  ui.touch('touchstart', { x: 80, y: 80 }, 1);
  ui.touch('touchstart', { x: 120, y: 80 }, 2);
  ui.touch('touchmove', { x: 160, y: 80 }, 2);
  ui.touch('touchend', { x: 160, y: 80 }, 2);
  expect(seen).toEqual([{ x: 10, y: 20 }, 2]);
});

test('a drag reaches the zone that takes its type, and no other', async () => {
  const [dropped, ended] = [[], []];
  const zone = (types) =>
    dropZone(
      { width: 100, height: 100, types, onDrop: async ({ data }) => dropped.push(await data.readText()) },
      label({ text: 'Zone' }),
    );
  const source = dragSource(
    { width: 100, height: 100, content: { text: 'cargo' }, onDragEnd: (action) => ended.push(action) },
    label({ text: 'Source' }),
  );
  const ui = await show(row({}, [source, zone(['image/png']), zone(['text/plain'])]), SIZE);
  for (const distance of [100, 200]) {
    const count = ended.length;
    ui.drag(source, distance, 0);
    await expect.poll(() => ended.length).toBe(count + 1);
  }
  expect([dropped, ended]).toEqual([['cargo'], [undefined, 'copy']]);
});
