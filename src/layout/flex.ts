/**
 * CSS flexible boxes.
 *
 * 1. Each item starts from its basis, and items are packed into lines.
 * 2. A line's free room is shared by `grow`, or its lack by `shrink` times the basis. An item that breaks a limit is
 *    held to it, and the others share again.
 * 3. Lines are as thick as their thickest item, and items are aligned in them.
 */
import { clamp, type LogicalRect } from '../../core/geometry.js';
import { lineUp, toWholePixels } from './distribute.js';
import {
  gapsBetween,
  largest,
  offsetFor,
  portionOf,
  sum,
  type Alignment,
  type Justify,
  type Layout,
  type LayoutItem,
} from './layout.js';

export interface FlexOptions {
  readonly direction?: 'row' | 'column';
  readonly wrap?: boolean;
  readonly spacing?: number;
  /** Between lines. Default: `spacing`. */
  readonly lineSpacing?: number;
  readonly justify?: Justify;
  readonly align?: Alignment;
  readonly alignLines?: Justify | 'stretch';
}

interface Entry {
  readonly item: LayoutItem;
  readonly basis: number;
  readonly grow: number;
  readonly shrink: number;
  readonly min: number;
  readonly max: number;
  main: number;
  cross: number;
}

export function flexLayout(options: FlexOptions): Layout {
  const { direction = 'row', wrap = false, spacing = 0, lineSpacing = spacing } = options;
  const { justify = 'start', align = 'stretch', alignLines = 'start' } = options;
  const isRow = direction === 'row';

  /** `room` is along the lines, and `width` is the container's. */
  function solve(items: readonly LayoutItem[], room: number, width: number): Entry[][] {
    const lines = packLines(
      items.map((item) => entryFor(item, isRow, width)),
      wrap ? room : Infinity,
      spacing,
    );
    for (const line of lines) {
      if (Number.isFinite(room)) resolveLengths(line, room - gapsBetween(line.length, spacing));
      for (const entry of line) {
        entry.cross = isRow ? entry.item.measure(entry.main).height : entry.item.measure(width).width;
      }
    }
    return lines;
  }

  const thickness = (line: readonly Entry[]): number => largest(line, ({ cross }) => cross);
  const lengthOf = (line: readonly Entry[]): number =>
    sum(line, ({ main, basis, min, max }) => Math.min(main, clamp(basis, min, max))) +
    gapsBetween(line.length, spacing);

  return {
    measure(items, maxWidth) {
      const lines = solve(items, isRow ? maxWidth : Infinity, maxWidth);
      const along = Math.ceil(largest(lines, lengthOf));
      const across = sum(lines, thickness) + gapsBetween(lines.length, lineSpacing);
      if (!isRow)
        return { width: across, height: along, minHeight: wrap ? largest(lines.flat(), (e) => e.main) : along };
      const narrowest = maxWidth > 0 ? 0 : largest(items, (item) => item.measure(0).width);
      return { width: Math.max(along, narrowest), height: across, minHeight: across };
    },
    arrange(items, { width, height }) {
      const [room, breadth] = isRow ? [width, height] : [height, width];
      const lines = solve(items, room, width);
      let thicknesses = wrap ? lines.map(thickness) : [breadth];
      if (alignLines === 'stretch') {
        const free = breadth - sum(thicknesses, Number) - gapsBetween(lines.length, lineSpacing);
        thicknesses = toWholePixels(thicknesses.map((each) => each + Math.max(0, free) / lines.length));
      }
      const bands = lineUp(thicknesses, breadth, lineSpacing, alignLines === 'stretch' ? 'start' : alignLines);
      return lines.flatMap((line, lineIndex) => {
        const band = bands[lineIndex]!;
        const lengths = toWholePixels(line.map(({ main }) => main));
        return lineUp(lengths, room, spacing, justify).map(({ start, length }, index): LogicalRect => {
          const { item, cross } = line[index]!;
          const p = item.placement;
          const [size, alignment = align, min, max] = isRow
            ? [p.height, p.alignY, p.minHeight, p.maxHeight]
            : [p.width, p.alignX, p.minWidth, p.maxWidth];
          const grows = typeof size !== 'number' && (alignment === 'stretch' || portionOf(size) > 0);
          const across = grows ? clamp(band.length, min, max) : cross;
          const offset = band.start + offsetFor(alignment, band.length - across);
          return isRow
            ? { x: start, y: offset, width: length, height: across }
            : { x: offset, y: start, width: across, height: length };
        });
      });
    },
  };
}

function entryFor(item: LayoutItem, isRow: boolean, width: number): Entry {
  const { flex = {}, ...p } = item.placement;
  const [size, min, max] = isRow ? [p.width, p.minWidth, p.maxWidth] : [p.height, p.minHeight, p.maxHeight];
  const basis = flex.basis ?? (isRow ? item.measure(Infinity).width : item.measure(width).height);
  const { grow = portionOf(size), shrink = 1 } = flex;
  return { item, basis, grow, shrink, min, max, main: clamp(basis, min, max), cross: 0 };
}

function packLines(entries: readonly Entry[], room: number, spacing: number): Entry[][] {
  const lines: Entry[][] = [];
  let used = Infinity;
  for (const entry of entries) {
    used += spacing + entry.main;
    if (lines.length === 0 || used > room) {
      lines.push([]);
      used = entry.main;
    }
    lines.at(-1)!.push(entry);
  }
  return lines;
}

function resolveLengths(line: readonly Entry[], room: number): void {
  const growing = sum(line, ({ main }) => main) < room;
  const weightOf = ({ grow, shrink, basis }: Entry): number => (growing ? grow : shrink * basis);
  let open = line.filter((entry) => weightOf(entry) > 0);
  while (open.length > 0) {
    for (const entry of open) entry.main = entry.basis;
    const perWeight = (room - sum(line, ({ main }) => main)) / sum(open, weightOf);
    const breaches = open.map((entry) => {
      const wanted = entry.basis + perWeight * weightOf(entry);
      entry.main = clamp(wanted, entry.min, entry.max);
      return entry.main - wanted;
    });
    const direction = Math.sign(sum(breaches, Number));
    open = open.filter((_, index) => direction !== 0 && Math.sign(breaches[index]!) !== direction);
  }
}
