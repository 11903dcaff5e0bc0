import { clamp, containsPoint, inflate, intersect, union, type LogicalRect } from '../../../core/geometry.js';
import type { Context } from '../../render/skia.js';
import { read } from '../base/props.js';
import { arrangeAxes } from './axes.js';
import type { SeriesData } from './data.js';
import type { Figure, Look, Plot } from './figure.js';
import { fillWith, paintMarks } from './pens.js';
import type { BarChartProps, ChartPoint } from './props.js';
import { bandsOf, nearest, seriesFigure } from './series.js';

const WIDEST = 56;
const RADIUS = 3;

export function barFigure(data: SeriesData, props: BarChartProps, look: Look): Figure {
  const stacked = read(props.stacked) ?? false;
  const figure = seriesFigure(data, props, look, { swatch: 'fill', stacked });
  const { bands, extent } = bandsOf(data, stacked, true);
  const { count } = data;
  const names = data.x.kind === 'names' ? data.x.names : [];

  const arrange = (area: LogicalRect): Plot => {
    const axes = arrangeAxes(area, { kind: 'names', names, bands: true }, { ...data, extent }, props, look);
    const { inner } = axes;
    const [step, abreast] = [inner.width / count, stacked ? 1 : bands.length];
    const slot = Math.min(WIDEST, (step * 0.74) / abreast);
    const thickness = Math.max(1, Math.round(slot) - (abreast === 1 ? 0 : slot > 12 ? 2 : slot > 4 ? 1 : 0));
    const rectOf = ({ series, index }: ChartPoint): LogicalRect => {
      const { from, to } = bands[series]!;
      const pixel = (value = 0): number => Math.round(clamp(axes.y(value || 0), inner.y, inner.y + inner.height));
      const [start, end] = [pixel(from?.[index]), pixel(to[index])];
      const x = Math.round(axes.x(index) + ((stacked ? 0 : series) + 0.5 - abreast / 2) * slot - thickness / 2);
      // A value too small for a pixel still shows, and the parts of a stack have a line between them.
      const least = Number(Boolean(data.series[series]!.values[index]));
      const height = Math.max(least, Math.abs(end - start) - Number(Boolean(from?.[index])));
      return { x, y: to[index]! < 0 ? end - height + 1 : Math.min(end, start - height), width: thickness, height };
    };
    const isOutermost = ({ series, index }: ChartPoint): boolean =>
      !stacked ||
      !data.series.slice(series + 1).some(({ values }) => values[index]! * Math.sign(bands[series]!.to[index]!) > 0);

    const draw = (context: Context): void =>
      bands.forEach(({ to }, series) => {
        context.beginPath();
        if (thickness < 2 * RADIUS) {
          for (const bar of merged(count, (index) => rectOf({ series, index })))
            context.rect(bar.x, bar.y, bar.width, bar.height);
        } else {
          to.forEach((value, index) => {
            const { x, y, width, height } = rectOf({ series, index });
            const round = isOutermost({ series, index }) ? Math.min(RADIUS, height) : 0;
            if (height > 0)
              context.roundRect(x, y, width, height, value < 0 ? [0, 0, round, round] : [round, round, 0, 0]);
          });
        }
        fillWith(context, figure.keys[series]!.pen, inner);
      });

    return {
      paint(painter) {
        axes.paint(painter);
        paintMarks(painter, inflate(inner, 1), draw, draw);
      },
      highlight(painter, point) {
        const band = { ...inner, x: axes.x(point.index) - step / 2, width: Math.max(1, step) };
        painter.box(intersect(band, inner), { fill: 'hover' });
        painter.box(inflate(rectOf(point), 2), { border: 'text', borderWidth: 2, radius: RADIUS + 1 });
      },
      pointAt(position) {
        if (!containsPoint(inner, position)) return undefined;
        const index = Math.min(count - 1, Math.floor((position.x - inner.x) / step));
        const series = nearest(bands.length, (which) => {
          const { x, y, width, height } = rectOf({ series: which, index });
          return stacked ? Math.abs(position.y - y - height / 2) - height / 2 : Math.abs(position.x - x - width / 2);
        });
        return { series, index };
      },
      rectOf,
    };
  };
  return { ...figure, arrange };
}

/** Bars that start in the same pixel become one. */
function merged(count: number, rectAt: (index: number) => LogicalRect): LogicalRect[] {
  const bars: LogicalRect[] = [];
  for (let index = 0; index < count; index++) {
    const bar = rectAt(index);
    bars.push(bars.at(-1)?.x === bar.x ? union(bars.pop()!, bar) : bar);
  }
  return bars;
}
