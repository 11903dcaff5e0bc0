import { signal } from '@preact/signals-core';
import type { AccessibleNode } from '../../../a11y/node.js';
import { clamp, containsPoint, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import { WHEEL_NOTCH } from '../../../core/input.js';
import { mixColors } from '../../render/css-color.js';
import type { Painter } from '../../render/painter.js';
import { AccessiblePart } from '../base/accessible.js';
import { toWindow } from '../base/coordinates.js';
import type { ViewNode } from '../base/node.js';
import type { Behaviour, ViewPointerEvent } from '../base/spec.js';
import type { Scroller } from './scroller.js';

type Axis = 'x' | 'y';

const AXES: readonly Axis[] = ['y', 'x'];
const TRACK = 12;
const END_GAP = 3;
const SHORTEST_THUMB = 28;

/** Bars that lie over the edge of the content, and widen under the pointer. */
export class ScrollBars implements Behaviour {
  readonly evenDisabled = true;
  readonly #scroller: Scroller;
  readonly #hot = signal<Axis | undefined>(undefined);
  /** Where on the thumb the pointer holds it. */
  #grip: number | undefined;
  #parts: Record<Axis, AccessiblePart> | undefined;

  constructor(scroller: Scroller) {
    this.#scroller = scroller;
  }

  paint(painter: Painter, view: ViewNode): void {
    for (const axis of this.#needed()) {
      const [track, { start, length }, hot] = [
        this.#track(axis, view),
        this.#thumb(axis, view),
        this.#hot.value === axis,
      ];
      const thickness = hot ? 8 : 4;
      const outer = axis === 'y' && view.rtl ? 2 : TRACK - thickness - 2;
      const rect =
        axis === 'y'
          ? { x: track.x + outer, y: track.y + start, width: thickness, height: length }
          : {
              x: view.rtl ? track.x + track.width - start - length : track.x + start,
              y: track.y + outer,
              width: length,
              height: thickness,
            };
      painter.box(rect, {
        radius: thickness / 2,
        fill: hot ? 'textMuted' : mixColors('transparent', view.theme.colors.borderStrong, 0.65),
      });
    }
  }

  barAt(position: LogicalPoint, view: ViewNode): Axis | undefined {
    return this.#needed().find((axis) => containsPoint(this.#track(axis, view), position));
  }

  intercept(event: ViewPointerEvent, view: ViewNode): boolean {
    const axis =
      event.type === 'pointerdown' && event.button === 'primary' && !event.touch && this.barAt(event.position, view);
    if (!axis) return false;
    const [{ start, length }, at] = [this.#thumb(axis, view), this.#along(axis, event.position, view)];
    this.#hot.value = axis;
    this.#grip = at >= start && at < start + length ? at - start : length / 2;
    if (this.#grip !== at - start) this.#dragTo(axis, at, view);
    return true;
  }

  pointer({ type, position }: ViewPointerEvent, view: ViewNode): boolean {
    const [axis, dragging] = [this.#hot.peek(), this.#grip !== undefined];
    if (type === 'wheel') return false;
    if (dragging && axis && type === 'pointermove') this.#dragTo(axis, this.#along(axis, position, view), view);
    else {
      this.#grip = undefined;
      this.#hot.value = this.barAt(position, view);
    }
    return dragging;
  }

  /** The bars that there are now, for a screen reader. */
  accessibleParts(view: ViewNode): AccessibleNode[] {
    const scroller = this.#scroller;
    const partFor = (axis: Axis): AccessiblePart =>
      new AccessiblePart(view, {
        describe: () => ({
          role: 'scrollbar',
          orientation: axis === 'x' ? 'horizontal' : 'vertical',
          value: { current: scroller.offset(axis), min: 0, max: scroller.limit(axis), step: WHEEL_NOTCH },
        }),
        bounds: () => toWindow(view, this.#track(axis, view)),
        perform: (request) => request.type === 'set-value' && (scroller.scrollTo(axis, request.value), true),
      });
    const parts = (this.#parts ??= { x: partFor('x'), y: partFor('y') });
    return this.#needed().map((axis) => parts[axis]);
  }

  #needed(): Axis[] {
    return AXES.filter((axis) => this.#scroller.limit(axis) > 0);
  }

  #track(axis: Axis, view: ViewNode): LogicalRect {
    const [{ width, height }, top] = [view.size, this.#scroller.extents.viewport().y + END_GAP];
    return axis === 'y'
      ? { x: view.rtl ? 0 : width - TRACK, y: top, width: TRACK, height: height - top - END_GAP }
      : { x: END_GAP, y: height - TRACK, width: width - 2 * END_GAP, height: TRACK };
  }

  #thumb(axis: Axis, view: ViewNode): { start: number; length: number; travel: number } {
    const scroller = this.#scroller;
    const side = axis === 'x' ? 'width' : 'height';
    const [track, room, limit] = [
      this.#track(axis, view)[side],
      scroller.extents.viewport()[side],
      scroller.limit(axis),
    ];
    const length = Math.round(clamp((track * room) / (room + limit), Math.min(SHORTEST_THUMB, track / 2), track));
    return { start: Math.round(((track - length) * scroller.offset(axis)) / limit), length, travel: track - length };
  }

  #along(axis: Axis, { x, y }: LogicalPoint, view: ViewNode): number {
    const track = this.#track(axis, view);
    return axis === 'y' ? y - track.y : view.rtl ? track.x + track.width - x : x - track.x;
  }

  #dragTo(axis: Axis, at: number, view: ViewNode): void {
    const { travel } = this.#thumb(axis, view);
    if (travel > 0) this.#scroller.scrollTo(axis, ((at - this.#grip!) / travel) * this.#scroller.limit(axis));
  }
}
