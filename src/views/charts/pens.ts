/** How a series looks. Each has a pattern, a dash and a marker of its own, so that none is told by its colour alone. */
import type { LogicalPoint, LogicalRect } from '../../../core/geometry.js';
import { mixColors, parseColor } from '../../render/css-color.js';
import type { Painter } from '../../render/painter.js';
import type { Context } from '../../render/skia.js';
import { readableOn, withContrast } from '../../theme/contrast.js';
import { isDark } from '../../theme/palette.js';
import type { ThemeColors } from '../../theme/theme.js';

export interface Pen {
  /** CSS colours: that of the series, and that of the pattern on it. */
  readonly color: string;
  readonly ink: string;
  readonly index: number;
}

const ON_LIGHT = ['#1c6bd0', '#d9700a', '#12907a', '#c2418f', '#7c5cd6', '#9a8200', '#d1453b', '#66707e'];
const ON_DARK = ['#62a0ea', '#f5a04a', '#3fc4a5', '#ee85bf', '#ab93f2', '#d9c34c', '#f47c72', '#a3adba'];

/** Sets of parallel lines, each with its angle in degrees. Dotted lines make a field of dots. */
const PATTERNS: readonly { angles: readonly number[]; dotted?: boolean }[] = [
  { angles: [] },
  { angles: [-45] },
  { angles: [45], dotted: true },
  { angles: [0] },
  { angles: [45, -45] },
  { angles: [90] },
  { angles: [45] },
];
const DASHES = [[], [7, 5], [0.5, 4.5], [9, 5, 0.5, 5], [3, 5]];
const PATTERN_STEP = 6;

const polygon = (corners: number, reach: number, turn: number): [number, number][] =>
  Array.from({ length: corners }, (_, corner) => {
    const angle = 2 * Math.PI * (corner / corners + turn);
    return [reach * Math.sin(angle), -reach * Math.cos(angle)];
  });
const STAR = polygon(10, 1.45, 0).map(([x, y], corner): [number, number] => (corner % 2 ? [x / 2, y / 2] : [x, y]));
/** Outlines of about equal area, after the circle. */
const MARKERS = [
  undefined,
  polygon(4, 1.25, 1 / 8),
  polygon(3, 1.4, 0),
  polygon(4, 1.3, 0),
  polygon(3, 1.4, 0.5),
  STAR,
];

/** The accent comes first, in place of the colour most like it. All stand out from the theme's surfaces. */
export function paletteOf(colors: ThemeColors): string[] {
  const fixed = isDark(colors) ? ON_DARK : ON_LIGHT;
  const accent = isDark(colors) ? colors.link : colors.accent;
  const own = parseColor(accent);
  const distances = fixed.map((color) => Math.hypot(...parseColor(color).map((part, at) => part - own[at]!)));
  const nearest = distances.indexOf(Math.min(...distances));
  return [accent, ...fixed.toSpliced(nearest, 1)].map((color) =>
    withContrast(withContrast(color, colors.card, 3), colors.window, 3),
  );
}

export function penOf(index: number, color: string, colors: ThemeColors): Pen {
  return { index, color, ink: mixColors(color, readableOn(colors.text), 0.55) };
}

/** For an area, through which the grid and other areas show. */
export function washed(pen: Pen): Pen {
  return { ...pen, color: mixColors('transparent', pen.color, 0.22), ink: mixColors('transparent', pen.color, 0.4) };
}

/** Records marks that are drawn in the view's own coordinates. They are rasterised again only for a new `key`. */
export function paintMarks(painter: Painter, rect: LogicalRect, key: unknown, draw: (context: Context) => void): void {
  const [x, y] = [Math.floor(rect.x), Math.floor(rect.y)];
  const whole = { x, y, width: Math.ceil(rect.x + rect.width) - x, height: Math.ceil(rect.y + rect.height) - y };
  painter.picture(whole, key, (context) => {
    context.translate(-x, -y);
    draw(context);
  });
}

/** Fills the current path, which lies within `bounds`. */
export function fillWith(context: Context, pen: Pen, bounds: LogicalRect): void {
  context.fillStyle = pen.color;
  context.fill();
  const { angles, dotted } = PATTERNS[pen.index % PATTERNS.length]!;
  if (angles.length === 0) return;
  context.save();
  context.clip();
  context.translate(Math.round(bounds.x + bounds.width / 2) + 0.5, Math.round(bounds.y + bounds.height / 2) + 0.5);
  context.strokeStyle = pen.ink;
  context.lineWidth = dotted ? 2.4 : angles[0]! % 90 === 0 || angles.length > 1 ? 1 : 1.5;
  context.lineCap = dotted ? 'round' : 'butt';
  context.setLineDash(dotted ? [0.01, PATTERN_STEP] : []);
  const reach = Math.ceil(Math.hypot(bounds.width, bounds.height) / 2 / PATTERN_STEP + 1) * PATTERN_STEP;
  for (const angle of angles) {
    context.save();
    context.rotate((angle * Math.PI) / 180);
    for (let offset = -reach; offset <= reach; offset += PATTERN_STEP) {
      context.beginPath();
      context.moveTo(-reach, offset);
      context.lineTo(reach, offset);
      context.stroke();
    }
    context.restore();
  }
  context.restore();
}

export function strokeWith(context: Context, pen: Pen, { width = 2, dashed = true } = {}): void {
  context.strokeStyle = pen.color;
  context.lineWidth = width;
  context.lineCap = 'round';
  context.lineJoin = 'round';
  context.setLineDash(dashed ? DASHES[pen.index % DASHES.length]! : []);
  context.stroke();
}

export function drawMarker(context: Context, pen: Pen, { x, y }: LogicalPoint, radius: number): void {
  const outline = MARKERS[pen.index % MARKERS.length];
  context.beginPath();
  if (!outline) context.arc(x, y, radius, 0, 2 * Math.PI);
  for (const [dx, dy] of outline ?? []) context.lineTo(x + dx * radius, y + dy * radius);
  context.fillStyle = pen.color;
  context.fill();
}

/** A marker with a ring round it, for the point that the user is at. */
export function paintCursor(painter: Painter, pen: Pen, centre: LogicalPoint, ringed: boolean): void {
  const rect = { x: centre.x - 10, y: centre.y - 10, width: 20, height: 20 };
  const [surface, ring] = [painter.color('card'), painter.color('text')];
  paintMarks(painter, rect, [centre.x, centre.y, pen.color, pen.index, ringed, ring].join(), (context) => {
    context.beginPath();
    context.arc(centre.x, centre.y, ringed ? 8 : 6.5, 0, 2 * Math.PI);
    context.fillStyle = surface;
    context.fill();
    if (ringed) strokeWith(context, { ...pen, color: ring }, { dashed: false });
    drawMarker(context, pen, centre, 4);
  });
}
