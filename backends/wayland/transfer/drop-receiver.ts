import type { LogicalPoint } from '../../../core/geometry.js';
import type { BaseSurface } from '../../base-surface.js';
import type { DropAction } from '../../transfer/contract.js';
import { chooseAction, type IncomingDrag } from '../../transfer/incoming-drag.js';
import { askToDelete } from '../../transfer/offer.js';
import type { WlDataOffer } from '../generated/wayland.js';
import { maskOfActions, type WaylandOffer } from './offer.js';

interface Visit {
  readonly serial: number;
  readonly offer: WaylandOffer<WlDataOffer>;
  readonly drag: IncomingDrag | undefined;
  position: LogicalPoint;
  /** The action that the compositor was last told we prefer. */
  preferred?: DropAction | undefined;
}

/** The drags that cross our surfaces on one seat. */
export class DropReceiver {
  #visit: Visit | undefined;

  /** There is no offer in a drag that another program keeps to itself. */
  enter(
    serial: number,
    surface: BaseSurface | undefined,
    position: LogicalPoint,
    offer: Visit['offer'] | undefined,
  ): void {
    this.leave();
    if (!offer) return;
    const visit = (this.#visit = { serial, offer, position, drag: surface?.drags.receive(offer) });
    offer.onActionsChanged = () => this.#visit === visit && this.move(visit.position);
    this.move(position);
  }

  move(position: LogicalPoint): void {
    const visit = this.#visit;
    if (!visit) return;
    const { serial, offer, drag } = visit;
    visit.position = position;
    const accepted = drag?.over(position, offer.actions) ?? [];
    if (offer.object.destroyed) return;
    const preferred = (visit.preferred = chooseAction(accepted));
    // Each motion gets an answer, since mutter lets a late one from the window before replace ours.
    // Which type the app will read is not known yet. Naming any one means yes.
    offer.object.accept(serial, (preferred && offer.names[0]) ?? null);
    offer.object.set_actions(maskOfActions(accepted), maskOfActions(preferred ? [preferred] : []));
  }

  leave(): void {
    const visit = this.#visit;
    this.#visit = undefined;
    visit?.offer.object.destroy();
    visit?.drag?.leave();
  }

  async drop(): Promise<void> {
    if (!this.#visit) return;
    const { offer, drag, preferred } = this.#visit;
    this.#visit = undefined;
    // mutter does not name the action to us if it has named the same one to the window before.
    const action = offer.action ?? preferred;
    const taken = await drag?.drop(action);
    if (taken && action === 'move' && offer.names.includes('DELETE')) await askToDelete(offer);
    // Destroying the offer without finishing it tells the source that the drop failed.
    if (taken && !offer.object.destroyed) offer.object.finish();
    offer.object.destroy();
  }
}
