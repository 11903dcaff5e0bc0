import { hostname } from 'node:os';
import { rectOfSize, toPhysicalSize, type LogicalSize, type PhysicalRect } from '../../core/geometry.js';
import type { BaseWindow, WindowDriver } from '../base-window.js';
import { MAX_SURFACE_SIDE } from '../validate.js';
import { EventCode, EventMask } from './protocol/constants.js';
import { configureWindow, setInputFocus, translateOrigin, unmapWindow } from './protocol/requests.js';
import { pack, words } from './protocol/wire.js';
import { X11Surface, type SurfaceHost } from './surface.js';

// From the ICCCM and the EWMH.
const INPUT_HINT = 1;
const MIN_SIZE_HINT = 1 << 4;
const MAX_SIZE_HINT = 1 << 5;
const SOURCE_APPLICATION = 1;

/** A top-level window. Where no window manager runs, it does that job for itself. */
export class X11Window extends X11Surface implements WindowDriver {
  declare readonly owner: BaseWindow;
  readonly window = this;

  constructor(display: SurfaceHost, owner: BaseWindow) {
    const { atoms, appId, desktop } = display;
    super(display, owner, rectOfSize(toPhysicalSize(owner.size, owner.scale)), desktop.screen.opaqueVisual, {
      eventMask: EventMask.keys | EventMask.keymapState | EventMask.focus,
    });
    this.setProperty('WM_CLASS', 'STRING', Buffer.from(`${appId}\0${appId}\0`));
    this.setProperty('WM_PROTOCOLS', 'ATOM', [atoms.WM_DELETE_WINDOW, atoms._NET_WM_PING]);
    this.setProperty('WM_HINTS', 'WM_HINTS', [INPUT_HINT, 1, ...zeros(7)]);
    this.setProperty('WM_CLIENT_MACHINE', 'STRING', Buffer.from(hostname()));
    this.setProperty('_NET_WM_PID', 'CARDINAL', [process.pid]);
    this.setProperty('_NET_WM_WINDOW_TYPE', 'ATOM', [atoms._NET_WM_WINDOW_TYPE_NORMAL]);
    this.updateTitle();
    this.updateSizeLimits();
  }

  supports(): boolean {
    return false;
  }

  /** The first frame maps the window. */
  show(): void {}

  hide(): void {
    if (this.mapRequested) this.#withdraw();
    this.mapRequested = false;
  }

  updateTitle(): void {
    const title = Buffer.from(this.owner.title);
    this.setProperty('_NET_WM_NAME', 'UTF8_STRING', title);
    this.setProperty('WM_NAME', title.length === this.owner.title.length ? 'STRING' : 'UTF8_STRING', title);
  }

  updateSizeLimits(): void {
    const { minSize, maxSize, scale } = this.owner;
    const flags = (minSize ? MIN_SIZE_HINT : 0) | (maxSize ? MAX_SIZE_HINT : 0);
    const limits = [minSize, maxSize].flatMap((size) => {
      const physical = size && toPhysicalSize(size, scale);
      return physical ? [physical.width, physical.height] : zeros(2);
    });
    this.setProperty('WM_NORMAL_HINTS', 'WM_SIZE_HINTS', [flags, ...zeros(4), ...limits, ...zeros(9)]);
  }

  resize(size: LogicalSize): void {
    const { width, height } = toPhysicalSize(size, this.owner.scale);
    this.display.connection.send(configureWindow(this.id, { width, height }));
  }

  focus(): void {
    if (!this.mapRequested) return;
    const { atoms, desktop } = this.display;
    const activate = words(this.id, atoms._NET_ACTIVE_WINDOW, SOURCE_APPLICATION, desktop.lastInputTime);
    desktop.tellWindowManager(Buffer.concat([pack('112', EventCode.clientMessage, 32), activate]));
    void this.#focusIfUnmanaged();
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
  notifyConfigured({ x, y, width, height }: PhysicalRect, fromWindowManager: boolean): void {
    if (fromWindowManager) this.setOrigin({ x, y });
    void this.locate();
    const { scale } = this.owner;
    this.owner.notifyResize({ width: logicalLength(width, scale), height: logicalLength(height, scale) });
  }

  notifyMessage(event: Buffer): void {
    const { atoms, desktop } = this.display;
    if (event.readUInt32LE(8) !== atoms.WM_PROTOCOLS) return;
    const protocol = event.readUInt32LE(12);
    if (protocol === atoms.WM_DELETE_WINDOW) {
      this.owner.requestClose();
    } else if (protocol === atoms._NET_WM_PING) {
      const header = pack('1124', EventCode.clientMessage, 32, 0, desktop.screen.root);
      desktop.tellWindowManager(Buffer.concat([header, event.subarray(header.length)]));
    }
  }

  /** Asks the server where the window is. */
  async locate(): Promise<void> {
    const reply = await this.display.connection.ask(translateOrigin(this.id, this.display.desktop.screen.root));
    if (reply) this.setOrigin({ x: reply.readInt16LE(12), y: reply.readInt16LE(14) });
  }

  /** A minimised window is unmapped already, so the ICCCM asks for an event of our own as well. */
  #withdraw(): void {
    const { connection, desktop } = this.display;
    connection.send(unmapWindow(this.id));
    desktop.tellWindowManager(words(EventCode.unmap, desktop.screen.root, this.id));
    this.#passFocusOn();
  }

  /** If this window was the last to have the focus, the one before it is next. */
  #passFocusOn(): void {
    const windows = [...this.display.surfaces.values()].filter((surface) => surface instanceof X11Window);
    if (windows.some((window) => window !== this && window.owner.focused)) return;
    const next = windows.findLast((window) => window !== this && window.mapped && window.mapRequested);
    if (next) void next.#focusIfUnmanaged();
  }

  async #focusIfUnmanaged(): Promise<void> {
    if ((await this.display.desktop.hasWindowManager()) || !this.owner.visible) return;
    // Raising would bury the window's popups.
    if (this.children.size === 0) this.raise();
    this.display.connection.send(setInputFocus(this.id));
  }
}

function zeros(count: number): number[] {
  return Array.from({ length: count }, () => 0);
}

/** A whole number where one gives the same pixels, so that a window gets the very size it asked for. */
function logicalLength(physical: number, scale: number): number {
  const exact = Math.min(physical, MAX_SURFACE_SIDE) / scale;
  return Math.round(Math.round(exact) * scale) === physical ? Math.round(exact) : exact;
}
