import type { BusConnection } from '../../core/dbus/connection.js';
import { messageOf } from '../../core/errors.js';
import { debugLog } from '../../core/log.js';
import { NULL_REFERENCE, ROOT_PATH, type Reference } from './references.js';

const log = debugLog('a11y');

export const REGISTRY = 'org.a11y.atspi.Registry';
export const KEY_CONTROLLER = {
  path: '/org/a11y/atspi/registry/deviceeventcontroller',
  interface: 'org.a11y.atspi.DeviceEventController',
} as const;
const EVENTS = { path: '/org/a11y/atspi/registry', interface: REGISTRY } as const;

export interface RegistryHandlers {
  /** The desktop lists the application now, for the first time or after the registry has restarted. */
  onJoin(): void;
  onListenersChange(): void;
}

/** The registry daemon: the desktop that applications join, and its list of who listens for what. */
export class Registry {
  owner: string | undefined;
  desktop: Reference = NULL_REFERENCE;
  /** The number that the registry has given the application. */
  applicationId = 0;
  readonly #connection: BusConnection;
  readonly #handlers: RegistryHandlers;
  #events: readonly (readonly [client: string, event: string])[] = [];
  #hasKeyListeners = false;
  #outdated = false;
  #fetching: Promise<void> | undefined;

  constructor(connection: BusConnection, handlers: RegistryHandlers) {
    this.#connection = connection;
    this.#handlers = handlers;
  }

  get hasListeners(): boolean {
    return this.#events.length > 0 || this.#hasKeyListeners;
  }

  get hasKeyListeners(): boolean {
    return this.#hasKeyListeners;
  }

  /** Whether someone listens for an event such as `Object:TextChanged:insert`, or for a wider class of events. */
  wants(event: string): boolean {
    const name = normalize(event);
    return this.#events.some(([, wanted]) => name.startsWith(wanted));
  }

  /** What the listening screen readers take for an announcement. Undefined when no listener looks like one. */
  get screenReader(): 'announcement' | 'notification' | undefined {
    const clientsFor = (event: string): string[] =>
      this.#events.flatMap(([client, wanted]) => (wanted === normalize(event) ? client : []));
    const caret = clientsFor('object:text-caret-moved');
    const readers = clientsFor('object:state-changed:showing').filter((client) => caret.includes(client));
    if (readers.length === 0) return undefined;
    const modern = clientsFor('object:announcement');
    return readers.every((client) => modern.includes(client)) ? 'announcement' : 'notification';
  }

  async start(): Promise<void> {
    const connection = this.#connection;
    const events = { ...EVENTS, sender: REGISTRY };
    const keys = { sender: REGISTRY, path: KEY_CONTROLLER.path, interface: 'org.a11y.atspi.DeviceEventListener' };
    await Promise.all([
      // The signature has grown over the versions; its first two values have stayed.
      connection.subscribe<string>({ ...events, member: 'EventListenerRegistered' }, ([client, event]) => {
        this.#events = [...this.#events, [String(client), normalize(String(event))]];
        this.#listenerAdded();
      }),
      connection.subscribe<string>({ ...events, member: 'EventListenerDeregistered' }, ([client]) => {
        // This also comes for every program that leaves the bus.
        if (this.#fetching || this.#events.some(([known]) => known === client)) void this.#refresh();
      }),
      connection.subscribe({ ...keys, member: 'KeystrokeListenerRegistered' }, () => {
        this.#hasKeyListeners = true;
        this.#listenerAdded();
      }),
      connection.subscribe({ ...keys, member: 'KeystrokeListenerDeregistered' }, () => this.#refresh()),
    ]);
    await connection.watchOwner(REGISTRY, (owner) => this.#setOwner(owner));
    // Any call makes the bus start the registry.
    if (!this.owner) await connection.call({ ...EVENTS, destination: REGISTRY, member: 'GetRegisteredEvents' });
  }

  #setOwner(owner: string | undefined): void {
    this.owner = owner;
    this.desktop = NULL_REFERENCE;
    this.#events = [];
    this.#hasKeyListeners = false;
    this.#handlers.onListenersChange();
    if (owner) this.#join(owner).catch((error: unknown) => log(`cannot join the desktop: ${messageOf(error)}`));
  }

  async #join(destination: string): Promise<void> {
    const embed = { destination, path: ROOT_PATH, interface: 'org.a11y.atspi.Socket', member: 'Embed' };
    const root: Reference = [this.#connection.name, ROOT_PATH];
    await this.#refresh();
    const [desktop] = await this.#connection.call({ ...embed, signature: '(so)', body: [root], returns: '(so)' });
    if (destination !== this.owner) return;
    this.desktop = desktop;
    this.#handlers.onJoin();
  }

  #listenerAdded(): void {
    this.#outdated = true;
    this.#handlers.onListenersChange();
  }

  /** Fetches both lists, and again if they changed meanwhile. Orca leaving sends hundreds of signals at once. */
  #refresh(): Promise<void> {
    this.#outdated = true;
    return (this.#fetching ??= this.#fetchUntilCurrent().finally(() => (this.#fetching = undefined)));
  }

  async #fetchUntilCurrent(): Promise<void> {
    while (this.#outdated && this.owner) {
      const destination = this.owner;
      this.#outdated = false;
      const none = (error: unknown): [[]] => {
        log(`cannot list the listeners: ${messageOf(error)}`);
        return [[]];
      };
      const [[events], [keys]] = await Promise.all([
        this.#connection.call({ ...EVENTS, destination, member: 'GetRegisteredEvents', returns: 'a(ss)' }).catch(none),
        this.#connection
          .call({ ...KEY_CONTROLLER, destination, member: 'GetKeystrokeListeners', returns: 'a(souua(iisi)u(bbb))' })
          .catch(none),
      ]);
      if (this.#outdated || destination !== this.owner) continue;
      this.#events = events.map(([client, event]) => [client, normalize(event)]);
      this.#hasKeyListeners = keys.length > 0;
      this.#handlers.onListenersChange();
    }
  }
}

/** Clients write `object:text-changed`, and the registry `Object:TextChanged:`. Both become `object:textchanged:`. */
function normalize(event: string): string {
  const parts = event.toLowerCase().replaceAll('-', '').split(':').filter(Boolean);
  return parts.map((part) => `${part}:`).join('');
}
