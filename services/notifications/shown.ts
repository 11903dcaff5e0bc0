import type { NotificationCloseReason, NotificationListener } from './contract.js';

/** The notifications that are on show, and their ids. Each is told once that it has closed. */
export class ShownNotifications<Id> {
  readonly #ids = new Map<NotificationListener, Id>();

  add(listener: NotificationListener, id: Id): void {
    this.#ids.set(listener, id);
    listener.opened();
  }

  idOf(listener: NotificationListener): Id | undefined {
    return this.#ids.get(listener);
  }

  listenerOf(id: Id): NotificationListener | undefined {
    return [...this.#ids].findLast(([, each]) => each === id)?.[0];
  }

  end(listener: NotificationListener, reason: NotificationCloseReason): void {
    if (this.#ids.delete(listener)) listener.closed(reason);
  }

  endAll(reason: NotificationCloseReason): void {
    for (const listener of this.#ids.keys()) this.end(listener, reason);
  }
}
