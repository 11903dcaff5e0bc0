import type { PhysicalRect } from '../../core/geometry.js';
import type { AtomName, Atoms } from './protocol/atoms.js';
import type { Connection } from './protocol/connection.js';
import { EventCode, EventMask, NONE } from './protocol/constants.js';
import { readWords } from './protocol/properties.js';
import { changeWindowAttributes, getWindowAttributes, sendEvent } from './protocol/requests.js';
import { pack, words } from './protocol/wire.js';
import { Refresher } from './refresher.js';

const MESSAGE_BYTES = 20;

/** Whichever window manager is running, and what it offers. They come and go. */
export class WindowManager {
  /** The screen without its panels. */
  workArea: PhysicalRect | undefined;
  readonly #connection: Connection;
  readonly #root: number;
  readonly #atoms: Atoms;
  #running = false;
  #offers: readonly number[] = [];
  #checkWindow = NONE;

  constructor(connection: Connection, root: number, atoms: Atoms) {
    this.#connection = connection;
    this.#root = root;
    this.#atoms = atoms;
  }

  /** What `isRunning` last found. */
  get running(): boolean {
    return this.#running;
  }

  /** Resolves once the present state is known. The root's property events must be selected. */
  follow(): Promise<void> {
    const { _NET_SUPPORTED, _NET_SUPPORTING_WM_CHECK, _NET_WORKAREA } = this.#atoms;
    const state = new Refresher(
      () => this.#read(),
      ([offers, [x = 0, y = 0, width, height]]) => {
        this.#offers = offers;
        this.workArea = width && height ? { x, y, width, height } : undefined;
      },
    );
    this.#connection.on(EventCode.property, (event) => {
      const relevant = [_NET_SUPPORTED, _NET_SUPPORTING_WM_CHECK, _NET_WORKAREA].includes(event.readUInt32LE(8));
      return relevant && event.readUInt32LE(4) === this.#root && state.refresh();
    });
    this.#connection.on(EventCode.destroy, (event) => event.readUInt32LE(8) === this.#checkWindow && state.refresh());
    return state.refresh();
  }

  /** Asks anew, since one that predates the EWMH starts and ends unannounced. */
  async isRunning(): Promise<boolean> {
    const attributes = await this.#connection.ask(getWindowAttributes(this.#root));
    return (this.#running = ((attributes?.readUInt32LE(32) ?? 0) & EventMask.substructureRedirect) !== 0);
  }

  offers(name: AtomName): boolean {
    return this.#offers.includes(this.#atoms[name]);
  }

  tell(event: Buffer): void {
    this.#connection.send(sendEvent(this.#root, EventMask.substructure | EventMask.substructureRedirect, event));
  }

  request(window: number, type: AtomName, ...data: number[]): void {
    this.tell(
      Buffer.concat([pack('11244', EventCode.clientMessage, 32, 0, window, this.#atoms[type]), words(...data)]),
    );
  }

  /** Tells the launcher that the app has appeared, which ends its busy cursor. */
  finishStartup(window: number, id: string): void {
    const message = Buffer.from(`remove: ID="${id.replace(/["\\]/g, '\\$&')}"\0`);
    for (let at = 0; at < message.length; at += MESSAGE_BYTES) {
      const type = at === 0 ? this.#atoms._NET_STARTUP_INFO_BEGIN : this.#atoms._NET_STARTUP_INFO;
      const header = pack('11244', EventCode.clientMessage, 8, 0, window, type);
      const event = Buffer.concat([header, message.subarray(at, at + MESSAGE_BYTES)]);
      this.#connection.send(sendEvent(this.#root, EventMask.property, event));
    }
  }

  async #read(): Promise<[offers: number[], workArea: number[]]> {
    const read = (name: AtomName, window = this.#root): Promise<number[]> =>
      readWords(this.#connection, window, this.#atoms[name]);
    const [[check = NONE], offers, workArea] = await Promise.all([
      read('_NET_SUPPORTING_WM_CHECK'),
      read('_NET_SUPPORTED'),
      read('_NET_WORKAREA'),
      this.isRunning(),
    ]);
    this.#checkWindow = check;
    if (check === NONE) return [[], []];
    // A window manager that crashed leaves its lists behind, but not this window.
    this.#connection.send(changeWindowAttributes(check, { eventMask: EventMask.structure }));
    const [echo] = await read('_NET_SUPPORTING_WM_CHECK', check);
    return echo === check ? [offers, workArea] : [[], []];
  }
}
