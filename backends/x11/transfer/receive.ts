/**
 * The requestor's side of the ICCCM's selections.
 *
 * 1. Each request has a window of its own, so an answer that comes too late is never taken for another's.
 * 2. One owner gets one request at a time, and an aborted one still runs to its end: xclip drops requests that come
 *    during a transfer, and never gets over one that is abandoned.
 */
import type { Dispatcher } from '../../../core/dispatcher.js';
import { MullionError } from '../../../core/errors.js';
import { checkTransferSize, READER_PATIENCE, type Wait } from '../../transfer/wait.js';
import { NONE } from '../protocol/constants.js';
import { destroyWindow } from '../protocol/requests.js';
import type { Peers } from './peers.js';
import { convertSelection, propertyOf, SelectionEvent, takeProperty, type Property } from './requests.js';

export interface Conversion {
  readonly selection: number;
  readonly owner: number;
  readonly target: string;
  readonly time: number;
}

export class SelectionReceiver {
  readonly #peers: Peers;
  readonly #dispatcher: Dispatcher;
  readonly #queues = new Map<number, Promise<unknown>>();

  constructor(peers: Peers, dispatcher: Dispatcher) {
    this.#peers = peers;
    this.#dispatcher = dispatcher;
  }

  /** Undefined if the owner refuses. */
  convert(conversion: Conversion, wait: Wait): Promise<Uint8Array | undefined> {
    const { owner } = conversion;
    const before = this.#queues.get(owner) ?? Promise.resolve();
    // A silent or dead owner fails all who queue for it at once, and not one deadline after another.
    const result = before.then(() => this.#run(conversion, wait.detached()));
    const silence = result.then(undefined, (error: unknown) => {
      if (error instanceof MullionError && (error.code === 'timeout' || error.code === 'unavailable')) throw error;
    });
    this.#queues.set(owner, silence);
    const leaveQueue = (): unknown => this.#queues.get(owner) === silence && this.#queues.delete(owner);
    silence.then(leaveQueue, leaveQueue);
    return wait.unlessAborted(result);
  }

  async #run({ selection, owner, target, time }: Conversion, wait: Wait): Promise<Uint8Array | undefined> {
    const peers = this.#peers;
    const { connection } = peers;
    const names = Promise.all([peers.atom(target), peers.atom('_MULLION_DATA'), peers.atom('INCR')]);
    const [wanted, property, incremental] = await wait.step(names, 'the X server');
    const window = peers.createWindow();
    const take = async (): Promise<Property | undefined> =>
      propertyOf(await connection.ask(takeProperty(window, property)));

    let answer!: (granted: boolean) => void;
    let onWritten = (): void => {};
    let gone = false;
    const answered = new Promise<boolean>((resolve) => (answer = resolve));
    const checkOwner = (): void => {
      if (gone) throw new MullionError('unavailable', 'The program that had the data ended before it had sent it.');
    };
    const onGone = (): void => {
      gone = true;
      answer(false);
      onWritten();
    };
    const stops = [
      // The next client may get the same window id, and must not queue behind this request.
      peers.watch(owner, { onGone }),
      connection.on(
        SelectionEvent.notify,
        (event) => event.readUInt32LE(8) === window && answer(event.readUInt32LE(20) !== NONE),
      ),
      peers.watch(window, { onProperty: (changed, deleted) => changed === property && !deleted && onWritten() }),
    ];
    const nextPiece = async (): Promise<Uint8Array> => {
      for (;;) {
        const written = new Promise<void>((resolve) => (onWritten = resolve));
        const piece = await take();
        if (piece) return piece.bytes;
        checkOwner();
        await written;
      }
    };

    // Xlib ends a program that writes to a window that has gone, so after a failure ours stays for a while.
    let linger = READER_PATIENCE;
    try {
      connection.send(convertSelection(window, selection, wanted, property, time));
      const first = (await wait.step(answered)) ? await wait.step(take(), 'the X server') : undefined;
      if (!first) checkOwner();
      const bytes = first?.type === incremental ? await wait.collect(nextPiece) : first?.bytes;
      checkTransferSize(bytes?.length ?? 0);
      linger = 0;
      return bytes;
    } finally {
      for (const stop of stops) stop();
      this.#dispatcher.addTimeout(linger, () => connection.send(destroyWindow(window)), { keepAlive: false });
    }
  }
}
