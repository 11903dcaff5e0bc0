import { computed } from '@preact/signals-core';
import { inflate, rectOfSize, type LogicalPoint, type LogicalSize } from '../../../../core/geometry.js';
import { mixColors } from '../../../render/css-color.js';
import type { Context } from '../../../render/skia.js';
import type { TextLayout } from '../../../text/text-layout.js';
import type { ViewNode } from '../../base/node.js';
import type { ViewSpec } from '../../base/spec.js';
import { arrange, type Arrangement } from './arrange.js';
import type { Edge, Flowchart, Head } from './flowchart.js';
import { drawShape } from './shapes.js';

const TEXT_SCALE = 0.93;
/** In multiples of the font's size. */
const WIDEST_LABEL = 13;
/** A chart shrinks to fit its room as far as this, and scrolls beyond it. */
const SMALLEST = 0.7;
const HEAD = 9;

export function drawingSpec(chart: Flowchart, view: ViewNode, room: () => number): ViewSpec {
  const textOf = (text: string, zoom = 1): TextLayout => {
    const font = { ...view.font, size: view.font.size * TEXT_SCALE * zoom };
    return view.layOutText(text, WIDEST_LABEL * font.size, { align: 'center' }, font);
  };
  const arranged = computed(() => arrange(chart, textOf));
  const zoom = computed(() => Math.max(SMALLEST, Math.min(1, (room() || Infinity) / arranged.value.bounds.width)));
  const size = (): LogicalSize => {
    const { width, height } = arranged.value.bounds;
    return { width: Math.floor(width * zoom.value), height: Math.ceil(height * zoom.value) };
  };
  const draw = computed(() => {
    const [{ card, accent, textMuted, hover, border, link }, scale, arrangement] = [
      view.theme.colors,
      zoom.value,
      arranged.value,
    ];
    const inks = { step: mixColors(card, accent, 0.14), outline: link, edge: textMuted, frame: hover, border };
    return (context: Context): void => {
      context.scale(scale, scale);
      context.translate(-arrangement.bounds.x, -arrangement.bounds.y);
      drawChart(context, arrangement, inks);
    };
  });

  return {
    measure: size,
    paint(painter) {
      const [{ bounds, labels }, scale] = [arranged.value, zoom.value];
      const left = Math.floor((view.size.width - size().width) / 2);
      painter.picture({ ...rectOfSize(size()), x: left }, draw.value, draw.value);
      for (const { text, centre, kind } of labels) {
        const layout = textOf(text, scale);
        const { width, height } = layout;
        const x = Math.round(left + (centre.x - bounds.x) * scale - width / 2);
        const rect = { x, y: Math.round((centre.y - bounds.y) * scale - height / 2), width, height };
        if (kind === 'edge') painter.box({ ...inflate(rect, 4), y: rect.y, height }, { fill: 'control', radius: 4 });
        painter.text(layout, rect, kind === 'subgraph' ? 'textMuted' : 'text');
      }
    },
    describe: () => ({ role: 'generic' }),
  };
}

type Inks = Record<'step' | 'outline' | 'edge' | 'frame' | 'border', string>;

function drawChart(context: Context, { subgraphs, steps, edges }: Arrangement, inks: Inks): void {
  context.lineJoin = 'round';
  [context.fillStyle, context.strokeStyle, context.lineWidth] = [inks.frame, inks.border, 1];
  for (const rect of subgraphs) drawShape(context, 'box', rect);
  [context.fillStyle, context.strokeStyle, context.lineWidth] = [inks.step, inks.outline, 1.25];
  for (const { shape, rect } of steps) drawShape(context, shape, rect);
  context.fillStyle = context.strokeStyle = inks.edge;
  for (const { edge, points } of edges) drawEdge(context, edge, points);
}

function drawEdge(context: Context, { line, head, tail }: Edge, points: readonly LogicalPoint[]): void {
  context.lineWidth = 1.5;
  const start = drawHead(context, tail, points[0]!, points[1]!);
  const end = drawHead(context, head, points.at(-1)!, points.at(-2)!);
  const bends = points.slice(1, -1);
  context.beginPath();
  context.moveTo(start.x, start.y);
  bends.forEach((bend, at) => {
    const next = bends[at + 1];
    const to = next ? { x: (bend.x + next.x) / 2, y: (bend.y + next.y) / 2 } : end;
    context.quadraticCurveTo(bend.x, bend.y, to.x, to.y);
  });
  context.lineTo(end.x, end.y);
  context.lineWidth = line === 'thick' ? 3 : 1.4;
  context.setLineDash(line === 'dotted' ? [3, 4] : []);
  context.stroke();
  context.setLineDash([]);
}

/** Gives the point where the line meets the head. */
function drawHead(context: Context, head: Head, tip: LogicalPoint, from: LogicalPoint): LogicalPoint {
  if (head === 'none') return tip;
  const angle = Math.atan2(from.y - tip.y, from.x - tip.x);
  const at = (back: number, aside: number): [number, number] => [
    tip.x + back * Math.cos(angle) - aside * Math.sin(angle),
    tip.y + back * Math.sin(angle) + aside * Math.cos(angle),
  ];
  const half = HEAD / 2;
  context.beginPath();
  if (head === 'circle') context.arc(...at(half, 0), half, 0, 2 * Math.PI);
  else if (head === 'arrow')
    for (const corner of [at(0, 0), at(HEAD, half), at(HEAD, -half)]) context.lineTo(...corner);
  for (const side of head === 'cross' ? [-4, 4] : []) {
    context.moveTo(...at(2, side));
    context.lineTo(...at(10, -side));
  }
  if (head === 'cross') context.stroke();
  else context.fill();
  const [x, y] = at(head === 'cross' ? 6 : HEAD - 1, 0);
  return { x, y };
}
