/**
 * Moves messages between proxies and libwayland, without ever blocking.
 *
 * Out: a request goes into libwayland's buffer, which is flushed once the current task ends. libwayland gives up the
 * connection if that buffer fills while the socket is full, so then requests wait here until the socket drains.
 *
 * In: C calls back only to have each event copied. Handlers run after it has returned, so they may throw, destroy
 * objects and close the connection.
 */
import { constants } from 'node:os';
import { Priority, type DescriptorSource, type Dispatcher, type Source } from '../../core/dispatcher.js';
import { MullionError } from '../../core/errors.js';
import type { Pointer } from '../../native/ffi.js';
import { closeDescriptor, F_DUPFD_CLOEXEC, libc } from '../../native/libc.js';
import {
  createDispatcher,
  protocolErrorOf,
  waylandClient,
  type NativeDispatcher,
} from '../../native/wayland-client.js';
import { MAX_MESSAGE_BYTES, packArguments, unpackArguments } from '../../native/wayland-structs.js';
import { wl_display, type WlDisplay } from './generated/wayland.js';
import type { Message } from './interface.js';
import { createProxy, WaylandProxy, type Argument, type Request, type Transport } from './proxy.js';

// libwayland buffers at most 28 descriptors, so each counts as this share of its buffer.
const DESCRIPTOR_COST = Math.ceil(MAX_MESSAGE_BYTES / 28);

interface ReceivedEvent {
  readonly target: WaylandProxy;
  readonly message: Message;
  readonly args: readonly Argument[];
}

export class Wire implements Transport {
  readonly display: WlDisplay;
  readonly #dispatcher: Dispatcher;
  readonly #fd: number;
  readonly #onLost: (reason: MullionError) => void;
  readonly #reader: DescriptorSource;
  readonly #nativeDispatcher: NativeDispatcher;
  readonly #proxies = new Map<Pointer, WaylandProxy>();
  readonly #received: ReceivedEvent[] = [];
  /** Requests that own copies of their descriptors, and proxies to free. */
  readonly #backlog: (Request | WaylandProxy)[] = [];
  #pointer: Pointer | undefined;
  #writer: Source | undefined;
  #buffered = 0;
  #flushScheduled = false;

  /** Takes over `fd`, a connected socket. `onLost` runs just before the wire closes itself. */
  constructor(dispatcher: Dispatcher, fd: number, onLost: (reason: MullionError) => void) {
    this.#dispatcher = dispatcher;
    this.#fd = fd;
    this.#onLost = onLost;
    this.#pointer = waylandClient().wl_display_connect_to_fd(fd) ?? undefined;
    if (!this.#pointer) throw new MullionError('system', 'libwayland has no memory for a connection.');
    const display = createProxy(this, wl_display, 1);
    display.pointer = this.#pointer;
    this.display = display as unknown as WlDisplay;
    this.#nativeDispatcher = createDispatcher((...event) => dispatcher.guard(() => this.#receive(...event)));
    this.#reader = dispatcher.addDescriptor(fd, () => this.#read(), { priority: Priority.input, keepAlive: false });
  }

  setKeepAlive(keepAlive: boolean): void {
    this.#reader.setKeepAlive(keepAlive);
  }

  send(request: Request): void {
    if (!this.#pointer) return;
    if (this.#backlog.length === 0 && this.#makeRoom(request)) return this.#marshal(request);
    const args = request.args.map((arg, index) =>
      request.message.types[index] === 'h' ? libc().fcntl(arg as number, F_DUPFD_CLOEXEC, 0) : arg,
    );
    this.#backlog.push({ ...request, args });
  }

  forget(proxy: WaylandProxy): void {
    if (this.#backlog.length > 0) this.#backlog.push(proxy);
    else this.#free(proxy);
  }

  /** Sends the requests in libwayland's buffer. Returns whether all of them left. */
  flush(): boolean {
    if (!this.#pointer) return false;
    if (waylandClient().wl_display_flush(this.#pointer) >= 0) {
      this.#buffered = 0;
      return true;
    }
    // A broken socket counts as writable too, so the writer finds out whether this was more than EAGAIN.
    const options = { priority: Priority.input, writable: true, keepAlive: false };
    this.#writer ??= this.#dispatcher.addDescriptor(this.#fd, () => this.#drain(), options);
    return false;
  }

  close(): void {
    const pointer = this.#pointer;
    if (!pointer) return;
    this.#pointer = undefined;
    this.#reader.remove();
    this.#writer?.remove();
    for (const entry of this.#backlog.splice(0)) if (!(entry instanceof WaylandProxy)) closeDescriptors(entry);
    for (const proxy of this.#proxies.values()) this.#free(proxy);
    waylandClient().wl_display_flush(pointer);
    waylandClient().wl_display_disconnect(pointer);
    this.#nativeDispatcher.release();
  }

  #makeRoom(request: Request): boolean {
    return this.#buffered + costOf(request) <= MAX_MESSAGE_BYTES || this.flush();
  }

  #marshal(request: Request): void {
    const { sender, message, args, created } = request;
    const values = args.map((arg) => (arg instanceof WaylandProxy ? arg.pointer : arg));
    // An object is missing only if the connection failed before it was made, which the next flush reports.
    if (sender.pointer && !values.includes(undefined)) {
      const pointer = waylandClient().wl_proxy_marshal_array_constructor_versioned(
        sender.pointer,
        message.opcode,
        packArguments(message.types, values as Exclude<(typeof values)[number], undefined>[]),
        created?.protocol.table ?? null,
        created?.version ?? 0,
      );
      if (created && pointer) this.#adopt(created, pointer);
    }
    this.#buffered += costOf(request);
    if (this.#flushScheduled) return;
    this.#flushScheduled = true;
    queueMicrotask(() => {
      this.#flushScheduled = false;
      this.flush();
    });
  }

  #drain(): void {
    this.#writer?.remove();
    this.#writer = undefined;
    if (!this.flush()) return this.#read();
    let sent = 0;
    for (const entry of this.#backlog) {
      if (entry instanceof WaylandProxy) {
        this.#free(entry);
      } else {
        if (!this.#makeRoom(entry)) break;
        this.#marshal(entry);
        closeDescriptors(entry);
      }
      sent++;
    }
    this.#backlog.splice(0, sent);
  }

  #adopt(proxy: WaylandProxy, pointer: Pointer): void {
    proxy.pointer = pointer;
    this.#proxies.set(pointer, proxy);
    waylandClient().wl_proxy_add_dispatcher(pointer, this.#nativeDispatcher.address, null, null);
  }

  #free(proxy: WaylandProxy): void {
    if (!proxy.pointer || !this.#proxies.delete(proxy.pointer)) return;
    waylandClient().wl_proxy_destroy(proxy.pointer);
    proxy.pointer = undefined;
  }

  #read(): void {
    const pointer = this.#pointer;
    if (!pointer) return;
    const library = waylandClient();
    if (library.wl_display_prepare_read(pointer) === 0) library.wl_display_read_events(pointer);
    library.wl_display_dispatch_pending(pointer);
    for (const event of this.#received.splice(0)) this.#deliver(event);

    const errno = this.#pointer ? library.wl_display_get_error(pointer) : 0;
    if (errno === 0) return;
    this.#onLost(describeFailure(errno, protocolErrorOf(pointer)));
    this.close();
  }

  #receive(pointer: Pointer, opcode: number, nativeArgs: Pointer): void {
    const target = this.#proxies.get(pointer);
    const message = target?.protocol.events[opcode];
    if (!target || !message) return;
    const args = unpackArguments(message.types, nativeArgs).map((value, index) => {
      if (typeof value !== 'bigint') return value;
      if (message.types[index] === 'n' && message.creates) {
        this.#adopt(createProxy(this, message.creates, target.version), value);
      }
      return this.#proxies.get(value) ?? null;
    });
    this.#received.push({ target, message, args });
  }

  #deliver(event: ReceivedEvent): void {
    const { target, message, args } = event;
    const handler = target.destroyed || !this.#pointer ? undefined : target.handlers[message.name];
    if (handler) {
      const live = args.map((arg) => (arg instanceof WaylandProxy && arg.destroyed ? null : arg));
      this.#dispatcher.guard(() => handler(...live));
    } else {
      closeDescriptors(event);
      if (message.creates) (args[message.types.indexOf('n')] as WaylandProxy | null)?.destroy();
    }
  }
}

function costOf({ bytes, message }: Request): number {
  return message.types.reduce((sum, type) => sum + (type === 'h' ? DESCRIPTOR_COST : 0), bytes);
}

function closeDescriptors({ message, args }: Request | ReceivedEvent): void {
  for (const [index, arg] of args.entries())
    if (message.types[index] === 'h' && arg !== -1) closeDescriptor(arg as number);
}

function describeFailure(errno: number, protocolError: string | undefined): MullionError {
  const { EPIPE, ECONNRESET } = constants.errno;
  if (protocolError) return new MullionError('protocol', `The compositor reported protocol ${protocolError}.`);
  if (errno === EPIPE || errno === ECONNRESET) {
    return new MullionError('display-lost', 'The compositor closed the connection.');
  }
  const name = Object.entries(constants.errno).find(([, value]) => value === errno)?.[0] ?? `errno ${errno}`;
  return new MullionError('protocol', `The connection to the compositor failed with ${name}.`);
}
