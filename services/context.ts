import { setMaxListeners } from 'node:events';
import { addFallbackSink, rejectionsTo, safeSink, withWatcher } from '../core/callbacks.js';
import { sessionBusAddress, systemBusAddress } from '../core/dbus/address.js';
import type { Call } from '../core/dbus/channel.js';
import type { BusConnection } from '../core/dbus/connection.js';
import { followRestarts, type Reconnection } from '../core/dbus/restarts.js';
import type { Values } from '../core/dbus/signature.js';
import { messageOf, MullionError } from '../core/errors.js';
import { debugLog } from '../core/log.js';
import { type BusKind, type ParentWindow, untilAborted } from './calls.js';
import type { Environment } from './environment.js';
import { AbsentError } from './fallback.js';

export interface ContextOptions {
  readonly id: string;
  readonly name: string;
  readonly env: Environment;
  readonly timeout: number;
  readonly onError: (error: unknown) => void;
  readonly activeWindow?: () => ParentWindow | undefined;
}

export const DEFAULT_TIMEOUT = 25_000;

/** Keeps the process running until the returned function is called. */
export function holdProcess(): () => void {
  const timer = setInterval(() => {}, 2 ** 31 - 1);
  return () => clearInterval(timer);
}

/**
 * What the services of one app share. Nothing on its buses keeps the process running: only a call that the app has
 * made does, through `run`, so background work such as following a setting never delays an exit.
 */
export class Context {
  readonly id: string;
  readonly name: string;
  readonly env: Environment;
  readonly timeout: number;
  readonly onError: (error: unknown) => void;
  readonly activeWindow: () => ParentWindow | undefined;
  readonly log = debugLog('services');
  readonly #leaving = new AbortController();
  readonly #closing = new AbortController();
  readonly #buses = new Map<BusKind, Promise<BusConnection>>();
  readonly #watched = new WeakMap<BusConnection, Map<string, Promise<unknown>>>();
  readonly #running = new Set<Promise<unknown>>();
  readonly #writes = new Set<Promise<unknown>>();

  constructor(options: ContextOptions) {
    this.id = options.id;
    this.name = options.name;
    this.env = options.env;
    this.timeout = options.timeout;
    this.onError = safeSink(options.onError);
    this.activeWindow = options.activeWindow ?? (() => undefined);
    setMaxListeners(0, this.#closing.signal);
    this.onClose(addFallbackSink(this.onError));
  }

  /** Aborted as soon as `close` is called, while the buses stay open for the writes that are under way. */
  get leaving(): AbortSignal {
    return this.#leaving.signal;
  }

  /** Aborted, with an `invalid-state` error, when the services close. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  /** Runs a call of the app's, and keeps the process running until it settles. Closing cuts off all but a write. */
  async run<T>(call: () => Promise<T>, isWrite = false): Promise<T> {
    this.leaving.throwIfAborted();
    const result = call();
    const release = holdProcess();
    this.#running.add(result);
    if (isWrite) this.#writes.add(result);
    try {
      return await result;
    } catch (error) {
      const isCutOff = this.closing.aborted && error instanceof MullionError && error.code === 'unavailable';
      throw isCutOff ? this.closing.reason : error;
    } finally {
      this.#running.delete(result);
      this.#writes.delete(result);
      release();
    }
  }

  /** Calls a handler of the app's. What it throws goes to the error sink. */
  guard(handler: () => unknown): void {
    (async () => withWatcher(rejectionsTo(this.onError), handler))().catch(this.onError);
  }

  /** Calls `release` when the services close, or now if they have. The returned function takes that back. */
  onClose(release: () => void): () => void {
    if (this.closing.aborted) release();
    else this.closing.addEventListener('abort', release);
    return () => this.closing.removeEventListener('abort', release);
  }

  /** The connection, opened on first use and again after it has been lost. */
  bus(kind: BusKind = 'session'): Promise<BusConnection> {
    let opening = this.#buses.get(kind);
    if (!opening) {
      this.#buses.set(kind, (opening = this.#open(kind)));
      const forget = (): unknown => this.#buses.delete(kind);
      opening.then((bus) => bus.closed.then(forget), forget);
    }
    return opening;
  }

  /** Calls `restore` with a new connection each time the session bus comes back. */
  afterRestarts(
    bus: BusConnection,
    restore: Reconnection['restore'],
    own: Partial<Pick<Reconnection, 'open' | 'signal'>> = {},
  ): void {
    const { open = (): Promise<BusConnection> => this.bus(), signal = this.closing } = own;
    followRestarts(bus, { address: sessionBusAddress(this.env), signal, open, restore });
  }

  /** The connection, once it knows who owns `name`. From then on, only that owner's replies count. */
  reach(name: string, signal?: AbortSignal, kind: BusKind = 'session'): Promise<BusConnection> {
    const reached = async (): Promise<BusConnection> => {
      const bus = await this.bus(kind);
      const watched = this.#watched.get(bus) ?? new Map<string, Promise<unknown>>();
      this.#watched.set(bus, watched);
      if (!watched.has(name)) {
        const watching = bus.watchOwner(name, () => {});
        watched.set(name, watching);
        watching.catch(() => watched.delete(name));
      }
      await watched.get(name);
      return bus;
    };
    return untilAborted(reached(), signal);
  }

  async call<In extends string = '', Out extends string = ''>(
    call: Call<In, Out>,
    kind?: BusKind,
  ): Promise<Values<Out>> {
    return (await this.reach(call.destination, call.signal, kind)).call(call);
  }

  async close(): Promise<void> {
    this.#leaving.abort(new MullionError('invalid-state', 'The services are closed. Create them again.'));
    if (this.#writes.size > 0) await Promise.allSettled(this.#writes);
    this.#closing.abort(this.leaving.reason);
    await Promise.allSettled(this.#running);
  }

  /** A connection of the caller's own, for what a daemon takes back when its client disconnects. */
  openOwnBus(signal: AbortSignal | undefined): Promise<BusConnection> {
    const opening = this.#open('session');
    return untilAborted(opening, signal).catch((error: unknown) => {
      opening.then((bus) => bus.close()).catch(() => {});
      throw error;
    });
  }

  async #open(kind: BusKind): Promise<BusConnection> {
    const { BusConnection } = await import('../core/dbus/connection.js');
    this.closing.throwIfAborted();
    try {
      const bus = await BusConnection.open((kind === 'session' ? sessionBusAddress : systemBusAddress)(this.env), {
        keepAlive: false,
        descriptors: true,
        callTimeout: this.timeout,
        signal: this.closing,
        onError: this.onError,
      });
      void bus.closed.then(this.onClose(() => bus.close()));
      return bus;
    } catch (error) {
      throw error instanceof MullionError && error.code === 'unavailable' ? new AbsentError(messageOf(error)) : error;
    }
  }
}

type AsyncMethods<Service> = { [Name in keyof Service]: (...args: never[]) => Promise<unknown> };

/** A service whose code loads when one of `methods` is first called. A `write` needs a bus until it is done. */
export function lazyService<Service extends AsyncMethods<Service>>(
  context: Context,
  methods: Record<keyof Service, true | 'write'>,
  load: () => Promise<Service>,
): Service {
  let loading: Promise<Service> | undefined;
  const forward =
    (name: keyof Service) =>
    (...args: never[]) =>
      context.run(async () => (await (loading ??= load()))[name](...args), methods[name] === 'write');
  return Object.fromEntries(Object.keys(methods).map((name) => [name, forward(name as keyof Service)])) as never;
}
