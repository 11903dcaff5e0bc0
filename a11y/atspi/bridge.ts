import type { BusConnection } from '../../core/dbus/connection.js';
import { busObject, type BusObject } from '../../core/dbus/objects.js';
import type { Dispatcher } from '../../core/dispatcher.js';
import type { KeyEvent } from '../../core/input.js';
import type { Scene } from '../scene.js';
import { Tree } from '../tree.js';
import { interfacesOf } from './accessible.js';
import { registration } from './application.js';
import { Broadcast } from './broadcast.js';
import { cache, CACHE_PATH } from './cache.js';
import { Departures } from './departures.js';
import { refreshCache } from './events.js';
import { hyperlink } from './hyperlink.js';
import { KeyReporter } from './keys.js';
import { Notices } from './notices.js';
import { adoptPlug } from './plugs.js';
import { ACCESSIBLE_PATH, entryAt, idAt, LINK_SUFFIX, NULL_REFERENCE, pathOf, ROOT_PATH } from './references.js';
import { Registry } from './registry.js';
import type { Application } from './target.js';
import { variesByReader } from './vocabulary.js';

/**
 * Serves a scene on one connection to the accessibility bus. The tree exists only while there is an audience: a
 * listener in the registry, or a client that has called us and is still on the bus.
 */
export class Bridge {
  readonly #connection: BusConnection;
  readonly #scene: Scene;
  readonly #dispatcher: Dispatcher;
  readonly #registry: Registry;
  readonly #keys: KeyReporter;
  readonly #clients = new Set<string>();
  readonly #isConfined: boolean;
  #app: Application | undefined;
  #closed = false;

  constructor(connection: BusConnection, scene: Scene, dispatcher: Dispatcher, isConfined = false) {
    this.#isConfined = isConfined;
    this.#connection = connection;
    this.#scene = scene;
    this.#dispatcher = dispatcher;
    this.#keys = new KeyReporter(connection, {
      hasListener: () => this.#registry.hasKeyListeners,
      leavesCommandKeys: () => this.#registry.hasKeyListeners && this.#registry.screenReader.leavesCommandKeys,
      recheck: () => (this.#app ? this.#registry.recheck() : undefined),
      catchUp: () => {
        this.#flush();
        return this.#app?.tree.entryOf(scene.focus)?.description.text?.password === true;
      },
    });
    this.#registry = new Registry(connection, {
      onJoin: () => this.#app?.tree.introduce(),
      onListenersChange: () => this.#followAudience(),
      onScreenReaderChange: () => this.#serveAnew(),
    });
    connection.exportSubtree(ACCESSIBLE_PATH, (path, sender) => this.#findAccessible(path, sender));
    connection.exportSubtree(CACHE_PATH, (path, sender) =>
      path === CACHE_PATH ? busObject(this.#serve(sender), [cache]) : undefined,
    );
  }

  get active(): boolean {
    return this.#app !== undefined;
  }

  start(): Promise<void> {
    return this.#registry.start();
  }

  reportKey(event: KeyEvent, secret: boolean): boolean | Promise<boolean> {
    return this.#keys.report(event, secret);
  }

  keyboardLost(): void {
    this.#keys.forgetCommandKeys();
  }

  close(): void {
    this.#flush();
    this.#closed = true;
    this.#followAudience();
  }

  #flush(): void {
    this.#dispatcher.guard(() => this.#app?.tree.flush());
  }

  #findAccessible(path: string, sender: string): BusObject | undefined {
    // The registry calls only to number us, which is no reason to build a tree.
    if (sender === this.#registry.owner && path === ROOT_PATH) return busObject(this.#registry, [registration]);
    const app = this.#serve(sender);
    if (path.endsWith(LINK_SUFFIX)) {
      const link = entryAt(app.tree, path.slice(0, -LINK_SUFFIX.length));
      return link && busObject({ app, entry: link }, [hyperlink]);
    }
    const entry = entryAt(app.tree, path) ?? app.notices.withId(idAt(path)) ?? app.departures.withId(idAt(path));
    return entry && busObject({ app, entry }, interfacesOf(entry));
  }

  /** Counts `client` in the audience until it leaves the bus, and brings the tree up to date for it. */
  #serve(client: string): Application {
    if (!this.#clients.has(client)) {
      this.#clients.add(client);
      void this.#registry.recheck();
      const watching = this.#connection.watchOwner(client, async (owner) => {
        if (owner) return;
        this.#clients.delete(client);
        void this.#registry.recheck();
        this.#followAudience();
        (await watching)();
      });
      // The next call tries again.
      watching.catch(() => this.#clients.delete(client));
    }
    this.#flush();
    return (this.#app ??= this.#createApplication());
  }

  #followAudience(): void {
    if (!this.#closed && (this.#clients.size > 0 || this.#registry.hasListeners)) {
      this.#app ??= this.#createApplication();
    } else {
      this.#app?.tree.close();
      this.#app?.departures.close();
      this.#app = undefined;
    }
  }

  /** The screen reader may have read these before it registered. */
  #serveAnew(): void {
    const app = this.#app;
    for (const entry of app?.tree.entries.filter(variesByReader) ?? []) {
      this.#dispatcher.guard(() => refreshCache(this.#connection, { app: app!, entry }));
    }
  }

  #createApplication(): Application {
    const connection = this.#connection;
    const broadcast = new Broadcast(connection, this.#dispatcher);
    const app: Application = {
      registry: this.#registry,
      isConfined: this.#isConfined,
      notices: new Notices(),
      referenceTo: (entry) => (entry ? [connection.name, pathOf(entry)] : NULL_REFERENCE),
      departures: new Departures((change) => broadcast.send(app, change)),
      tree: new Tree(this.#scene, this.#dispatcher, (changes) => broadcast.sendAll(app, changes)),
    };
    for (const entry of app.tree.entries) adoptPlug(connection, entry);
    return app;
  }
}
