import { distanceBetween } from '../core/geometry.js';
import type { PointerButtonEvent } from '../core/input.js';

// GTK's defaults.
const MAX_INTERVAL = 400;
const MAX_DISTANCE = 5;

export type UncountedButtonEvent = Omit<PointerButtonEvent, 'clickCount'>;

/** Tells single, double and triple clicks apart. */
export class ClickCounter {
  #lastPress: UncountedButtonEvent | undefined;
  #count = 1;
  readonly #reach: number;

  constructor(reach = MAX_DISTANCE) {
    this.#reach = reach;
  }

  count(event: UncountedButtonEvent): PointerButtonEvent {
    if (event.type === 'pointerdown') {
      this.#count = this.#lastPress && continues(this.#lastPress, event, this.#reach) ? this.#count + 1 : 1;
      this.#lastPress = event;
    }
    return { ...event, clickCount: this.#count };
  }
}

function continues(last: UncountedButtonEvent, next: UncountedButtonEvent, reach: number): boolean {
  // Server time is 32 bits wide and wraps.
  const interval = (next.time - last.time) >>> 0;
  const distance = distanceBetween(next.position, last.position);
  return next.button === last.button && interval <= MAX_INTERVAL && distance <= reach;
}
