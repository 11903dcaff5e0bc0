import type { PhysicalSize } from '../../core/geometry.js';
import type { Connection } from './protocol/connection.js';
import { EventCode, EventMask, NONE } from './protocol/constants.js';
import {
  changeWindowAttributes,
  createColormap,
  getWindowAttributes,
  sendEvent,
  type Visual,
} from './protocol/requests.js';
import type { Screen } from './protocol/setup.js';
import { followSelectionOwner } from './selection-owner.js';

/** The screen, and who manages it. */
export class Desktop {
  readonly screen: Screen;
  /** When the user last pressed a key or button in our windows. Window managers ask, to stop focus stealing. */
  lastInputTime = 0;
  readonly #connection: Connection;
  readonly #colormaps = new Map<number, number>();
  #size: PhysicalSize;
  #composited = false;

  constructor(connection: Connection, screen: Screen, compositorSelection: number) {
    this.screen = screen;
    this.#connection = connection;
    this.#size = screen.size;
    connection.send(changeWindowAttributes(screen.root, { eventMask: EventMask.structure }));
    connection.on(EventCode.configure, (event) => {
      if (event.readUInt32LE(8) !== screen.root) return;
      this.#size = { width: event.readUInt16LE(20), height: event.readUInt16LE(22) };
    });
    void followSelectionOwner(connection, screen.root, compositorSelection, (owner) => {
      this.#composited = owner !== NONE;
    });
  }

  get size(): PhysicalSize {
    return this.#size;
  }

  /** Whether a compositing manager is running. */
  get composited(): boolean {
    return this.#composited;
  }

  /** Asks anew each time, since window managers come and go. */
  async hasWindowManager(): Promise<boolean> {
    const attributes = await this.#connection.ask(getWindowAttributes(this.screen.root));
    return ((attributes?.readUInt32LE(32) ?? 0) & EventMask.substructureRedirect) !== 0;
  }

  tellWindowManager(event: Buffer): void {
    this.#connection.send(sendEvent(this.screen.root, EventMask.substructure | EventMask.substructureRedirect, event));
  }

  colormapFor({ id: visual }: Visual): number {
    let colormap = this.#colormaps.get(visual);
    if (colormap === undefined) {
      this.#colormaps.set(visual, (colormap = this.#connection.newId()));
      this.#connection.send(createColormap(colormap, this.screen.root, visual));
    }
    return colormap;
  }
}
