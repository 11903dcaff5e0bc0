import { intersect, isEmpty, translate, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import { visibleBounds, type Op, type TextOp } from '../../render/display-list.js';
import type { Layer } from '../../render/layer.js';

export interface Band {
  readonly top: number;
  readonly bottom: number;
}

export interface Pagination {
  readonly pages: readonly Band[];
  /** The height of each run of text that shows, which decides its page. */
  readonly baselines: ReadonlyMap<TextOp, number>;
}

// What a line of text covers around its baseline, in ems. The op's own bounds reach into the lines beside it.
const ABOVE_BASELINE = 0.9;
const BELOW_BASELINE = 0.24;

/**
 * Cuts a tall picture into pages. Each cut is the lowest one that leaves whole:
 *
 * 1. every line of text, picture and small view, such as a table's row, if the page is then at least half full;
 * 2. otherwise every line of text;
 * 3. otherwise whatever it can: the page is filled.
 */
export function paginate(root: Layer, bounds: LogicalRect, pageHeight: number): Pagination {
  const [lines, blocks]: [Band[], Band[]] = [[], []];
  const baselines = new Map<TextOp, number>();
  let lowest = 0;
  const keep = (bands: Band[], { y, height }: LogicalRect, tallest = pageHeight): void =>
    void (height > 0 && height <= tallest && bands.push({ top: y, bottom: y + height }));

  function visit(layer: Layer, parent: LogicalPoint, clip: LogicalRect, turnedAt?: number): void {
    const origin = { x: parent.x + layer.offset.x, y: parent.y + layer.offset.y };
    const shown = (rect: LogicalRect): LogicalRect => intersect(translate(rect, origin.x, origin.y), clip);
    const { matrix, opacity, clip: own } = layer.effects;
    const extent = shown(layer.extent);
    if (turnedAt === undefined && (isEmpty(extent) || opacity === 0)) return;
    if (matrix && turnedAt === undefined) keep(lines, extent);
    // Where the parts of a turned layer end up is not worked out: all of it goes on one page.
    const turned = turnedAt ?? (matrix && extent.y + extent.height / 2);
    const ops = [...layer.ops, ...layer.foreground];
    for (const op of ops) {
      const rect = shown(coreOf(op));
      if (op.kind === 'text' && (turned !== undefined || !isEmpty(rect))) {
        baselines.set(op, turned ?? rect.y + rect.height / 2);
      }
      if (!isEmpty(rect)) lowest = Math.max(lowest, turned === undefined ? rect.y + rect.height : turned + 1);
      if (turned !== undefined) continue;
      if (op.kind === 'text') keep(lines, rect);
      else keep(blocks, rect, op.kind === 'box' ? pageHeight / 4 : pageHeight);
    }
    for (const child of layer.children) visit(child, origin, own ? shown(own) : clip, turned);
  }

  visit(root, { x: 0, y: 0 }, bounds);
  const [betweenBlocks, betweenLines] = [merged([...lines, ...blocks]), merged(lines)];
  const pages: Band[] = [];
  // Padding below the last thing that shows gets no page of its own.
  const end = Math.max(1, lowest);
  for (let top = 0; top < end;) {
    const limit = top + pageHeight;
    const cuts = [betweenBlocks, betweenLines].map((bands) => cutAbove(bands, limit));
    const bottom = cuts.find((cut) => cut >= top + pageHeight / 2) ?? limit;
    pages.push({ top, bottom });
    top = bottom;
  }
  return { pages, baselines };
}

function coreOf(op: Op): LogicalRect {
  const bounds = visibleBounds(op);
  if (op.kind !== 'text' || op.vertical) return bounds;
  const [y, height] = [op.originY - ABOVE_BASELINE * op.run.size, (ABOVE_BASELINE + BELOW_BASELINE) * op.run.size];
  return intersect(bounds, { x: op.x, y, width: op.width, height });
}

/** From the top, with those that overlap made one. */
function merged(bands: Band[]): Band[] {
  const result: Band[] = [];
  for (const band of bands.sort((a, b) => a.top - b.top)) {
    const last = result.at(-1);
    if (!last || band.top >= last.bottom) result.push(band);
    else result[result.length - 1] = { top: last.top, bottom: Math.max(last.bottom, band.bottom) };
  }
  return result;
}

function cutAbove(bands: readonly Band[], limit: number): number {
  const index = bands.findLastIndex(({ top }) => top < limit);
  const [previous, band] = [bands[index - 1], bands[index]];
  if (!band || band.bottom <= limit) return limit;
  // A little of the gap goes with the line, for accents above its capitals.
  return band.top - Math.min(2, (band.top - (previous?.bottom ?? 0)) / 2);
}
