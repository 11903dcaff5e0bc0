/**
 * XIM's packets travel between a window of ours and one of the server's: a short one inside a client message, and a
 * long one in a property that a client message points to.
 */
import type { Source } from '../../../core/dispatcher.js';
import type { Unsubscribe } from '../../../core/emitter.js';
import { messageOf } from '../../../core/errors.js';
import { debugLog } from '../../../core/log.js';
import type { Display } from '../display.js';
import { intern } from '../protocol/atoms.js';
import { EventCode, NONE } from '../protocol/constants.js';
import { changeProperty, createWindow, destroyWindow, sendEvent } from '../protocol/requests.js';
import { pack, request, words } from '../protocol/wire.js';

const ATOMS = ['_XIM_XCONNECT', '_XIM_PROTOCOL', '_XIM_MOREDATA', '_MULLION_XIM_DATA'] as const;
const BYTES_IN_A_MESSAGE = 20;
const MAX_PROPERTY_WORDS = 1 << 18;
const GET_PROPERTY = 20;
const DELETE = 1;
/** Milliseconds of silence before each reminder. */
const REMINDER_DELAYS = [50, 200, 800];
const PARENTS_VISUAL = { id: 0, depth: 0 };

const log = debugLog('ime');

export type OnPacket = (opcode: number, body: Buffer) => void;

export class Transport {
  /** Resolves when the server has answered, which one that hangs never does. */
  readonly connected: Promise<void>;
  readonly #display: Display;
  readonly #onPacket: OnPacket;
  readonly #window: number;
  /** What was read from each property beyond the packet that was asked for. */
  readonly #unread = new Map<number, Buffer>();
  #atoms!: Record<(typeof ATOMS)[number], number>;
  #peer: number;
  #pieces: Buffer[] = [];
  #receiving = Promise.resolve();
  #unsubscribe: Unsubscribe | undefined;
  #closed = false;

  constructor(display: Display, owner: number, onPacket: OnPacket) {
    const { connection, desktop } = display;
    this.#display = display;
    this.#onPacket = onPacket;
    this.#window = connection.newId();
    const bounds = { x: 0, y: 0, width: 1, height: 1 };
    connection.send(createWindow(this.#window, desktop.screen.root, bounds, PARENTS_VISUAL, {}));
    this.#peer = owner;
    this.connected = this.remindUntil(this.#connect(owner));
  }

  /** There is one property, so a long packet must be answered before the next long one is sent. */
  send(opcode: number, ...body: Buffer[]): void {
    if (this.#closed) return;
    const units = Math.ceil(body.reduce((sum, part) => sum + part.length, 0) / 4);
    const packet = Buffer.concat([pack('112', opcode, 0, units), ...body], 4 + 4 * units);
    const { _XIM_PROTOCOL: type, _MULLION_XIM_DATA: property } = this.#atoms;
    if (packet.length <= BYTES_IN_A_MESSAGE) return this.#tell(this.#peer, type, 8, packet);
    this.#display.connection.send(changeProperty(this.#peer, property, this.#display.atoms.STRING, packet));
    this.#tell(this.#peer, type, 32, words(packet.length, property));
  }

  /**
   * Fcitx5 5.1.12 can overlook a message until the next one comes, so a slow server is sent one that means nothing:
   * https://github.com/fcitx/fcitx5/issues/1304
   */
  remindUntil<T>(answer: Promise<T>): Promise<T> {
    let timer: Source | undefined;
    const schedule = ([delay, ...later]: readonly number[]): void => {
      if (delay === undefined) return;
      const remind = (): void => {
        if (this.#closed) return;
        this.#tell(this.#peer, this.#display.atoms.STRING, 32, words(0));
        schedule(later);
      };
      timer = this.#display.dispatcher.addTimeout(delay, remind, { keepAlive: false });
    };
    const stop = (): void => timer?.remove();
    schedule(REMINDER_DELAYS);
    answer.then(stop, stop);
    return answer;
  }

  close(): void {
    this.#closed = true;
    this.#unsubscribe?.();
    this.#display.connection.send(destroyWindow(this.#window));
  }

  async #connect(owner: number): Promise<void> {
    const { connection } = this.#display;
    this.#atoms = Object.fromEntries(
      await Promise.all(ATOMS.map(async (name) => [name, await intern(connection, name)])),
    );
    await new Promise<void>((resolve) => {
      if (this.#closed) return;
      this.#unsubscribe = connection.on(EventCode.clientMessage, (event) => {
        if (event.readUInt32LE(4) !== this.#window) return;
        if (event.readUInt32LE(8) === this.#atoms._XIM_XCONNECT) {
          this.#peer = event.readUInt32LE(12);
          return resolve();
        }
        // Reading a property takes a round trip, which later packets must not overtake.
        this.#receiving = this.#receiving
          .then(() => this.#receive(event))
          .catch((error: unknown) => log(`xim: a packet is malformed: ${messageOf(error)}`));
      });
      this.#tell(owner, this.#atoms._XIM_XCONNECT, 32, words(this.#window, 0, 0));
    });
  }

  async #receive(event: Buffer): Promise<void> {
    const data = event.subarray(12, 12 + BYTES_IN_A_MESSAGE);
    this.#pieces.push(event[1] === 32 ? await this.#readProperty(data.readUInt32LE(4), data.readUInt32LE(0)) : data);
    if (event.readUInt32LE(8) === this.#atoms._XIM_MOREDATA) return;
    const packet = Buffer.concat(this.#pieces.splice(0));
    if (!this.#closed) this.#onPacket(packet.readUInt8(0), packet.subarray(4, 4 + 4 * packet.readUInt16LE(2)));
  }

  /** Servers append, so one read may bring several packets. */
  async #readProperty(property: number, length: number): Promise<Buffer> {
    let bytes = this.#unread.get(property) ?? Buffer.alloc(0);
    if (bytes.length < length) {
      const fields = words(this.#window, property, NONE, 0, MAX_PROPERTY_WORDS);
      const reply = await this.#display.connection.ask(request(GET_PROPERTY, DELETE, fields));
      if (reply) bytes = Buffer.concat([bytes, reply.subarray(32, 32 + reply.readUInt32LE(16))]);
    }
    this.#unread.set(property, bytes.subarray(length));
    return bytes.subarray(0, length);
  }

  #tell(window: number, type: number, format: 8 | 32, data: Buffer): void {
    const header = pack('11244', EventCode.clientMessage, format, 0, window, type);
    this.#display.connection.send(sendEvent(window, 0, Buffer.concat([header, data])));
  }
}
