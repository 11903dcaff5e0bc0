import { inflate, translate, type LogicalRect } from '../../../core/geometry.js';
import type { Painter } from '../../render/painter.js';
import { RING_WIDTH } from '../base/picture.js';
import { ICONS } from '../media/icon.js';
import { marksOf } from '../text/spans.js';
import { indentsOf, isInFootnote, type Block, type Marker } from './document.js';
import type { Page } from './page.js';
import type { Selection } from './selection.js';
import { PADDING } from './typesetter.js';

export function paintPage(painter: Painter, page: Page, selection: Selection): void {
  const { view, near, flow } = page;
  // The text has changed, and layout will come round again before anything shows.
  if (page.blocks[0] !== flow.document.blocks[page.blocks[0]?.index ?? 0]) return;
  const band = { x: 0, y: view.inner.y + near.top, width: view.size.width, height: near.bottom - near.top };
  const [first, last] = [page.blocks[0]!, page.blocks.at(-1)!];
  // Only a block far taller than the sight needs the band, which changes with each step of a scroll.
  const isTall = (block: Block): boolean => (block === first || block === last) && flow.heightOf(block) > band.height;
  for (const block of page.blocks) {
    const paint = (): void => paintBlock(painter, page, block, selection);
    paintIndents(painter, page, block);
    if (block.kind === 'row' && page.overflowOf(block.parent) > 0) paintScrolledRow(painter, page, block, paint);
    else if (isTall(block)) painter.clipped(band, paint);
    else paint();
  }
  if (view.focusVisible) paintCaret(painter, page, selection);
}

function paintBlock(painter: Painter, page: Page, block: Block, selection: Selection): void {
  const { view } = page;
  const box = page.place(block, page.flow.set(block).box);
  const foot = { ...box, y: box.y + box.height - 1, height: 1 };
  if (block.kind === 'rule') painter.box({ ...box, height: 2 }, { fill: 'border' });
  else if (block.kind === 'heading' && block.level <= 2) painter.box(foot, { fill: 'border' });
  else if (block.kind === 'row') paintRow(painter, page, block, box);
  else if (block.kind === 'code') {
    // The corners where one part of the code meets the next are cut off.
    const [above, below] = [block.opens ? 0 : 20, block.closes ? 0 : 20];
    const whole = { ...box, y: box.y - above, height: box.height + above + below };
    painter.clipped(box, () => painter.box(whole, { fill: 'hover', radius: view.theme.radius }));
  }
  const muted = isInFootnote(block) || indentsOf(block).some(({ kind }) => kind === 'quote');
  for (const leaf of block.leaves) {
    const [{ layout, rect }, range] = [page.leaf(leaf), selection.empty ? undefined : selection.rangeIn(leaf)];
    for (const part of range && range.end > range.start ? layout.rectsOf(range) : []) {
      painter.box(translate(part, rect.x, rect.y), { fill: view.is('focus') ? 'selection' : 'pressed' });
    }
    painter.text(layout, rect, muted && !view.disabled ? 'textMuted' : view.color, marksOf(leaf.content, view));
  }
}

function paintRow(painter: Painter, page: Page, row: Block, box: LogicalRect): void {
  if (row.index === row.parent.first) painter.box(box, { fill: 'hover' });
  const { leaves, box: own } = page.flow.set(row);
  const edges = [...leaves.map(({ rect }) => rect.x - PADDING.cellX), own.x + own.width - 1];
  for (const x of edges) painter.box(page.place(row, { ...own, x, width: 1 }), { fill: 'border' });
  painter.box({ ...box, height: 1 }, { fill: 'border' });
  if (row.index === row.parent.last) painter.box({ ...box, y: box.y + box.height - 1, height: 1 }, { fill: 'border' });
}

function paintScrolledRow(painter: Painter, page: Page, row: Block, paint: () => void): void {
  const [{ box }, overflow] = [page.flow.set(row), page.overflowOf(row.parent)];
  const room = box.width - overflow;
  painter.clipped(page.place(row, { ...box, width: room }, false), paint);
  if (row.index !== row.parent.last) return;
  const width = (room * room) / box.width;
  const thumb = {
    x: box.x + ((room - width) * page.shiftOf(row.parent)) / overflow,
    y: box.height - 3,
    width,
    height: 3,
  };
  painter.box(page.place(row, thumb, false), { fill: 'borderStrong', radius: 1.5 });
}

/** The bars of quotes, and the markers of the items that start at this block. */
function paintIndents(painter: Painter, page: Page, block: Block): void {
  const { flow } = page;
  const stops = flow.typesetter.stopsOf(block);
  const indents = indentsOf(block);
  indents.forEach(({ kind, first, marker }, at) => {
    const gap = first === block.index ? 0 : flow.gapOf(block);
    const bar = { x: stops[at]!, y: -gap, width: 3, height: flow.heightOf(block) + gap };
    if (kind === 'quote') painter.box(page.place(block, bar, false), { fill: 'border' });
    if (!marker || first !== block.index) return;
    const level = indents.slice(0, at).filter((outer) => outer.kind === 'item').length;
    paintMarker(painter, page, block, marker, stops[at + 1]!, level);
  });
}

function paintMarker(painter: Painter, page: Page, block: Block, marker: Marker, end: number, level: number): void {
  const { view, flow } = page;
  const { layout, rect } = flow.set(block).leaves[0]!;
  const baseline = rect.y + layout.line(0).baseline;
  const square = (side: number): LogicalRect => {
    const [x, y] = [end - view.scaled(14) - side / 2, baseline - view.scaled(5) - side / 2];
    return page.place(block, { x: Math.round(x), y: Math.round(y), width: side, height: side }, false);
  };
  if (marker.kind === 'number') {
    const text = flow.typesetter.marker(marker.text, block);
    const at = {
      x: end - view.scaled(7) - text.width,
      y: baseline - text.metrics.baseline,
      width: text.width,
      height: 0,
    };
    painter.text(text, page.place(block, at, false), isInFootnote(block) && !view.disabled ? 'textMuted' : view.color);
  } else if (marker.kind === 'bullet') {
    const dot = square(view.scaled(level % 3 === 1 ? 6 : 5));
    painter.box(dot, { [level % 3 === 1 ? 'border' : 'fill']: view.color, radius: level % 3 === 2 ? 0 : dot.width });
  } else {
    const box = square(view.scaled(15));
    painter.box(
      box,
      marker.done ? { fill: 'accent', radius: 4 } : { border: 'borderStrong', borderWidth: 1.5, radius: 4 },
    );
    if (marker.done) painter.icon(ICONS.check, inflate(box, -2), 'onAccent');
  }
}

function paintCaret(painter: Painter, page: Page, selection: Selection): void {
  const { caret } = selection;
  const leaf = selection.leafOf(caret);
  if (!page.blocks.includes(leaf.block)) return;
  const ring = { border: 'focusRing', borderWidth: RING_WIDTH, radius: 4 };
  const link = selection.onLink.value ? selection.linkAt(caret) : undefined;
  const { layout, rect } = page.leaf(leaf);
  if (link)
    for (const part of layout.rectsOf(link)) painter.box(inflate(translate(part, rect.x, rect.y), RING_WIDTH), ring);
  else if (page.embeds.stands(leaf.block)) painter.box(inflate(selection.rectOf(caret), RING_WIDTH), ring);
  else painter.box({ ...selection.rectOf(caret), width: 1 }, { fill: page.view.color });
}
