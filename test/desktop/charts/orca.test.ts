import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { startDesktop } from '../../../src/testing/index.js';
import { hear } from '../wording.js';

const PROGRAM = fileURLToPath(new URL('charts.mjs', import.meta.url));

/** Each key, and what Orca says after it. */
const BARS = [
  ['Tab', 'Sales chart.', 'Bar chart: North, South, 3 points, from -3 to 19. Arrow keys'],
  ['ArrowRight', 'January, North: 12, 1 of 3.'],
  ['ArrowRight', 'February, North: 19, 2 of 3.'],
  ['ArrowDown', 'February, South: no value, 2 of 3.'],
  ['End', 'March, South: -3, 3 of 3.'],
  ['t', 'Table with 3 rows and the columns Category, North, South'],
  ['ArrowUp', 'February.', '19.', 'no value.'],
  ['ArrowLeft', 'North column header 19.'],
  ['t', 'February, North: 19, 2 of 3.'],
];
const OTHERS = [
  ['Tab', 'Totals chart.', 'Stacked bar chart'],
  ['ArrowRight', 'January, North: 12'],
  ['ArrowUp', 'January, South: 8'],
  ['Tab', 'Signal chart.', 'Line chart: Volts, 1000000 points'],
  ['End', '1,000,000, Volts: 0'],
  ['t', 'Table with 1000000 rows'],
  ['ArrowUp', '999,999.', '6.'],
  ['Tab', 'Visits chart.', 'Area chart'],
  ['ArrowRight', 'Jan 1, 2026, North: 12'],
  ['Tab', 'Budget chart.', 'Pie chart: 2 slices, of which Rent is the largest.'],
  ['ArrowRight', 'Rent: 600, 75%, 1 of 2.'],
  ['Tab', 'Birds chart.', 'Scatter chart'],
  ['ArrowRight', 'Owls, Mass: 4, Span: 50, 1 of 2.'],
  ['Tab', 'Load level bar', 'Gauge: 64, on a scale from 0 to 100.'],
  ['Tab', 'Calls chart.', 'Heat map: 2 rows and 2 columns, from 1 to 4.'],
  ['ArrowRight', 'Monday, Early: 1'],
  ['ArrowDown', 'Tuesday, Early: 3'],
  ['t', 'Table with 2 rows'],
  ['ArrowRight', 'Late column header 4.'],
];

test.each([
  ['x11', [...BARS, ...OTHERS]],
  ['wayland', BARS],
])('Orca reads charts point by point and as tables on %s', async (display, walk) => {
  const desktop = await startDesktop({ display, orca: true });
  onTestFinished(() => desktop.close());
  const program = await desktop.launch(process.execPath, [PROGRAM]);
  await hear(desktop.orca, 'Start push button.');
  for (const [key, ...utterances] of walk) {
    await desktop.keyboard.press(key);
    await hear(desktop.orca, ...utterances);
  }
  expect(program.stderr).toBe('');
});
