/** What bar, line and area charts share: series with a value each at the same positions. */
import { read } from '../base/props.js';
import type { Extent } from './axes.js';
import type { SeriesData } from './data.js';
import { counted, type Figure, type Key, type Look } from './figure.js';
import { dateFormat, valueFormat } from './format.js';
import type { LineChartProps } from './props.js';
import { extentOf, stack, type Band } from './reduce.js';

const NAMED_IN_SUMMARY = 6;

export function seriesFigure(
  { x, count, series }: SeriesData,
  props: Omit<LineChartProps, 'x'>,
  look: Look,
  { swatch, stacked }: { readonly swatch: Key['swatch']; readonly stacked: boolean },
): Omit<Figure, 'arrange'> {
  const keys = series.map(({ name, color }, index) => ({ name, swatch, pen: look.pen(index, color) }));
  const format =
    props.formatX ??
    (x.kind === 'dates' ? dateFormat(look.formats.dates, x.values) : valueFormat(look.formats.numbers));
  const nameAt = (index: number): string => (x.kind === 'names' ? x.names[index]! : format(x.values[index]!));
  const valueAt = (which: number, index: number): string => look.value(series[which]!.values[index]!);
  const [least, greatest] = extentOf(series.map(({ values }) => values));
  const heading = { names: 'Category', numbers: props.formatX ? 'X' : 'Point', dates: 'Time' }[x.kind];
  return {
    lengths: series.map(() => count),
    blank: least > greatest,
    stacked,
    keys,
    table: {
      headers: [read(props.xLabel) ?? heading, ...series.map(({ name }) => name)],
      rowCount: count,
      textAt: ({ row, column }) => (column === 0 ? nameAt(row) : valueAt(column - 1, row)),
      cellOf: ({ series: which, index }) => ({ row: index, column: which + 1 }),
      pointOf: ({ row, column }) => ({ series: Math.max(0, column - 1), index: row }),
    },
    summary: () =>
      `${listOfSeries(series)}, ${counted(count, 'point')}, from ${look.value(least)} to ${look.value(greatest)}`,
    speak: ({ series: which, index }) => `${nameAt(index)}, ${series[which]!.name}: ${valueAt(which, index)}`,
    tip({ series: which, index }) {
      const lines = keys.map((key, at) => ({ key, name: key.name, value: valueAt(at, index), current: at === which }));
      return { title: nameAt(index), lines: stacked ? lines.reverse() : lines };
    },
  };
}

export function listOfSeries(series: readonly { readonly name: string }[]): string {
  const names = series.map(({ name }) => name);
  return names.length > NAMED_IN_SUMMARY ? counted(names.length, 'series', 'series') : names.join(', ');
}

export function bandsOf(
  { series }: SeriesData,
  stacked: boolean,
  fromZero: boolean,
): { bands: Band[]; extent: Extent } {
  const lists = series.map(({ values }) => values);
  const bands = stacked ? stack(lists) : lists.map((to) => ({ to }));
  return { bands, extent: extentOf([...bands.map(({ to }) => to), new Float64Array(Number(fromZero))]) };
}

/** The index at which `distanceOf` is least. NaN is farther than anything. */
export function nearest(count: number, distanceOf: (index: number) => number): number {
  let [best, least] = [0, Infinity];
  for (let index = 0; index < count; index++) {
    const distance = distanceOf(index);
    if (distance < least) [best, least] = [index, distance];
  }
  return best;
}
