/**
 * The source's side of XDND. The press that began the drag has grabbed the pointer, so its events keep coming.
 *
 * 1. For the latest position, find the window under it that is XdndAware. If that changed, send Leave and Enter.
 * 2. Send Position, and no other to that window until its Status has come.
 * 3. On release, wait for the last Status. If it accepts, send Drop and wait for Finished; otherwise send Leave.
 */
import type { Source } from '../../../core/dispatcher.js';
import type { Unsubscribe } from '../../../core/emitter.js';
import type { Point } from '../../../core/geometry.js';
import type { Cursor } from '../../../core/input.js';
import type { DropAction } from '../../transfer/contract.js';
import type { DragDriver, DragPointer, OutgoingDrag } from '../../transfer/outgoing-drag.js';
import { EventCode, NONE } from '../protocol/constants.js';
import { changeProperty } from '../protocol/requests.js';
import type { X11Surface } from '../surface.js';
import { DragIcon } from './drag-icon.js';
import { findChild } from './requests.js';
import type { Transfers } from './transfers.js';
import {
  actionOfAtom,
  atomOfAction,
  OLDEST_XDND_VERSION,
  readMessage,
  sendMessage,
  XDND_VERSION,
  xdndAtoms,
  type XdndAtoms,
  type XdndMessage,
} from './xdnd.js';

const STATUS_PATIENCE = 2000;

interface Target {
  readonly window: number;
  /** Where its messages go, which is the window itself unless it has a proxy. */
  readonly recipient: number;
  readonly version: number;
  awaitingStatus?: boolean;
  action?: DropAction | undefined;
}

interface Position {
  readonly point: Point<'physical'>;
  readonly action: DropAction | undefined;
}

export class DragSender implements DragDriver {
  readonly #transfers: Transfers;
  readonly #surface: X11Surface;
  readonly #drag: OutgoingDrag;
  readonly #icon: DragIcon | undefined;
  readonly #stops: Unsubscribe[] = [];
  #ready: { atoms: XdndAtoms; types: number[]; time: number } | undefined;
  #target: Target | undefined;
  #unwatchTarget: Unsubscribe | undefined;
  #unsent: Position | undefined;
  #searching = false;
  #released = false;
  #dropSent = false;
  #statusDeadline: Source | undefined;

  constructor(transfers: Transfers, surface: X11Surface, drag: OutgoingDrag, pointer: DragPointer) {
    const { host } = transfers;
    this.#transfers = transfers;
    this.#surface = surface;
    this.#drag = drag;
    this.#icon = drag.image && new DragIcon(host, drag.image, surface.owner.scale);
    this.#stops.push(
      host.connection.on(EventCode.clientMessage, (event) => this.#receive(readMessage(event))),
      host.connection.onLost(() => drag.finish(undefined)),
    );
    this.#showAction(undefined);
    this.move(pointer);
    this.#prepare().catch((error: unknown) => drag.fail(error));
  }

  move({ surface, position, modifiers }: DragPointer): void {
    const { x = 0, y = 0 } = surface.screenPosition ?? {};
    const point = { x: Math.round((x + position.x) * surface.scale), y: Math.round((y + position.y) * surface.scale) };
    this.#icon?.moveTo(point);
    this.#unsent = { point, action: this.#drag.actionFor(modifiers) };
    void this.#advance();
  }

  release(): void {
    this.#released = true;
    this.#endFeedback();
    this.#statusDeadline = this.#transfers.host.dispatcher.addTimeout(STATUS_PATIENCE, () =>
      this.#drag.finish(undefined),
    );
    void this.#advance();
  }

  end(): void {
    if (!this.#released) this.#endFeedback();
    this.#statusDeadline?.remove();
    this.#setTarget(undefined);
    for (const stop of this.#stops) stop();
    if (this.#ready) this.#transfers.server.disown(this.#ready.atoms.XdndSelection, this.#drag.source);
  }

  async #prepare(): Promise<void> {
    const { peers, server, host } = this.#transfers;
    const { source, actions } = this.#drag;
    const [atoms, types] = await Promise.all([
      xdndAtoms(peers),
      Promise.all(source.names.map((name) => peers.atom(name))),
    ]);
    const time = await server.own(atoms.XdndSelection, source);
    if (this.#drag.ended) return server.disown(atoms.XdndSelection, source);
    host.connection.send(changeProperty(peers.window, atoms.XdndTypeList, host.atoms.ATOM, types));
    const actionList = actions.map((action) => atomOfAction(atoms, action));
    host.connection.send(changeProperty(peers.window, atoms.XdndActionList, host.atoms.ATOM, actionList));
    this.#ready = { atoms, types, time };
    await this.#advance();
  }

  async #advance(): Promise<void> {
    if (!this.#ready || this.#searching || this.#dropSent || this.#drag.ended) return;
    const { atoms, time } = this.#ready;
    for (let position; (position = this.#unsent);) {
      this.#searching = true;
      const found = await this.#findTarget(position.point, atoms);
      this.#searching = false;
      if (this.#drag.ended) return;
      if (found?.window !== this.#target?.window) this.#setTarget(found);
      const newest = position === this.#unsent;
      if (this.#target?.awaitingStatus) {
        if (newest) return;
        continue;
      }
      if (newest) this.#unsent = undefined;
      if (!this.#target) continue;
      this.#target.awaitingStatus = true;
      const { point, action } = position;
      this.#send(atoms.XdndPosition, [0, (point.x << 16) | (point.y & 0xffff), time, atomOfAction(atoms, action)]);
    }

    if (!this.#released || this.#target?.awaitingStatus) return;
    if (!this.#target?.action) return this.#drag.finish(undefined);
    this.#statusDeadline?.remove();
    this.#dropSent = true;
    this.#send(atoms.XdndDrop, [0, time, 0, 0]);
  }

  async #findTarget(point: Point<'physical'>, atoms: XdndAtoms): Promise<Target | undefined> {
    const { peers } = this.#transfers;
    const childOf = async (parent: number): Promise<number> =>
      (await peers.connection.ask(findChild(peers.root, parent, point)))?.readUInt32LE(8) ?? NONE;
    const examine = async (window: number): Promise<Target | undefined> => {
      const [proxy] = await peers.readWords(window, atoms.XdndProxy);
      // A proxy that does not name itself is left over from a crash.
      const recipient = proxy && (await peers.readWords(proxy, atoms.XdndProxy))[0] === proxy ? proxy : window;
      const [version = 0] = await peers.readWords(recipient, atoms.XdndAware);
      return version >= OLDEST_XDND_VERSION
        ? { window, recipient, version: Math.min(version, XDND_VERSION) }
        : undefined;
    };
    let window = await childOf(peers.root);
    if (window === NONE) return examine(peers.root);
    for (; window !== NONE; window = await childOf(window)) {
      const target = await examine(window);
      if (target) return target;
    }
    return undefined;
  }

  #setTarget(target: Target | undefined): void {
    if (!this.#ready) return;
    const { atoms, types } = this.#ready;
    const { peers, host } = this.#transfers;
    if (!this.#dropSent) this.#send(atoms.XdndLeave, [0, 0, 0, 0]);
    this.#unwatchTarget?.();
    this.#target = target;
    this.#showAction(undefined);
    if (!target) return;
    // A receiver that crashes sends no Finished.
    const onGone = (): unknown => this.#released && this.#drag.finish(undefined);
    this.#unwatchTarget = host.surfaces.has(target.recipient) ? undefined : peers.watch(target.recipient, { onGone });
    const [first = NONE, second = NONE, third = NONE] = types;
    this.#send(atoms.XdndEnter, [(target.version << 24) | Number(types.length > 3), first, second, third]);
  }

  #receive({ window, sender, type, data }: XdndMessage): void {
    const target = this.#target;
    if (!this.#ready || !target || window !== this.#transfers.peers.window) return;
    if (sender !== target.window && sender !== target.recipient) return;
    const { atoms } = this.#ready;
    const accepted = (data[0] & 1) !== 0;
    if (type === atoms.XdndStatus && !this.#dropSent) {
      target.awaitingStatus = false;
      target.action = accepted ? actionOfAtom(atoms, data[3]) : undefined;
      this.#showAction(target.action);
      void this.#advance();
    } else if (type === atoms.XdndFinished && this.#dropSent) {
      // Only version 5 says how the drop went.
      if (target.version < XDND_VERSION) this.#drag.finish(target.action);
      else this.#drag.finish(accepted ? actionOfAtom(atoms, data[1]) : undefined);
    }
  }

  #send(type: number, data: XdndMessage['data']): void {
    const { connection, window: sender } = this.#transfers.peers;
    if (this.#target)
      sendMessage(connection, { window: this.#target.window, type, sender, data }, this.#target.recipient);
  }

  #showAction(action: DropAction | undefined): void {
    if (this.#drag.moving) this.#setCursor(action ?? 'grabbing');
  }

  #endFeedback(): void {
    this.#icon?.destroy();
    this.#setCursor(this.#surface.owner.cursor);
  }

  #setCursor(cursor: Cursor): void {
    if (!this.#surface.owner.closed) this.#surface.setCursor(cursor);
  }
}
