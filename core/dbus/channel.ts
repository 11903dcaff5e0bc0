import type { Duplex } from 'node:stream';
import { withDeadline } from '../deadline.js';
import { messageOf, MullionError } from '../errors.js';
import {
  authenticate,
  decodeMessages,
  encodeMessage,
  MessageFlag,
  MessageType,
  splitSignature,
  type Message,
} from './codec.js';
import { DescriptorSocket } from './descriptor-socket.js';
import { BusError } from './errors.js';
import { closeAll } from './send-queue.js';
import type { Values } from './signature.js';

export const DAEMON = {
  destination: 'org.freedesktop.DBus',
  path: '/org/freedesktop/DBus',
  interface: 'org.freedesktop.DBus',
} as const;

const DEFAULT_TIMEOUT = 25_000;

export interface WaitOptions {
  /** Milliseconds. Default: 25,000. `Infinity` is for an answer that nothing is held up by. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
  /** Whether the wait keeps the process running. Default: as the connection was opened. */
  readonly keepAlive?: boolean;
}

export interface Call<In extends string, Out extends string> extends WaitOptions {
  readonly destination: string;
  readonly path: string;
  readonly interface: string;
  readonly member: string;
  readonly signature?: In;
  readonly body?: Values<In>;
  /** The signature that the reply must have. Without it its values are not read. The caller closes each `h`. */
  readonly returns?: Out;
  /** Whether the bus may start the service. Default: true. */
  readonly autoStart?: boolean;
}

export interface ChannelHandlers {
  /** Takes calls and signals. */
  onMessage(message: Message): void;
  onClose(reason: MullionError): void;
  /** The unique name that owns `name`, where that is known. */
  ownerOf(name: string): string | undefined;
  /** Whether `ownerOf` is certain, so that `undefined` means nobody. */
  knowsOwnerOf(name: string): boolean;
}

interface WaitDefaults {
  readonly keepAlive: boolean;
  readonly timeout: number | undefined;
}

interface PendingCall {
  readonly returns: string | undefined;
  accepts(sender: string | undefined): boolean;
  resolve(reply: Message): void;
}

/** Messages over one socket, with each reply matched to its call. */
export class Channel {
  readonly #socket: Duplex;
  readonly #defaults: WaitDefaults;
  readonly #handlers: ChannelHandlers;
  readonly #pending = new Map<number, PendingCall>();
  readonly #waits = new Set<(reason: unknown) => void>();
  #serial = 0;
  #closeReason: MullionError | undefined;

  constructor(socket: Duplex, defaults: WaitDefaults, handlers: ChannelHandlers) {
    this.#socket = socket;
    this.#defaults = defaults;
    this.#handlers = handlers;
    socket.on('error', (error) => this.close(`The connection to D-Bus failed: ${messageOf(error)}.`));
    socket.on('close', () => this.close('The D-Bus daemon closed the connection.'));
  }

  get closed(): boolean {
    return this.#closeReason !== undefined;
  }

  async authenticate(options: WaitOptions): Promise<void> {
    await this.#wait<void>('the D-Bus handshake', options, (resolve) =>
      authenticate(this.#socket, (error) => (error ? this.#socket.destroy(error) : resolve())),
    );
    const descriptors = this.#socket instanceof DescriptorSocket ? this.#socket.received : [];
    decodeMessages(this.#socket, descriptors, (message) => {
      this.#receive(message);
      if (message.fds) closeAll(message.fds);
    });
  }

  /** Returns the message's serial. After the channel has closed, the message is dropped. */
  send(message: Message): number {
    const serial = (this.#serial = (this.#serial % 0xffff_ffff) + 1);
    if (this.closed) return serial;
    const { bytes, fds } = encodeMessage({ ...message, serial });
    if (fds.length === 0) this.#socket.write(bytes);
    else if (this.#socket instanceof DescriptorSocket) this.#socket.writeWithFds(bytes, fds);
    else throw new MullionError('unsupported', 'This connection was opened without descriptors.');
    return serial;
  }

  async call<In extends string = '', Out extends string = ''>(call: Call<In, Out>): Promise<Values<Out>> {
    const { destination, returns, autoStart = true } = call;
    const label = `${call.member} of ${destination}`;
    const ownerAtCall = this.#handlers.ownerOf(destination);
    // A session bus passes on replies that nobody asked their sender for. Only a sandbox's proxy sends one with no sender.
    const accepts = (sender: string | undefined): boolean =>
      sender === undefined ||
      !this.#handlers.knowsOwnerOf(destination) ||
      [DAEMON.destination, this.#handlers.ownerOf(destination), ownerAtCall].includes(sender);
    let serial = 0;
    const reply = await this.#wait<Message>(label, call, (resolve) => {
      serial = this.send({ ...call, type: MessageType.call, flags: autoStart ? 0 : MessageFlag.noAutoStart });
      this.#pending.set(serial, { returns, accepts, resolve });
    }).finally(() => this.#pending.delete(serial));

    const { errorName, signature = '', body = [] } = reply;
    if (errorName) throw new BusError(errorName, `${label} failed: ${String(body[0] ?? errorName)}`);
    if (returns !== undefined && signature !== returns) {
      throw new MullionError('protocol', `${label} answered with signature "${signature}" instead of "${returns}".`);
    }
    return body as Values<Out>;
  }

  close(message: string): void {
    if (this.closed) return;
    const reason = (this.#closeReason = new MullionError('unavailable', message));
    this.#socket.destroy();
    for (const reject of this.#waits) reject(reason);
    this.#handlers.onClose(reason);
  }

  async #wait<T>(waitingFor: string, options: WaitOptions, start: (resolve: (value: T) => void) => void): Promise<T> {
    const {
      timeout = this.#defaults.timeout ?? DEFAULT_TIMEOUT,
      signal,
      keepAlive = this.#defaults.keepAlive,
    } = options;
    signal?.throwIfAborted();
    if (this.#closeReason) throw this.#closeReason;
    let fail!: (reason: unknown) => void;
    const answer = new Promise<T>((resolve, reject) => {
      this.#waits.add((fail = reject));
      start(resolve);
    });
    const abort = (): void => fail(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      return await (timeout === Infinity
        ? answer
        : withDeadline(answer, { milliseconds: timeout, waitingFor, keepAlive }));
    } finally {
      this.#waits.delete(fail);
      signal?.removeEventListener('abort', abort);
    }
  }

  #receive(message: Message): void {
    if (this.closed) return;
    if (message.type !== MessageType.reply && message.type !== MessageType.error)
      return this.#handlers.onMessage(message);
    const pending = this.#pending.get(message.replySerial ?? 0);
    if (!pending?.accepts(message.sender)) return;
    this.#pending.delete(message.replySerial!);
    pending.resolve(message.fds && message.signature === pending.returns ? takeDescriptors(message) : message);
  }
}

/** Puts each descriptor in the place of its index. One that is inside a container is not passed on, and reads as its index. */
function takeDescriptors(reply: Message): Message {
  const fds = reply.fds!.splice(0);
  const types = splitSignature(reply.signature ?? '');
  const body = reply.body?.map((value, at) => (types[at] === 'h' ? (fds[value as number] ?? -1) : value));
  reply.fds!.push(...fds.filter((fd) => !body?.some((value, at) => types[at] === 'h' && value === fd)));
  return { ...reply, body };
}
