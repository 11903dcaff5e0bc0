import type { DropAction } from '../../transfer/contract.js';
import { DROP_ACTIONS } from '../../transfer/incoming-drag.js';
import type { Offer } from '../../transfer/offer.js';
import type { Wait } from '../../transfer/wait.js';
import { WlDataDeviceManagerDndAction as Action } from '../generated/wayland.js';
import { readPipe } from './pipes.js';

export const actionsOfMask = (mask: number): DropAction[] => DROP_ACTIONS.filter((action) => mask & Action[action]);
export const maskOfActions = (actions: readonly DropAction[]): number =>
  actions.reduce((mask, action) => mask | Action[action], 0);

interface OfferEvents {
  offer(name: string): void;
  source_actions(mask: number): void;
  action(mask: number): void;
}

/** What `wl_data_offer` and the primary selection's offer have in common. */
export interface OfferObject {
  readonly destroyed: boolean;
  listen(handlers: OfferEvents): unknown;
  receive(name: string, fd: number): void;
  destroy(): void;
}

export class WaylandOffer<T extends OfferObject = OfferObject> implements Offer {
  readonly object: T;
  readonly names: string[] = [];
  /** What a drag's source allows. */
  actions: readonly DropAction[] = [];
  /** What the compositor has chosen for a drag. */
  action: DropAction | undefined;
  onActionsChanged: (() => void) | undefined;

  constructor(object: T) {
    this.object = object;
    object.listen({
      offer: (name) => void this.names.push(name),
      source_actions: (mask) => {
        this.actions = actionsOfMask(mask);
        this.onActionsChanged?.();
      },
      action: (mask) => void ([this.action] = actionsOfMask(mask)),
    });
  }

  async fetch(name: string, wait: Wait): Promise<Uint8Array | undefined> {
    return this.object.destroyed ? undefined : readPipe((fd) => this.object.receive(name, fd), wait);
  }
}
