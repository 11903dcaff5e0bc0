/** The target's side of XDND: Enter, then Position answered by Status, and at last Leave, or Drop answered by Finished. */
import type { Unsubscribe } from '../../../core/emitter.js';
import type { DropAction } from '../../transfer/contract.js';
import { chooseAction, DROP_ACTIONS, type IncomingDrag } from '../../transfer/incoming-drag.js';
import { askToDelete, type Offer } from '../../transfer/offer.js';
import { CURRENT_TIME, EventCode, NONE } from '../protocol/constants.js';
import { changeProperty } from '../protocol/requests.js';
import type { X11Surface } from '../surface.js';
import { deleteProperty } from './requests.js';
import type { Transfers } from './transfers.js';
import {
  actionOfAtom,
  atomOfAction,
  readMessage,
  sendMessage,
  XDND_VERSION,
  xdndAtoms,
  type XdndAtoms,
  type XdndMessage,
} from './xdnd.js';

const MORE_THAN_THREE_TYPES = 1;
const ACCEPTED = 1;
const SEND_EVERY_POSITION = 2;

interface Visit {
  readonly source: number;
  readonly surface: X11Surface;
  readonly drag: IncomingDrag;
  readonly offer: Offer;
  readonly unwatch: Unsubscribe;
  action: DropAction | undefined;
}

export class DropReceiver {
  readonly #transfers: Transfers;
  readonly #atoms: Promise<XdndAtoms>;
  /** Handling a message can take round trips, and the next must wait for them. */
  #handled: Promise<void> = Promise.resolve();
  #visit: Visit | undefined;
  #dropTime = CURRENT_TIME;

  constructor(transfers: Transfers) {
    const { connection, surfaces } = transfers.host;
    this.#transfers = transfers;
    this.#atoms = xdndAtoms(transfers.peers);
    connection.on(EventCode.clientMessage, (event) => {
      const message = readMessage(event);
      const surface = surfaces.get(message.window);
      if (surface) this.#enqueue((atoms) => this.#handle(surface, message, atoms));
    });
  }

  setAware(window: number, aware: boolean): void {
    const { connection, atoms: known } = this.#transfers.host;
    this.#enqueue(({ XdndAware }) =>
      connection.send(
        aware ? changeProperty(window, XdndAware, known.ATOM, [XDND_VERSION]) : deleteProperty(window, XdndAware),
      ),
    );
  }

  #enqueue(task: (atoms: XdndAtoms) => void | Promise<void>): void {
    const { dispatcher } = this.#transfers.host;
    this.#handled = this.#handled
      .then(async () => task(await this.#atoms))
      .catch((error: unknown) => dispatcher.reportError(error));
  }

  async #handle(surface: X11Surface, message: XdndMessage, atoms: XdndAtoms): Promise<void> {
    if (message.type === atoms.XdndEnter) return this.#enter(surface, message, atoms);
    const visit = this.#visit;
    if (visit?.source !== message.sender || visit.surface !== surface) return;
    if (message.type === atoms.XdndPosition) await this.#move(visit, message, atoms);
    else if (message.type === atoms.XdndLeave) this.#takeVisit()?.drag.leave();
    // The app may take long over a drop, and another drag can come meanwhile.
    else if (message.type === atoms.XdndDrop)
      this.#transfers.host.dispatcher.guard(() => this.#drop(visit, message, atoms));
  }

  async #enter(surface: X11Surface, { sender: source, data }: XdndMessage, atoms: XdndAtoms): Promise<void> {
    const { peers, server, receiver, host } = this.#transfers;
    this.#takeVisit()?.drag.leave();
    if (host.surfaces.has(source)) return;
    // A source that crashes sends no Leave.
    const unwatch = peers.watch(source, {
      onGone: () => this.#enqueue(() => (this.#visit?.source === source ? this.#takeVisit()?.drag.leave() : undefined)),
    });
    const [flags, ...firstTypes] = data;
    const selection = atoms.XdndSelection;
    const offer: Offer = (source === peers.window && server.sourceOf(selection)) || {
      names: await peers.namesOf(
        flags & MORE_THAN_THREE_TYPES ? await peers.readWords(source, atoms.XdndTypeList) : firstTypes,
      ),
      fetch: (target, wait) => receiver.convert({ selection, owner: source, target, time: this.#dropTime }, wait),
    };
    this.#visit = { source, surface, offer, unwatch, drag: surface.owner.drags.receive(offer), action: undefined };
  }

  async #move(visit: Visit, { data: [, point, , asked] }: XdndMessage, atoms: XdndAtoms): Promise<void> {
    const { source, surface, drag } = visit;
    // The list changes as the user presses keys.
    const listed = await this.#transfers.peers.readWords(source, atoms.XdndActionList);
    const offered = [asked, ...listed].map((atom) => actionOfAtom(atoms, atom));
    const { origin, owner } = surface;
    const position = {
      x: ((point >> 16) - origin.x) / owner.scale,
      y: (((point << 16) >> 16) - origin.y) / owner.scale,
    };
    const accepted = drag.over(
      position,
      DROP_ACTIONS.filter((action) => offered.includes(action)),
    );
    visit.action = chooseAction(accepted, offered[0]);
    const flags = SEND_EVERY_POSITION | (visit.action ? ACCEPTED : 0);
    this.#reply(visit, atoms.XdndStatus, [flags, 0, 0, atomOfAction(atoms, visit.action)]);
  }

  async #drop(visit: Visit, { data: [, time] }: XdndMessage, atoms: XdndAtoms): Promise<void> {
    this.#takeVisit();
    this.#dropTime = time;
    const { drag, offer, action } = visit;
    const taken = await drag.drop(action);
    if (taken && action === 'move') await askToDelete(offer);
    this.#reply(visit, atoms.XdndFinished, [taken ? ACCEPTED : 0, taken ? atomOfAction(atoms, action) : NONE, 0, 0]);
  }

  #reply({ source, surface }: Visit, type: number, data: XdndMessage['data']): void {
    sendMessage(this.#transfers.host.connection, { window: source, type, sender: surface.id, data });
  }

  #takeVisit(): Visit | undefined {
    const visit = this.#visit;
    this.#visit = undefined;
    visit?.unwatch();
    return visit;
  }
}
