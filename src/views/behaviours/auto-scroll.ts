/** Scrolling while a drag is held near an edge or past it. It is the faster the further out the pointer is. */
import type { Dispatcher, Source } from '../../../core/dispatcher.js';
import { distanceBetween, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import { fromSurface, toSurface, visualParent } from '../base/coordinates.js';
import type { ViewNode } from '../base/node.js';
import type { Scroller } from './scroller.js';
import { TOUCH_SLOP } from './scrolling.js';

type Axis = 'x' | 'y';

const INTERVAL = 25;
const LONGEST_STEP = 100;
/** A window that fills the screen leaves the pointer no room past its edge. */
const SELECTION_MARGIN = 8;

export interface Scrollable {
  readonly view: ViewNode;
  readonly scroller: Scroller;
}

/** Repeats a step for as long as it scrolls something, so it goes on while the pointer rests. */
export class AutoScroll {
  readonly #delay: number;
  #step: (() => boolean) | undefined;
  #timer: Source | undefined;

  /** `delay` is the time before the first step. */
  constructor(delay = INTERVAL) {
    this.#delay = delay;
  }

  /** Call it for each move. `step` says whether it scrolled. */
  run(view: ViewNode, step: () => boolean): void {
    this.#step = () => {
      view.host?.update();
      return view.host !== undefined && step();
    };
    if (!this.#timer) this.#stepAfter(this.#delay, view.window.dispatcher);
  }

  stop(): void {
    this.#timer?.remove();
    this.#timer = undefined;
    this.#step = undefined;
  }

  #stepAfter(delay: number, dispatcher: Dispatcher): void {
    const tick = (): void => {
      this.#timer = undefined;
      if (this.#step?.() && !this.#timer) this.#stepAfter(INTERVAL, dispatcher);
    };
    this.#timer = dispatcher.addTimeout(delay, tick, { keepAlive: false });
  }
}

/** Scrolls a view in which text is being selected, and the views around it as far as they hide a part of it. */
export class SelectionScroll {
  readonly #auto = new AutoScroll();
  readonly #extendTo: (position: LogicalPoint) => void;
  readonly #scrollPart: ((position: LogicalPoint) => boolean) | undefined;
  /** On the surface. */
  #start: LogicalPoint | undefined;
  #dragged = false;

  /** Both functions get the pointer's position in the view. `scrollPart` scrolls what has no view of its own. */
  constructor(extendTo: (position: LogicalPoint) => void, scrollPart?: (position: LogicalPoint) => boolean) {
    this.#extendTo = extendTo;
    this.#scrollPart = scrollPart;
  }

  /** Call it for the press, and for each move. */
  follow(view: ViewNode, position: LogicalPoint): void {
    if (!view.host) return;
    const point = toSurface(view, { ...position, width: 0, height: 0 });
    this.#start ??= point;
    // A slow click near an edge is no drag.
    this.#dragged ||= distanceBetween(point, this.#start) > TOUCH_SLOP;
    if (this.#dragged) this.#auto.run(view, () => this.#step(view, point));
  }

  stop(): void {
    this.#auto.stop();
    this.#start = undefined;
    this.#dragged = false;
  }

  #step(view: ViewNode, point: LogicalPoint): boolean {
    const whole = toSurface(view);
    const scrolled = scrollablesAround(view).some((each) =>
      each.view === view ? scrollToward(each, point, 0) : scrollToward(each, point, SELECTION_MARGIN, whole),
    );
    if (!scrolled && !this.#scrollPart?.(fromSurface(view, point))) return false;
    view.host?.update();
    this.#extendTo(fromSurface(view, point));
    return true;
  }
}

/** From the innermost, beginning with the view itself. */
export function scrollablesAround(inner: ViewNode | undefined): Scrollable[] {
  const found: Scrollable[] = [];
  for (let view = inner; view; view = visualParent(view)) {
    const scroller = view.behaviours.find((behaviour) => behaviour.scroller)?.scroller;
    if (scroller) found.push({ view, scroller });
  }
  return found;
}

/** On the surface. */
export function viewportOf({ view, scroller }: Scrollable): LogicalRect {
  return toSurface(view, scroller.extents.viewport());
}

/** Says whether it scrolled. */
export function scrollToward(target: Scrollable, point: LogicalPoint, margin: number, limit?: LogicalRect): boolean {
  const { view, scroller } = target;
  const { x, y } = stepToward(target, point, margin, limit);
  const startsOnRight = scroller.extents.startsOnRight?.() ?? view.rtl;
  return scroller.scrollBy({ x: startsOnRight ? -x : x, y });
}

/**
 * One step toward a point of the surface, if that is within `margin` of an edge or past it. It brings nothing into sight
 * that lies beyond `limit`.
 */
export function stepToward(target: Scrollable, point: LogicalPoint, margin: number, limit?: LogicalRect): LogicalPoint {
  const viewport = viewportOf(target);
  const stepAlong = (axis: Axis): number => {
    if (target.scroller.limit(axis) === 0) return 0;
    const [start, end] = spanOf(viewport, axis);
    const zone = Math.min(margin, (end - start) / 4);
    const step = scrollStep(Math.min(0, point[axis] - start - zone) || Math.max(0, point[axis] - end + zone));
    if (!limit) return step;
    const [first, last] = spanOf(limit, axis);
    return step < 0 ? Math.max(step, Math.min(0, first - start)) : Math.min(step, Math.max(0, last - end));
  };
  return { x: stepAlong('x'), y: stepAlong('y') };
}

/** How far one step goes for a pointer that is `past` an edge. */
export function scrollStep(past: number): number {
  return Math.sign(past) * Math.min(LONGEST_STEP, Math.ceil(Math.abs(past) / 2) + 1);
}

function spanOf(rect: LogicalRect, axis: Axis): [start: number, end: number] {
  return [rect[axis], rect[axis] + (axis === 'x' ? rect.width : rect.height)];
}
