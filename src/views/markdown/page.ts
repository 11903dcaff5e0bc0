import { computed, signal, untracked, type ReadonlySignal, type Signal } from '@preact/signals-core';
import { clamp, union, type LogicalRect, type LogicalSize } from '../../../core/geometry.js';
import { LruCache } from '../../../core/lru-cache.js';
import { largest } from '../../layout/layout.js';
import { toParent, visualParent } from '../base/coordinates.js';
import type { ViewNode } from '../base/node.js';
import type { PlacedView } from '../base/spec.js';
import type { Scroller } from '../behaviours/scroller.js';
import type { Block, Document, Group, Leaf } from './document.js';
import type { Embeds } from './embeds.js';
import { Flow } from './flow.js';
import { Typesetter, type SetLeaf } from './typesetter.js';

/** A document of up to this many characters is laid out whole, so that its size is exact from the start. */
const SHORT = 10_000;
const OVERSCAN = 240;
/** In multiples of the font's size. */
const [NARROWEST, NATURAL] = [8, 44];

interface Span {
  readonly top: number;
  readonly bottom: number;
}

/**
 * The part of a document that is laid out, and where its blocks are in the view.
 *
 * 1. The view is as tall as the document is thought to be. The scrolling views round it decide what is in sight.
 * 2. The blocks in sight and near it are laid out, and their guessed heights corrected.
 * 3. That moves the blocks under them. So once the view has its new height, it scrolls by as much as the block at the
 *    top of the sight has moved, and nothing is seen to jump.
 */
export class Page {
  readonly view: ViewNode;
  readonly document: ReadonlySignal<Document>;
  readonly embeds: Embeds;
  /** The blocks that are laid out, and what of the document is near enough to draw. */
  blocks: readonly Block[] = [];
  near: Span = { top: 0, bottom: 0 };
  /** The index of the block at the top of the sight. */
  readonly firstInSight = signal(0);
  readonly #scroller: Scroller;
  readonly #corrections = signal(0);
  /** The last layout. If `due`, the view is yet to scroll to `top`. */
  #last: { readonly flow: Flow; readonly top: number; readonly limit: number; readonly due: boolean } | undefined;
  readonly #pinned: boolean;
  /** How far each table that is too wide is scrolled sideways, by its index. */
  readonly #shifts: Signal<ReadonlyMap<number, number>> = signal(new Map());
  readonly #flows = computed(() => {
    const [document, { font, window }] = [this.document.value, this.view];
    // Fonts that are loaded later change the metrics.
    window.text.metrics(font);
    const flows = new LruCache<Flow>(4);
    return (width: number): Flow =>
      flows.obtain(String(width), () => new Flow(document, new Typesetter(window.text, font, width)));
  });

  constructor(view: ViewNode, document: ReadonlySignal<Document>, embeds: Embeds, scroller: Scroller, pinned: boolean) {
    [this.view, this.document, this.embeds, this.#scroller, this.#pinned] = [view, document, embeds, scroller, pinned];
  }

  get flow(): Flow {
    return this.#flows.value(Math.max(1, this.view.inner.width));
  }

  /** What can be seen of the document, through every view that clips it. */
  get sight(): Span {
    let [top, bottom, offset] = [-Infinity, Infinity, this.view.inner.y];
    for (let view: ViewNode | undefined = this.view; view; view = visualParent(view)) {
      const [{ clip, translateY = 0 }, { height }] = [view.style, view.liveSize];
      if (clip || !visualParent(view)) [top, bottom] = [Math.max(top, -offset), Math.min(bottom, height - offset)];
      offset += view.box.frame.y + translateY;
    }
    return { top, bottom: Math.max(top, bottom) };
  }

  measure(maxWidth: number): LogicalSize {
    void this.#corrections.value;
    const { size } = this.view.font;
    const width = Math.round(maxWidth === Infinity ? NATURAL * size : Math.max(maxWidth, NARROWEST * size));
    const flow = this.#flows.value(width);
    const { blocks, length } = flow.document;
    if (length > SHORT) return { width, height: flow.height };
    for (const block of blocks) if (!this.embeds.stands(block)) flow.correct(block, flow.set(block).box.height);
    return { width: largest(blocks, (block) => flow.set(block).wanted), height: flow.height };
  }

  populate(): PlacedView[] {
    // A view that is squeezed to nothing for a moment keeps its place.
    if (this.view.inner.width === 0) return ((this.blocks = []), this.view.adopt([]), []);
    const { flow, sight } = this;
    const { blocks, length } = flow.document;
    const [before, extent] = [flow.height, sight.bottom - sight.top];
    const topNow = this.#anchor(flow, sight);

    const views = new Map<Block, ViewNode>();
    const done = new Set<Block>();
    const layOut = (block: Block): void => {
      const [view, { box }] = [this.embeds.viewOf(block), flow.set(block)];
      if (view) views.set(block, view);
      if (view && !view.parent) this.view.adopt([...this.view.shown, view]);
      flow.correct(block, view ? view.box.measure(box.width).height : box.height);
      done.add(block);
    };
    if (length <= SHORT) blocks.forEach(layOut);
    // Each pass can bring further blocks near.
    for (let count = -1; done.size > count;) {
      count = done.size;
      for (let at = flow.blockAt(topNow() - OVERSCAN).index; at < blocks.length; at++) {
        if (flow.topOf(blocks[at]!) > topNow() + extent + OVERSCAN) break;
        if (!done.has(blocks[at]!)) layOut(blocks[at]!);
      }
    }
    const top = topNow();
    this.#last = { flow, top, limit: this.#scroller.limit('y'), due: flow.height !== before };
    this.near = { top: top - OVERSCAN, bottom: top + extent + OVERSCAN };
    this.blocks = blocks.slice(flow.blockAt(this.near.top).index, flow.blockAt(this.near.bottom).index + 1);
    this.firstInSight.value = flow.blockAt(top).index;
    untracked(() => {
      if (flow.height !== before) this.#corrections.value++;
      else if (top !== sight.top) this.#scroller.scrollBy({ x: 0, y: top - sight.top });
    });

    const placed = [...views].sort(([a], [b]) => a.index - b.index);
    this.view.adopt(placed.map(([, view]) => view));
    this.view.repaint();
    return placed.map(([block, view]) => ({
      view,
      rect: { ...flow.set(block).box, y: flow.topOf(block), height: flow.heightOf(block) },
    }));
  }

  /** Gives a function that says where the top of the sight should be, while heights are corrected. */
  #anchor(flow: Flow, sight: Span): () => number {
    const [limit, scrolled, extent] = [this.#scroller.limit('y'), this.#scroller.y, sight.bottom - sight.top];
    if (limit === 0) return () => sight.top;
    const last = this.#last ?? { flow, top: sight.top, limit: 0, due: false };
    if (this.#pinned && scrolled >= Math.min(limit, last.limit) - 1) {
      return () => flow.height + this.view.box.insets.bottom - extent;
    }
    // A document that has become shorter has had its scroll position cut back already.
    const cutBack = flow !== last.flow && scrolled === limit && last.top > sight.top;
    const from = last.due || cutBack ? last.top : sight.top;
    if (from > 0 && flow.document === last.flow.document && from + extent >= last.flow.height) {
      const fromEnd = from - last.flow.height;
      return () => flow.height + fromEnd;
    }
    const [held, { blocks }] = [last.flow.blockAt(from), flow.document];
    const [block, within] = [blocks[Math.min(held.index, blocks.length - 1)]!, from - last.flow.topOf(held)];
    return () => Math.min(flow.topOf(block) + within, flow.height + this.view.box.insets.bottom - extent);
  }

  /** Takes a rectangle from a block's own coordinates to the view's. */
  place(block: Block, rect: LogicalRect, shifted = block.kind === 'row'): LogicalRect {
    const [{ flow }, { inner, rtl }] = [this, this.view];
    const x = rect.x - (shifted ? this.shiftOf(block.parent) : 0);
    const mirrored = this.embeds.stands(block) ? rtl : flow.set(block).rtl;
    return {
      ...rect,
      x: inner.x + (mirrored ? inner.width - x - rect.width : x),
      y: inner.y + flow.topOf(block) + rect.y,
    };
  }

  /** The same as `place` gives, but only a guess for a block that is far from sight, which is then not laid out. */
  boundsOf(first: Block, last = first): LogicalRect {
    const [{ flow }, { inner }] = [this, this.view];
    const [top, bottom] = [flow.topOf(first), flow.topOf(last) + flow.heightOf(last)];
    const row = first === last && first.kind === 'pictures' ? this.embeds.viewOf(first) : undefined;
    if (row?.box.placed) return toParent(row, row.shown.map(({ box }) => box.frame).reduce(union));
    const across = this.blocks.includes(first) ? this.place(first, flow.set(first).box) : inner;
    return { x: across.x, y: inner.y + top, width: across.width, height: bottom - top };
  }

  /** With its rectangle in the view's coordinates. */
  leaf({ block, index }: Leaf): SetLeaf {
    const { layout, rect } = this.flow.set(block).leaves[index - block.leaves[0]!.index]!;
    return { layout, rect: this.place(block, rect) };
  }

  /** How much wider a table is than its room. */
  overflowOf(table: Group): number {
    const { box } = this.flow.set(table.children[0] as Block);
    return Math.max(0, box.x + box.width - this.flow.typesetter.width);
  }

  shiftOf(table: Group): number {
    return Math.min(this.#shifts.value.get(table.index) ?? 0, this.overflowOf(table));
  }

  /** Brings more of a table's right side into sight, or of its left for less than 0. Says whether it moved. */
  shift(row: Block, distance: number): boolean {
    const [table, before] = [row.parent, this.shiftOf(row.parent)];
    const after = Math.round(
      clamp(before + (this.flow.set(row).rtl ? -distance : distance), 0, this.overflowOf(table)),
    );
    if (after !== before) this.#shifts.value = new Map(this.#shifts.value).set(table.index, after);
    return after !== before;
  }
}
