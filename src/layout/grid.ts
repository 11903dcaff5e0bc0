/**
 * 1. Items with a row and a column go there. The others fill the free cells in reading order.
 * 2. A track claims what the items within it need. An item that spans tracks adds what it still lacks to the flexible
 *    ones among them.
 * 3. Columns share the width as a row's children do. Then items are measured at their widths, and rows share the height.
 */
import type { LogicalRect } from '../../core/geometry.js';
import { distribute, lineUp, naturalLength, type Claim } from './distribute.js';
import {
  fitInside,
  gapsBetween,
  largest,
  portionOf,
  sum,
  type Alignment,
  type Layout,
  type LayoutItem,
  type Size,
  type Span,
} from './layout.js';

export interface GridOptions {
  /** `shrink` fits a track to its content. Tracks past the end of either list do too. */
  readonly columns: readonly Size[];
  readonly rows?: readonly Size[];
  readonly columnSpacing?: number;
  readonly rowSpacing?: number;
  readonly alignX?: Alignment;
  readonly alignY?: Alignment;
}

interface Cell {
  readonly item: LayoutItem;
  readonly column: Span;
  readonly row: Span;
}

interface Need {
  readonly tracks: Span;
  readonly natural: number;
  readonly min: number;
}

export function gridLayout(options: GridOptions): Layout {
  const { columns, rows = [], columnSpacing = 0, rowSpacing = 0, alignX, alignY = 'center' } = options;

  function solve(
    items: readonly LayoutItem[],
    maxWidth: number,
  ): { cells: Cell[]; natural: number; across: Span[]; rowClaims: Claim[] } {
    const cells = placeCells(items, Math.max(1, columns.length));
    const widthNeeds = cells.map(({ item, column }) => ({
      tracks: column,
      natural: item.measure(Infinity).width,
      min: item.measure(0).width,
    }));
    const claims = claimTracks(columns, widthNeeds, columnSpacing);
    const gaps = gapsBetween(claims.length, columnSpacing);
    const natural = naturalLength(claims) + gaps;
    const widths = distribute(claims, (Number.isFinite(maxWidth) ? maxWidth : natural) - gaps);
    const across = lineUp(widths, 0, columnSpacing, 'start');
    const heightNeeds = cells.map(({ item, column, row }) => {
      const { height, minHeight } = item.measure(extentOf(across, column).length);
      return { tracks: row, natural: height, min: minHeight };
    });
    return { cells, natural, across, rowClaims: claimTracks(rows, heightNeeds, rowSpacing) };
  }

  return {
    measure(items, maxWidth) {
      const { natural, across, rowClaims } = solve(items, maxWidth);
      const gaps = gapsBetween(rowClaims.length, rowSpacing);
      return {
        width: Math.min(natural, largest(across, endOf)),
        height: naturalLength(rowClaims) + gaps,
        minHeight: sum(rowClaims, ({ min }) => min()) + gaps,
      };
    },
    arrange(items, { width, height }) {
      const { cells, across, rowClaims } = solve(items, width);
      const heights = distribute(rowClaims, height - gapsBetween(rowClaims.length, rowSpacing));
      const down = lineUp(heights, 0, rowSpacing, 'start');
      return cells.map(({ item, column, row }): LogicalRect => {
        const [x, y] = [extentOf(across, column), extentOf(down, row)];
        return fitInside(item, { x: x.start, y: y.start, width: x.length, height: y.length }, alignX, alignY);
      });
    },
  };
}

function endOf({ start, length }: Span): number {
  return start + length;
}

function extentOf(tracks: readonly Span[], range: Span): Span {
  const { start } = tracks[range.start]!;
  return { start, length: endOf(tracks[endOf(range) - 1]!) - start };
}

function placeCells(items: readonly LayoutItem[], columnCount: number): Cell[] {
  const taken = new Set<string>();
  const keysOf = ({ row, column }: Cell): string[] =>
    Array.from(
      { length: row.length * column.length },
      (_, nth) => `${row.start + Math.floor(nth / column.length)} ${column.start + (nth % column.length)}`,
    );
  const cellAt = (item: LayoutItem, row: number, column: number): Cell => {
    const { rowSpan = 1, columnSpan = 1 } = item.placement.gridArea ?? {};
    return { item, row: { start: row, length: rowSpan }, column: { start: column, length: columnSpan } };
  };
  const take = (cell: Cell): Cell => {
    for (const key of keysOf(cell)) taken.add(key);
    return cell;
  };
  const isFree = (cell: Cell): boolean => !keysOf(cell).some((key) => taken.has(key));

  const pinned = items.map((item) => {
    const { row, column } = item.placement.gridArea ?? {};
    return row === undefined || column === undefined ? undefined : take(cellAt(item, row, column));
  });
  let cursor = 0;
  return items.map((item, index) => {
    if (pinned[index]) return pinned[index];
    const { row, column } = item.placement.gridArea ?? {};
    for (let step = 0; ; step++) {
      const flowing = row === undefined && column === undefined;
      const cell = flowing
        ? cellAt(item, Math.floor(cursor / columnCount), cursor++ % columnCount)
        : cellAt(item, row ?? Math.floor(cursor / columnCount) + step, column ?? step);
      const fits = !flowing || cell.column.start === 0 || endOf(cell.column) <= columnCount;
      if (fits && isFree(cell)) return take(cell);
    }
  });
}

function claimTracks(sizes: readonly Size[], needs: readonly Need[], spacing: number): Claim[] {
  const count = Math.max(
    sizes.length,
    largest(needs, ({ tracks }) => endOf(tracks)),
  );
  const tracks = Array.from({ length: count }, (_, index) => {
    const size = sizes[index] ?? 'shrink';
    const fixed = typeof size === 'number';
    return { fixed, portion: portionOf(size), natural: fixed ? size : 0, min: fixed ? size : 0 };
  });
  for (const need of needs.toSorted((a, b) => a.tracks.length - b.tracks.length)) {
    const spanned = tracks.slice(need.tracks.start, endOf(need.tracks));
    const sharing = spanned.filter(({ portion }) => portion > 0);
    const flexible = sharing.length > 0 ? sharing : spanned.filter(({ fixed }) => !fixed);
    for (const measure of ['natural', 'min'] as const) {
      const lack = need[measure] - sum(spanned, (track) => track[measure]) - gapsBetween(spanned.length, spacing);
      if (lack > 0) for (const track of flexible) track[measure] += Math.ceil(lack / flexible.length);
    }
  }
  return tracks.map(({ natural, min, portion }) => ({
    natural: Math.max(natural, min),
    min: () => min,
    max: Infinity,
    portion,
  }));
}
