/** The charts as an app makes them. What draws them loads with the first one. */
import { computed, untracked } from '@preact/signals-core';
import { watchingCallbacks } from '../../../core/callbacks.js';
import { ViewNode } from '../base/node.js';
import { onDemand } from '../base/on-demand.js';
import { isReactive, nameProp } from '../base/props.js';
import type { View } from '../base/view.js';
import { barData, gaugeData, gridData, lineData, pieData, scatterData } from './data.js';
import type { Figure, Look } from './figure.js';
import type * as Kinds from './kinds.js';
import type * as Props from './props.js';

const withKinds = onDemand(() => import('./kinds.js'));
const SIZE = { width: 440, height: 260 };
const GAUGE_SIZE = { width: 200, height: 160 };
const SMALLEST = 120;

/** Upright bars for each category, side by side or stacked. */
export function barChart(props: Props.BarChartProps): View {
  return chart(props, 'bar chart', barData, (kinds) => kinds.barFigure);
}

/** A line for each series, over names, numbers or dates. */
export function lineChart(props: Props.LineChartProps): View {
  return chart(props, 'line chart', lineData, (kinds) => kinds.lineFigure);
}

/** Lines with the space under them filled, over one another or stacked. */
export function areaChart(props: Props.AreaChartProps): View {
  return chart(props, 'area chart', lineData, (kinds) => kinds.areaFigure);
}

/** A marker for each pair of an x and a y. */
export function scatterChart(props: Props.ScatterChartProps): View {
  return chart(props, 'scatter chart', scatterData, (kinds) => kinds.scatterFigure);
}

/** Parts of a whole, as a circle or a ring. */
export function pieChart(props: Props.PieChartProps): View {
  return chart(props, 'pie chart', pieData, (kinds) => kinds.pieFigure);
}

/** One value on a dial, from `min` to `max`. */
export function gauge(props: Props.GaugeProps): View {
  return chart(props, 'gauge', gaugeData, (kinds) => kinds.gaugeFigure, GAUGE_SIZE);
}

/** A grid of cells, each shaded by its value. */
export function heatMap(props: Props.HeatMapProps): View {
  return chart(props, 'heat map', gridData, (kinds) => kinds.heatMapFigure);
}

function chart<Given extends Props.ChartProps, Checked>(
  given: Given & Pick<Props.ScatterChartProps, 'formatX'>,
  kind: string,
  check: (props: Given) => Checked,
  pick: (kinds: typeof Kinds) => (data: Checked, props: Given, look: Look) => Figure,
  size = SIZE,
): View {
  const props = watchingCallbacks(given, 'format', 'formatX');
  const name = nameProp(props, kind);
  const data = computed(() => check(props));
  // Plain data is checked now, so that the error points at the call.
  if (!changes(props)) untracked(() => data.value);
  const spec = withKinds(
    {
      stretches: true,
      focusable: true,
      measure: (maxWidth, { font }) => {
        const [width, height] = [view.scaled(size.width), view.scaled(size.height)];
        return { width: Math.max(SMALLEST, Math.min(width, maxWidth)), height, minHeight: 8 * font.size };
      },
      describe: () => ({ role: 'chart', name: name(), busy: true }),
    },
    (kinds) => kinds.chartSpec(view, props, { name, kind, figure: (look) => pick(kinds)(data.value, props, look) }),
  );
  const view: ViewNode = new ViewNode(props, spec);
  return view;
}

function changes(props: object): boolean {
  const { series, categories, x, slices, rows, columns, values, value, min, max } = props as Record<string, unknown>;
  const inner = Array.isArray(series) ? series.flatMap((each) => Object.values(each ?? {})) : [];
  return [series, categories, x, slices, rows, columns, values, value, min, max, ...inner].some(isReactive);
}
