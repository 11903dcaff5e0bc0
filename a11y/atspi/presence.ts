import { sessionBusAddress } from '../../core/dbus/address.js';
import { BusConnection } from '../../core/dbus/connection.js';
import { isAccessDenied } from '../../core/dbus/errors.js';
import { followRestarts } from '../../core/dbus/restarts.js';
import type { Variant } from '../../core/dbus/signature.js';
import type { Dispatcher } from '../../core/dispatcher.js';
import { messageOf } from '../../core/errors.js';
import { debugLog } from '../../core/log.js';
import type { Scene } from '../scene.js';
import { Bridge } from './bridge.js';

const log = debugLog('a11y');

const LAUNCHER = 'org.a11y.Bus';
const STATUS = 'org.a11y.Status';
const PROPERTIES = { path: '/org/a11y/bus', interface: 'org.freedesktop.DBus.Properties' } as const;

/** Keeps a bridge on the accessibility bus for as long as the desktop has accessibility switched on. */
export class Presence {
  bridge: Bridge | undefined;
  readonly #scene: Scene;
  readonly #dispatcher: Dispatcher;
  readonly #lifetime = new AbortController();
  /** Ends the current stay on the accessibility bus, however far connecting has got. */
  #stay: AbortController | undefined;
  #launcher: string | undefined;
  #isConfined = false;
  #status: Record<string, Variant> = {};

  constructor(scene: Scene, dispatcher: Dispatcher, env: NodeJS.ProcessEnv) {
    this.#scene = scene;
    this.#dispatcher = dispatcher;
    // Sandboxes and test rigs name the bus themselves, and may have no session bus to ask.
    const address = env.AT_SPI_BUS_ADDRESS;
    if (address) this.#join(async () => address);
    else this.#followStatus(env).catch((error: unknown) => log(`off: ${messageOf(error)}`));
  }

  close(): void {
    this.#lifetime.abort();
    this.#leave();
  }

  async #followStatus(env: NodeJS.ProcessEnv): Promise<void> {
    const [address, { signal }] = [sessionBusAddress(env), this.#lifetime];
    const open = (): Promise<BusConnection> => this.#open(address, signal);
    const session = await open();
    followRestarts(session, { address, signal, open, restore: (again) => this.#watchLauncher(again) });
    await this.#watchLauncher(session);
  }

  async #watchLauncher(session: BusConnection): Promise<void> {
    const changes = { ...PROPERTIES, sender: LAUNCHER, member: 'PropertiesChanged', arg0: STATUS };
    await session.subscribe({ ...changes, signature: 'sa{sv}as' }, ([, changed]) =>
      this.#setStatus(session, { ...this.#status, ...changed }),
    );
    // The launcher is not started from here: whoever wants to listen starts it.
    await session.watchOwner(LAUNCHER, (owner) => {
      this.#launcher = owner;
      this.#setStatus(session, {});
      if (owner) this.#fetchStatus(session, owner).catch((error: unknown) => log(`no status: ${messageOf(error)}`));
    });
  }

  async #fetchStatus(session: BusConnection, destination: string): Promise<void> {
    const call = { ...PROPERTIES, destination, member: 'GetAll' };
    // A strict Snap may ask only for the address. It stays on the bus, where it costs little until someone listens.
    const ifDenied = (error: unknown): [Record<string, Variant>] => {
      if (!isAccessDenied(error)) throw error;
      this.#isConfined = true;
      return [{}];
    };
    const [status] = await session.call({ ...call, signature: 's', body: [STATUS], returns: 'a{sv}' }).catch(ifDenied);
    // What a signal has said in the meantime is never the older of the two.
    if (destination === this.#launcher) this.#setStatus(session, { ...status, ...this.#status });
  }

  #setStatus(session: BusConnection, status: Record<string, Variant>): void {
    this.#status = status;
    const enabled = status.IsEnabled?.value === true || status.ScreenReaderEnabled?.value === true;
    if (!this.#launcher || !(enabled || this.#isConfined)) return this.#leave();
    if (!this.#stay) this.#join(() => askForAddress(session));
  }

  #join(findAddress: () => Promise<string>): void {
    const stay = (this.#stay = new AbortController());
    const serve = async (): Promise<never> => {
      const connection = await this.#open(await findAddress(), stay.signal);
      stay.signal.throwIfAborted();
      this.bridge = new Bridge(connection, this.#scene, this.#dispatcher, this.#isConfined);
      await this.bridge.start();
      log(`on the accessibility bus as ${connection.name}`);
      throw await connection.closed;
    };
    serve().catch((error: unknown) => {
      log(`off the accessibility bus: ${messageOf(error)}`);
      if (this.#stay === stay) this.#leave();
    });
  }

  #leave(): void {
    this.bridge?.close();
    this.#stay?.abort();
    this.bridge = this.#stay = undefined;
  }

  /** Opens a connection that closes when `signal` aborts. */
  async #open(address: string, signal: AbortSignal): Promise<BusConnection> {
    const onError = (error: unknown): void => this.#dispatcher.reportError(error);
    const connection = await BusConnection.open(address, { keepAlive: false, signal, onError });
    if (signal.aborted) connection.close();
    else signal.addEventListener('abort', () => connection.close());
    return connection;
  }
}

async function askForAddress(session: BusConnection): Promise<string> {
  const call = { destination: LAUNCHER, path: PROPERTIES.path, interface: LAUNCHER, member: 'GetAddress' };
  const [address] = await session.call({ ...call, returns: 's' });
  return address;
}
