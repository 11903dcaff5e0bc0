import { setMaxListeners } from 'node:events';
import type { BusConnection } from '../core/dbus/connection.js';
import { MullionError } from '../core/errors.js';
import { debugLog } from '../core/log.js';
import type { Environment } from './environment.js';

export interface ContextOptions {
  readonly id: string;
  readonly name: string;
  readonly env: Environment;
  readonly timeout: number;
  readonly onError: (error: unknown) => void;
}

export type BusKind = 'session' | 'system';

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
  readonly log = debugLog('services');
  readonly #closing = new AbortController();
  readonly #buses = new Map<BusKind, Promise<BusConnection>>();
  readonly #running = new Set<Promise<unknown>>();

  constructor(options: ContextOptions) {
    this.id = options.id;
    this.name = options.name;
    this.env = options.env;
    this.timeout = options.timeout;
    this.onError = options.onError;
    setMaxListeners(0, this.#closing.signal);
  }

  /** Aborted, with an `invalid-state` error, when the services close. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  /** Runs a call of the app's, and keeps the process running until it settles. */
  async run<T>(call: () => Promise<T>): Promise<T> {
    this.closing.throwIfAborted();
    const result = call();
    const release = holdProcess();
    this.#running.add(result);
    try {
      return await result;
    } finally {
      this.#running.delete(result);
      release();
    }
  }

  /** Calls a handler of the app's. What it throws goes to the error sink. */
  guard(handler: () => unknown): void {
    (async () => handler())().catch(this.onError);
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

  async close(): Promise<void> {
    this.#closing.abort(new MullionError('invalid-state', 'The services are closed. Create them again.'));
    await Promise.allSettled(this.#running);
  }

  async #open(kind: BusKind): Promise<BusConnection> {
    const [{ BusConnection }, { sessionBusAddress, systemBusAddress }] = await Promise.all([
      import('../core/dbus/connection.js'),
      import('../core/dbus/address.js'),
    ]);
    this.closing.throwIfAborted();
    const bus = await BusConnection.open((kind === 'session' ? sessionBusAddress : systemBusAddress)(this.env), {
      keepAlive: false,
      callTimeout: this.timeout,
      signal: this.closing,
      onError: this.onError,
    });
    void bus.closed.then(this.onClose(() => bus.close()));
    return bus;
  }
}

type AsyncMethods<Service> = { [Name in keyof Service]: (...args: never[]) => Promise<unknown> };

/** A service whose code loads when one of `methods` is first called. */
export function lazyService<Service extends AsyncMethods<Service>>(
  context: Context,
  methods: Record<keyof Service, true>,
  load: () => Promise<Service>,
): Service {
  let loading: Promise<Service> | undefined;
  const forward =
    (name: keyof Service) =>
    (...args: never[]) =>
      context.run(async () => (await (loading ??= load()))[name](...args));
  return Object.fromEntries(Object.keys(methods).map((name) => [name, forward(name as keyof Service)])) as never;
}
