import { clamp, containsPoint, inflate, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import type { Context } from '../../render/skia.js';
import { lastIndexWhere } from '../../text/search.js';
import { read } from '../base/props.js';
import { arrangeAxes, type Across } from './axes.js';
import type { SeriesData } from './data.js';
import { around, type Figure, type Look, type Plot } from './figure.js';
import { drawMarker, fillWith, paintCursor, paintMarks, strokeWith, washed, type Pen } from './pens.js';
import type { AreaChartProps, ChartPoint, LineChartProps } from './props.js';
import { reduceLine } from './reduce.js';
import { bandsOf, nearest, seriesFigure } from './series.js';

type Run = readonly LogicalPoint[];

const MARKER = 3.2;
/** Points this far apart each have a marker. Closer ones have one every `MARKER_INTERVAL`, to tell lines apart. */
const [ROOMY, MARKER_INTERVAL] = [22, 90];
/** The steps of a path that is stroked at once. A whole noisy line takes Skia several times as long. */
const STROKE_LENGTH = 32;

export function lineFigure(data: SeriesData, props: LineChartProps, look: Look): Figure {
  return curveFigure(data, props, look, false, false);
}

export function areaFigure(data: SeriesData, props: AreaChartProps, look: Look): Figure {
  return curveFigure(data, props, look, true, read(props.stacked) ?? false);
}

function curveFigure(data: SeriesData, props: LineChartProps, look: Look, filled: boolean, stacked: boolean): Figure {
  const figure = seriesFigure(data, props, look, { swatch: filled ? 'area' : 'line', stacked });
  const { bands, extent } = bandsOf(data, stacked, filled);
  const { x, count } = data;
  const across: Across =
    x.kind === 'names'
      ? { ...x, bands: false }
      : { kind: x.kind, extent: [x.values[0] ?? Infinity, x.values.at(-1) ?? -Infinity], format: props.formatX };

  const arrange = (area: LogicalRect): Plot => {
    const axes = arrangeAxes(area, across, { ...data, extent }, props, look);
    const { inner } = axes;
    const xAt = x.kind === 'names' ? axes.x : (index: number): number => axes.x(x.values[index]!);
    const within = (y: number): number => clamp(y, inner.y, inner.y + inner.height);
    const { scale } = look;
    const runsOf = (values: Float64Array): Run[] =>
      reduceLine(values, (index) => Math.floor(xAt(index) * scale)).map((run) =>
        run.map((index) => ({ x: xAt(index), y: axes.y(values[index]!) })),
      );
    const floorOf = (run: Run): Run => [run[0]!, run.at(-1)!].map((end) => ({ x: end.x, y: within(axes.y(0)) }));
    const curves = bands.map(({ from, to }, series) => {
      const runs = runsOf(to);
      return { runs, floors: from ? runsOf(from) : runs.map(floorOf), pen: figure.keys[series]!.pen };
    });
    const spacing = inner.width / Math.max(1, count - 1);

    const draw = (context: Context): void => {
      context.save();
      context.beginPath();
      context.rect(inner.x - 2, inner.y - 1, inner.width + 4, inner.height + 3);
      context.clip();
      for (const { runs, floors, pen } of filled ? curves : []) {
        context.beginPath();
        runs.forEach((run, at) => trace(context, [...run, ...floors[at]!.toReversed()]));
        fillWith(context, washed(pen), inner);
      }
      for (const { runs, pen } of curves) for (const run of runs) strokeRun(context, run, pen, spacing, !filled);
      context.restore();
      for (const { runs, pen } of curves) {
        const interval = filled ? Infinity : spacing >= ROOMY ? 0 : curves.length > 1 ? MARKER_INTERVAL : Infinity;
        for (const point of marked(runs, interval, inner.x))
          if (Math.abs(within(point.y) - point.y) < 1) drawMarker(context, pen, point, MARKER);
      }
    };
    const centreOf = ({ series, index }: ChartPoint): LogicalPoint => ({
      x: xAt(index),
      y: within(axes.y(bands[series]!.to[index]! || 0)),
    });

    return {
      paint(painter) {
        axes.paint(painter);
        paintMarks(painter, inflate(inner, 6), draw, draw);
      },
      highlight(painter, { series, index }) {
        painter.box({ ...inner, x: Math.round(xAt(index)), width: 1 }, { fill: 'borderStrong' });
        for (const which of [...bands.keys()].filter((other) => other !== series).concat(series)) {
          if (Number.isNaN(bands[which]!.to[index])) continue;
          paintCursor(painter, curves[which]!.pen, centreOf({ series: which, index }), which === series);
        }
      },
      pointAt(position) {
        if (!containsPoint(inflate(inner, 6), position)) return undefined;
        const before = lastIndexWhere(count, (index) => xAt(index) <= position.x);
        const index =
          before + nearest(Math.min(2, count - before), (next) => Math.abs(xAt(before + next) - position.x));
        return { index, series: nearest(bands.length, (at) => Math.abs(axes.y(bands[at]!.to[index]!) - position.y)) };
      },
      rectOf: (point) => around(centreOf(point), 8),
    };
  };
  return { ...figure, arrange };
}

function trace(context: Context, run: Run): void {
  run.forEach(({ x, y }, at) => (at === 0 ? context.moveTo(x, y) : context.lineTo(x, y)));
}

function strokeRun(context: Context, run: Run, pen: Pen, spacing: number, dashed: boolean): void {
  const dense = spacing < 2;
  const length = dense ? STROKE_LENGTH : run.length;
  for (let start = 0; start < run.length - 1; start += length) {
    context.beginPath();
    trace(context, run.slice(start, start + length + 1));
    strokeWith(context, pen, { width: dense ? 1.25 : 2, dashed: dashed && !dense });
  }
}

/** A point with a gap on both sides is always among them, as nothing else would show it. */
function marked(runs: readonly Run[], interval: number, left: number): LogicalPoint[] {
  let next = left + interval / 2;
  return runs.flatMap((run) =>
    run.filter((point) => {
      if (point.x < next) return run.length === 1;
      next = point.x + interval;
      return true;
    }),
  );
}
