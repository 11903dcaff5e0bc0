import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as mullion from '../../../src/index.js';
import { resolveTheme } from '../../../src/theme/themes.js';
import { paletteOf } from '../../../src/views/charts/pens.js';
import { mullionError, runScript } from '../../support.js';
import { show } from '../harness.js';

const { areaChart, barChart, column, gauge, heatMap, lineChart, pieChart, scatterChart, signal } = mullion;
const categories = ['Jan', 'Feb', 'Mar'];
const series = [
  { name: 'North', values: [10, 20, 40] },
  { name: 'South', values: [5, null, -10] },
];
const RED = '#ff0000';

const namesFor = (values) => Array.from(values, (_, index) => `n${index}`);
/** Each kind, made from one signal of values. */
const KINDS = {
  bar: (values, props) =>
    barChart({ ...props, categories: () => namesFor(values.value), series: [{ name: 'a', values, color: RED }] }),
  'stacked bar': (values, props) =>
    barChart({
      ...props,
      stacked: true,
      categories: () => namesFor(values.value),
      series: [
        { name: 'a', values, color: RED },
        { name: 'b', values },
      ],
    }),
  line: (values, props) => lineChart({ ...props, series: [{ name: 'a', values, color: RED }] }),
  area: (values, props) =>
    areaChart({
      ...props,
      stacked: true,
      series: [
        { name: 'b', values },
        { name: 'a', values, color: RED },
      ],
    }),
  pie: (values, props) =>
    pieChart({ ...props, slices: () => values.value.map((value, at) => ({ name: `n${at}`, value, color: RED })) }),
  scatter: (values, props) => scatterChart({ ...props, series: [{ name: 'a', x: values, y: values, color: RED }] }),
  gauge: (values, props) => gauge({ ...props, value: () => values.value[0], color: RED }),
  'heat map': (values, props) =>
    heatMap({ ...props, rows: ['a'], columns: () => namesFor(values.value), values: () => [values.value], color: RED }),
};

/** The pixels that are mostly red. */
async function redPixels(ui, margin = 100) {
  await ui.settle();
  const { data, width, height, stride } = ui.output().pixels;
  const points = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = y * stride; x < width; x++, at += 4)
      if (data[at + 2] > Math.max(data[at], data[at + 1]) + margin) points.push({ x, y });
  }
  return points;
}

function tableOf(ui) {
  const table = ui.find('table');
  const { itemCount, children } = table.describe();
  const rows = [children[0], ...Array.from({ length: itemCount }, (_, index) => table.itemAt(index))];
  return rows.map((row) => row.describe().children.map((cell) => cell.describe().name));
}

describe.each(Object.keys(KINDS))('a %s chart', (kind) => {
  test('draws a single point, nothing for no data, and follows its signal', async () => {
    const values = signal([40]);
    const ui = await show(KINDS[kind](values, { label: 'Test', legend: false }));
    expect((await redPixels(ui)).length).toBeGreaterThan(10);
    for (const nothing of [[], [NaN, null, Infinity]]) {
      values.value = nothing;
      expect(await redPixels(ui)).toEqual([]);
      expect(ui.state(kind === 'gauge' ? 'meter' : 'chart').roleDescription).toContain(kind);
    }
  });

  test('takes any numbers, keys and size', async () => {
    const [values, width, height] = [signal([]), signal(300), signal(200)];
    const chart = KINDS[kind](values, { label: 'Test', width, height });
    const ui = await show(column({}, [chart]), { width: 320, height: 220 });
    const value = fc.oneof(fc.double(), fc.integer({ min: -9, max: 9 }), fc.constant(null));
    const key = fc.constantFrom('ArrowRight', 'ArrowLeft', 'ArrowUp', 'ArrowDown', 'Home', 'End', 'PageDown', 't');
    const side = fc.constantFrom(0, 30, 200);
    const cases = fc.sample(fc.tuple(fc.array(value), fc.array(key), side, side), { seed: 4, numRuns: 30 });
    for (const [numbers, keys, wide, tall] of cases) {
      [values.value, width.value, height.value] = [numbers, wide, tall];
      ui.press(...keys);
      ui.hover({ x: 100, y: 90 });
      await ui.settle();
      expect(ui.errors).toEqual([]);
      expect(ui.window.accessibilityTree() + tableOf(ui)).not.toMatch(/NaN|undefined/);
    }
  });
});

test('bars are as long as their values, and negative ones hang from the base line', async () => {
  const ui = await show(
    barChart({ label: 'Sales', categories, series: [{ name: 'a', values: [10, 40, -20], color: RED }] }),
  );
  const red = await redPixels(ui);
  const bars = categories.map(() => {
    ui.press('ArrowRight');
    const { x } = ui.pointOf(ui.find('listitem'));
    const rows = red.filter((point) => point.x === Math.round(x)).map(({ y }) => y);
    return { top: rows[0], bottom: rows.at(-1), length: rows.length };
  });
  expect(bars[1].length / bars[0].length).toBeCloseTo(4, 0);
  expect(bars[1].length / bars[2].length).toBeCloseTo(2, 1);
  expect(bars[0].bottom).toBe(bars[1].bottom);
  expect(bars[2].top - bars[1].bottom).toBeOneOf([1, 2]);
});

test('the one peak and the gap among a million points both show', async () => {
  const values = new Float64Array(1_000_000).fill(NaN, 700_000, 800_000);
  values[250_000] = 100;
  const ui = await show(lineChart({ label: 'Signal', series: [{ name: 'a', values, color: RED }] }));
  const red = await redPixels(ui);
  const [left, right] = [Math.min(...red.map(({ x }) => x)), Math.max(...red.map(({ x }) => x))];
  const along = ({ x }) => (x - left) / (right - left);
  expect(red.at(-1).y - red[0].y).toBeGreaterThan(150);
  expect(along(red[0])).toBeCloseTo(0.25, 1);
  expect(red.filter((point) => along(point) > 0.72 && along(point) < 0.78)).toEqual([]);
});

test('series of one colour still look different', async () => {
  const same = ['a', 'b', 'c', 'd'].map((name) => ({ name, values: [1], color: RED }));
  const ui = await show(barChart({ label: 'Same', categories: ['x'], series: same }));
  const red = await redPixels(ui, 220);
  const textures = ['ArrowRight', 'ArrowDown', 'ArrowDown', 'ArrowDown'].map((key) => {
    ui.press(key);
    const { x, y } = ui.pointOf(ui.find('listitem'));
    return red.filter((point) => Math.abs(point.x - x) < 15 && Math.abs(point.y - y) < 15).length;
  });
  expect(new Set(textures).size).toBe(4);
});

test.each(mullion.themeNames)('the palette of the %s theme stands out from its surfaces', (name) => {
  const { colors } = resolveTheme(name);
  const palette = paletteOf(colors);
  expect(new Set(palette).size).toBe(8);
  for (const color of palette) {
    for (const surface of [colors.card, colors.window])
      expect(mullion.contrastRatio(color, surface)).toBeGreaterThanOrEqual(3);
  }
});

test('keys move through points and series, and stop at the ends', async () => {
  const pressed = [];
  const ui = await show(lineChart({ label: 'Sales', x: categories, series, onPress: (point) => pressed.push(point) }));
  const after = (...keys) => (ui.press(...keys), ui.focused());
  expect(ui.focused()).toBe('chart Sales');
  expect(after('ArrowRight', 'ArrowLeft')).toBe('listitem Jan, North: 10, 1 of 3');
  expect(after('ArrowRight', 'ArrowDown', 'ArrowDown')).toBe('listitem Feb, South: no value, 2 of 3');
  expect(after('End', 'ArrowRight', 'Enter')).toBe('listitem Mar, South: -10, 3 of 3');
  expect(after('t')).toBe('cell -10');
  expect(after('Home', 'ArrowLeft', 'ArrowLeft')).toBe('rowheader Jan');
  expect(after('t', 'Escape')).toBe('chart Sales');
  expect(pressed).toEqual([{ series: 1, index: 2 }]);
});

test('the pointer shows a tooltip, and a click presses the point', async () => {
  const pressed = [];
  const ui = await show(barChart({ label: 'Sales', categories, series, onPress: (point) => pressed.push(point) }));
  ui.press('End', 'ArrowDown');
  const bar = ui.pointOf(ui.find('listitem'));
  ui.press('Escape');
  const plain = ui.window.screenshot();
  ui.hover(bar);
  expect(Buffer.compare(ui.window.screenshot(), plain)).not.toBe(0);
  ui.pointer('pointerleave', bar);
  expect(Buffer.compare(ui.window.screenshot(), plain)).toBe(0);
  ui.click(bar);
  expect(pressed).toEqual([{ series: 1, index: 2 }]);
});

test('the table holds all of the data, in the format of the app', async () => {
  const showTable = signal(false);
  const ui = await show(
    barChart({ label: 'Sales', categories, series, xLabel: 'Month', format: (value) => `€${value}`, showTable }),
  );
  expect(tableOf(ui)).toEqual([
    ['Month', 'North', 'South'],
    ['Jan', '€10', '€5'],
    ['Feb', '€20', 'no value'],
    ['Mar', '€40', '€-10'],
  ]);
  ui.press('t');
  expect(showTable.value).toBe(true);
  expect(ui.names('rowheader')).toEqual(categories);
  ui.find('chart').perform({ type: 'action', name: ui.state('chart').actions[0] });
  expect(showTable.value).toBe(false);
});

test('a long table scrolls by key and wheel', async () => {
  const chart = lineChart({ label: 'Long', series: [{ name: 'a', values: new Float64Array(500) }], showTable: true });
  const ui = await show(chart);
  ui.wheel(chart, 500);
  expect(Number(ui.names('rowheader')[0])).toBeGreaterThan(5);
  ui.press('End');
  expect(ui.names('rowheader').at(-1)).toBe('500');
  expect(ui.names('rowheader').length).toBeLessThan(15);
});

test('bad data is refused at the call', () => {
  const label = 'Bad';
  const refused = (make, message) => expect(make).toThrow(mullionError('invalid-argument', message));
  refused(
    () => lineChart({ label, series: [...series, { name: 'West', values: [1] }] }),
    /"West" has 1 values, for 3 in "North"/,
  );
  refused(() => barChart({ label, categories: ['Jan'], series }), /"North" has 3 values, for 1 categories/);
  refused(() => scatterChart({ label, series: [{ name: 'a', x: [1], y: [1, 2] }] }), /has 2 values, for 1 in its x/);
  refused(() => heatMap({ label, rows: ['a'], columns: ['x'], values: [[1, 2]] }), /for 1 columns/);
  refused(() => lineChart({ label, x: [1, 3, 2], series }), /must rise/);
  refused(() => lineChart({ label, series: [{ name: 'a', values: ['1'] }] }), /must be a number/);
  refused(() => gauge({ label, value: 1, min: 5, max: 5 }), /max must be above/);
  refused(() => pieChart({ slices: [] }), /needs a label/);
});

test('bad live data is reported once, and the chart recovers', async () => {
  const values = signal([1, 2, 3]);
  const ui = await show(barChart({ label: 'Live', categories, series: [{ name: 'a', values, color: RED }] }));
  values.value = [1];
  expect(await redPixels(ui)).toEqual([]);
  expect(ui.errors.splice(0)).toEqual([mullionError('invalid-argument', /has 1 values/)]);
  values.value = [3, 2, 1];
  expect(await redPixels(ui)).not.toEqual([]);
});

test('charts, Markdown and flowcharts each load when the first one is made', async () => {
  const output = await runScript(`
    import { readFileSync } from 'node:fs';
    import { Session } from 'node:inspector';
    const [session, urls] = [new Session(), []];
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
    session.post('Debugger.enable');
    const { gauge, label, markdown, renderToPixels } = await import('mullion');
    for (const make of [
      () => label({ text: 'Plain' }),
      () => gauge({ label: 'Load', value: 1 }),
      () => markdown({ text: '# Title' }),
      () => markdown({ text: '~~~mermaid\\ngraph TD\\nA --> B' }),
    ]) {
      await renderToPixels(make(), { width: 200 });
      // The build joins our files into chunks, so those are known by what they say.
      const own = urls.filter((url) => url.startsWith('file:') && !url.includes('node_modules') && url.endsWith('js'));
      const loaded = [...urls, ...own.map((url) => readFileSync(new URL(url), 'utf8'))];
      const parts = ['Toggle table', 'node_modules/d3-scale', 'Copy Link', 'node_modules/markdown-it', 'node_modules/@dagrejs'];
      console.log(parts.map((part) => Number(loaded.some((text) => text.includes(part)))).join(''));
    }`);
  expect(output.split('\n').slice(0, 4)).toEqual(['00000', '11000', '11110', '11111']);
});
