import type { Dispatcher } from './dispatcher.js';

/** Ends the subscription that gave it. */
export type Unsubscribe = () => void;

/** Something with events. `Events` maps each event's name to its payload. */
export interface Listenable<Events> {
  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => unknown): Unsubscribe;
}

/** Calls listeners in the order they were added. One that throws goes to the error sink and stops no other. */
export class Emitter<Events> implements Listenable<Events> {
  readonly #dispatcher: Dispatcher;
  // Each list is replaced, never changed, so a listener may add or remove others while it runs.
  readonly #entries = new Map<keyof Events, readonly { listener?: (event: never) => unknown }[]>();

  constructor(dispatcher: Dispatcher) {
    this.#dispatcher = dispatcher;
  }

  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => unknown): Unsubscribe {
    const entry: { listener?: typeof listener } = { listener };
    this.#entries.set(name, [...(this.#entries.get(name) ?? []), entry]);
    return () => {
      entry.listener = undefined;
      this.#entries.set(name, this.#entries.get(name)?.filter((other) => other !== entry) ?? []);
    };
  }

  hasListeners(name: keyof Events): boolean {
    return (this.#entries.get(name)?.length ?? 0) > 0;
  }

  emit<Name extends keyof Events>(name: Name, event: Events[Name]): void {
    for (const entry of this.#entries.get(name) ?? []) this.#dispatcher.guard(() => entry.listener?.(event as never));
  }
}
