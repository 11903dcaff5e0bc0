import {
  inflate,
  intersect,
  isEmpty,
  translate,
  union,
  type LogicalPoint,
  type LogicalRect,
} from '../../core/geometry.js';
import { reconcileOps, visibleBounds, type Op } from './display-list.js';
import { mapRect, type Matrix } from './matrix.js';

const NOTHING: LogicalRect = { x: 0, y: 0, width: 0, height: 0 };
const NONE: readonly never[] = [];

export interface LayerEffects {
  /** Applies to the children only, so that a shadow can lie outside it. */
  readonly clip?: LogicalRect & { readonly radius: number };
  /** Applies to the layer as one picture. */
  readonly opacity?: number;
  /** Applies before the offset. */
  readonly matrix?: Matrix;
  /** Keeps the layer's pixels until something in it changes. */
  readonly cached?: boolean;
}

export interface LayerWatcher {
  damaged(rect: LogicalRect): void;
  /** All that a clip shows is about to move. True means that this is taken care of, and so is no damage. */
  scrolled(content: Layer, by: LogicalPoint): boolean;
}

export const NO_EFFECTS: LayerEffects = {};

/**
 * A node of the retained picture: its ops, then its children, then its foreground. Every change reports the area that
 * looks different to the root, so no view works out its own damage.
 */
export class Layer {
  /** Set on a root. */
  watcher: LayerWatcher | undefined;
  /** For the rasteriser: the pixels of a `cached` layer. */
  kept: unknown;
  #parent: Layer | undefined;
  #children: readonly Layer[] = NONE;
  #ops: readonly Op[] = NONE;
  #foreground: readonly Op[] = NONE;
  #effects = NO_EFFECTS;
  #offset: LogicalPoint = NOTHING;
  #extent: LogicalRect | undefined;

  get parent(): Layer | undefined {
    return this.#parent;
  }

  get children(): readonly Layer[] {
    return this.#children;
  }

  get ops(): readonly Op[] {
    return this.#ops;
  }

  get foreground(): readonly Op[] {
    return this.#foreground;
  }

  get effects(): LayerEffects {
    return this.#effects;
  }

  /** Relative to the parent. */
  get offset(): LogicalPoint {
    return this.#offset;
  }

  /** Covers all that this layer and its children draw, after the matrix and before the offset. */
  get extent(): LogicalRect {
    return (this.#extent ??= this.#measureExtent());
  }

  setOps(ops: readonly Op[], foreground: readonly Op[] = NONE): void {
    const [under, over] = [reconcileOps(this.#ops, ops), reconcileOps(this.#foreground, foreground)];
    if (under.changed.length + over.changed.length === 0) return;
    this.#ops = under.ops;
    this.#foreground = over.ops;
    for (const op of [...under.changed, ...over.changed]) this.#damageInside(visibleBounds(op));
    this.#forgetExtent();
  }

  setEffects(effects: LayerEffects): void {
    if (effects === this.#effects || JSON.stringify(effects) === JSON.stringify(this.#effects)) return;
    this.#damage(this.extent);
    if (!effects.cached || JSON.stringify(effects.clip) !== JSON.stringify(this.#effects.clip)) this.kept = undefined;
    this.#effects = effects;
    this.#forgetExtent();
    this.#damage(this.extent);
  }

  setOffset({ x, y }: LogicalPoint): void {
    if (x === this.#offset.x && y === this.#offset.y) return;
    const scrolled = this.#scroll({ x: x - this.#offset.x, y: y - this.#offset.y });
    if (!scrolled) this.#damage(this.extent);
    this.#offset = { x, y };
    if (!scrolled) this.#damage(this.extent);
    if (this.#parent) this.#parent.#forgetExtent();
  }

  setChildren(children: readonly Layer[]): void {
    const before = this.#children;
    if (before.length === children.length && before.every((child, index) => child === children[index])) return;
    const kept = new Set(children);
    // Children that keep their order look the same. One that is out of step may now cover, or be covered by, another.
    const staying = before.filter((child) => kept.has(child));
    for (const child of before) if (!kept.has(child)) child.#leave();
    let step = 0;
    for (const child of children) {
      if (child.#parent === this && child === staying[step++]) continue;
      if (child.#parent && child.#parent !== this) child.#parent.#drop(child);
      child.#parent = this;
      child.#damage(child.extent);
    }
    this.#children = children;
    this.#forgetExtent();
  }

  #scroll(by: LogicalPoint): boolean {
    let root = this.#parent;
    if (!root?.effects.clip || root.children.length > 1 || isEmpty(this.extent)) return false;
    for (; root.#parent; root = root.#parent) if (root.#effects.cached) return false;
    return !this.#effects.cached && (root.watcher?.scrolled(this, by) ?? false);
  }

  #leave(): void {
    this.#damage(this.extent);
    this.#parent = undefined;
  }

  #drop(child: Layer): void {
    this.setChildren(this.#children.filter((other) => other !== child));
  }

  #measureExtent(): LogicalRect {
    const { clip, matrix } = this.#effects;
    let extent = NOTHING;
    for (const child of this.#children) extent = union(extent, translate(child.extent, child.offset.x, child.offset.y));
    if (clip) extent = intersect(extent, clip);
    for (const op of this.#ops) extent = union(extent, visibleBounds(op));
    for (const op of this.#foreground) extent = union(extent, visibleBounds(op));
    return matrix && !isEmpty(extent) ? smoothed(matrix, extent) : extent;
  }

  #forgetExtent(): void {
    if (!this.#extent) return;
    this.#extent = undefined;
    if (this.#parent) this.#parent.#forgetExtent();
  }

  /** A transformed layer is drawn as one picture, so any change in it damages all of it, as it was and as it is. */
  #damageInside(rect: LogicalRect): void {
    const { matrix } = this.#effects;
    this.kept = undefined;
    if (!isEmpty(rect)) this.#damage(matrix ? union(smoothed(matrix, rect), this.extent) : rect);
  }

  #damage(rect: LogicalRect): void {
    if (isEmpty(rect)) return;
    const inParent = translate(rect, this.#offset.x, this.#offset.y);
    if (!this.#parent) return this.watcher?.damaged(inParent);
    const { clip } = this.#parent.#effects;
    this.#parent.#damageInside(clip ? intersect(inParent, clip) : inParent);
  }
}

/** Edges that are not on the pixel grid spill onto the pixels beside them. */
function smoothed(matrix: Matrix, rect: LogicalRect): LogicalRect {
  return inflate(mapRect(matrix, rect), 1);
}
