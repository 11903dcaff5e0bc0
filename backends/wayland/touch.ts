import type { LogicalPoint } from '../../core/geometry.js';
import { NO_MODIFIERS, type TouchEvent } from '../../core/input.js';
import type { WlTouch } from './generated/wayland.js';
import type { Seat } from './seat.js';
import type { WaylandSurface } from './surface.js';

interface Finger {
  /** Where it came down, which gets all its events. */
  readonly surface: WaylandSurface;
  position: LogicalPoint;
  time: number;
}

/** A seat's `wl_touch`. */
export class SeatTouch {
  readonly #seat: Seat;
  readonly #object: WlTouch;
  readonly #fingers = new Map<number, Finger>();

  constructor(seat: Seat) {
    this.#seat = seat;
    this.#object = seat.object.get_touch().listen({
      down: (serial, time, target, id, x, y) => {
        const surface = seat.display.surfaces.get(target);
        if (!surface) return;
        seat.notePress(serial);
        this.#fingers.set(id, { surface, position: { x, y }, time });
        this.#send('touchstart', id);
      },
      motion: (time, id, x, y) => this.#send('touchmove', id, { time, position: { x, y } }),
      up: (_serial, time, id) => this.#send('touchend', id, { time }),
      cancel: () => this.#cancel(),
    });
  }

  forget(surface: WaylandSurface): void {
    this.#cancel(surface);
  }

  destroy(): void {
    this.#object.destroy();
    this.#cancel();
  }

  #cancel(only?: WaylandSurface): void {
    for (const [id, { surface }] of this.#fingers) if (!only || surface === only) this.#send('touchcancel', id);
  }

  #send(type: TouchEvent['type'], id: number, news: Partial<Finger> = {}): void {
    const finger = this.#fingers.get(id);
    if (!finger) return;
    const { surface, position, time } = Object.assign(finger, news);
    if (type === 'touchend' || type === 'touchcancel') this.#fingers.delete(id);
    surface.owner.notifyTouch({ type, id, position, time, modifiers: this.#seat.keyboard?.modifiers ?? NO_MODIFIERS });
  }
}
