import type { PointerMoveEvent, TouchEvent } from '../core/input.js';
import type { UncountedButtonEvent } from './click-counter.js';

/** Lets the first finger stand in for the mouse, so that an app that knows nothing of touch works on a touch screen. */
export class TouchPointer {
  #finger: number | undefined;

  /** A finger that began as the pointer stays so until it lifts, whatever `mayBegin` says by then. */
  translate(touch: TouchEvent, mayBegin: boolean): (PointerMoveEvent | UncountedButtonEvent)[] {
    const { type, id, ...details } = touch;
    if (type === 'touchstart' && mayBegin) this.#finger ??= id;
    if (id !== this.#finger) return [];
    const move = { type: 'pointermove', ...details } as const;
    const leave = { type: 'pointerleave', ...details } as const;
    if (type === 'touchstart') return [move, { type: 'pointerdown', button: 'primary', ...details }];
    if (type === 'touchmove') return [move];
    this.#finger = undefined;
    return type === 'touchend' ? [{ type: 'pointerup', button: 'primary', ...details }, leave] : [leave];
  }
}
