import type { BusConnection } from '../../core/dbus/connection.js';
import { isAccessDenied } from '../../core/dbus/errors.js';
import { withDeadline } from '../../core/deadline.js';
import { messageOf } from '../../core/errors.js';
import { debugLog } from '../../core/log.js';
import { NULL_REFERENCE, ROOT_PATH, type Reference } from './references.js';
import { releaseOf, type ScreenReader, screenReaderOf } from './screen-reader.js';

const log = debugLog('a11y');

export const REGISTRY = 'org.a11y.atspi.Registry';
export const KEY_CONTROLLER = {
  path: '/org/a11y/atspi/registry/deviceeventcontroller',
  interface: 'org.a11y.atspi.DeviceEventController',
} as const;
const EVENTS = { path: '/org/a11y/atspi/registry', interface: REGISTRY } as const;
/** A strict Snap may call it only by this name. */
const TO_REGISTRY = { destination: REGISTRY, autoStart: false } as const;
const RECHECK_DEADLINE_MS = 250;

export interface RegistryHandlers {
  /** The desktop lists the application now, for the first time or after the registry has restarted. */
  onJoin(): void;
  onListenersChange(): void;
  onScreenReaderChange(): void;
}

/** The registry daemon: the desktop that applications join, and its list of who listens for what. */
export class Registry {
  owner: string | undefined;
  desktop: Reference = NULL_REFERENCE;
  /** The number that the registry has given the application. */
  applicationId = 0;
  screenReader: ScreenReader = screenReaderOf(undefined);
  readonly #connection: BusConnection;
  readonly #handlers: RegistryHandlers;
  #events: readonly (readonly [client: string, event: string])[] = [];
  #hasKeyListeners = false;
  #release: number | undefined;
  /** Flatpak's proxy passes the calls that list the listeners, but not all signals that they have changed. */
  #isFiltered = false;
  #isOverdue = false;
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
    if (this.#isFiltered) return true;
    const name = normalize(event);
    return this.#events.some(([, wanted]) => name.startsWith(wanted));
  }

  /**
   * Behind a filter, no signal tells of a new listener. So this asks, for when the answer is about to matter. The
   * promise never rejects, and there is none if the lists are current or the bus does not answer.
   */
  recheck(): Promise<void> | undefined {
    if (!this.#isFiltered || this.#isOverdue) return undefined;
    const fetching = this.#refresh();
    const deadline = { milliseconds: RECHECK_DEADLINE_MS, waitingFor: 'the listeners', keepAlive: false };
    return withDeadline(fetching, deadline).catch(() => {
      this.#isOverdue = true;
      void fetching.then(() => (this.#isOverdue = false));
    });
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
    // Known before the registry says so. A client would cache a missing parent, and Orca 51 ignores an app with none.
    this.desktop = owner ? [owner, ROOT_PATH] : NULL_REFERENCE;
    this.#events = [];
    this.#hasKeyListeners = false;
    this.#listenersChanged();
    if (owner) this.#join(owner).catch((error: unknown) => log(`cannot join the desktop: ${messageOf(error)}`));
  }

  async #join(owner: string): Promise<void> {
    const embed = { ...TO_REGISTRY, path: ROOT_PATH, interface: 'org.a11y.atspi.Socket', member: 'Embed' };
    const root: Reference = [this.#connection.name, ROOT_PATH];
    await Promise.all([this.#refresh(), this.#lookForFilter()]);
    const [desktop] = await this.#connection.call({ ...embed, signature: '(so)', body: [root], returns: '(so)' });
    if (owner !== this.owner) return;
    this.desktop = desktop;
    this.#handlers.onJoin();
  }

  /** Makes a harmless call that no sandbox allows. */
  async #lookForFilter(): Promise<void> {
    const call = { ...TO_REGISTRY, path: ROOT_PATH, interface: 'org.a11y.atspi.Accessible', member: 'GetRole' };
    this.#isFiltered = await this.#connection.call(call).then(() => false, isAccessDenied);
  }

  #listenerAdded(): void {
    this.#outdated = true;
    this.#listenersChanged();
  }

  #listenersChanged(): void {
    const before = this.#release;
    this.#release = this.#oldestRelease();
    this.screenReader = screenReaderOf(this.#release);
    this.#handlers.onListenersChange();
    if (this.#release !== before) this.#handlers.onScreenReaderChange();
  }

  #oldestRelease(): number | undefined {
    const clients = new Set(this.#events.map(([client]) => client));
    const releases = [...clients].flatMap((client) => {
      const registered = new Set(this.#events.filter(([each]) => each === client).map(([, event]) => event));
      return releaseOf((event) => registered.has(normalize(event))) ?? [];
    });
    return releases.length > 0 ? Math.min(...releases) : undefined;
  }

  /** Fetches both lists, and again if they changed meanwhile. Orca leaving sends hundreds of signals at once. */
  #refresh(): Promise<void> {
    this.#outdated = true;
    return (this.#fetching ??= this.#fetchUntilCurrent().finally(() => (this.#fetching = undefined)));
  }

  async #fetchUntilCurrent(): Promise<void> {
    while (this.#outdated && this.owner) {
      const { owner } = this;
      this.#outdated = false;
      const none = (error: unknown): [[]] => {
        log(`cannot list the listeners: ${messageOf(error)}`);
        return [[]];
      };
      const [[events], [keys]] = await Promise.all([
        this.#connection
          .call({ ...EVENTS, ...TO_REGISTRY, member: 'GetRegisteredEvents', returns: 'a(ss)' })
          .catch(none),
        this.#connection
          .call({ ...KEY_CONTROLLER, ...TO_REGISTRY, member: 'GetKeystrokeListeners', returns: 'a(souua(iisi)u(bbb))' })
          .catch(none),
      ]);
      if (this.#outdated || owner !== this.owner) continue;
      this.#events = events.map(([client, event]) => [client, normalize(event)]);
      this.#hasKeyListeners = keys.length > 0;
      this.#listenersChanged();
    }
  }
}

/** Clients write `object:text-changed`, and the registry `Object:TextChanged:`. Both become `object:textchanged:`. */
function normalize(event: string): string {
  const parts = event.toLowerCase().replaceAll('-', '').split(':').filter(Boolean);
  return parts.map((part) => `${part}:`).join('');
}
