import { scaleLinear, scaleTime } from 'd3-scale';
import { clamp, type LogicalRect } from '../../../core/geometry.js';
import type { Painter } from '../../render/painter.js';
import { read } from '../base/props.js';
import type { Limits } from './data.js';
import { labelAt, paintLabels, type Label, type Look } from './figure.js';
import { dateTickFormat, tickFormat, type Format } from './format.js';
import type { AxisChartProps } from './props.js';

export type Extent = readonly [least: number, greatest: number];

/** Names have a band each, or lie from edge to edge. Their positions are their indices. */
export type Across =
  | { readonly kind: 'names'; readonly names: readonly string[]; readonly bands: boolean }
  | { readonly kind: 'numbers' | 'dates'; readonly extent: Extent; readonly round?: boolean; readonly format?: Format };

export interface Axes {
  /** Where the data goes. */
  readonly inner: LogicalRect;
  x(position: number): number;
  y(value: number): number;
  /** The grid and all the text. */
  paint(painter: Painter): void;
}

export const GAP = 8;
/** A scale within these keeps its length and its steps finite. */
const [TINY, HUGE] = [1e-300, 1e307];
/** How far outside the plot a value beyond the limits is drawn, at most. Skia drops paths with vast coordinates. */
const FAR = 1e5;

/** The ends of a scale that holds `extent`, and about `count` round values between them. */
export function roundScale(extent: Extent, { min, max }: Limits, count: number): { ends: Extent; ticks: number[] } {
  const [least, greatest] = extent[0] <= extent[1] ? extent : [0, 1];
  let [low, high] = [clamp(min ?? least, -HUGE, HUGE), clamp(max ?? greatest, -HUGE, HUGE)];
  if (!(high - low > Math.max(Math.abs(high) * 1e-12, TINY))) {
    const size = Math.abs(min ?? max ?? low);
    const room = size > TINY ? size / 2 : 1;
    if (max !== undefined) low = high - room;
    else if (min !== undefined || low === 0) high = low + room;
    else [low, high] = [low - room, high + room];
  }
  const [roundLow = low, roundHigh = high] = scaleLinear([low, high], [0, 1]).nice(count).domain();
  const ends = [min === undefined ? roundLow : low, max === undefined ? roundHigh : high] as const;
  return { ends, ticks: scaleLinear(ends, [0, 1]).ticks(count) };
}

/** Takes the room for the titles of the axes off `area`. The upright axis has its title above it, to be read level. */
export function axisTitles(
  area: LogicalRect,
  props: AxisChartProps,
  look: Look,
): { rest: LogicalRect; labels: Label[] } {
  const [across, up] = [read(props.xLabel), read(props.yLabel)];
  const [top, bottom] = [up ? look.lineHeight + 2 : 0, across ? look.lineHeight + 2 : 0];
  const options = { maxWidth: area.width };
  const labels = [
    ...(up ? [labelAt(look.text(up, options), area.x, area.y, 0, 0)] : []),
    ...(across ? [labelAt(look.text(across, options), area.x + area.width / 2, area.y + area.height, 0.5, 1)] : []),
  ];
  return { rest: { ...area, y: area.y + top, height: Math.max(0, area.height - top - bottom) }, labels };
}

export function arrangeAxes(
  area: LogicalRect,
  across: Across,
  values: Limits & { readonly extent: Extent },
  props: AxisChartProps,
  look: Look,
): Axes {
  const { rest, labels } = axisTitles(area, props, look);
  const top = rest.y + Math.ceil(look.lineHeight / 2);
  const height = Math.max(1, rest.y + rest.height - look.lineHeight - GAP / 2 - top - 2);
  const { ends, ticks } = roundScale(values.extent, values, clamp(Math.floor(height / (2.6 * look.lineHeight)), 2, 8));
  const y = (value: number): number => top + clamp(((ends[1] - value) / (ends[1] - ends[0])) * height, -FAR, FAR);
  const format = props.format ?? tickFormat(look.formats.numbers, ticks);
  const texts = ticks.map((tick) => look.text(format(tick), { maxWidth: area.width / 3 }));
  const left = rest.x + Math.max(0, ...texts.map(({ width }) => width)) + GAP;
  const inner = { x: left, y: top, width: Math.max(1, rest.x + rest.width - left - GAP), height };
  const crowded = ticks.length > 1 && y(ticks[0]!) - y(ticks[1]!) < look.lineHeight * 0.8;
  labels.push(
    ...texts.flatMap((text, at) => (crowded && at % 2 ? [] : labelAt(text, left - GAP, y(ticks[at]!), 1, 0.5))),
  );

  const { x, marks } = across.kind === 'names' ? nameAxis(across, inner, look) : numberAxis(across, inner, look);
  labels.push(...labelsAcross(marks, inner.y + height + GAP / 2 + 2, area));
  const rule = (at: number): LogicalRect => ({ x: left, y: Math.round(at), width: inner.width, height: 1 });
  const base = clamp(0, ends[0], ends[1]);
  return {
    inner,
    x,
    y,
    paint(painter) {
      for (const tick of ticks) painter.box(rule(y(tick)), { fill: 'hover' });
      if (across.kind !== 'names')
        for (const mark of marks) painter.box({ x: Math.round(mark.x), y: top, width: 1, height }, { fill: 'hover' });
      painter.box(rule(y(base)), { fill: base === 0 ? 'borderStrong' : 'border' });
      paintLabels(painter, labels);
    },
  };
}

interface Mark {
  readonly x: number;
  readonly text: Label['text'];
}

interface AxisAcross {
  x(position: number): number;
  readonly marks: readonly Mark[];
}

/** Centres each label on its mark as far as `area` allows, and leaves out any that would touch the one before. */
export function labelsAcross(marks: readonly Mark[], y: number, area: LogicalRect): Label[] {
  let free = -Infinity;
  return marks.flatMap(({ x, text }) => {
    const start = clamp(x - text.width / 2, area.x, area.x + area.width - text.width);
    if (start < free) return [];
    free = start + text.width + GAP / 2;
    return labelAt(text, start, y, 0, 0);
  });
}

/** Where there is no room for every name, every second, third or nth one shows. */
export function nameAxis(
  { names, bands }: { readonly names: readonly string[]; readonly bands: boolean },
  inner: LogicalRect,
  look: Look,
): AxisAcross {
  const edged = !bands && names.length > 1;
  const step = inner.width / Math.max(1, names.length - Number(edged));
  const x = (index: number): number => inner.x + (index + (edged ? 0 : 0.5)) * step;
  const longest = names.reduce((best, name) => (name.length > best.length ? name : best), '');
  const wanted = Math.min(look.text(longest).width + GAP, step >= 2.5 * look.lineHeight ? step : 6 * look.lineHeight);
  const stride = Math.max(1, Math.ceil(wanted / step));
  const marks = Array.from({ length: Math.ceil(names.length / stride) }, (_, nth) => ({
    x: x(nth * stride),
    text: look.text(names[nth * stride]!, { maxWidth: stride * step - GAP / 2 - 1 }),
  }));
  return { x, marks };
}

function numberAxis(across: Extract<Across, { extent: Extent }>, inner: LogicalRect, look: Look): AxisAcross {
  const { kind, extent, round } = across;
  const count = clamp(Math.floor(inner.width / (look.lineHeight * (kind === 'dates' ? 6 : 4.5))), 2, 10);
  const single = extent[0] === extent[1] && !round;
  const { ends, ticks: numbers } = roundScale(extent, round || single ? {} : { min: extent[0], max: extent[1] }, count);
  const whole = extent.every(Number.isInteger) && numbers.filter(Number.isInteger).length > 1;
  const several = (): number[] =>
    kind === 'dates'
      ? scaleTime(ends, [0, 1]).ticks(count).map(Number)
      : numbers.filter((tick) => !whole || Number.isInteger(tick));
  const ticks = single ? [extent[0]] : several();
  const { formats } = look;
  const format =
    across.format ?? (kind === 'dates' ? dateTickFormat(formats.dates, ticks) : tickFormat(formats.numbers, ticks));
  const x = (position: number): number =>
    inner.x + inner.width * (single ? 0.5 : clamp((position - ends[0]) / (ends[1] - ends[0]), 0, 1));
  const marks = extent[0] <= extent[1] ? ticks.map((tick) => ({ x: x(tick), text: look.text(format(tick)) })) : [];
  return { x, marks };
}
