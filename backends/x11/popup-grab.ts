import type { Dispatcher } from '../../core/dispatcher.js';
import type { Connection } from './protocol/connection.js';
import { EventMask } from './protocol/constants.js';
import { grabPointer } from './protocol/requests.js';

const GRAB_SUCCESS = 0;
// A window manager may still hold the pointer for the click or shortcut that opened the popup. No event says when
// it lets go.
const RETRIES = 10;
const RETRY_DELAY = 50;

export interface GrabbingPopup {
  readonly id: number;
  dismiss(): void;
}

/** Holds the pointer while dismissable popups are on screen, so that a click elsewhere is seen. */
export class PopupGrab {
  readonly #connection: Connection;
  readonly #dispatcher: Dispatcher;
  #popups: readonly GrabbingPopup[] = [];

  constructor(connection: Connection, dispatcher: Dispatcher) {
    this.#connection = connection;
    this.#dispatcher = dispatcher;
  }

  get active(): boolean {
    return this.#popups.length > 0;
  }

  /** `popup` is mapped. */
  add(popup: GrabbingPopup): void {
    this.#popups = [...this.#popups, popup];
    if (this.#popups.length === 1) void this.#grab(popup, RETRIES);
  }

  /** Call it before destroying the popup's window. That ends a grab that no other popup has taken over. */
  remove(popup: GrabbingPopup): void {
    const wasHolder = this.#popups[0] === popup;
    this.#popups = this.#popups.filter((other) => other !== popup);
    if (wasHolder && this.#popups[0]) void this.#grab(this.#popups[0], RETRIES);
  }

  dismissAll(): void {
    for (const popup of this.#popups.toReversed()) popup.dismiss();
  }

  async #grab(holder: GrabbingPopup, retries: number): Promise<void> {
    if (this.#popups[0] !== holder) return;
    const reply = await this.#connection.ask(grabPointer(holder.id, EventMask.pointer));
    if (!reply || reply[1] === GRAB_SUCCESS || retries === 0) return;
    this.#dispatcher.addTimeout(RETRY_DELAY, () => this.#grab(holder, retries - 1), { keepAlive: false });
  }
}
