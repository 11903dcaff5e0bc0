import type { LogicalPoint } from '../../../core/geometry.js';
import type { BaseSurface } from '../../base-surface.js';
import { chooseAction, type IncomingDrag } from '../../transfer/incoming-drag.js';
import { askToDelete } from '../../transfer/offer.js';
import type { WlDataOffer } from '../generated/wayland.js';
import { maskOfActions, type WaylandOffer } from './offer.js';

interface Visit {
  readonly serial: number;
  readonly offer: WaylandOffer<WlDataOffer>;
  readonly drag: IncomingDrag | undefined;
  position: LogicalPoint;
  /** The actions that the compositor was last told we accept. */
  answer?: number;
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
    const answer = maskOfActions(accepted);
    if (answer === visit.answer || offer.object.destroyed) return;
    visit.answer = answer;
    const preferred = chooseAction(accepted);
    // Which type the app will read is not known yet. Naming any one means yes.
    offer.object.accept(serial, (preferred && offer.names[0]) ?? null);
    offer.object.set_actions(answer, maskOfActions(preferred ? [preferred] : []));
  }

  leave(): void {
    const visit = this.#visit;
    this.#visit = undefined;
    visit?.offer.object.destroy();
    visit?.drag?.leave();
  }

  async drop(): Promise<void> {
    if (!this.#visit) return;
    const { offer, drag } = this.#visit;
    this.#visit = undefined;
    const taken = await drag?.drop(offer.action);
    if (taken && offer.action === 'move' && offer.names.includes('DELETE')) await askToDelete(offer);
    // Destroying the offer without finishing it tells the source that the drop failed.
    if (taken && !offer.object.destroyed) offer.object.finish();
    offer.object.destroy();
  }
}
