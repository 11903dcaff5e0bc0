/** The frame that every chart has: its title, legend, tooltip and table, round the plot of its kind. */
import { computed } from '@preact/signals-core';
import { messageOf } from '../../../core/errors.js';
import { rectOfSize, type LogicalRect } from '../../../core/geometry.js';
import type { Painter } from '../../render/painter.js';
import type { ViewNode } from '../base/node.js';
import { read } from '../base/props.js';
import type { ViewSpec } from '../base/spec.js';
import { AccessibleChart, TOGGLE_TABLE } from './accessible.js';
import { Explorer } from './explorer.js';
import { labelAt, paintLabels, type Figure, type Look } from './figure.js';
import { valueFormat } from './format.js';
import { arrangeLegend, paintTip } from './legend.js';
import { paletteOf, penOf } from './pens.js';
import { pieFigure } from './pie.js';
import type { ChartProps } from './props.js';
import { TableSheet } from './table-sheet.js';

export interface ChartKind {
  name(): string;
  /** What a screen reader calls it. */
  readonly kind: string;
  figure(look: Look): Figure;
}

interface Outcome {
  readonly figure: Figure;
  readonly message?: string;
}

const SMALL_TEXT = 0.83;
/** Keeps the text off the focus ring. */
const MARGIN = 4;

export function chartSpec(view: ViewNode, props: ChartProps, { name, kind, figure: makeFigure }: ChartKind): ViewSpec {
  const look = computed(() => lookOf(view, props));
  // Bad live data is reported once and said in place of the plot, so that old values never pass for new ones.
  const outcome = computed(() => {
    const plotted = (): Outcome => {
      const made = makeFigure(look.value);
      return { figure: made, message: made.blank ? 'No data' : undefined };
    };
    const refused = (error: unknown): Outcome => ({
      figure: pieFigure([], { ...props, slices: [] }, look.value),
      message: messageOf(error),
    });
    return view.attempt('data', plotted, refused);
  });
  const figure = computed(() => outcome.value.figure);
  const frame = computed(() => {
    void [view.liveSize, read(props.padding), view.rtl];
    const { x, y, width, height } = view.inner;
    const inner = { x: x + MARGIN, y, width: Math.max(0, width - 2 * MARGIN), height };
    const options = { bold: true, size: view.font.size, maxWidth: inner.width };
    const title = props.labelHidden ? undefined : look.value.text(name(), options);
    const top = title ? title.height + 6 : MARGIN;
    return {
      labels: title ? [labelAt(title, view.rtl ? inner.x + inner.width : inner.x, y, Number(view.rtl), 0, 'text')] : [],
      body: { ...inner, y: y + top, height: Math.max(0, height - top) },
    };
  });
  const legend = computed(() => {
    const { keys, keysNeeded } = figure.value;
    const shown = read(props.legend) ?? (keysNeeded || keys.length > 1);
    return arrangeLegend(shown ? keys : [], frame.value.body, look.value, view.rtl);
  });
  const area = (): LogicalRect => {
    const { body } = frame.value;
    return { ...body, height: Math.max(0, body.height - legend.value.height) };
  };
  const scene = {
    figure,
    plot: computed(() => figure.value.arrange(area())),
    sheet: computed(() => new TableSheet(figure.value.table, frame.value.body, look.value)),
  };
  const explorer = new Explorer(scene, props);
  let accessible: AccessibleChart | undefined;

  const paintPlot = (painter: Painter): void => {
    const [plot, { message }] = [scene.plot.value, outcome.value];
    legend.value.paint(painter);
    if (message) {
      const { x, y, width, height } = area();
      const text = view.layOutText(message, width, { align: 'center', maxLines: 4 });
      painter.box(area(), { fill: 'hover', radius: view.theme.radius });
      return paintLabels(painter, [labelAt(text, x + width / 2, y + height / 2, 0.5, 0.5)]);
    }
    plot.paint(painter);
    const point = explorer.hovered ?? explorer.point;
    const tip = point && figure.value.tip(point);
    if (point) plot.highlight(painter, point);
    if (tip) paintTip(painter, tip, plot.rectOf(point), rectOfSize(view.size), look.value);
  };

  return {
    behaviours: [explorer],
    paint: (painter) =>
      painter.clipped(rectOfSize(view.size), () => {
        paintLabels(painter, frame.value.labels);
        if (!explorer.showsTable.get() || figure.value.table.rowCount === 0) paintPlot(painter);
        else scene.sheet.value.paint(painter, explorer.corner, explorer.cell.value);
      }),
    cursor: () => (props.onPress && explorer.hovered ? 'pointer' : undefined),
    pointOfInterest: () => explorer.cell.value && explorer.rectOf(explorer.cell.value),
    describe: () =>
      (accessible ??= new AccessibleChart(view, scene, explorer)).describe(name(), kind, outcome.value.message),
    perform: (request) =>
      request.type === 'action' && request.name === TOGGLE_TABLE && (explorer.toggleTable(view), true),
  };
}

function lookOf(view: ViewNode, props: ChartProps): Look {
  const { font, theme, disabled } = view;
  const { formats, text } = view.window;
  const small = { ...font, size: font.size * SMALL_TEXT };
  const [palette, format] = [paletteOf(theme.colors), props.format ?? valueFormat(formats.numbers)];
  return {
    formats,
    scale: view.host!.scale,
    lineHeight: text.metrics(small).lineHeight,
    text: (content, { maxWidth, bold, size = small.size } = {}) =>
      text.layout(content, { ...font, size, weight: bold ? 700 : font.weight }, maxWidth, { maxLines: 1 }),
    color: (color) => view.resolveColor(color),
    pen: (index, color = palette[index % palette.length]!) =>
      penOf(index, view.resolveColor(disabled ? 'textDisabled' : color), theme.colors),
    value: (value) => (Number.isNaN(value) ? 'no value' : format(value)),
  };
}
