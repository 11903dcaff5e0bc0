import type { LogicalPoint } from '../../../core/geometry.js';
import type { Behaviour } from '../base/spec.js';
import { TOUCH_SLOP } from './scrolling.js';

/** Distances are from where the press began: down, or toward the end side. */
export interface Pull {
  readonly axis: 'x' | 'y';
  /** Whether a drag that sets off this way is wanted. */
  starts?(distance: number): boolean;
  move(distance: number): void;
  /** The distance is 0 if the drag was cancelled. */
  end(distance: number): void;
}

/** A drag along one axis, anywhere in the view. A finger takes it from the controls inside, and a mouse does not. */
export function pulling(pull: Pull): Behaviour {
  let start: LogicalPoint | undefined;
  let active = false;
  const distanceOf = (position: LogicalPoint, rtl: boolean): number =>
    (position[pull.axis] - start![pull.axis]) * (rtl && pull.axis === 'x' ? -1 : 1);
  return {
    intercept({ type, button, position, touch }, view, captured) {
      if (type === 'pointerdown') start = button === 'primary' ? position : undefined;
      if (type === 'pointerdown' || !start || (captured && !touch)) return false;
      const distance = distanceOf(position, view.rtl);
      const along =
        Math.abs(distance) > TOUCH_SLOP &&
        Math.abs(distance) * Math.SQRT2 > Math.hypot(position.x - start.x, position.y - start.y);
      return (active = along && (pull.starts?.(distance) ?? true));
    },
    pointer({ type, position }, view) {
      if (!active || type === 'wheel') return false;
      active = type === 'pointermove';
      if (active) pull.move(distanceOf(position, view.rtl));
      else pull.end(type === 'pointerup' ? distanceOf(position, view.rtl) : 0);
      return true;
    },
  };
}
