/**
 * Keeps a press on the view that it was aimed at. A press moves the focus, a message then comes or goes, and the view
 * is somewhere else by the time of the release.
 *
 * 1. While the pointer is held still, a view gets positions as if it had not moved.
 * 2. That ends once the pointer is dragged, or the view shows that it follows the pointer, as a split pane's handle does.
 * 3. For a view that acts on a click, its old place counts until the release, as well as its new one.
 */
import { containsPoint, distanceBetween, rectOfSize, type LogicalPoint } from '../../core/geometry.js';
import { fromSurface } from '../views/base/coordinates.js';
import type { ViewNode } from '../views/base/node.js';
import { TOUCH_SLOP } from '../views/behaviours/scrolling.js';

export class PressAnchor {
  /** On the surface. */
  readonly #point: LogicalPoint;
  /** Where that point was in each view under it. */
  readonly #pressedAt: Map<ViewNode, LogicalPoint>;
  readonly #followers = new Set<ViewNode>();
  #still = true;

  constructor(point: LogicalPoint, path: readonly ViewNode[]) {
    this.#point = point;
    this.#pressedAt = this.#placesIn(path);
  }

  pointerAt(position: LogicalPoint): void {
    this.#still &&= distanceBetween(position, this.#point) <= TOUCH_SLOP;
  }

  /** Runs what delivers a move, and notes the views that move because of it. */
  dragging(deliver: () => void): void {
    const before = this.#placesIn(this.#still ? [...this.#pressedAt.keys()] : []);
    deliver();
    for (const [view, place] of before) {
      view.host?.update();
      if (distanceBetween(place, fromSurface(view, this.#point)) > 0) this.#followers.add(view);
    }
  }

  /** Whether the view has moved, though the pointer has not. */
  lost(view: ViewNode): boolean {
    const pressedAt = this.#pressedAt.get(view);
    if (!pressedAt || !this.#still || this.#followers.has(view)) return false;
    return distanceBetween(pressedAt, fromSurface(view, this.#point)) > 0;
  }

  /** The user has scrolled, and so means the views to move. */
  forget(): void {
    this.#pressedAt.clear();
  }

  /** A position on the surface, as `view` should see it. */
  positionIn(view: ViewNode, position: LogicalPoint, clicks = false): LogicalPoint {
    const actual = fromSurface(view, position);
    const pressedAt = this.#pressedAt.get(view);
    if (!pressedAt) return actual;
    const now = fromSurface(view, this.#point);
    const unmoved = { x: actual.x + (pressedAt.x - now.x), y: actual.y + (pressedAt.y - now.y) };
    if (!clicks) return this.#still && !this.#followers.has(view) ? unmoved : actual;
    const bounds = rectOfSize(view.size);
    const keepsOldPlace = containsPoint(bounds, unmoved) && (this.#still || !containsPoint(bounds, actual));
    return keepsOldPlace ? unmoved : actual;
  }

  #placesIn(views: readonly ViewNode[]): Map<ViewNode, LogicalPoint> {
    return new Map(views.map((view) => [view, fromSurface(view, this.#point)]));
  }
}
