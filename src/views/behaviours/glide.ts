import { computed, signal, type ReadonlySignal } from '@preact/signals-core';
import { activeClock, type FrameClock } from '../base/frame-clock.js';
import { GENTLE, Tween } from '../base/motion.js';

/** A position that follows the pointer while it is held, and otherwise glides to where it should rest. */
export class Glide {
  readonly held = signal<number | undefined>(undefined);
  readonly #shown: ReadonlySignal<number>;

  constructor(rest: () => number) {
    const tween = new Tween();
    let clock: FrameClock | undefined;
    this.#shown = computed(() => {
      const held = this.held.value;
      return tween.toward(held ?? rest(), held === undefined ? GENTLE : undefined, (clock = activeClock() ?? clock));
    });
  }

  get value(): number {
    return this.#shown.value;
  }
}
