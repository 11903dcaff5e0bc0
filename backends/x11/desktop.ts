import type { Dispatcher } from '../../core/dispatcher.js';
import { Emitter } from '../../core/emitter.js';
import { intersect, isEmpty, overlaps, rectOfSize, toLogicalRect, type PhysicalRect } from '../../core/geometry.js';
import type { Capability, Monitor } from '../contract.js';
import { nearestMonitor } from '../monitors.js';
import { followMonitors, type PhysicalMonitor } from './monitors.js';
import { intern, type Atoms } from './protocol/atoms.js';
import type { Connection } from './protocol/connection.js';
import { EventMask, NONE } from './protocol/constants.js';
import { changeWindowAttributes, createColormap, type Visual } from './protocol/requests.js';
import type { Screen } from './protocol/setup.js';
import { followScale } from './scale.js';
import { followSelectionOwner } from './selection-owner.js';
import { WindowManager } from './window-manager.js';

/** The screen, and who manages it. */
export class Desktop {
  readonly screen: Screen;
  readonly manager: WindowManager;
  readonly events: Emitter<{ scale: void; monitors: void }>;
  /** When the user last pressed a key or button in our windows. Window managers ask, to stop focus stealing. */
  lastInputTime = 0;
  /** The launcher's name for this start, until the first window has spent it. */
  startupId: string | undefined;
  readonly #connection: Connection;
  readonly #atoms: Atoms;
  readonly #colormaps = new Map<number, number>();
  #monitors: readonly PhysicalMonitor[] = [];
  #scale = 1;
  #composited = false;

  constructor(connection: Connection, dispatcher: Dispatcher, screen: Screen, atoms: Atoms) {
    this.screen = screen;
    this.manager = new WindowManager(connection, screen.root, atoms);
    this.events = new Emitter(dispatcher);
    this.#connection = connection;
    this.#atoms = atoms;
  }

  get scale(): number {
    return this.#scale;
  }

  /** Whether a compositing manager is running. */
  get composited(): boolean {
    return this.#composited;
  }

  get monitors(): Monitor[] {
    const { scale } = this;
    return this.#monitors.map((monitor) => ({ ...monitor, bounds: toLogicalRect(monitor.bounds, scale), scale }));
  }

  /** Resolves once the present state is known. */
  async follow(forcedScale: number | undefined): Promise<void> {
    const [connection, screen] = [this.#connection, this.screen];
    const setScale = (scale: number): void => {
      if (scale === this.#scale) return;
      this.#scale = scale;
      this.events.emit('monitors', undefined);
      this.events.emit('scale', undefined);
    };
    connection.send(changeWindowAttributes(screen.root, { eventMask: EventMask.structure | EventMask.property }));
    await Promise.all([
      this.manager.follow(),
      forcedScale ? setScale(forcedScale) : followScale(connection, screen, this.#atoms, setScale),
      followMonitors(connection, screen, (monitors) => {
        this.#monitors = monitors;
        this.events.emit('monitors', undefined);
      }),
      intern(connection, `_NET_WM_CM_S${screen.number}`).then((selection) =>
        followSelectionOwner(connection, screen.root, selection, (owner) => (this.#composited = owner !== NONE)),
      ),
    ]);
  }

  supports(capability: Capability): boolean {
    const { manager } = this;
    const answers: Record<Capability, boolean> = {
      // With no window manager, a window fills its monitor by itself.
      maximize: !manager.running || manager.offers('_NET_WM_STATE_MAXIMIZED_VERT'),
      fullscreen: !manager.running || manager.offers('_NET_WM_STATE_FULLSCREEN'),
      activation: !manager.running || manager.offers('_NET_ACTIVE_WINDOW'),
      minimize: manager.running,
      keepAbove: manager.offers('_NET_WM_STATE_ABOVE'),
      moveResize: manager.offers('_NET_WM_MOVERESIZE'),
      windowMenu: manager.offers('_GTK_SHOW_WINDOW_MENU'),
      translucency: this.#composited && this.screen.alphaVisual !== undefined,
      position: true,
      icon: true,
      activationToken: true,
      portalParent: true,
      fractionalScale: true,
    };
    return answers[capability] === true;
  }

  monitorAround(rect: PhysicalRect): PhysicalRect {
    return nearestMonitor(this.#monitors, rect)?.bounds ?? rectOfSize(this.screen.size);
  }

  /** Where a popup may go: its anchor's monitor, less the panels unless the anchor lies over one. */
  areaAround(anchor: PhysicalRect): PhysicalRect {
    const monitor = this.monitorAround(anchor);
    const free = intersect(monitor, this.manager.workArea ?? monitor);
    const probe = isEmpty(anchor) ? { ...anchor, width: 1, height: 1 } : anchor;
    return overlaps(free, probe) ? free : monitor;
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
