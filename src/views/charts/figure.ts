/** What each kind of chart tells the frame that they share. */
import type { LogicalPoint, LogicalRect } from '../../../core/geometry.js';
import type { Painter } from '../../render/painter.js';
import type { TextLayout } from '../../text/text-layout.js';
import type { Color } from '../../theme/theme.js';
import type { Formats } from '../base/host.js';
import type { Pen } from './pens.js';
import type { ChartPoint } from './props.js';

export interface TextOptions {
  readonly maxWidth?: number;
  readonly bold?: boolean;
  /** Default: the small size of axes and legends. */
  readonly size?: number;
}

/** The theme, font and formats where a chart is. */
export interface Look {
  readonly formats: Formats;
  readonly scale: number;
  readonly lineHeight: number;
  /** On one line, with an ellipsis if need be. */
  text(text: string, options?: TextOptions): TextLayout;
  color(color: Color): string;
  pen(index: number, color?: Color): Pen;
  /** A gap has words too. */
  value(value: number): string;
}

export interface Key {
  readonly name: string;
  readonly pen: Pen;
  readonly swatch: 'fill' | 'area' | 'line' | 'marker';
}

export interface Tip {
  readonly title: string;
  readonly lines: readonly { key?: Key; name: string; value: string; current?: boolean }[];
}

export interface Cell {
  readonly row: number;
  readonly column: number;
}

export interface Table {
  /** The first column names the rows. */
  readonly headers: readonly string[];
  readonly rowCount: number;
  textAt(cell: Cell): string;
  cellOf(point: ChartPoint): Cell;
  pointOf(cell: Cell): ChartPoint;
}

/** A figure at one size, in the view's coordinates. */
export interface Plot {
  /** Called again for each move of the pointer, so the slow work must be done already. */
  paint(painter: Painter): void;
  highlight(painter: Painter, point: ChartPoint): void;
  pointAt(position: LogicalPoint): ChartPoint | undefined;
  rectOf(point: ChartPoint): LogicalRect;
}

export interface Figure {
  /** How many points each series has. */
  readonly lengths: readonly number[];
  /** Whether there is nothing to draw. */
  readonly blank: boolean;
  /** Whether later series lie above earlier ones. */
  readonly stacked?: boolean;

  readonly keys: readonly Key[];
  /** Whether the legend shows by default even with one key. */
  readonly keysNeeded?: boolean;
  readonly table: Table;
  /** For a figure that is one reading. */
  readonly reading?: { current: number; min: number; max: number; step: number; text: string };
  summary(): string;
  /** Where Left and Right lead, as an order of a series' indices. Default: as given. */
  order?(series: number): Uint32Array;
  speak(point: ChartPoint): string;
  tip(point: ChartPoint): Tip | undefined;
  arrange(area: LogicalRect): Plot;
}

export interface Label {
  readonly text: TextLayout;
  readonly at: LogicalPoint;
  readonly color?: Color;
}

/** `alignX` and `alignY` say which part of the text is at the point: 0 its start, 0.5 its middle and 1 its end. */
export function labelAt(text: TextLayout, x: number, y: number, alignX: number, alignY: number, color?: Color): Label {
  return { text, at: { x: Math.round(x - text.width * alignX), y: Math.round(y - text.height * alignY) }, color };
}

export function paintLabels(painter: Painter, labels: readonly Label[]): void {
  for (const { text, at, color } of labels) painter.text(text, at, color ?? 'textMuted');
}

export function around({ x, y }: LogicalPoint, radius: number): LogicalRect {
  return { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius };
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}
