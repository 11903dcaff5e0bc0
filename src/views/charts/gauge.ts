import { clamp, containsPoint, type LogicalRect } from '../../../core/geometry.js';
import type { Context } from '../../render/skia.js';
import { read } from '../base/props.js';
import type { GaugeData } from './data.js';
import { around, labelAt, paintLabels, type Figure, type Look, type Plot } from './figure.js';
import { paintMarks, strokeWith } from './pens.js';
import type { GaugeProps } from './props.js';

const SWEEP = (4 / 3) * Math.PI;
const START = -Math.PI / 2 - SWEEP / 2;

export function gaugeFigure({ value, min, max }: GaugeData, props: GaugeProps, look: Look): Figure {
  const pen = look.pen(0, read(props.color));
  const track = { ...pen, color: look.color('track') };
  const texts = [value, min, max].map((number) => look.value(number));
  const [reading = '', least = '', most = ''] = texts;
  const speak = (): string => `${reading}, on a scale from ${least} to ${most}`;
  const point = { series: 0, index: 0 };

  const arrange = (area: LogicalRect): Plot => {
    // The dial is 1.5 radii tall, and half the thickness of its round ends more.
    const outer = Math.max(8, Math.min(area.width / 2, (area.height - look.lineHeight - 2) / 1.56));
    const width = Math.max(4, Math.round(outer * 0.18));
    const radius = outer - width / 2;
    const top = area.y + (area.height - look.lineHeight - 2 - outer * 1.56) / 2;
    const centre = { x: Math.round(area.x + area.width / 2), y: Math.round(top + outer) };
    const fraction = clamp((value / 2 - min / 2) / (max / 2 - min / 2), 0, 1);
    const draw = (context: Context): void => {
      for (const [ink, share] of [[track, 1] as const, [pen, fraction] as const]) {
        if (!(share > 0)) continue;
        context.beginPath();
        context.arc(centre.x, centre.y, radius, START, START + share * SWEEP);
        strokeWith(context, ink, { width, dashed: false });
      }
    };
    const shown = Number.isNaN(value) ? '–' : reading;
    const size = outer * 0.4 * Math.min(1, (outer * 1.3) / look.text(shown, { bold: true, size: outer * 0.4 }).width);
    const [side, foot] = [radius * Math.sin(SWEEP / 2), centre.y + radius / 2 + width / 2 + 2];
    const labels = [
      labelAt(
        look.text(shown, { bold: true, size: Math.max(1, Math.floor(size)) }),
        centre.x,
        centre.y,
        0.5,
        0.55,
        'text',
      ),
      labelAt(look.text(least, { maxWidth: outer }), centre.x - side, foot, 0.5, 0),
      labelAt(look.text(most, { maxWidth: outer }), centre.x + side, foot, 0.5, 0),
    ];
    const dial = { ...around(centre, outer + 1), height: outer * 1.6 + 2 };
    return {
      paint(painter) {
        paintMarks(painter, dial, draw, draw);
        paintLabels(painter, labels);
      },
      highlight() {},
      pointAt: (position) => (containsPoint(dial, position) ? point : undefined),
      rectOf: () => dial,
    };
  };

  return {
    lengths: [1],
    blank: false,
    keys: [],
    reading: { current: Number.isNaN(value) ? min : clamp(value, min, max), min, max, step: 0, text: reading },
    table: {
      headers: ['Name', 'Value'],
      rowCount: 3,
      textAt: ({ row, column }) => (column === 0 ? ['Reading', 'Minimum', 'Maximum'] : texts)[row]!,
      cellOf: () => ({ row: 0, column: 1 }),
      pointOf: () => point,
    },
    summary: speak,
    speak,
    tip: () => undefined,
    arrange,
  };
}
