import type { Dispatcher } from '../../core/dispatcher.js';
import type { Unsubscribe } from '../../core/emitter.js';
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
        // After the turns in which the pixels go out to the display.
        setImmediate(() => setImmediate(resolve));
      };
    });
  }

  /** On X11 the first frame is drawn before the window is mapped, and sent again then. The focus comes after that. */
  watch(window: AppWindow, dispatcher: Dispatcher): void {
    const drawn = new Promise((resolve) => {
      const stop: Unsubscribe = window.on('frame', () => resolve(stop()));
    });
    const focused = new Promise((resolve) => {
      const stop: Unsubscribe = window.platform.on('focus', () => {
        stop();
        // At idle priority, and so after the frame that shows the focus.
        dispatcher.addIdle(() => resolve(undefined));
      });
    });
    void Promise.all([drawn, focused]).then(this.#pass);
  }
}
