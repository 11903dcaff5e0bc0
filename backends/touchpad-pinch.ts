import type { PinchEvent } from '../core/gestures.js';
import type { BaseSurface } from './base-surface.js';

type Details = Pick<PinchEvent, 'position' | 'modifiers' | 'time'>;

/** A pinch that the display recognised on a touchpad. Displays give the turn in steps, and `pinch` gives the sum. */
export class TouchpadPinch {
  #current: { readonly surface: BaseSurface; scale: number; rotation: number } | undefined;

  begin(surface: BaseSurface | undefined, details: Details): void {
    this.end(true, details);
    this.#current = surface && { surface, scale: 1, rotation: 0 };
    this.#send('start', details);
  }

  update(scale: number, turn: number, details: Details): void {
    if (this.#current) Object.assign(this.#current, { scale, rotation: this.#current.rotation + turn });
    this.#send('move', details);
  }

  end(cancelled: boolean, details: Details): void {
    this.#send(cancelled ? 'cancel' : 'end', details);
    this.#current = undefined;
  }

  #send(phase: PinchEvent['phase'], details: Details): void {
    if (!this.#current || this.#current.surface.closed) return;
    const { surface, scale, rotation } = this.#current;
    surface.notifyGesture({ type: 'pinch', source: 'touchpad', phase, scale, rotation, ...details });
  }
}
