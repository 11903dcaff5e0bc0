import { inflate, overlaps, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import type { Context } from '../../render/skia.js';
import type { PieData } from './data.js';
import { around, counted, labelAt, paintLabels, type Figure, type Label, type Look, type Plot } from './figure.js';
import { percentFormat } from './format.js';
import { fillWith, paintMarks, strokeWith } from './pens.js';
import type { PieChartProps } from './props.js';

const TURN = 2 * Math.PI;
/** Half the line between two slices. */
const SEAM = 1;
const HOLE = 0.58;

export function pieFigure(slices: PieData, props: PieChartProps, look: Look): Figure {
  const keys = slices.map(({ name, color }, at) => ({ name, swatch: 'fill' as const, pen: look.pen(at, color) }));
  const sizes = slices.map(({ value }) => (value > 0 ? value : 0));
  // Scaled first, so that the sum of vast values stays finite.
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const whole = sizes.reduce((sum, size) => sum + (size && size / largest), 0);
  const shares = sizes.map((size) => size && size / largest / whole);
  const angles = [-TURN / 4];
  for (const share of shares) angles.push(angles.at(-1)! + share * TURN);
  const percent = percentFormat(look.formats.numbers);
  const textsOf = (index: number): [name: string, value: string, share: string] => [
    slices[index]!.name,
    look.value(slices[index]!.value),
    percent(shares[index]!),
  ];

  const arrange = (area: LogicalRect): Plot => {
    const centre = { x: Math.round(area.x + area.width / 2), y: Math.round(area.y + area.height / 2) };
    const room = Math.min(area.width / 2 - look.text(percent(0.888)).width - 8, area.height / 2 - look.lineHeight - 4);
    const labelled = room >= 36;
    const radius = Math.max(4, labelled ? room : Math.min(area.width, area.height) / 2 - 3);
    const hole = props.donut ? radius * HOLE : 0;
    const middleOf = (index: number): number => (angles[index]! + angles[index + 1]!) / 2;
    const at = (angle: number, distance: number): LogicalPoint => ({
      x: centre.x + distance * Math.cos(angle),
      y: centre.y + distance * Math.sin(angle),
    });
    const trace = (context: Context, index: number): void => {
      const [from, to] = [angles[index]!, angles[index + 1]!];
      const half = (to - from) / 2;
      const seam = shares[index] === 1 ? 0 : Math.min(SEAM, (radius * half) / 2);
      // The sides are parallel to those of the neighbours, so they meet short of the centre.
      const near = Math.max(hole, seam / Math.sin(Math.min(half, TURN / 4)));
      const inset = (distance: number): number => Math.min(half, Math.asin(Math.min(1, seam / distance)) || 0);
      context.beginPath();
      context.arc(centre.x, centre.y, radius, from + inset(radius), to - inset(radius));
      if (near > 0) context.arc(centre.x, centre.y, near, to - inset(near), from + inset(near), true);
      context.closePath();
    };
    const draw = (context: Context): void =>
      shares.forEach((share, index) => {
        if (share * TURN * radius < 0.1) return;
        trace(context, index);
        fillWith(context, keys[index]!.pen, around(centre, radius));
      });

    const labels: Label[] = [];
    const boundsOf = ({ at: corner, text }: Label): LogicalRect => ({
      ...corner,
      width: text.width,
      height: text.height,
    });
    shares.forEach((share, index) => {
      if (!labelled || share < 0.02) return;
      const angle = middleOf(index);
      const { x, y } = at(angle, radius + 6);
      const label = labelAt(look.text(percent(share)), x, y, (1 - Math.cos(angle)) / 2, (1 - Math.sin(angle)) / 2);
      if (!labels.some((other) => overlaps(inflate(boundsOf(other), 1), boundsOf(label)))) labels.push(label);
    });
    if (hole > look.lineHeight && largest > 0) {
      const options = { bold: true, size: Math.min(22, hole * 0.42), maxWidth: hole * 1.8 };
      labels.push(labelAt(look.text(look.value(whole * largest), options), centre.x, centre.y, 0.5, 0.5, 'text'));
    }
    const bounds = around(centre, radius + 2);
    return {
      paint(painter) {
        paintMarks(painter, bounds, draw, draw);
        paintLabels(painter, labels);
      },
      highlight(painter, { index }) {
        const pen = { ...keys[index]!.pen, color: painter.color('text') };
        if (!shares[index]) return;
        paintMarks(painter, bounds, [angles[index], angles[index + 1], pen.color].join(), (context) => {
          trace(context, index);
          strokeWith(context, pen, { dashed: false });
        });
      },
      pointAt({ x, y }) {
        const distance = Math.hypot(x - centre.x, y - centre.y);
        const angle = ((Math.atan2(y - centre.y, x - centre.x) + 1.25 * TURN) % TURN) - TURN / 4;
        const index = shares.findIndex((share, which) => share > 0 && angle <= angles[which + 1]!);
        return index >= 0 && distance <= radius && distance >= hole ? { series: 0, index } : undefined;
      },
      rectOf: ({ index }) => around(at(middleOf(index), Math.max(radius * 0.65, (radius + hole) / 2)), 12),
    };
  };

  return {
    lengths: [slices.length],
    blank: largest === 0,
    keys,
    keysNeeded: true,
    table: {
      headers: ['Name', 'Value', 'Share'],
      rowCount: slices.length,
      textAt: ({ row, column }) => textsOf(row)[column]!,
      cellOf: ({ index }) => ({ row: index, column: 1 }),
      pointOf: ({ row }) => ({ series: 0, index: row }),
    },
    summary: () =>
      `${counted(slices.length, 'slice')}, of which ${slices[sizes.indexOf(largest)]!.name} is the largest`,
    speak({ index }) {
      const [name, value, share] = textsOf(index);
      return `${name}: ${value}, ${share}`;
    },
    tip({ index }) {
      const [title, value, share] = textsOf(index);
      return { title, lines: [{ key: keys[index], name: share, value, current: true }] };
    },
    arrange,
  };
}
