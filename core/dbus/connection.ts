import type { Unsubscribe } from '../emitter.js';
import type { MullionError } from '../errors.js';
import { Channel, DAEMON, type Call, type WaitOptions } from './channel.js';
import { MessageType } from './codec.js';
import { ExportedObjects, type FindObject } from './objects.js';
import type { Values } from './signature.js';
import { openSocket } from './socket.js';
import { Subscriptions, type OwnerListener, type SignalMatch } from './subscriptions.js';

const DO_NOT_QUEUE = 4;
const PRIMARY_OWNER = 1;
const ALREADY_OWNER = 4;

export interface ConnectionOptions extends WaitOptions {
  /** Whether waiting for the handshake or a reply keeps the process running. Default: true. */
  readonly keepAlive?: boolean;
  /** The deadline of each call that names none, in milliseconds. Default: 25,000. */
  readonly callTimeout?: number;
  /** Whether values of type `h` can be sent, and received in replies. Default: false. */
  readonly descriptors?: boolean;
  /** Receives whatever a listener or an exported method throws. */
  readonly onError: (error: unknown) => void;
}

/** A D-Bus signal for `emit` to send from one of our objects. */
export interface OutgoingSignal<Signature extends string> {
  readonly path: string;
  readonly interface: string;
  readonly member: string;
  readonly signature: Signature;
  readonly body: Values<Signature>;
}

/** A connection to a message bus. Being open never keeps the process running; only a wait can. */
export class BusConnection {
  /** Resolves, with the reason, when either side closes the connection. */
  readonly closed: Promise<MullionError>;
  readonly #channel: Channel;
  readonly #subscriptions: Subscriptions;
  readonly #objects: ExportedObjects;
  #name = '';

  static async open(address: string, options: ConnectionOptions): Promise<BusConnection> {
    const connection = new BusConnection(address, options);
    const { timeout, signal } = options;
    try {
      await connection.#channel.authenticate({ timeout, signal });
      [connection.#name] = await connection.call({ ...DAEMON, member: 'Hello', returns: 's', timeout, signal });
      return connection;
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  private constructor(address: string, { keepAlive = true, callTimeout, descriptors, onError }: ConnectionOptions) {
    const guard = (callback: () => unknown): void => void (async () => callback())().catch(onError);
    let onClose!: (reason: MullionError) => void;
    this.closed = new Promise((resolve) => (onClose = resolve));
    this.#channel = new Channel(
      openSocket(address, descriptors),
      { keepAlive, timeout: callTimeout },
      {
        onClose,
        ownerOf: (name) => this.#subscriptions.ownerOf(name),
        knowsOwnerOf: (name) => this.#subscriptions.knowsOwnerOf(name),
        onMessage: (message) => {
          if (message.type === MessageType.signal) this.#subscriptions.deliver(message);
          else if (message.type === MessageType.call) guard(() => this.#objects.answer(message));
        },
      },
    );
    this.#subscriptions = new Subscriptions(this.#channel, guard);
    this.#objects = new ExportedObjects((message) => this.#channel.send(message), onError);
  }

  /** Our unique name, such as `:1.42`. */
  get name(): string {
    return this.#name;
  }

  /**
   * Rejects with a `BusError` for an error reply, with the signal's reason when aborted, and otherwise with a
   * `timeout`, `unavailable`, `protocol` or `invalid-argument` error. While the destination's owner is being
   * watched, a reply from anyone else is ignored.
   */
  call<In extends string = '', Out extends string = ''>(call: Call<In, Out>): Promise<Values<Out>> {
    return this.#channel.call(call);
  }

  emit<Signature extends string>(signal: OutgoingSignal<Signature>): void {
    this.#channel.send({ ...signal, type: MessageType.signal });
  }

  /** Resolves once the bus is passing the signal on, so that a call made afterwards cannot outrun it. */
  subscribe<Signature extends string = ''>(
    match: SignalMatch<Signature>,
    listener: (values: Values<Signature>, path: string) => unknown,
  ): Promise<Unsubscribe> {
    return this.#subscriptions.subscribe(match, listener);
  }

  /** Tells `listener` who owns `name` before this resolves, and again at each change. Starts no service. */
  watchOwner(name: string, listener: OwnerListener): Promise<Unsubscribe> {
    return this.#subscriptions.watchOwner(name, listener);
  }

  /** Serves `root` and every path below it, with Properties and Introspectable. The deepest subtree wins. */
  exportSubtree(root: string, find: FindObject): Unsubscribe {
    return this.#objects.add(root, find);
  }

  /** Whether we own `name` now. We neither queue for it nor take it from its owner. */
  async requestName(name: string): Promise<boolean> {
    const call = { ...DAEMON, member: 'RequestName', signature: 'su', returns: 'u' } as const;
    const [result] = await this.call({ ...call, body: [name, DO_NOT_QUEUE] });
    return result === PRIMARY_OWNER || result === ALREADY_OWNER;
  }

  close(): void {
    this.#channel.close('The connection to D-Bus is closed.');
  }
}
