import type { Source } from '../../../core/dispatcher.js';
import type { LogicalPoint } from '../../../core/geometry.js';
import { WHEEL_NOTCH } from '../../../core/input.js';
import type { ViewNode } from '../base/node.js';
import type { Behaviour, ViewPointerEvent } from '../base/spec.js';
import { Fling } from './fling.js';
import { arrowStep } from './roving.js';
import type { Scroller } from './scroller.js';

/** How far a finger moves before a tap becomes a drag. */
export const TOUCH_SLOP = 8;
/** A touchpad does not say when the fingers leave it, so this long a silence counts as that. */
const TOUCHPAD_SILENCE = 50;

/** The wheel, the touchpad and a finger. What cannot be scrolled here goes on to the next scroller out. */
export function pointerScrolling(scroller: Scroller): Behaviour {
  const fling = new Fling();
  let last: LogicalPoint | undefined;
  let panning = false;
  let silence: Source | undefined;
  const move = (delta: LogicalPoint): boolean => scroller.scrollBy(delta);

  const wheel = ({ deltaX, deltaY, modifiers, precise, time }: ViewPointerEvent, view: ViewNode): boolean => {
    const sideways = modifiers.shift && deltaX === 0;
    const delta = { x: sideways ? deltaY : view.rtl ? -deltaX : deltaX, y: sideways ? 0 : deltaY };
    silence?.remove();
    fling.follow(precise ? delta : { x: 0, y: 0 }, time);
    if (precise) {
      silence = view.window.dispatcher.addTimeout(TOUCHPAD_SILENCE, () => fling.release(view, time, move), {
        keepAlive: false,
      });
    }
    return move(delta);
  };
  const dragOf = ({ position }: ViewPointerEvent, view: ViewNode): LogicalPoint => ({
    x: (last!.x - position.x) * (view.rtl ? -1 : 1),
    y: last!.y - position.y,
  });

  return {
    scroller,
    evenDisabled: true,
    mount(view) {
      const stopWatching = scroller.keepInRange(view);
      return () => {
        stopWatching();
        silence?.remove();
        fling.stop();
      };
    },
    intercept(event, view) {
      if (event.type === 'pointerdown') {
        last = event.touch ? event.position : undefined;
        // A touch that stops a fling presses nothing.
        panning = event.touch && fling.moving;
        fling.stop();
        return panning;
      }
      if (!last) return false;
      const { x, y } = dragOf(event, view);
      const [axis, distance] = Math.abs(x) > Math.abs(y) ? (['x', x] as const) : (['y', y] as const);
      const room = distance < 0 ? scroller.offset(axis) : scroller.limit(axis) - scroller.offset(axis);
      return (panning = Math.abs(distance) > TOUCH_SLOP && room > 0);
    },
    pointer(event, view) {
      if (event.type === 'wheel') return wheel(event, view);
      if (!panning) return false;
      if (event.type === 'pointermove') {
        const delta = dragOf(event, view);
        last = event.position;
        fling.follow(delta, event.time);
        move(delta);
      } else panning = false;
      if (event.type === 'pointerup') fling.release(view, event.time, move);
      return true;
    },
  };
}

/** Page keys from anywhere inside, and arrows, Home, End and Space when the view itself has the focus. */
export function keyScrolling(scroller: Scroller): Behaviour {
  return {
    key(event, view) {
      const { key, modifiers } = event;
      if (event.type !== 'keydown' || modifiers.alt) return false;
      const page = Math.max(WHEEL_NOTCH, scroller.extents.viewport().height - WHEEL_NOTCH);
      if (key === 'PageUp' || key === 'PageDown')
        return !modifiers.control && scroller.scrollBy({ x: 0, y: key === 'PageUp' ? -page : page });
      if (!view.is('focus')) return false;
      if (key === ' ') return scroller.scrollBy({ x: 0, y: modifiers.shift ? -page : page });
      if (key === 'Home' || key === 'End') return scroller.scrollTo('y', key === 'Home' ? 0 : Infinity);
      const [x, y] = [arrowStep(event, 'horizontal', view.rtl), arrowStep(event, 'vertical', false)];
      return scroller.scrollBy({ x: x * WHEEL_NOTCH, y: y * WHEEL_NOTCH });
    },
  };
}
