import { clamp, containsPoint, inflate, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import type { Context } from '../../render/skia.js';
import { lastIndexWhere } from '../../text/search.js';
import { read } from '../base/props.js';
import { arrangeAxes } from './axes.js';
import type { ScatterData } from './data.js';
import { around, counted, type Figure, type Look, type Plot } from './figure.js';
import { valueFormat } from './format.js';
import { drawMarker, paintCursor, paintMarks } from './pens.js';
import type { ChartPoint, ScatterChartProps } from './props.js';
import { extentOf } from './reduce.js';
import { listOfSeries, nearest } from './series.js';

/** How near the pointer must come to a point. */
const REACH = 24;

export function scatterFigure(data: ScatterData, props: ScatterChartProps, look: Look): Figure {
  const { series } = data;
  const keys = series.map(({ name, color }, at) => ({ name, swatch: 'marker' as const, pen: look.pen(at, color) }));
  const [across, extent] = [extentOf(series.map(({ x }) => x)), extentOf(series.map(({ values }) => values))];
  const [xName, yName] = [read(props.xLabel) ?? 'X', read(props.yLabel) ?? 'Y'];
  const formatX = props.formatX ?? valueFormat(look.formats.numbers);
  const textsOf = ({ series: which, index }: ChartPoint): [name: string, x: string, y: string] => {
    const { name, x, values } = series[which]!;
    return [name, Number.isNaN(x[index]) ? look.value(NaN) : formatX(x[index]!), look.value(values[index]!)];
  };
  const lengths = series.map(({ x }) => x.length);
  const starts = [0];
  for (const length of lengths) starts.push(starts.at(-1)! + length);
  const total = starts.at(-1)!;
  const pointOf = ({ row }: { readonly row: number }): ChartPoint => {
    const which = lastIndexWhere(series.length, (at) => starts[at]! <= row);
    return { series: which, index: row - starts[which]! };
  };
  const orders: Uint32Array[] = [];

  const arrange = (area: LogicalRect): Plot => {
    const x = { kind: 'numbers', extent: across, round: true, format: props.formatX } as const;
    const axes = arrangeAxes(area, x, { ...data, extent }, props, look);
    const { inner } = axes;
    const radius = total > 5000 ? 1.5 : total > 300 ? 2.5 : 4;
    const centreOf = ({ series: which, index }: ChartPoint): LogicalPoint => ({
      x: axes.x(series[which]!.x[index]!),
      y: axes.y(series[which]!.values[index]!),
    });
    const bounds = inflate(inner, 1);
    // Of the points that would hide one another, one is drawn, which bounds the work by the size of the plot.
    const shown = lengths.flatMap((length, which) => {
      const [cell, columns] = [total > 5000 ? 2 : 0.5, Math.ceil(bounds.width * 2) + 1];
      const points = new Map<number, ChartPoint & LogicalPoint>();
      for (let index = 0; index < length; index++) {
        const centre = centreOf({ series: which, index });
        const place = Math.floor(centre.y / cell) * columns + Math.floor((centre.x - bounds.x) / cell);
        if (containsPoint(bounds, centre) && !points.has(place)) points.set(place, { ...centre, series: which, index });
      }
      return [...points.values()];
    });
    const draw = (context: Context): void => {
      context.globalAlpha = 0.85;
      for (const point of shown) drawMarker(context, keys[point.series]!.pen, point, radius);
    };
    const placeOf = (point: ChartPoint): LogicalPoint => {
      const centre = centreOf(point);
      return { x: centre.x || inner.x, y: clamp(centre.y || Infinity, inner.y, inner.y + inner.height) };
    };
    return {
      paint(painter) {
        axes.paint(painter);
        paintMarks(painter, inflate(inner, 7), draw, draw);
      },
      highlight(painter, point) {
        if (containsPoint(bounds, centreOf(point)))
          paintCursor(painter, keys[point.series]!.pen, centreOf(point), true);
      },
      pointAt(position) {
        const distanceOf = (at: number): number => Math.hypot(shown[at]!.x - position.x, shown[at]!.y - position.y);
        const at = nearest(shown.length, distanceOf);
        return shown[at] && distanceOf(at) <= REACH ? { series: shown[at].series, index: shown[at].index } : undefined;
      },
      rectOf: (point) => around(placeOf(point), 8),
    };
  };

  return {
    lengths,
    blank: extent[0] > extent[1] || across[0] > across[1],
    keys,
    table: {
      headers: ['Series', xName, yName],
      rowCount: total,
      textAt: (cell) => textsOf(pointOf(cell))[cell.column]!,
      cellOf: ({ series: which, index }) => ({ row: starts[which]! + index, column: 1 }),
      pointOf,
    },
    summary: () => `${listOfSeries(series)}, ${counted(total, 'point')}, ${yName} against ${xName}`,
    order(which) {
      const { x } = series[which]!;
      const rank = (index: number): number => (Number.isNaN(x[index]) ? Number.MAX_VALUE : x[index]!);
      return (orders[which] ??= Uint32Array.from(x.keys()).sort((a, b) => rank(a) - rank(b) || a - b));
    },
    speak(point) {
      const [name, x, y] = textsOf(point);
      return `${name}, ${xName}: ${x}, ${yName}: ${y}`;
    },
    tip(point) {
      const [title, x, y] = textsOf(point);
      return {
        title,
        lines: [
          { name: xName, value: x },
          { name: yName, value: y },
        ],
      };
    },
    arrange,
  };
}
