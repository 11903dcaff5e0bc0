import type { Unsubscribe } from '../../../core/emitter.js';
import { intern } from '../protocol/atoms.js';
import type { Connection } from '../protocol/connection.js';
import { EventCode, EventMask } from '../protocol/constants.js';
import { changeWindowAttributes, getProperty } from '../protocol/requests.js';
import {
  appendProperty,
  CHUNK_BYTES,
  createHiddenWindow,
  getAtomName,
  PROPERTY_CHANGE_MASK,
  propertyOf,
  SelectionEvent,
  wordsOf,
} from './requests.js';

const INTEGER = 19;
const DELETED = 1;

export interface WindowWatcher {
  onProperty?(property: number, deleted: boolean, time: number): void;
  onGone?(): void;
}

/** The means of talking to other clients: atoms, the server's time, and news of their windows. */
export class Peers {
  readonly connection: Connection;
  readonly root: number;
  /** Owns our selections. */
  readonly window: number;
  readonly #atoms = new Map<string, Promise<number>>();
  readonly #names = new Map<number, Promise<string | undefined>>();
  readonly #watchers = new Map<number, Set<WindowWatcher>>();

  constructor(connection: Connection, root: number) {
    this.connection = connection;
    this.root = root;
    this.window = this.createWindow();
    connection.on(SelectionEvent.property, (event) => {
      for (const watcher of Array.from(this.#watchers.get(event.readUInt32LE(4)) ?? [])) {
        watcher.onProperty?.(event.readUInt32LE(8), event[16] === DELETED, event.readUInt32LE(12));
      }
    });
    connection.on(EventCode.destroy, (event) => {
      for (const watcher of Array.from(this.#watchers.get(event.readUInt32LE(8)) ?? [])) watcher.onGone?.();
    });
  }

  createWindow(): number {
    const id = this.connection.newId();
    this.connection.send(createHiddenWindow(id, this.root));
    return id;
  }

  atom(name: string): Promise<number> {
    const atom = this.#atoms.get(name) ?? intern(this.connection, name);
    this.#atoms.set(name, atom);
    return atom;
  }

  async atoms<Name extends string>(...names: Name[]): Promise<Record<Name, number>> {
    return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await this.atom(name)])));
  }

  /** Leaves out the numbers that are not atoms. */
  async namesOf(atoms: readonly number[]): Promise<string[]> {
    const names = await Promise.all(atoms.filter(Boolean).map((atom) => this.#nameOf(atom)));
    return names.filter((name) => name !== undefined);
  }

  /** A property that is a list of atoms, windows or numbers. */
  async readWords(window: number, property: number): Promise<number[]> {
    return wordsOf(propertyOf(await this.connection.ask(getProperty(window, property, CHUNK_BYTES)))?.bytes);
  }

  /** The server's time, which it tells only in events. */
  async now(): Promise<number> {
    const property = await this.atom('_MULLION_TIME');
    return new Promise((resolve) => {
      const stop = this.watch(this.window, {
        onProperty(changed, _deleted, time) {
          if (changed !== property) return;
          stop();
          resolve(time);
        },
      });
      this.connection.send(appendProperty(this.window, property, INTEGER, new Uint8Array()));
    });
  }

  /** Not for our surfaces, whose choice of events this would replace. */
  watch(window: number, watcher: WindowWatcher): Unsubscribe {
    const select = (eventMask: number): void => {
      if (window !== this.window && window !== this.root)
        this.connection.send(changeWindowAttributes(window, { eventMask }));
    };
    const watchers = this.#watchers.get(window) ?? new Set();
    this.#watchers.set(window, watchers.add(watcher));
    select(PROPERTY_CHANGE_MASK | EventMask.structure);
    return () => {
      if (!watchers.delete(watcher) || watchers.size > 0) return;
      this.#watchers.delete(window);
      select(0);
    };
  }

  #nameOf(atom: number): Promise<string | undefined> {
    const ask = async (): Promise<string | undefined> => {
      const reply = await this.connection.ask(getAtomName(atom));
      return reply?.toString('latin1', 32, 32 + reply.readUInt16LE(8));
    };
    const name = this.#names.get(atom) ?? ask();
    this.#names.set(atom, name);
    return name;
  }
}
