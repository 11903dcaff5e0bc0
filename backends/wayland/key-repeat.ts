import type { Dispatcher, Source } from '../../core/dispatcher.js';
import type { Connection, WaylandObject } from './connection.js';

/**
 * Repeats a held key, which on Wayland is the client's job.
 *
 * Each repeat first waits for a `sync`, behind any release that is already on its way. So a key does not run on
 * after either the app or the compositor was busy.
 */
export class KeyRepeat {
  /** The key being repeated. */
  keycode: number | undefined;
  readonly #dispatcher: Dispatcher;
  readonly #connection: Connection;
  // For a compositor too old to give its own.
  #perSecond = 25;
  #delay = 600;
  #timer: Source | undefined;
  #sync: WaylandObject<never> | undefined;

  constructor(dispatcher: Dispatcher, connection: Connection) {
    this.#dispatcher = dispatcher;
    this.#connection = connection;
  }

  /** A rate of 0 turns repeating off. */
  configure(perSecond: number, delay: number): void {
    this.#perSecond = perSecond;
    this.#delay = Math.max(0, delay);
    if (perSecond <= 0) this.stop();
  }

  /** `onRepeat` gets the whole milliseconds since this call. */
  start(keycode: number, onRepeat: (elapsed: number) => void): void {
    this.stop();
    if (this.#perSecond <= 0) return;
    this.keycode = keycode;
    const started = this.#dispatcher.now();
    const tick = (): void => {
      this.#timer = this.#dispatcher.addTimeout(1000 / this.#perSecond, tick);
      if (this.#sync && !this.#sync.destroyed) return;
      this.#sync = this.#connection.sync(() => onRepeat(Math.round(this.#dispatcher.now() - started)));
    };
    this.#timer = this.#dispatcher.addTimeout(this.#delay, tick);
  }

  stop(): void {
    this.keycode = undefined;
    this.#timer?.remove();
    this.#sync?.destroy();
  }
}
