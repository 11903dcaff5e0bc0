import { MullionError } from '../../../core/errors.js';
import type { SelectionDriver, SelectionName } from '../../transfer/clipboard.js';
import type { Connection } from '../connection.js';
import type { Display } from '../display.js';
import {
  zwp_primary_selection_device_manager_v1,
  type ZwpPrimarySelectionDeviceManagerV1,
  type ZwpPrimarySelectionDeviceV1,
  type ZwpPrimarySelectionOfferV1,
  type ZwpPrimarySelectionSourceV1,
} from '../generated/primary-selection.js';
import {
  wl_data_device_manager,
  type WlDataDevice,
  type WlDataDeviceManager,
  type WlDataOffer,
  type WlDataSource,
} from '../generated/wayland.js';
import type { Seat } from '../seat.js';
import { DropReceiver } from './drop-receiver.js';
import { WaylandOffer } from './offer.js';
import { SeatSelection } from './selection.js';

// The first whose drags have actions and an end.
const MIN_DATA_VERSION = 3;

/** The globals for selections and drags. */
export class Transfers {
  readonly data: WlDataDeviceManager | undefined;
  readonly primary: ZwpPrimarySelectionDeviceManagerV1 | undefined;
  readonly listeners: Partial<Record<SelectionName, () => void>> = {};

  constructor(connection: Connection) {
    this.data = connection.bind(wl_data_device_manager, MIN_DATA_VERSION);
    this.primary = connection.bind(zwp_primary_selection_device_manager_v1);
  }

  /** Each seat has its own selections. These are those of the seat that was used last. */
  openSelection(display: Display, name: SelectionName, onChange: () => void): SelectionDriver {
    this.listeners[name] = onChange;
    const selection = (): NonNullable<SeatTransfers[SelectionName]> => {
      const found = display.activeSeat?.transfers[name];
      if (found) return found;
      throw new MullionError('unsupported', 'The compositor has no seat, and so no selections.');
    };
    return {
      get supported() {
        return display.activeSeat?.transfers[name] !== undefined;
      },
      current: (wait) => selection().current(wait),
      own: (source, wait) => selection().own(source, wait),
    };
  }
}

/** A seat's data devices. They exist from the start, because a compositor tells of a selection only as focus comes. */
export class SeatTransfers {
  readonly device: WlDataDevice | undefined;
  readonly clipboard: SeatSelection<WlDataSource> | undefined;
  readonly primary: SeatSelection<ZwpPrimarySelectionSourceV1> | undefined;
  readonly #primaryDevice: ZwpPrimarySelectionDeviceV1 | undefined;
  readonly #drops: DropReceiver | undefined;

  constructor(seat: Seat) {
    const { data, primary, listeners } = seat.display.transfers;
    if (data) {
      const offers = new WeakMap<WlDataOffer, WaylandOffer<WlDataOffer>>();
      const device = (this.device = data.get_data_device(seat.object));
      const drops = (this.#drops = new DropReceiver());
      this.clipboard = new SeatSelection(seat, {
        createSource: () => data.create_data_source(),
        setSelection: (source, serial) => device.set_selection(source, serial),
        onChange: () => listeners.clipboard?.(),
      });
      device.listen({
        data_offer: (offer) => offers.set(offer, new WaylandOffer(offer)),
        selection: (offer) => this.clipboard?.notifySelection(offer ? offers.get(offer) : undefined),
        enter: (serial, surface, x, y, offer) =>
          drops.enter(
            serial,
            seat.display.surfaces.get(surface)?.owner,
            { x, y },
            offer ? offers.get(offer) : undefined,
          ),
        motion: (_time, x, y) => drops.move({ x, y }),
        leave: () => drops.leave(),
        drop: () => drops.drop(),
      });
    }
    if (primary) {
      const offers = new WeakMap<ZwpPrimarySelectionOfferV1, WaylandOffer>();
      const device = (this.#primaryDevice = primary.get_device(seat.object));
      this.primary = new SeatSelection(seat, {
        createSource: () => primary.create_source(),
        setSelection: (source, serial) => device.set_selection(source, serial),
        onChange: () => listeners.primary?.(),
      });
      device.listen({
        data_offer: (offer) => offers.set(offer, new WaylandOffer(offer)),
        selection: (offer) => this.primary?.notifySelection(offer ? offers.get(offer) : undefined),
      });
    }
  }

  destroy(): void {
    this.#drops?.leave();
    for (const part of [this.clipboard, this.primary, this.device, this.#primaryDevice]) part?.destroy();
  }
}
