import type { Color } from '../../theme/theme.js';
import type { Prop } from '../base/props.js';
import type { ViewProps } from '../base/view.js';

/** An array or a typed array. Null, undefined, NaN and the infinities are gaps. */
export type ChartValues = ArrayLike<number | null | undefined>;

/** The named values of one line, area or set of bars. */
export interface Series {
  readonly name: string;
  readonly values: Prop<ChartValues>;
  /** Default: the next colour of the theme's palette. */
  readonly color?: Color;
}

/** A named set of points, as two lists of one length. */
export interface ScatterSeries {
  readonly name: string;
  readonly x: Prop<ChartValues>;
  readonly y: Prop<ChartValues>;
  readonly color?: Color;
}

/** One named part of a pie. */
export interface Slice {
  readonly name: string;
  readonly value: number | null | undefined;
  readonly color?: Color;
}

/** Both count from 0. In a heat map, `series` is the row and `index` the column. */
export interface ChartPoint {
  readonly series: number;
  readonly index: number;
}

/** What every chart takes besides its data. */
export interface ChartProps extends ViewProps {
  /** The title, which is also the name that a screen reader says. */
  readonly label: Prop<string>;
  readonly labelHidden?: boolean;
  /** Writes a value for axes, tooltips, the table and speech. Default: as the app's locale does. */
  readonly format?: (value: number) => string;
  /** Default: shown where colours need explaining. */
  readonly legend?: Prop<boolean>;
  /** Shows the data as a table, which the T key toggles too. A writable signal binds both ways. */
  readonly showTable?: Prop<boolean>;
  /** A point was clicked, or Enter was pressed on it. */
  readonly onPress?: (point: ChartPoint) => unknown;
}

export interface RangedChartProps extends ChartProps {
  /** The ends of the value scale. Default: round numbers that hold the data. */
  readonly min?: Prop<number>;
  readonly max?: Prop<number>;
}

export interface AxisChartProps extends RangedChartProps {
  readonly xLabel?: Prop<string>;
  readonly yLabel?: Prop<string>;
}

/** For `barChart`. Each series has one value for each category. */
export interface BarChartProps extends AxisChartProps {
  readonly categories: Prop<readonly string[]>;
  readonly series: Prop<readonly Series[]>;
  /** Puts the series on top of one another: positive values upward from 0, and negative ones downward. */
  readonly stacked?: Prop<boolean>;
}

/** For `lineChart`. Each series has one value for each x. */
export interface LineChartProps extends AxisChartProps {
  /** Names, or numbers or dates in rising order. Default: 1, 2, 3 and so on. */
  readonly x?: Prop<readonly string[] | readonly Date[] | ArrayLike<number>>;
  readonly series: Prop<readonly Series[]>;
  /** Writes an x that is a number, or a date in milliseconds. */
  readonly formatX?: (x: number) => string;
}

/** For `areaChart`: those of a line chart, and whether the areas stack. */
export interface AreaChartProps extends LineChartProps {
  readonly stacked?: Prop<boolean>;
}

/** For `scatterChart`. Each series has x values of its own. */
export interface ScatterChartProps extends AxisChartProps {
  readonly series: Prop<readonly ScatterSeries[]>;
  readonly formatX?: (x: number) => string;
}

/** For `pieChart`. Values need not add up to any total. */
export interface PieChartProps extends ChartProps {
  /** A slice with no positive value is listed, and takes no part of the circle. */
  readonly slices: Prop<readonly Slice[]>;
  /** Leaves a hole in the middle, which shows the total. */
  readonly donut?: boolean;
}

/** For `gauge`: one value, and the ends of its scale. */
export interface GaugeProps extends Omit<ChartProps, 'legend'> {
  readonly value: Prop<number | null | undefined>;
  /** Default: 0 and 100. */
  readonly min?: Prop<number>;
  readonly max?: Prop<number>;
  readonly color?: Prop<Color>;
}

/** For `heatMap`: the names of the rows and columns, and a value for each cell. */
export interface HeatMapProps extends AxisChartProps {
  readonly rows: Prop<readonly string[]>;
  readonly columns: Prop<readonly string[]>;
  /** One list for each row, with a value for each column. */
  readonly values: Prop<readonly ChartValues[]>;
  /** The colour of the highest values. Default: `accent`. */
  readonly color?: Prop<Color>;
}
