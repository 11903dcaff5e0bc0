import { signal, type ReadonlySignal } from '@preact/signals-core';
import type { Dispatcher } from '../../../core/dispatcher.js';

let active: FrameClock | undefined;

/** The clock of the window that is being laid out or painted. */
export function activeClock(): FrameClock | undefined {
  return active;
}

/** Time as a signal. It ticks only while something reads it, and only when the display takes a frame. */
export class FrameClock {
  readonly reducedMotion: ReadonlySignal<boolean>;
  readonly #dispatcher: Dispatcher;
  readonly #requestFrame: () => void;
  readonly #time = signal(-Infinity);
  #stopped = false;

  constructor(dispatcher: Dispatcher, requestFrame: () => void, reducedMotion: ReadonlySignal<boolean>) {
    this.#dispatcher = dispatcher;
    this.#requestFrame = requestFrame;
    this.reducedMotion = reducedMotion;
  }

  /** There will be no more frames, so whatever moves should jump to its end. */
  get stopped(): boolean {
    return this.#stopped;
  }

  now(): number {
    return this.#dispatcher.now();
  }

  /** The time of the latest frame, but never before `since`. Whatever reads it is run again for the next frame. */
  frameTime(since: number): number {
    if (!this.#stopped) this.#requestFrame();
    return Math.max(since, this.#time.value);
  }

  tick(time: number): void {
    // Two frames can have one time, and the reader must still be run to ask for a third.
    this.#time.value = Math.max(time, this.#time.peek() + 1e-6);
  }

  stop(): void {
    this.#stopped = true;
    this.tick(this.now());
  }

  during<T>(work: () => T): T {
    const outer = active;
    // oxlint-disable-next-line typescript/no-this-alias
    active = this;
    try {
      return work();
    } finally {
      active = outer;
    }
  }
}
