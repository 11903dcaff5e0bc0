import type { AppWindow } from './contract.js';

/** An app that shows no window for this many milliseconds is not hurrying to. */
const PATIENCE = 1000;

/** What can wait until something is on the screen waits for `passed`. */
export class FirstFrame {
  readonly passed: Promise<void>;
  #pass!: () => void;

  constructor() {
    this.passed = new Promise((resolve) => {
      const timer = setTimeout(resolve, PATIENCE).unref();
      this.#pass = (): void => {
        clearTimeout(timer);
        // After the turn in which the frame goes out to the display.
        setImmediate(resolve);
      };
    });
  }

  watch(window: AppWindow): void {
    const stop = window.on('frame', () => {
      stop();
      this.#pass();
    });
  }
}
