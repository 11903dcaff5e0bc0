import { isEmpty, translate, union, type LogicalPoint, type LogicalRect } from '../../core/geometry.js';
import { changedOps, visibleBounds, type Op } from './display-list.js';

const NOTHING: LogicalRect = { x: 0, y: 0, width: 0, height: 0 };

/**
 * A node of the retained picture: its own ops, then its children. Every change reports the area that looks different
 * to the root, so no view works out its own damage.
 */
export class Layer {
  /** Set on a root. */
  onDamage: ((rect: LogicalRect) => void) | undefined;
  #parent: Layer | undefined;
  #children: readonly Layer[] = [];
  #ops: readonly Op[] = [];
  #offset: LogicalPoint = NOTHING;
  #extent: LogicalRect | undefined;

  get children(): readonly Layer[] {
    return this.#children;
  }

  get ops(): readonly Op[] {
    return this.#ops;
  }

  /** Relative to the parent. */
  get offset(): LogicalPoint {
    return this.#offset;
  }

  /** Covers all that this layer and its children draw, in its own coordinates. */
  get extent(): LogicalRect {
    return (this.#extent ??= [
      ...this.#ops.map(visibleBounds),
      ...this.#children.map(({ extent, offset }) => translate(extent, offset.x, offset.y)),
    ].reduce(union, NOTHING));
  }

  setOps(ops: readonly Op[]): void {
    const changed = changedOps(this.#ops, ops);
    if (changed.length === 0) return;
    this.#ops = ops;
    this.#forgetExtent();
    for (const op of changed) this.#damage(visibleBounds(op));
  }

  setOffset({ x, y }: LogicalPoint): void {
    if (x === this.#offset.x && y === this.#offset.y) return;
    this.#damage(this.extent);
    this.#offset = { x, y };
    this.#damage(this.extent);
    if (this.#parent) this.#parent.#forgetExtent();
  }

  setChildren(children: readonly Layer[]): void {
    const before = this.#children;
    if (before.length === children.length && before.every((child, index) => child === children[index])) return;
    const kept = new Set(children);
    // Children that keep their order look the same. One that is out of step may now cover, or be covered by, another.
    const staying = before.filter((child) => kept.has(child));
    for (const child of before) {
      if (kept.has(child)) continue;
      child.#damage(child.extent);
      child.#parent = undefined;
    }
    let step = 0;
    for (const child of children) {
      if (child.#parent === this && child === staying[step++]) continue;
      child.#parent = this;
      child.#damage(child.extent);
    }
    this.#children = children;
    this.#forgetExtent();
  }

  #forgetExtent(): void {
    if (!this.#extent) return;
    this.#extent = undefined;
    if (this.#parent) this.#parent.#forgetExtent();
  }

  #damage(rect: LogicalRect): void {
    if (isEmpty(rect)) return;
    const inParent = translate(rect, this.#offset.x, this.#offset.y);
    if (this.#parent) this.#parent.#damage(inParent);
    else this.onDamage?.(inParent);
  }
}
