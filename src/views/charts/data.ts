/** Checks what a chart is given, and copies it into a form in which every gap is NaN. */
import { MullionError } from '../../../core/errors.js';
import type { Color } from '../../theme/theme.js';
import { demand, read, type Prop } from '../base/props.js';
import type { BarChartProps, ChartValues, GaugeProps, HeatMapProps, LineChartProps, PieChartProps } from './props.js';
import type { ScatterChartProps, Series } from './props.js';

export interface Named {
  readonly name: string;
  readonly color?: Color;
}

export interface Values extends Named {
  readonly values: Float64Array;
}

export interface Limits {
  readonly min?: number;
  readonly max?: number;
}

export type Positions =
  | { readonly kind: 'names'; readonly names: readonly string[] }
  | { readonly kind: 'numbers' | 'dates'; readonly values: Float64Array };

export interface SeriesData extends Limits {
  readonly x: Positions;
  readonly count: number;
  readonly series: readonly Values[];
}

export interface ScatterData extends Limits {
  readonly series: readonly (Values & { readonly x: Float64Array })[];
}

export interface GridData extends Limits {
  readonly columns: readonly string[];
  readonly rows: readonly Values[];
}

export type PieData = readonly (Named & { readonly value: number })[];
export type GaugeData = Required<Limits> & { readonly value: number };

export function barData(props: BarChartProps): SeriesData {
  const [names, series] = [namesOf(props.categories, 'categories'), seriesOf(props.series)];
  for (const each of series) demandLength(each, names.length, 'categories');
  return { x: { kind: 'names', names }, count: names.length, series, ...limitsOf(props) };
}

export function lineData(props: LineChartProps): SeriesData {
  const [given, series] = [read(props.x), seriesOf(props.series)];
  const count = given?.length ?? series[0]?.values.length ?? 0;
  const x = given ? positionsOf(given) : counting(count);
  for (const each of series) demandLength(each, count, given ? 'in x' : `in "${series[0]!.name}"`);
  return { x, count, series, ...limitsOf(props) };
}

export function scatterData(props: ScatterChartProps): ScatterData {
  const series = namedList(props.series, 'series').map(({ name, color, x, y }) => {
    const each = { name, color, x: numbersOf(x, `The x of "${name}"`), values: numbersOf(y, `The y of "${name}"`) };
    demandLength(each, each.x.length, 'in its x');
    return each;
  });
  return { series, ...limitsOf(props) };
}

export function pieData(props: PieChartProps): PieData {
  return namedList(props.slices, 'slices').map(({ name, color, value }) => ({
    name,
    color,
    value: numberOf(value, `The value of "${name}"`),
  }));
}

export function gaugeData(props: GaugeProps): GaugeData {
  const { min = 0, max = 100 } = limitsOf({ min: props.min ?? 0, max: props.max ?? 100 });
  return { min, max, value: numberOf(read(props.value), "A gauge's value") };
}

export function gridData(props: HeatMapProps): GridData {
  const [names, columns] = [namesOf(props.rows, 'rows'), namesOf(props.columns, 'columns')];
  const lists = read(props.values);
  const rule = `A heat map with ${names.length} rows needs as many lists of values`;
  demand(Array.isArray(lists) && lists.length === names.length, rule, lists?.length ?? lists);
  const rows = names.map((name, row) => ({ name, values: numbersOf(lists[row]!, `The values of "${name}"`) }));
  for (const row of rows) demandLength(row, columns.length, 'columns');
  return { columns, rows, ...limitsOf(props) };
}

function seriesOf(series: Prop<readonly Series[]>): Values[] {
  return namedList(series, 'series').map(({ name, color, values }) => ({
    name,
    color,
    values: numbersOf(values, `The values of "${name}"`),
  }));
}

function namedList<Item extends Named>(prop: Prop<readonly Item[]>, what: string): readonly Item[] {
  const list = read(prop);
  demand(Array.isArray(list), `A chart's ${what} must be a list`, list);
  for (const item of list) demand(typeof item?.name === 'string', `Each of a chart's ${what} must have a name`, item);
  return list;
}

function namesOf(prop: Prop<readonly string[]>, what: string): string[] {
  const names = read(prop);
  demand(Array.isArray(names), `A chart's ${what} must be a list of names`, names);
  return Array.from(names, String);
}

function numberOf(value: unknown, what: string): number {
  if (typeof value === 'number') return Number.isFinite(value) ? value : NaN;
  demand(value === null || value === undefined, `${what} must be a number or null`, value);
  return NaN;
}

function numbersOf(prop: Prop<ChartValues>, what: string): Float64Array {
  const list = read(prop);
  demand(typeof list === 'object' && typeof list?.length === 'number', `${what} must be a list of numbers`, list);
  const [numbers, each] = [new Float64Array(list.length), `${what} each`];
  for (let index = 0; index < numbers.length; index++) numbers[index] = numberOf(list[index], each);
  return numbers;
}

function counting(count: number): Positions {
  const values = new Float64Array(count);
  for (let index = 0; index < count; index++) values[index] = index + 1;
  return { kind: 'numbers', values };
}

function positionsOf(x: ArrayLike<string | number | Date>): Positions {
  if (Array.isArray(x) && typeof x[0] === 'string') return { kind: 'names', names: x.map(String) };
  const dates = x[0] instanceof Date;
  const values = numbersOf(dates ? Array.from(x, Number) : (x as ChartValues), "A chart's x");
  const bad = values.findIndex((value, index) => !(value >= (values[index - 1] ?? -Infinity)));
  demand(bad < 0, `A chart's x must rise and have no gaps, so item ${bad} must follow on from the one before`, x[bad]);
  return { kind: dates ? 'dates' : 'numbers', values };
}

function demandLength({ name, values }: Values, length: number, others: string): void {
  if (values.length === length) return;
  const message = `"${name}" has ${values.length} values, for ${length} ${others}. Give null for a missing value.`;
  throw new MullionError('invalid-argument', message);
}

function limitsOf(props: { readonly min?: Prop<number>; readonly max?: Prop<number> }): Limits {
  const [min, max] = [read(props.min), read(props.max)];
  for (const end of [min, max]) demand(Number.isFinite(end ?? 0), "A chart's min and max must be finite numbers", end);
  demand((max ?? Infinity) > (min ?? -Infinity), `A chart's max must be above its min of ${min}`, max);
  return { min, max };
}
