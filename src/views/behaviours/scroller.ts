import { batch, computed, effect, signal, untracked, type ReadonlySignal, type Signal } from '@preact/signals-core';
import { clamp, type LogicalPoint, type LogicalRect, type LogicalSize } from '../../../core/geometry.js';
import type { ViewNode } from '../base/node.js';
import { demand } from '../base/props.js';

export interface ScrollProps {
  /** How far the content is scrolled, in logical pixels from its start. They bind both ways. */
  readonly scrollX?: Signal<number>;
  readonly scrollY?: Signal<number>;
  /** While the end is in sight, it stays so as the content grows, as in a log or a chat. */
  readonly pinToEnd?: boolean;
}

export interface ScrollExtents {
  content(): LogicalSize;
  /** The part of the view that the content shows in. */
  viewport(): LogicalRect;
  /** Default: whether the view is right-to-left. */
  startsOnRight?(): boolean;
}

/** A scroll position within its limits. `x` counts from the start side, so it needs no mirroring. */
export class Scroller {
  readonly extents: ScrollExtents;
  readonly #position: Record<'x' | 'y', Signal<number>>;
  readonly #limits: Record<'x' | 'y', ReadonlySignal<number>>;
  readonly #pinned: boolean;
  #lastLimit = 0;

  constructor({ scrollX = signal(0), scrollY = signal(0), pinToEnd = false }: ScrollProps, extents: ScrollExtents) {
    for (const position of [scrollX, scrollY]) {
      demand(typeof position?.peek?.() === 'number', 'A scroll position must be a signal of a number', position);
    }
    this.extents = extents;
    this.#position = { x: scrollX, y: scrollY };
    this.#pinned = pinToEnd;
    const limit = (length: 'width' | 'height'): ReadonlySignal<number> =>
      computed(() => Math.max(0, extents.content()[length] - extents.viewport()[length]));
    this.#limits = { x: limit('width'), y: limit('height') };
  }

  /** In whole pixels, so that text stays sharp. */
  get x(): number {
    return this.offset('x');
  }

  get y(): number {
    return this.offset('y');
  }

  offset(axis: 'x' | 'y'): number {
    return Math.round(clamp(this.#position[axis].value || 0, 0, this.limit(axis)));
  }

  limit(axis: 'x' | 'y'): number {
    return this.#limits[axis].value;
  }

  /** Says whether it moved. */
  scrollTo(axis: 'x' | 'y', offset: number): boolean {
    const position = this.#position[axis];
    const [before, after] = untracked(() =>
      [position.value, offset].map((value) => clamp(value || 0, 0, this.limit(axis))),
    );
    position.value = after!;
    return after !== before;
  }

  scrollBy({ x, y }: LogicalPoint): boolean {
    const by = (axis: 'x' | 'y', delta: number): boolean =>
      delta !== 0 && this.scrollTo(axis, clamp(this.#position[axis].peek(), 0, this.#limits[axis].peek()) + delta);
    return batch(() => [by('x', x), by('y', y)].includes(true));
  }

  /** Scrolls as little as it takes to show a rectangle of the view. One that is too large shows its start. */
  reveal(rect: LogicalRect, rtl: boolean, margin = 0): void {
    const viewport = this.extents.viewport();
    const lack = (start: number, length: number, room: number): number => {
      if (start >= 0 && start + length <= room) return 0;
      const [before, after] = [start - margin, start + length + margin - room];
      return before < 0 && after > 0 ? 0 : before < 0 ? before : after > 0 ? Math.min(after, before) : 0;
    };
    const fromStart = rtl ? viewport.x + viewport.width - rect.x - rect.width : rect.x - viewport.x;
    this.scrollBy({
      x: lack(fromStart, rect.width, viewport.width),
      y: lack(rect.y - viewport.y, rect.height, viewport.height),
    });
  }

  /** Keeps the signals within the limits, and at the end if pinned there. */
  keepInRange(view: ViewNode): () => void {
    return effect(() => {
      void view.liveSize;
      const [x, y, limit] = [this.#position.x.value, this.#position.y.value, this.limit('y')];
      void this.limit('x');
      if (!view.box.placed) return;
      const follows = this.#pinned && limit !== this.#lastLimit && y >= this.#lastLimit - 1;
      this.#lastLimit = limit;
      this.scrollTo('x', x);
      this.scrollTo('y', follows ? limit : y);
    });
  }
}
