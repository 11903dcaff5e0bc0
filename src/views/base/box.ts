import { clamp, sameSize, type LogicalRect, type LogicalSize } from '../../../core/geometry.js';
import { fitAcross, fitDown, fitInside, type LayoutItem, type Measured, type Placement } from '../../layout/layout.js';
import { overlayLayout } from '../../layout/overlay.js';
import type { ViewNode } from './node.js';
import { insetsOf, NO_INSETS, placementOf, type Insets } from './placement.js';
import { read } from './props.js';
import type { ContentSize, PlacedView } from './spec.js';
import type { Tracked } from './tracker.js';
import type { Nearby } from './view.js';

const STACKED = overlayLayout();
const NOWHERE: LogicalRect = { x: 0, y: 0, width: 0, height: 0 };
const NO_SIZE: Measured = { width: 0, height: 0, minHeight: 0 };
const FALLBACK = { placement: placementOf({}, false), insets: NO_INSETS };
// A view is measured at its narrowest, at its natural size and at a few widths. Resizing a window adds one a frame.
const REMEMBERED_WIDTHS = 6;

/**
 * A view's part in layout.
 *
 * 1. A parent measures its children at the widths it wonders about. Each answer is kept until a signal changes it.
 * 2. A stale answer makes the ancestors forget theirs, and the root asks for layout.
 * 3. `place` then goes down only into the boxes that were forgotten or have a new size.
 */
export class Box implements LayoutItem {
  /** Relative to the parent, before any transform. */
  frame = NOWHERE;
  readonly #view: ViewNode;
  #wishes: Tracked<typeof FALLBACK> | undefined;
  #measures: (Tracked<Measured> & { readonly maxWidth: number })[] = [];
  #arranged: Tracked<readonly PlacedView[]> | undefined;
  #placed = false;

  constructor(view: ViewNode) {
    this.#view = view;
  }

  get placement(): Placement {
    return this.#wished().placement;
  }

  get insets(): Insets {
    return this.#wished().insets;
  }

  /** False until its parent has laid it out. */
  get placed(): boolean {
    return this.#placed;
  }

  measure(maxWidth: number): Measured {
    for (const known of this.#measures) if (known.maxWidth === maxWidth) return known.value;
    const { value, release } = this.#view.track(() => this.#measure(maxWidth), this.invalidate, NO_SIZE, 'measure');
    if (this.#measures.length >= REMEMBERED_WIDTHS * 4) this.#forgetOldWidths();
    this.#measures.push({ maxWidth, value, release });
    return value;
  }

  place(frame: LogicalRect): void {
    const resized = !this.#placed || !sameSize(frame, this.frame);
    const moved = frame.x !== this.frame.x || frame.y !== this.frame.y;
    this.frame = frame;
    this.#placed = true;
    if (resized) this.#forgetArrangement();
    if (resized || moved) this.#view.moved(resized);
    this.arrange();
  }

  arrange(): void {
    const view = this.#view;
    if (this.#arranged || !this.#placed) return;
    if (view.shown.length === 0 && !view.spec.populate) return;
    const arranged = view.track(() => this.#arrangement(), this.rearrange, [], 'arrange');
    this.#arranged ??= arranged;
    for (const { view: child, rect } of arranged.value) child.box.place(rect);
    if (view.spec.paint || view.spec.paintOver) view.repaint();
  }

  /** The size may have changed. */
  readonly invalidate = (): void => {
    let view = this.#view;
    for (; view.parent && view.parent.host === view.host; view = view.parent) view.box.forget();
    view.box.forget();
    view.host?.schedule('layout', view);
  };

  /** The children may have moved, within the same size. */
  readonly rearrange = (): void => {
    this.#forgetArrangement();
    this.#view.host?.schedule('layout', this.#view);
  };

  forget(): void {
    this.#wishes?.release();
    this.#wishes = undefined;
    for (const { release } of this.#measures) release();
    this.#measures.length = 0;
    this.#forgetArrangement();
  }

  /** The view left its window. */
  reset(): void {
    this.forget();
    this.#placed = false;
  }

  #forgetArrangement(): void {
    this.#arranged?.release();
    this.#arranged = undefined;
  }

  #forgetOldWidths(): void {
    const isEdge = ({ maxWidth }: { maxWidth: number }): boolean => maxWidth === 0 || maxWidth === Infinity;
    const old = this.#measures.splice(0, this.#measures.length - REMEMBERED_WIDTHS);
    for (const known of old) {
      if (isEdge(known)) this.#measures.push(known);
      else known.release();
    }
  }

  #wished(): typeof FALLBACK {
    const view = this.#view;
    this.#wishes ??= view.track(
      () => ({
        placement: placementOf(view.props, view.spec.stretches ?? false),
        insets: insetsOf(read(view.props.padding)),
      }),
      this.invalidate,
      FALLBACK,
      'placement',
    );
    return this.#wishes.value;
  }

  #measure(room: number): Measured {
    const { placement, insets } = this.#wished();
    const { minWidth, maxWidth, minHeight, maxHeight, width, height } = placement;
    const [across, down] = [insets.start + insets.end, insets.top + insets.bottom];
    const limit = clamp(typeof width === 'number' ? width : room, minWidth, maxWidth);
    const fixed = typeof width === 'number' && typeof height === 'number';
    const content = fixed ? NO_SIZE : this.#measureContent(Math.max(0, limit - across));
    const tall = (length: number): number =>
      clamp(typeof height === 'number' ? height : Math.ceil(length) + down, minHeight, maxHeight);
    return {
      width: typeof width === 'number' ? limit : clamp(Math.ceil(content.width) + across, minWidth, maxWidth),
      height: tall(content.height),
      minHeight: tall(Math.min(content.height, content.minHeight ?? Infinity)),
    };
  }

  #measureContent(maxWidth: number): ContentSize {
    const view = this.#view;
    if (view.spec.measure) return view.spec.measure(maxWidth, view);
    const boxes = view.flow.map((child) => child.box);
    return (view.spec.layout?.(view) ?? STACKED).measure(boxes, maxWidth);
  }

  #arrangement(): PlacedView[] {
    const view = this.#view;
    const { insets, frame } = this;
    const inner = {
      width: Math.max(0, frame.width - insets.start - insets.end),
      height: Math.max(0, frame.height - insets.top - insets.bottom),
    };
    const placed = (view.spec.populate?.(inner, view) ?? this.#layOut(inner)).map(({ view: child, rect }) => ({
      view: child,
      rect: { x: rect.x + insets.start, y: rect.y + insets.top, width: rect.width, height: rect.height },
    }));
    for (const [side, child] of view.nearby) placed.push({ view: child, rect: beside(side, child.box, frame) });
    if (view.rtl) for (const { rect } of placed) rect.x = frame.width - rect.x - rect.width;
    return placed;
  }

  #layOut(size: LogicalSize): PlacedView[] {
    const view = this.#view;
    const boxes = view.flow.map((child) => child.box);
    const rects = (view.spec.layout?.(view) ?? STACKED).arrange(boxes, size);
    return view.flow.map((child, index) => ({ view: child, rect: rects[index]! }));
  }
}

function beside(side: keyof Nearby, item: LayoutItem, { width, height }: LogicalSize): LogicalRect {
  if (side === 'inFront' || side === 'behind') return fitInside(item, { x: 0, y: 0, width, height });
  const natural = item.measure(Infinity);
  if (side === 'start' || side === 'end') {
    const down = fitDown(item, natural.width, Math.max(height, natural.height));
    return { x: side === 'end' ? width : -natural.width, y: down.start, width: natural.width, height: down.length };
  }
  const across = fitAcross(item, Math.max(width, natural.width));
  const tall = item.measure(across.length).height;
  return { x: across.start, y: side === 'below' ? height : -tall, width: across.length, height: tall };
}
