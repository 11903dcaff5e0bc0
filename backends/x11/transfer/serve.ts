/**
 * The owner's side of the ICCCM's selections.
 *
 * 1. A requestor names a target and a property of its window. We put the data there and send SelectionNotify.
 * 2. Large data goes in steps: the property first has the type INCR, and each time that the requestor deletes it we
 *    write the next piece. An empty piece is the end.
 */
import type { Dispatcher, Source } from '../../../core/dispatcher.js';
import type { TransferSource } from '../../transfer/source.js';
import { READER_PATIENCE, type Wait } from '../../transfer/wait.js';
import { CURRENT_TIME, NONE } from '../protocol/constants.js';
import { changeProperty, getSelectionOwner, sendEvent } from '../protocol/requests.js';
import { words } from '../protocol/wire.js';
import type { Peers } from './peers.js';
import { appendProperty, CHUNK_BYTES, SelectionEvent, setSelectionOwner } from './requests.js';

// Not every requestor knows INCR, so it is kept for data that would not fit in the longest core request.
const MAX_DIRECT_BYTES = 256_000;
const REQUESTS = ['TARGETS', 'TIMESTAMP', 'MULTIPLE'];

export interface Ownership {
  readonly source: TransferSource;
  readonly time: number;
}

export class SelectionServer {
  readonly #peers: Peers;
  readonly #dispatcher: Dispatcher;
  /** What we last offered as each selection. The server knows whether we still own it. */
  readonly #owned = new Map<number, Ownership>();
  /** Stops the transfer to a window's property. */
  readonly #sending = new Map<string, () => void>();

  constructor(peers: Peers, dispatcher: Dispatcher) {
    this.#peers = peers;
    this.#dispatcher = dispatcher;
    peers.connection.on(SelectionEvent.request, (event) => this.#answer(event));
    peers.connection.on(SelectionEvent.clear, (event) => this.#forgetIfLost(event.readUInt32LE(12)));
  }

  sourceOf(selection: number): TransferSource | undefined {
    return this.#owned.get(selection)?.source;
  }

  async ownerOf(selection: number): Promise<number> {
    return (await this.#peers.connection.ask(getSelectionOwner(selection)))?.readUInt32LE(8) ?? NONE;
  }

  /** Without a source, leaves the selection with no owner. Gives the time of the change. */
  async own(selection: number, source: TransferSource | undefined, wait?: Wait): Promise<number> {
    const { connection, window } = this.#peers;
    const time = await (wait?.step(this.#peers.now(), 'the X server') ?? this.#peers.now());
    if (source) this.#owned.set(selection, { source, time });
    else this.#owned.delete(selection);
    connection.send(setSelectionOwner(source ? window : NONE, selection, time));
    return time;
  }

  /** Gives the selection up, unless something else has taken the place of `source`. */
  disown(selection: number, source: TransferSource): void {
    const ownership = this.#owned.get(selection);
    if (ownership?.source !== source) return;
    this.#owned.delete(selection);
    // The server ignores this if the selection has changed since that time.
    this.#peers.connection.send(setSelectionOwner(NONE, selection, ownership.time));
  }

  /** The event may be older than our latest claim. */
  async #forgetIfLost(selection: number): Promise<void> {
    const ownership = this.#owned.get(selection);
    const lost = (await this.ownerOf(selection)) !== this.#peers.window;
    if (lost && this.#owned.get(selection) === ownership) this.#owned.delete(selection);
  }

  async #answer(event: Buffer): Promise<void> {
    const at = (offset: number): number => event.readUInt32LE(offset);
    const [time, requestor, selection, target] = [at(4), at(12), at(16), at(20)];
    // Clients from before the ICCCM name no property.
    const property = at(24) || target;
    const ownership = this.#owned.get(selection);
    const done = ownership && (await this.#convert(ownership, requestor, target, property, true));
    const notify = words(
      SelectionEvent.notify,
      time || CURRENT_TIME,
      requestor,
      selection,
      target,
      done ? property : NONE,
    );
    this.#peers.connection.send(sendEvent(requestor, 0, notify));
  }

  async #convert(
    ownership: Ownership,
    requestor: number,
    target: number,
    property: number,
    outermost: boolean,
  ): Promise<boolean> {
    const peers = this.#peers;
    const { source, time } = ownership;
    const put = async (type: string, values: number[]): Promise<boolean> => {
      peers.connection.send(changeProperty(requestor, property, await peers.atom(type), values));
      return true;
    };
    const [name = ''] = await peers.namesOf([target]);
    if (name === 'TARGETS')
      return put('ATOM', await Promise.all([...REQUESTS, ...source.names].map((each) => peers.atom(each))));
    if (name === 'TIMESTAMP') return put('INTEGER', [time]);
    // The end of a drag tells the app to delete what was moved, so this request only needs its answer.
    if (name === 'DELETE') return this.sourceOf(await peers.atom('XdndSelection')) === source && put('NULL', []);
    if (name === 'MULTIPLE' && outermost) {
      const pairs = await peers.readWords(requestor, property);
      for (let index = 0; index + 1 < pairs.length; index += 2) {
        const [wanted = NONE, place = NONE] = pairs.slice(index);
        if (!place || !(await this.#convert(ownership, requestor, wanted, place, false))) pairs[index + 1] = NONE;
      }
      return put('ATOM_PAIR', pairs);
    }

    const bytes = await source.bytesOf(name);
    if (!bytes) return false;
    // TEXT leaves the encoding to us, and the type tells which it was.
    const type = name === 'TEXT' ? await peers.atom('UTF8_STRING') : target;
    this.#sending.get(`${requestor}/${property}`)?.();
    if (bytes.length > MAX_DIRECT_BYTES) {
      const incremental = await peers.atom('INCR');
      this.#sendInSteps(requestor, property, type, bytes);
      peers.connection.send(changeProperty(requestor, property, incremental, [bytes.length]));
      return true;
    }
    peers.connection.send(changeProperty(requestor, property, type, Buffer.alloc(0)));
    for (let offset = 0; offset < bytes.length; offset += CHUNK_BYTES) {
      peers.connection.send(appendProperty(requestor, property, type, bytes.subarray(offset, offset + CHUNK_BYTES)));
    }
    return true;
  }

  #sendInSteps(requestor: number, property: number, type: number, bytes: Uint8Array): void {
    const key = `${requestor}/${property}`;
    let offset = 0;
    let deadline: Source | undefined;
    const stop = (): void => {
      deadline?.remove();
      unwatch();
      this.#sending.delete(key);
    };
    const renewDeadline = (): void => {
      deadline?.remove();
      deadline = this.#dispatcher.addTimeout(READER_PATIENCE, stop, { keepAlive: false });
    };
    const unwatch = this.#peers.watch(requestor, {
      onGone: stop,
      onProperty: (changed, deleted) => {
        if (changed !== property || !deleted) return;
        const piece = bytes.subarray(offset, (offset += CHUNK_BYTES));
        this.#peers.connection.send(appendProperty(requestor, property, type, piece));
        if (piece.length > 0) renewDeadline();
        else stop();
      },
    });
    this.#sending.set(key, stop);
    renewDeadline();
  }
}
