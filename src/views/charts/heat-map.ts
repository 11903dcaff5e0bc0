import { clamp, containsPoint, inflate, type LogicalRect } from '../../../core/geometry.js';
import { mixColors } from '../../render/css-color.js';
import type { Context } from '../../render/skia.js';
import { readableOn } from '../../theme/contrast.js';
import { read } from '../base/props.js';
import { axisTitles, GAP, labelsAcross, nameAxis } from './axes.js';
import type { GridData } from './data.js';
import { counted, labelAt, paintLabels, type Figure, type Label, type Look, type Plot } from './figure.js';
import { paintMarks } from './pens.js';
import type { ChartPoint, HeatMapProps } from './props.js';
import { extentOf } from './reduce.js';

const SHADES = 64;
const SCALE_WIDTH = 10;
/** Cells smaller than this are drawn as one, in the shade of the highest. */
const FINEST = 2;

export function heatMapFigure({ rows, columns, min, max }: GridData, props: HeatMapProps, look: Look): Figure {
  const [least, greatest] = extentOf(rows.map(({ values }) => values));
  const [low, high] = [min ?? Math.min(least, max ?? Infinity), max ?? Math.max(greatest, min ?? -Infinity)];
  const shades = shadesOf(look.pen(0, read(props.color)).color, look);
  const shadeOf = (value: number): string =>
    shades[
      Math.round((SHADES - 1) * (high > low ? clamp((value / 2 - low / 2) / (high / 2 - low / 2) || 0, 0, 1) : 0.5))
    ]!;
  const valueAt = ({ series, index }: ChartPoint): number => rows[series]!.values[index]!;
  const nameOf = ({ series, index }: ChartPoint): string => `${rows[series]!.name}, ${columns[index]}`;
  const blank = least > greatest;

  const arrange = (area: LogicalRect): Plot => {
    const { rest, labels } = axisTitles(area, props, look);
    const height = Math.max(1, rest.height - look.lineHeight - GAP / 2);
    const stride = Math.max(1, Math.ceil((look.lineHeight * 0.9 * rows.length) / height));
    const names = rows
      .filter((_, at) => at % stride === 0)
      .map(({ name }) => look.text(name, { maxWidth: area.width / 4 }));
    const ends = blank || read(props.legend) === false ? [] : [high, low].map((end) => look.text(look.value(end)));
    const widest = (texts: Label['text'][]): number => Math.max(0, ...texts.map(({ width }) => width));
    const [left, right] = [widest(names) + GAP, ends.length && widest(ends) + SCALE_WIDTH + 2 * GAP];
    const inner = { x: rest.x + left, y: rest.y, width: Math.max(1, rest.width - left - right), height };
    const [across, down] = [inner.width / columns.length, height / rows.length];
    const seam = Math.min(across, down) >= 14 ? 2 : Math.min(across, down) >= 6 ? 1 : 0;
    const rectOf = ({ series, index }: ChartPoint, wide = 1, tall = 1): LogicalRect => {
      const [x, y] = [Math.round(inner.x + index * across), Math.round(inner.y + series * down)];
      const [endX, endY] = [
        Math.round(inner.x + (index + wide) * across),
        Math.round(inner.y + (series + tall) * down),
      ];
      return { x, y, width: endX - x - seam, height: endY - y - seam };
    };
    const scale = { x: inner.x + inner.width + GAP + 2, y: inner.y, width: SCALE_WIDTH, height: height - seam };
    labels.push(
      ...names.map((text, at) => labelAt(text, inner.x - GAP, inner.y + (at * stride + 0.5) * down - seam / 2, 1, 0.5)),
      ...labelsAcross(nameAxis({ names: columns, bands: true }, inner, look).marks, inner.y + height + GAP / 2, area),
      ...ends.map((text, at) => labelAt(text, scale.x + SCALE_WIDTH + 5, scale.y + at * scale.height, 0, at)),
    );
    if (down >= look.lineHeight && across >= look.lineHeight) labels.push(...cellLabels(rectOf));

    const outline = look.color('border');
    const draw = (context: Context): void => {
      const [wide, tall] = [Math.ceil(FINEST / across), Math.ceil(FINEST / down)];
      context.strokeStyle = outline;
      for (let series = 0; series < rows.length; series += tall) {
        const band = rows.slice(series, series + tall);
        for (let index = 0; index < columns.length; index += wide) {
          const [, value] = extentOf(band.map(({ values }) => values.subarray(index, index + wide)));
          const cell = rectOf({ series, index }, wide, tall);
          context.beginPath();
          if (value > -Infinity) {
            context.fillStyle = shadeOf(value);
            context.roundRect(cell.x, cell.y, cell.width, cell.height, seam * 1.5);
            context.fill();
          } else if (seam > 0) {
            context.roundRect(cell.x + 0.5, cell.y + 0.5, cell.width - 1, cell.height - 1, seam * 1.5);
            context.stroke();
          }
        }
      }
    };
    return {
      paint(painter) {
        paintMarks(painter, inner, draw, draw);
        if (ends.length > 0) painter.box(scale, { radius: 3, fill: { colors: shades, direction: 0 } });
        paintLabels(painter, labels);
      },
      highlight(painter, point) {
        painter.box(inflate(rectOf(point), 2), { border: 'text', borderWidth: 2, radius: 5 });
        painter.box(rectOf(point), { border: 'card', radius: 3 });
      },
      pointAt: (position) =>
        containsPoint(inner, position)
          ? { series: Math.floor((position.y - inner.y) / down), index: Math.floor((position.x - inner.x) / across) }
          : undefined,
      rectOf,
    };
  };

  /** All of the values, or none if one does not fit. */
  const cellLabels = (rectOf: (point: ChartPoint) => LogicalRect): Label[] => {
    const labels: Label[] = [];
    for (const [series, { values }] of rows.entries()) {
      for (const [index, value] of values.entries()) {
        if (Number.isNaN(value)) continue;
        const [text, { x, y, width, height }] = [look.text(look.value(value)), rectOf({ series, index })];
        if (text.width > width - 4) return [];
        labels.push(labelAt(text, x + width / 2, y + height / 2, 0.5, 0.5, readableOn(shadeOf(value))));
      }
    }
    return labels;
  };

  return {
    lengths: rows.map(() => columns.length),
    blank,
    keys: [],
    table: {
      headers: [read(props.yLabel) ?? 'Row', ...columns],
      rowCount: rows.length,
      textAt: ({ row, column }) => (column === 0 ? rows[row]!.name : look.value(rows[row]!.values[column - 1]!)),
      cellOf: ({ series, index }) => ({ row: series, column: index + 1 }),
      pointOf: ({ row, column }) => ({ series: row, index: Math.max(0, column - 1) }),
    },
    summary: () =>
      `${counted(rows.length, 'row')} and ${counted(columns.length, 'column')}, from ${look.value(least)} to ${look.value(greatest)}`,
    speak: (point) => `${nameOf(point)}: ${look.value(valueAt(point))}`,
    tip: (point) => ({
      title: nameOf(point),
      lines: [{ name: 'Value', value: look.value(valueAt(point)), current: true }],
    }),
    arrange,
  };
}

/** From near the surface, through `color`, toward the text: the order shows in grey as well. */
function shadesOf(color: string, look: Look): string[] {
  const [faint, deep] = [mixColors(look.color('card'), color, 0.1), mixColors(color, look.color('text'), 0.45)];
  return Array.from({ length: SHADES }, (_, at) => {
    const share = at / (SHADES - 1);
    return share < 0.75 ? mixColors(faint, color, share / 0.75) : mixColors(color, deep, (share - 0.75) / 0.25);
  });
}
