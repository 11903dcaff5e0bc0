import type { SelectionDriver, SelectionName } from '../../transfer/clipboard.js';
import type { Offer } from '../../transfer/offer.js';
import type { Wait } from '../../transfer/wait.js';
import { CURRENT_TIME, NONE } from '../protocol/constants.js';
import { followSelectionOwner } from '../selection-owner.js';
import type { SurfaceHost } from '../surface.js';
import { DropReceiver } from './drop-receiver.js';
import { Peers } from './peers.js';
import { SelectionReceiver } from './receive.js';
import { wordsOf } from './requests.js';
import { SelectionServer } from './serve.js';

const instances = new WeakMap<SurfaceHost, Transfers>();

/** Made on first use, so an app that never copies or drags pays nothing. */
export function transfersOf(host: SurfaceHost): Transfers {
  const transfers = instances.get(host) ?? new Transfers(host);
  instances.set(host, transfers);
  return transfers;
}

/** The selections of one connection: the clipboard, the primary one, and that of a drag. */
export class Transfers {
  readonly host: SurfaceHost;
  readonly peers: Peers;
  readonly server: SelectionServer;
  readonly receiver: SelectionReceiver;
  #drops: DropReceiver | undefined;

  constructor(host: SurfaceHost) {
    this.host = host;
    this.peers = new Peers(host.connection, host.desktop.screen.root);
    this.server = new SelectionServer(this.peers, host.dispatcher);
    this.receiver = new SelectionReceiver(this.peers, host.dispatcher);
  }

  get drops(): DropReceiver {
    return (this.#drops ??= new DropReceiver(this));
  }

  openSelection(name: SelectionName, onChange: () => void): SelectionDriver {
    const { peers, server } = this;
    const following = peers.atom(name.toUpperCase()).then(async (selection) => {
      // The first report is of the owner so far, which is no change.
      let known = false;
      await followSelectionOwner(peers.connection, peers.root, selection, () => known && onChange());
      known = true;
      return selection;
    });
    return {
      current: async (wait) => this.#offerOf(await wait.step(following, 'the X server'), wait),
      async own(source, wait) {
        await server.own(await wait.step(following, 'the X server'), source, wait);
        await wait.step(peers.connection.sync(), 'the X server');
      },
    };
  }

  async #offerOf(selection: number, wait: Wait): Promise<Offer | undefined> {
    const owner = await wait.step(this.server.ownerOf(selection), 'the X server');
    if (owner === NONE) return undefined;
    if (owner === this.peers.window) return this.server.sourceOf(selection);
    const fetch: Offer['fetch'] = (target, limits) =>
      this.receiver.convert({ selection, owner, target, time: CURRENT_TIME }, limits);
    const targets = await fetch('TARGETS', wait);
    // An owner that cannot list its targets is old enough to have only text.
    return {
      names: targets
        ? await wait.step(this.peers.namesOf(wordsOf(targets)), 'the X server')
        : ['UTF8_STRING', 'STRING'],
      fetch,
    };
  }
}
