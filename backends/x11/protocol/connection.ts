/**
 * A libxcb connection that never makes the UI thread wait for the server.
 *
 * 1. Requests join a queue of ours. libxcb blocks when the socket is full, so it gets a batch only while there is room.
 * 2. A turn at input priority writes, reads once, and hands out events and replies. Writing and looking for a reply
 *    may read too, so the turn ends only when libxcb's own event queue is empty.
 * 3. A library call that waits for replies borrows the connection on a pool thread. Meanwhile this thread leaves it
 *    alone, so events that come after a keymap change also come after the new keymap.
 */
import { Priority, type DescriptorSource, type Dispatcher, type Source } from '../../../core/dispatcher.js';
import { Emitter, type Unsubscribe } from '../../../core/emitter.js';
import { debugLog } from '../../../core/log.js';
import type { Pointer } from '../../../native/ffi.js';
import { closeDescriptor, isWritable } from '../../../native/libc.js';
import {
  MAX_REQUEST_BYTES,
  pollAnswer,
  pollEvent,
  sendRequest,
  xcb,
  type Expected,
  type XcbRequest,
} from '../../../native/xcb.js';
import { interruptible, type Link } from './handshake.js';
import { getInputFocus, noOperation } from './requests.js';

// How long a silent server may hold up the end of a process that has no windows.
const LOAN_PATIENCE = 3000;
// One megabyte. A fast server could else keep a large image flowing, and timers waiting, for a long time.
const BATCHES_IN_A_TURN = 64;
const ERROR = 0;
const SENT_BY_A_CLIENT = 0x80;

/** Gets the reply, which is empty for a request that has none, or undefined for a failure. */
type Settle = (reply: Buffer | undefined) => void;

interface Outgoing {
  request: XcbRequest;
  readonly rest?: Iterator<XcbRequest, undefined>;
  readonly expected: Expected;
  readonly settle?: Settle;
}

type Loan = (handle: Pointer | undefined) => Promise<void>;

const log = debugLog('x11');

export function isSynthetic(event: Buffer): boolean {
  return (event.readUInt8(0) & SENT_BY_A_CLIENT) !== 0;
}

/** Once closed or lost, it drops requests and answers every question with undefined. */
export class Connection {
  readonly #link: Link;
  readonly #dispatcher: Dispatcher;
  readonly #events: Emitter<Record<number, Buffer> & { lost: void }>;
  readonly #closing = new AbortController();
  readonly #outgoing: Outgoing[] = [];
  readonly #awaiting: { sequence: number; settle: Settle }[] = [];
  readonly #loans: Loan[] = [];
  #lent = false;
  #keepAlive = false;
  #turn: Source | undefined;
  #watch: DescriptorSource | undefined;
  #watchingForRoom = false;
  #loanDeadline: Source | undefined;

  constructor(link: Link, dispatcher: Dispatcher) {
    this.#link = link;
    this.#dispatcher = dispatcher;
    this.#events = new Emitter(dispatcher);
    this.#updateWatch();
  }

  get closed(): boolean {
    return this.#closing.signal.aborted;
  }

  /** Listens for the events with this code. */
  on(code: number, listener: (event: Buffer) => unknown): Unsubscribe {
    return this.#events.on(code, listener);
  }

  onLost(listener: () => unknown): Unsubscribe {
    return this.#events.on('lost', listener);
  }

  newId(): number {
    return this.closed ? 0 : xcb().xcb_generate_id(this.#link.handle);
  }

  /** Sends a request that has no reply. A failure only goes to the debug log. */
  send(request: XcbRequest): void {
    this.#enqueue({ request, expected: 'nothing' });
  }

  /** Like `send` for each of them, but takes a request only when the one before it has gone out. */
  sendEach(requests: Iterator<XcbRequest, undefined>): void {
    const request = requests.next().value;
    if (request) this.#enqueue({ request, expected: 'nothing', rest: requests });
  }

  /** Sends a request that has a reply. Undefined if it failed. */
  ask(request: XcbRequest): Promise<Buffer | undefined> {
    return new Promise((settle) => this.#enqueue({ request, expected: 'reply', settle }));
  }

  /** Sends a request that has no reply, and tells whether it worked. */
  async attempt(request: XcbRequest): Promise<boolean> {
    const outcome = new Promise((settle) => this.#enqueue({ request, expected: 'outcome', settle }));
    await this.sync();
    return (await outcome) !== undefined;
  }

  /** Resolves when the server has carried out every request so far. */
  async sync(): Promise<void> {
    await this.ask(getInputFocus());
  }

  /**
   * Lends the connection to threaded library calls. No further event is handed out until `use` has finished.
   * `sequence` is the number of the last request before theirs.
   */
  lend<T>(use: (handle: Pointer, sequence: number) => Promise<T>): Promise<T | undefined> {
    if (this.closed) return Promise.resolve(undefined);
    return new Promise((resolve, reject) => {
      this.#loans.push(async (handle) => {
        if (!handle) return resolve(undefined);
        await use(handle, sendRequest(handle, noOperation(), 'nothing')).then(resolve, reject);
        // What the library left unsent may not fit in the socket.
        await xcb().flushOnThread(handle);
      });
      this.#scheduleTurn();
    });
  }

  setKeepAlive(keepAlive: boolean): void {
    this.#keepAlive = keepAlive;
    this.#watch?.setKeepAlive(keepAlive);
    this.#updateLoanDeadline();
  }

  close(): void {
    if (this.closed) return;
    this.#closing.abort();
    this.#turn?.remove();
    this.#updateWatch();
    for (const outgoing of this.#outgoing.splice(0)) drop(outgoing);
    for (const { settle } of this.#awaiting.splice(0)) settle(undefined);
    for (const loan of this.#loans.splice(0)) void loan(undefined);
    if (!this.#lent) xcb().xcb_disconnect(this.#link.handle);
  }

  #enqueue(outgoing: Outgoing): void {
    if (this.closed) return drop(outgoing);
    this.#outgoing.push(outgoing);
    this.#scheduleTurn();
  }

  #scheduleTurn(): void {
    this.#turn ??= this.#dispatcher.addIdle(() => this.#runTurn(), { priority: Priority.input });
  }

  #runTurn(): void {
    this.#turn?.remove();
    this.#turn = undefined;
    if (this.#lent) return;
    const { handle } = this.#link;

    this.#write();
    let event = this.#loans.length === 0 ? pollEvent(handle, 'socket') : undefined;
    this.#collectAnswers();
    while (this.#loans.length === 0 && (event ??= pollEvent(handle, 'queue'))) {
      this.#deliver(event);
      if (this.closed) return;
      event = undefined;
    }

    if (xcb().xcb_connection_has_error(handle)) return this.#lose();
    const loan = this.#loans.shift();
    if (loan) void this.#runLoan(loan);
    else this.#updateWatch();
  }

  #write(): void {
    const { handle, fd } = this.#link;
    let finished = 0;
    let batches = 0;
    let room = 0;
    for (let outgoing; (outgoing = this.#outgoing[finished]);) {
      const { request, expected, settle, rest } = outgoing;
      if (request.bytes.length > room) {
        xcb().xcb_flush(handle);
        if (++batches > BATCHES_IN_A_TURN || !isWritable(fd)) break;
        room = MAX_REQUEST_BYTES;
      }
      const sequence = sendRequest(handle, request, expected);
      if (settle) this.#awaiting.push({ sequence, settle });
      room -= request.bytes.length;
      const next = rest?.next().value;
      if (next) outgoing.request = next;
      else finished++;
    }
    this.#outgoing.splice(0, finished);
    xcb().xcb_flush(handle);
  }

  #collectAnswers(): void {
    for (let next; (next = this.#awaiting[0]); this.#awaiting.shift()) {
      const answer = pollAnswer(this.#link.handle, next.sequence);
      if (!answer) return;
      if (answer.error) this.#deliver(answer.error);
      const failed = answer.error || xcb().xcb_connection_has_error(this.#link.handle);
      next.settle(failed ? undefined : (answer.reply ?? Buffer.alloc(0)));
    }
  }

  #deliver(event: Buffer): void {
    const code = event.readUInt8(0) & ~SENT_BY_A_CLIENT;
    if (code === ERROR) log(`error ${event[1]} from request ${event[10]}.${event.readUInt16LE(8)}`);
    else this.#events.emit(code, event);
  }

  async #runLoan(loan: Loan): Promise<void> {
    const { handle, fd } = this.#link;
    this.#lent = true;
    this.#updateWatch();
    this.#updateLoanDeadline();
    await interruptible(fd, this.#closing.signal, loan(handle));
    this.#lent = false;
    this.#updateLoanDeadline();
    if (this.closed) xcb().xcb_disconnect(handle);
    else this.#scheduleTurn();
  }

  /** A busy pool thread keeps Node running. While there are windows that is right, and a stalled server may recover. */
  #updateLoanDeadline(): void {
    this.#loanDeadline?.remove();
    const limited = this.#lent && !this.#keepAlive;
    this.#loanDeadline = limited ? this.#dispatcher.addTimeout(LOAN_PATIENCE, () => this.#lose()) : undefined;
  }

  #updateWatch(): void {
    const wanted = !this.closed && !this.#lent;
    const writable = this.#outgoing.length > 0 && !this.#turn;
    if (wanted && this.#watch && writable === this.#watchingForRoom) return;
    const previous = this.#watch;
    const options = { priority: Priority.input, readable: true, writable, keepAlive: this.#keepAlive };
    this.#watch = wanted ? this.#dispatcher.addDescriptor(this.#link.fd, () => this.#runTurn(), options) : undefined;
    this.#watchingForRoom = writable;
    previous?.remove();
  }

  #lose(): void {
    if (this.closed) return;
    this.close();
    this.#events.emit('lost', undefined);
  }
}

function drop({ request, settle }: Outgoing): void {
  if (request.fd !== undefined) closeDescriptor(request.fd);
  settle?.(undefined);
}
