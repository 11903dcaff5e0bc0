import { MullionError } from '../../../core/errors.js';
import type { Offer } from '../../transfer/offer.js';
import type { TransferSource } from '../../transfer/source.js';
import type { Wait } from '../../transfer/wait.js';
import type { Seat } from '../seat.js';
import type { WaylandOffer } from './offer.js';
import { writePipe } from './pipes.js';

/** What `wl_data_source` and the primary selection's source have in common. */
export interface SourceObject {
  listen(handlers: { send(name: string, fd: number): unknown; cancelled(): void }): unknown;
  offer(name: string): void;
  destroy(): void;
}

export interface SelectionProtocol<T extends SourceObject> {
  createSource(): T;
  setSelection(source: T | null, serial: number): void;
  onChange(): void;
}

/** A seat's clipboard or primary selection. */
export class SeatSelection<T extends SourceObject> {
  readonly #seat: Seat;
  readonly #protocol: SelectionProtocol<T>;
  #offer: WaylandOffer | undefined;
  #owned: { readonly object: T; readonly source: TransferSource } | undefined;
  #lastSerial = 0;

  constructor(seat: Seat, protocol: SelectionProtocol<T>) {
    this.#seat = seat;
    this.#protocol = protocol;
  }

  notifySelection(offer: WaylandOffer | undefined): void {
    this.#offer?.object.destroy();
    this.#offer = offer;
    this.#protocol.onChange();
  }

  async current(wait: Wait): Promise<Offer | undefined> {
    await this.#roundtrip(wait);
    if (this.#owned) return this.#owned.source;
    // The last offer may be out of date, since only an app with the keyboard hears of new ones.
    this.#serial('read');
    return this.#offer;
  }

  async own(source: TransferSource | undefined, wait: Wait): Promise<void> {
    if (!this.#seat.keyboard?.proofOfFocus) await this.#roundtrip(wait);
    const serial = Math.max(this.#serial('change'), this.#lastSerial);
    const reused = serial === this.#lastSerial;
    if (reused && this.#owned) {
      // weston and mutter refuse the same serial again for as long as the source that came with it exists.
      this.#owned.object.destroy();
      this.#owned = undefined;
      await this.#roundtrip(wait);
    }
    if (await this.#set(source, serial, wait)) return;
    // weston's own clipboard manager has taken our old source's place, and its serial too.
    if (reused && (await this.#set(source, serial + 1, wait))) return;
    const remedy = 'Change it in answer to a key or a click.';
    throw new MullionError(
      'invalid-state',
      `The compositor kept a selection that is newer than the last input. ${remedy}`,
    );
  }

  destroy(): void {
    this.#offer?.object.destroy();
    this.#owned?.object.destroy();
  }

  /** Resolves with whether the compositor took it. It refuses in silence, so only its news of the selection tells. */
  async #set(source: TransferSource | undefined, serial: number, wait: Wait): Promise<boolean> {
    const [previous, offerBefore] = [this.#owned, this.#offer];
    const owned = (this.#owned = source && { source, object: this.#createSource(source) });
    this.#protocol.setSelection(owned?.object ?? null, serial);
    previous?.object.destroy();
    await this.#roundtrip(wait);
    const changed = this.#offer !== offerBefore;
    if (owned ? changed && this.#offer : changed || !this.#offer) {
      this.#lastSerial = serial;
      return true;
    }
    owned?.object.destroy();
    this.#owned = undefined;
    return false;
  }

  #createSource(source: TransferSource): T {
    const object = this.#protocol.createSource();
    object.listen({
      send: (name, fd) => writePipe(fd, source, name),
      cancelled: () => {
        object.destroy();
        if (this.#owned?.object === object) this.#owned = undefined;
      },
    });
    for (const name of source.names) object.offer(name);
    return object;
  }

  #serial(verb: string): number {
    const { keyboard, pressSerial } = this.#seat;
    if (keyboard?.proofOfFocus) return Math.max(keyboard.proofOfFocus.serial, pressSerial);
    throw new MullionError(
      'invalid-state',
      `Wayland lets an app ${verb} a selection only while one of its windows has the keyboard.`,
    );
  }

  #roundtrip(wait: Wait): Promise<void> {
    return wait.unlessAborted(this.#seat.display.connection.roundtrip());
  }
}
