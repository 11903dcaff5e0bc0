import { clamp, inflate, type LogicalRect } from '../../../core/geometry.js';
import type { Painter } from '../../render/painter.js';
import { labelAt, paintLabels, type Key, type Label, type Look, type Tip } from './figure.js';
import { drawMarker, fillWith, paintMarks, strokeWith, washed } from './pens.js';

export interface Legend {
  readonly height: number;
  paint(painter: Painter): void;
}

const [SWATCH, LINE_SWATCH, GAP, SPACING] = [14, 28, 6, 14];
const TIP_PADDING = 8;

const widthOf = ({ swatch }: Key): number => (swatch === 'line' ? LINE_SWATCH : SWATCH);

/** Centred lines of keys at the bottom of `area`, which take a third of it at most. The rest are counted. */
export function arrangeLegend(keys: readonly Key[], area: LogicalRect, look: Look, rtl: boolean): Legend {
  const pitch = look.lineHeight + 2;
  const most = Math.max(1, Math.floor(area.height / 3 / pitch));
  const lines: { width: number; items: { key?: Key; text: Label['text']; start: number; width: number }[] }[] = [];
  const add = (name: string, key?: Key, reserve = 0): boolean => {
    const lead = key ? widthOf(key) + GAP : 0;
    const text = look.text(name, { maxWidth: area.width - lead });
    const [width, last] = [lead + text.width, lines.at(-1)];
    const fits = last && last.width + SPACING + width + (lines.length === most ? reserve : 0) <= area.width;
    if (!fits && lines.length === most) return false;
    if (!fits) lines.push({ width: -SPACING, items: [] });
    const line = lines.at(-1)!;
    line.items.push({ key, text, start: line.width + SPACING, width });
    line.width += SPACING + width;
    return true;
  };
  const reserve = look.text(`+${keys.length}`).width + SPACING;
  const leftOut = keys.findIndex((key, at) => !add(key.name, key, at < keys.length - 1 ? reserve : 0));
  if (leftOut >= 0) add(`+${keys.length - leftOut}`);

  return {
    height: lines.length && lines.length * pitch + GAP,
    paint: (painter) =>
      lines.forEach((line, row) => {
        const y = area.y + area.height - (lines.length - row - 0.5) * pitch;
        for (const { key, text, start, width } of line.items) {
          const x = Math.round(area.x + (area.width - line.width) / 2 + (rtl ? line.width - start - width : start));
          if (key) paintSwatch(painter, key, rtl ? x + width - widthOf(key) : x, y);
          paintLabels(painter, [labelAt(text, rtl ? x : x + width - text.width, y, 0, 0.5, 'text')]);
        }
      }),
  };
}

function paintSwatch(painter: Painter, key: Key, x: number, middle: number): void {
  const { pen, swatch } = key;
  const rect = { x, y: Math.round(middle - SWATCH / 2), width: widthOf(key), height: SWATCH };
  const centre = { x: x + rect.width / 2, y: rect.y + SWATCH / 2 };
  paintMarks(painter, rect, [swatch, pen.index, pen.color, pen.ink].join(), (context) => {
    context.beginPath();
    if (swatch === 'fill' || swatch === 'area') {
      context.roundRect(rect.x, rect.y, SWATCH, SWATCH, 3);
      return fillWith(context, swatch === 'area' ? washed(pen) : pen, rect);
    }
    context.moveTo(x + 1, centre.y);
    context.lineTo(x + rect.width - 1, centre.y);
    if (swatch === 'line') strokeWith(context, pen);
    drawMarker(context, pen, centre, 4);
  });
  if (swatch === 'area') painter.box(rect, { radius: 3, border: pen.color, borderWidth: 1.5 });
}

/** Beside `anchor`, on the side with more room, and within `bounds`. */
export function paintTip(painter: Painter, tip: Tip, anchor: LogicalRect, bounds: LogicalRect, look: Look): void {
  const room = inflate(bounds, -2);
  const most = Math.max(1, Math.floor((room.height - 2 * TIP_PADDING) / look.lineHeight) - 1);
  const first = clamp(tip.lines.findIndex(({ current }) => current) - (most >> 1), 0, tip.lines.length - most);
  const lines = tip.lines.slice(first, first + most).map(({ key, name, value, current }) => ({
    key,
    current,
    lead: key ? widthOf(key) + GAP : 0,
    name: look.text(name, { maxWidth: room.width * 0.4 }),
    value: look.text(value, { bold: current, maxWidth: room.width * 0.4 }),
  }));
  const title = look.text(tip.title, { bold: true, maxWidth: room.width - 2 * TIP_PADDING });
  const inside = Math.max(
    title.width,
    ...lines.map(({ lead, name, value }) => lead + name.width + SPACING + value.width),
  );
  const [width, height] = [inside + 2 * TIP_PADDING, (lines.length + 1) * look.lineHeight + 2 * TIP_PADDING - 4];
  const toRight = anchor.x + anchor.width / 2 < room.x + room.width / 2;
  const wanted = toRight ? anchor.x + anchor.width + GAP + 2 : anchor.x - GAP - 2 - width;
  const x = Math.round(clamp(wanted, room.x, room.x + room.width - width));
  const y = Math.round(
    clamp(anchor.y + Math.min(anchor.height, 16) / 2 - height / 2, room.y, room.y + room.height - height),
  );

  const shadow = { color: '#00000030', blur: 6, y: 2 };
  painter.box({ x, y, width, height }, { radius: 6, fill: 'popup', border: 'border', shadow });
  const [left, top] = [x + TIP_PADDING, y + TIP_PADDING - 2];
  paintLabels(painter, [labelAt(title, left, top, 0, 0, 'text')]);
  lines.forEach(({ key, current, lead, name, value }, at) => {
    const middle = top + (at + 1.5) * look.lineHeight;
    if (key) paintSwatch(painter, key, left, middle);
    paintLabels(painter, [
      labelAt(name, left + lead, middle, 0, 0.5, current ? 'text' : 'textMuted'),
      labelAt(value, left + inside, middle, 1, 0.5, 'text'),
    ]);
  });
}
