import { hostname } from 'node:os';
import {
  rectOfSize,
  toPhysicalSize,
  type LogicalPoint,
  type LogicalSize,
  type PhysicalRect,
  type PhysicalSize,
} from '../../core/geometry.js';
import type { PixelBuffer } from '../../core/pixels.js';
import type { DrawTarget } from '../base-surface.js';
import type { BaseWindow, StateName, WindowDriver } from '../base-window.js';
import type { Capability, ResizeEdge } from '../contract.js';
import { isDictated, NormalSize } from '../normal-size.js';
import { MAX_SURFACE_SIDE } from '../validate.js';
import { encodeIcon } from './icon.js';
import { EventCode, EventMask } from './protocol/constants.js';
import {
  changeLongProperty,
  configureWindow,
  deleteProperty,
  setInputFocus,
  translateOrigin,
  ungrabPointer,
  unmapWindow,
} from './protocol/requests.js';
import { pack, words } from './protocol/wire.js';
import { X11Surface, type SurfaceHost } from './surface.js';
import { SOURCE_APPLICATION, WindowStates } from './window-states.js';

// From the ICCCM and Motif.
const POSITION_HINTS = 0b101;
const MIN_SIZE_HINT = 1 << 4;
const MAX_SIZE_HINT = 1 << 5;
const GRAVITY_HINT = 1 << 9;
const STATIC_GRAVITY = 10;
const DECORATIONS_HINT = 2;
const CORE_POINTER = 2;

/** A top-level window. Where no window manager runs, it does that job for itself. */
export class X11Window extends X11Surface implements WindowDriver {
  declare readonly owner: BaseWindow<X11Window>;
  readonly window = this;
  readonly states: WindowStates;
  readonly normalSize: NormalSize;
  readonly #hasAlpha: boolean;
  #physicalSize: PhysicalSize;
  /** Whether the app chose the position, and not the window manager. */
  #placed = false;
  #tokenForMap: string | undefined;

  constructor(display: SurfaceHost, owner: BaseWindow<X11Window>) {
    const { atoms, appId, desktop } = display;
    const size = toPhysicalSize(owner.size, owner.scale);
    const alphaVisual = owner.wantsTranslucency ? desktop.screen.alphaVisual : undefined;
    super(display, owner, rectOfSize(size), alphaVisual ?? desktop.screen.opaqueVisual, {
      eventMask: EventMask.keys | EventMask.keymapState | EventMask.focus | EventMask.property,
    });
    this.states = new WindowStates(display, this);
    this.#hasAlpha = alphaVisual !== undefined;
    this.#physicalSize = size;
    this.normalSize = new NormalSize(owner.size);
    this.setProperty('WM_CLASS', 'STRING', Buffer.from(`${appId}\0${appId}\0`));
    this.setProperty('WM_PROTOCOLS', 'ATOM', [atoms.WM_DELETE_WINDOW, atoms._NET_WM_PING]);
    this.setProperty('WM_CLIENT_MACHINE', 'STRING', Buffer.from(hostname()));
    this.setProperty('_NET_WM_PID', 'CARDINAL', [process.pid]);
    const type = owner.parent ? atoms._NET_WM_WINDOW_TYPE_DIALOG : atoms._NET_WM_WINDOW_TYPE_NORMAL;
    this.setProperty('_NET_WM_WINDOW_TYPE', 'ATOM', [type]);
    if (owner.parent) this.setProperty('WM_TRANSIENT_FOR', 'WINDOW', [owner.parent.driver.id]);
    if (!owner.decorated) this.setProperty('_MOTIF_WM_HINTS', '_MOTIF_WM_HINTS', [DECORATIONS_HINT, ...zeros(4)]);
    this.updateTitle();
    this.updateSizeLimits();
  }

  get translucent(): boolean {
    return this.#hasAlpha && this.display.desktop.composited;
  }

  get bounds(): PhysicalRect {
    return { ...this.origin, ...this.#physicalSize };
  }

  supports(capability: Capability): boolean {
    return this.display.desktop.supports(capability);
  }

  /** Compositing window managers keep a minimised window mapped. */
  override acquire(size: PhysicalSize): DrawTarget | undefined {
    return this.mapRequested && this.owner.state.minimized ? undefined : super.acquire(size);
  }

  /** The first frame maps the window. */
  show(): void {
    const { parent } = this.owner;
    if (this.display.desktop.manager.running) return;
    if (parent && !this.#placed) {
      const { x, y, width, height } = parent.driver.bounds;
      const centred = (start: number, room: number, own: number): number => Math.max(0, start + ((room - own) >> 1));
      this.setBounds({ x: centred(x, width, this.bounds.width), y: centred(y, height, this.bounds.height) });
    }
    void this.states.actOut();
  }

  hide(): void {
    if (this.mapRequested) this.#withdraw();
    this.mapRequested = false;
    // mutter forgets the size to return to.
    if (isDictated(this.owner.state) && this.display.desktop.manager.running) this.resize(this.normalSize.value);
  }

  updateTitle(): void {
    const title = Buffer.from(this.owner.title);
    this.setProperty('_NET_WM_NAME', 'UTF8_STRING', title);
    this.setProperty('WM_NAME', title.length === this.owner.title.length ? 'STRING' : 'UTF8_STRING', title);
  }

  updateSizeLimits(): void {
    const { minSize, maxSize, scale } = this.owner;
    const flags =
      GRAVITY_HINT |
      (this.#placed ? POSITION_HINTS : 0) |
      (minSize ? MIN_SIZE_HINT : 0) |
      (maxSize ? MAX_SIZE_HINT : 0);
    const limits = [minSize, maxSize].flatMap((size) => {
      const physical = size && toPhysicalSize(size, scale);
      return physical ? [physical.width, physical.height] : zeros(2);
    });
    // With this gravity a position is that of the content, as `screenPosition` is, so restoring one causes no drift.
    this.setProperty('WM_NORMAL_HINTS', 'WM_SIZE_HINTS', [flags, ...zeros(4), ...limits, ...zeros(8), STATIC_GRAVITY]);
  }

  resize(size: LogicalSize): void {
    const physical = toPhysicalSize(size, this.owner.scale);
    this.normalSize.value = size;
    this.states.notifyResizing();
    if (!this.states.defer(physical)) this.setBounds(physical);
  }

  move(position: LogicalPoint): void {
    const origin = this.#toPhysical(position);
    this.#placed = true;
    this.updateSizeLimits();
    if (!this.states.defer(origin)) this.setBounds(origin);
  }

  setBounds({ x, y, width, height }: Partial<PhysicalRect>): void {
    this.display.connection.send(configureWindow(this.id, { x, y, width, height }));
  }

  requestState(name: StateName, on: boolean): void {
    if (this.mapRequested || !this.display.desktop.manager.running) this.states.request(name, on);
  }

  focus(token?: string): void {
    const { desktop } = this.display;
    if (!this.mapRequested) return void (this.#tokenForMap ??= token);
    if (token) this.setProperty('_NET_STARTUP_ID', 'UTF8_STRING', Buffer.from(token));
    const active = this.#siblings().find(({ owner }) => owner.focused)?.id ?? 0;
    const time = timeOfToken(token) ?? desktop.lastInputTime;
    desktop.manager.request(this.id, '_NET_ACTIVE_WINDOW', SOURCE_APPLICATION, time, active);
    if (token) desktop.manager.finishStartup(this.id, token);
    void this.#focusIfUnmanaged();
  }

  /** All that a window manager wants from one is the time of the click that led to it. */
  async createActivationToken(): Promise<string> {
    const { lastInputTime } = this.display.desktop;
    return `mullion-${crypto.randomUUID()}${lastInputTime ? `_TIME${lastInputTime}` : ''}`;
  }

  setIcon(images: readonly PixelBuffer[]): void {
    const { atoms, connection } = this.display;
    connection.sendEach(changeLongProperty(this.id, atoms._NET_WM_ICON, atoms.CARDINAL, encodeIcon(images)));
  }

  beginDrag(edge: ResizeEdge | undefined): void {
    this.display.pointer.handOver(this, edge);
  }

  showWindowMenu(position: LogicalPoint): void {
    const { connection, desktop } = this.display;
    const { x, y } = this.#toPhysical(position);
    connection.send(ungrabPointer());
    desktop.manager.request(this.id, '_GTK_SHOW_WINDOW_MENU', CORE_POINTER, this.origin.x + x, this.origin.y + y);
  }

  async portalParent(): Promise<string> {
    // The portal's own connection must find the window there.
    await this.display.connection.sync();
    return `x11:${this.id.toString(16)}`;
  }

  override rescale(): void {
    const { scale } = this.display.desktop;
    const dictated = isDictated(this.owner.state);
    const size = logicalSize(dictated ? this.#physicalSize : toPhysicalSize(this.owner.size, scale), scale);
    this.owner.notifyResize(size, scale);
    this.updateSizeLimits();
    if (!dictated) this.resize(this.owner.size);
    super.rescale();
  }

  notifyMonitors(): void {
    if (!this.display.desktop.manager.running) void this.states.actOut();
  }

  override destroy(): void {
    super.destroy();
    this.#passFocusOn();
  }

  override notifyMapped(mapped: boolean): void {
    super.notifyMapped(mapped);
    if (!mapped) return;
    // A window manager may act on a request to map after the window was hidden again.
    if (!this.mapRequested) return this.#withdraw();
    this.states.notifyMapped();
    void this.locate();
    void this.#focusIfUnmanaged();
  }

  notifyClicked(): void {
    if (this.owner.focused) return;
    // A popup's grab keeps the click from the window manager.
    if (this.display.popupGrab.active) this.focus();
    else void this.#focusIfUnmanaged();
  }

  notifyFocus(focused: boolean): void {
    const { surfaces } = this.display;
    if (focused && surfaces.delete(this.id)) surfaces.set(this.id, this);
    this.owner.notifyFocus(focused);
  }

  /** The position is on the screen only in a window manager's own events. In the server's it is within the frame. */
  async notifyConfigured({ x, y, width, height }: PhysicalRect, fromWindowManager: boolean): Promise<void> {
    if (fromWindowManager) this.setOrigin({ x, y });
    this.#physicalSize = { width, height };
    // An app that saves its bounds at a resize must know by then where the window is, and whether it is maximised.
    await this.locate();
    while (this.states.pending) await this.states.pending;
    const size = logicalSize(this.#physicalSize, this.owner.scale);
    this.normalSize.notifySize(size, this.owner.state);
    this.owner.notifyResize(size);
  }

  notifyMessage(event: Buffer): void {
    const { atoms, desktop } = this.display;
    if (event.readUInt32LE(8) !== atoms.WM_PROTOCOLS) return;
    const protocol = event.readUInt32LE(12);
    if (protocol === atoms.WM_DELETE_WINDOW) {
      this.owner.requestClose();
    } else if (protocol === atoms._NET_WM_PING) {
      const header = pack('1124', EventCode.clientMessage, 32, 0, desktop.screen.root);
      desktop.manager.tell(Buffer.concat([header, event.subarray(header.length)]));
    }
  }

  /** Asks the server where the window is. */
  async locate(): Promise<void> {
    const reply = await this.display.connection.ask(translateOrigin(this.id, this.display.desktop.screen.root));
    if (reply) this.setOrigin({ x: reply.readInt16LE(12), y: reply.readInt16LE(14) });
  }

  protected override map(): void {
    const { atoms, connection, desktop } = this.display;
    const token = this.#tokenForMap ?? desktop.startupId;
    this.#tokenForMap = desktop.startupId = undefined;
    const time = timeOfToken(token);
    if (time) this.setProperty('_NET_WM_USER_TIME', 'CARDINAL', [time]);
    // A time left from an earlier show would look old, and cost the window the focus.
    else connection.send(deleteProperty(this.id, atoms._NET_WM_USER_TIME));
    if (token) this.setProperty('_NET_STARTUP_ID', 'UTF8_STRING', Buffer.from(token));
    this.normalSize.notifyMapping(this.owner.requestedState);
    this.states.mapWith(() => super.map());
    if (token) desktop.manager.finishStartup(this.id, token);
  }

  #toPhysical({ x, y }: LogicalPoint): { x: number; y: number } {
    return { x: Math.round(x * this.owner.scale), y: Math.round(y * this.owner.scale) };
  }

  /** The other windows, least recently focused first. */
  #siblings(): X11Window[] {
    const windows = [...this.display.surfaces.values()].filter((surface) => surface instanceof X11Window);
    return windows.filter((window) => window !== this);
  }

  /** A minimised window is unmapped already, so the ICCCM asks for an event of our own as well. */
  #withdraw(): void {
    const { connection, desktop } = this.display;
    connection.send(unmapWindow(this.id));
    desktop.manager.tell(words(EventCode.unmap, desktop.screen.root, this.id));
    this.#passFocusOn();
  }

  /** If this window was the last to have the focus, the one before it is next. */
  #passFocusOn(): void {
    if (this.#siblings().some(({ owner }) => owner.focused)) return;
    const next = this.#siblings().findLast((window) => window.mapped && window.mapRequested);
    if (next) void next.#focusIfUnmanaged();
  }

  async #focusIfUnmanaged(): Promise<void> {
    if ((await this.display.desktop.manager.isRunning()) || !this.owner.visible) return;
    this.#raiseWithDialogs();
    this.display.connection.send(setInputFocus(this.id));
  }

  #raiseWithDialogs(): void {
    // Raising would bury the window's popups.
    if (this.children.size > 0) return;
    this.raise();
    for (const dialog of this.owner.dialogs) dialog.driver.#raiseWithDialogs();
  }
}

function zeros(count: number): number[] {
  return Array.from({ length: count }, () => 0);
}

function timeOfToken(token: string | undefined): number | undefined {
  return Number(/_TIME(\d+)$/.exec(token ?? '')?.[1]) || undefined;
}

function logicalSize({ width, height }: PhysicalSize, scale: number): LogicalSize {
  return { width: logicalLength(width, scale), height: logicalLength(height, scale) };
}

/** A whole number where one gives the same pixels, so that a window gets the very size it asked for. */
function logicalLength(physical: number, scale: number): number {
  const exact = Math.min(physical, MAX_SURFACE_SIDE) / scale;
  return Math.round(Math.round(exact) * scale) === physical ? Math.round(exact) : exact;
}
