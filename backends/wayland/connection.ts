import { withDeadline } from '../../core/deadline.js';
import type { Dispatcher } from '../../core/dispatcher.js';
import { Emitter, type Listenable, type Unsubscribe } from '../../core/emitter.js';
import { MullionError, toMullionError } from '../../core/errors.js';
import type { Pointer } from '../../native/ffi.js';
import { waylandClient } from '../../native/wayland-client.js';
import type { WlCallback, WlRegistry } from './generated/wayland.js';
import type { Interface, WaylandObject } from './interface.js';
import { createProxy, type WaylandProxy } from './proxy.js';
import { findSocket } from './socket.js';
import { Wire } from './wire.js';

export type { Interface, WaylandObject };

const DEFAULT_TIMEOUT = 5000;

export interface ConnectionOptions {
  readonly dispatcher: Dispatcher;
  /** Gives `WAYLAND_SOCKET`, or else `WAYLAND_DISPLAY` and `XDG_RUNTIME_DIR`. */
  readonly env: NodeJS.ProcessEnv;
  /** Milliseconds that a roundtrip may take. */
  readonly timeout?: number;
}

export interface ConnectionEvents {
  /** The compositor hung up or reported a protocol error. Not sent after `close`. */
  lost: MullionError;
}

interface Global {
  readonly id: number;
  readonly name: string;
  readonly version: number;
  readonly onRemoved: (() => void)[];
}

/** Connects to a compositor and learns its globals. A failure leaves nothing open. */
export async function openConnection(options: ConnectionOptions): Promise<Connection> {
  let connection: Connection | undefined;
  try {
    connection = new Connection(options);
    await connection.roundtrip();
    return connection;
  } catch (error) {
    connection?.close();
    throw toMullionError(error, 'unavailable');
  }
}

/** A connection to a compositor. It keeps the process running only during a roundtrip, or when told to. */
export class Connection implements Listenable<ConnectionEvents> {
  readonly #events: Emitter<ConnectionEvents & { global: Global }>;
  readonly #wire: Wire;
  readonly #registry: WlRegistry;
  readonly #globals = new Map<number, Global>();
  readonly #roundtrips = new Set<(reason: MullionError) => void>();
  readonly #timeout: number;
  readonly #address: string;
  #ended: MullionError | undefined;

  constructor({ dispatcher, env, timeout = DEFAULT_TIMEOUT }: ConnectionOptions) {
    const { address, open } = findSocket(env);
    // Loaded first, so that a missing library leaves no socket open.
    waylandClient();
    this.#events = new Emitter(dispatcher);
    this.#timeout = timeout;
    this.#address = address;
    this.#wire = new Wire(dispatcher, open(), (reason) => {
      this.#end(reason);
      this.#events.emit('lost', reason);
    });
    this.#registry = this.#wire.display.get_registry().listen({
      global: (id, name, version) => {
        const global = { id, name, version, onRemoved: [] };
        this.#globals.set(id, global);
        this.#events.emit('global', global);
      },
      global_remove: (id) => {
        const global = this.#globals.get(id);
        this.#globals.delete(id);
        for (const onRemoved of global?.onRemoved ?? []) dispatcher.guard(onRemoved);
      },
    });
  }

  on<Name extends keyof ConnectionEvents>(
    name: Name,
    listener: (event: ConnectionEvents[Name]) => unknown,
  ): Unsubscribe {
    return this.#events.on(name, listener);
  }

  /** Whether the compositor has a global of this interface. */
  has(name: string): boolean {
    return [...this.#globals.values()].some((global) => global.name === name);
  }

  /** Binds a global at the newest version that both sides know, or gives undefined if there is none. */
  bind<T extends WaylandObject<never>>(declaration: Interface<T>, minVersion = 1): T | undefined {
    const globals = [...this.#globals.values()];
    const global = globals.find(({ name, version }) => name === declaration.name && version >= minVersion);
    return global && this.#bind(declaration, global);
  }

  /** Like `bind`, for a global that the caller cannot do without. */
  require<T extends WaylandObject<never>>(declaration: Interface<T>, minVersion = 1): T {
    const object = this.bind(declaration, minVersion);
    if (object) return object;
    const wanted = minVersion > 1 ? `${declaration.name} version ${minVersion}` : declaration.name;
    throw new MullionError('unsupported', `The compositor at ${this.#address} does not offer ${wanted}.`);
  }

  /** Binds every such global, now and as they appear. What `onAdded` returns is called when that one goes away. */
  bindEach<T extends WaylandObject<never>>(declaration: Interface<T>, onAdded: (object: T) => () => void): void {
    const consider = (global: Global): void => {
      if (global.name === declaration.name) global.onRemoved.push(onAdded(this.#bind(declaration, global)));
    };
    this.#events.on('global', consider);
    for (const global of this.#globals.values()) consider(global);
  }

  /** Calls `onDone` right after the events that earlier requests caused. Destroying the result cancels that. */
  sync(onDone: () => void): WlCallback {
    return whenDone(this.#wire.display.sync(), onDone);
  }

  /** Resolves once the compositor has handled every earlier request, and we its answers. */
  async roundtrip(): Promise<void> {
    await this.ask<void>((answer) => this.sync(answer));
  }

  /** Waits for the event that `send` asks for. Rejects if the connection ends or the deadline passes first. */
  async ask<T>(send: (answer: (value: T) => void) => unknown): Promise<T> {
    if (this.#ended) throw this.#ended;
    const answered = new Promise<T>((resolve, reject) => {
      this.#roundtrips.add(reject);
      send((value) => {
        this.#roundtrips.delete(reject);
        resolve(value);
      });
    });
    return withDeadline(answered, { milliseconds: this.#timeout, waitingFor: `the compositor at ${this.#address}` });
  }

  /** Lets a C library send requests on `object`. While the compositor is not reading any, `use` is not called. */
  lend<T>(object: WaylandObject<never>, use: (pointer: Pointer) => T): T | undefined {
    const { pointer } = object as WaylandProxy;
    if (!pointer || !this.#wire.flush()) return undefined;
    const result = use(pointer);
    this.#wire.flush();
    return result;
  }

  /** Wraps an object that a C library owns, so that it can be an argument. */
  borrow<T extends WaylandObject<never>>(declaration: Interface<T>, pointer: Pointer): T {
    return Object.assign(createProxy(this.#wire, declaration, 1), { pointer }) as unknown as T;
  }

  setKeepAlive(keepAlive: boolean): void {
    this.#wire.setKeepAlive(keepAlive);
  }

  /** Frees every object and disconnects. A compositor may drop requests that it has not read by then. */
  close(): void {
    this.#wire.close();
    this.#end(new MullionError('invalid-state', 'This Wayland connection is closed. Open a new one.'));
  }

  #bind<T extends WaylandObject<never>>(declaration: Interface<T>, { id, version }: Global): T {
    return this.#registry.bind(id, declaration, Math.min(version, declaration.version));
  }

  #end(reason: MullionError): void {
    this.#ended ??= reason;
    for (const reject of this.#roundtrips) reject(reason);
    this.#roundtrips.clear();
  }
}

/** Calls `onDone` when `callback` fires, which is the end of it. */
export function whenDone(callback: WlCallback, onDone: () => void): WlCallback {
  return callback.listen({
    done: () => {
      callback.destroy();
      onDone();
    },
  });
}
