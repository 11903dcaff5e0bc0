import { Priority } from '../../core/dispatcher.js';
import { clamp, sameSize, type LogicalPoint, type LogicalSize } from '../../core/geometry.js';
import type { BaseWindow, StateName, WindowDriver } from '../base-window.js';
import type { Capability, PlatformPopup, PopupOptions, ResizeEdge } from '../contract.js';
import { MAX_SURFACE_SIDE } from '../validate.js';
import type { WaylandObject } from './connection.js';
import type { Display } from './display.js';
import type { ExportedWindow } from './foreign.js';
import { XdgToplevelResizeEdge as Edge, XdgToplevelState as State, type XdgToplevel } from './generated/xdg-shell.js';
import { correctOffers } from './offers.js';
import { openPopup } from './popup.js';
import type { Seat } from './seat.js';
import { WaylandSurface } from './surface.js';

const TILED_STATES = [State.tiled_left, State.tiled_right, State.tiled_top, State.tiled_bottom];

const EDGES: Record<ResizeEdge, number> = {
  n: Edge.top,
  e: Edge.right,
  s: Edge.bottom,
  w: Edge.left,
  ne: Edge.top_right,
  nw: Edge.top_left,
  se: Edge.bottom_right,
  sw: Edge.bottom_left,
};

interface Configuration {
  /** A side of 0 is ours to choose. */
  readonly size: LogicalSize;
  readonly activated: boolean;
  /** The size is an order, not a suggestion. */
  readonly dictated: boolean;
  readonly state: { readonly maximized: boolean; readonly fullscreen: boolean; readonly tiled: boolean };
}

const UNCONFIGURED = readConfiguration({ width: 0, height: 0 }, new Uint8Array());

/** An `xdg_toplevel`. Hiding destroys it and showing makes another, since compositors differ on remapping one. */
export class WaylandWindow extends WaylandSurface<BaseWindow<WaylandWindow>> implements WindowDriver {
  readonly window = this;
  /** mutter takes the keyboard while it moves or resizes the window, and that is no loss of focus. */
  lentKeyboard = false;
  #toplevel: XdgToplevel | undefined;
  #decoration: WaylandObject<never> | undefined;
  #exported: ExportedWindow | undefined;
  #configuration = UNCONFIGURED;
  /** The size to have whenever the compositor leaves it to us. */
  #ownSize: LogicalSize;
  /** weston 14 drops a request to maximise or restore a window in full screen, so it is repeated afterwards. */
  #maximizeLater: boolean | undefined;

  constructor(owner: BaseWindow<WaylandWindow>, display: Display) {
    super(owner, display);
    this.#ownSize = owner.size;
    display.windows.add(this);
    owner.notifyDecorated(display.decorations !== undefined);
  }

  get translucent(): boolean {
    return this.owner.wantsTranslucency;
  }

  get activated(): boolean {
    return this.#configuration.activated;
  }

  supports(capability: Capability): boolean {
    return this.display.supports(capability);
  }

  show(): void {
    // While a popup has a grab, sway never gives the new window the keyboard.
    for (const popup of [...this.display.popups].reverse()) if (popup.dismissable) popup.owner.close();
    let pending = UNCONFIGURED;
    let decorates: boolean | undefined;
    const shell = this.createShell(!this.translucent, () => {
      if (decorates !== undefined) this.owner.notifyDecorated(decorates);
      if (this.shell === shell) this.#configure(pending);
    });
    this.#toplevel = shell.xdg.get_toplevel().listen({
      configure: (width, height, states) => (pending = readConfiguration({ width, height }, states)),
      close: () => this.owner.requestClose(),
      wm_capabilities: (offers) => (this.display.offers = correctOffers(readWords(offers))),
    });
    this.#toplevel.set_app_id(this.display.context.appId);
    this.updateTitle();
    this.updateSizeLimits();
    this.#decoration = this.display.decorations?.request(
      this.#toplevel,
      this.owner.decorated,
      (draws) => (decorates = draws),
    );
    const { maximized, fullscreen, minimized } = this.owner.requestedState;
    if (maximized) this.requestState('maximized', true);
    if (fullscreen) this.requestState('fullscreen', true);
    if (minimized) this.requestState('minimized', true);
    this.#joinParent();
    shell.wl.commit();
    this.whenMapped(() => {
      this.display.activation?.finishStartup(shell.wl);
      for (const dialog of this.owner.dialogs) dialog.driver.#joinParent();
    });
  }

  hide(): void {
    this.display.textInput.release(this.owner);
    this.#exported?.destroy();
    this.#exported = undefined;
    this.#decoration?.destroy();
    this.#toplevel?.destroy();
    this.#toplevel = undefined;
    this.#configuration = UNCONFIGURED;
    this.#maximizeLater = undefined;
    this.lentKeyboard = false;
    this.waitingForMap.length = 0;
    this.destroyShell();
  }

  updateTitle(): void {
    this.#toplevel?.set_title(this.owner.title);
  }

  updateSizeLimits(): void {
    const { minSize = UNCONFIGURED.size, maxSize = UNCONFIGURED.size } = this.owner;
    this.#toplevel?.set_min_size(Math.round(minSize.width), Math.round(minSize.height));
    this.#toplevel?.set_max_size(Math.round(maxSize.width), Math.round(maxSize.height));
    this.shell?.commitState();
  }

  resize(size: LogicalSize): void {
    this.#ownSize = size;
    // As on every other display, the event comes after the call has returned.
    this.display.context.dispatcher.addIdle(() => this.#applySize(), { priority: Priority.input });
  }

  focus(token?: string): void {
    const { display } = this;
    this.whenMapped(() => this.shell && display.activation?.activate(this.shell.wl, display.activeSeat, token));
  }

  async createActivationToken(): Promise<string> {
    return (await this.display.activation?.createToken(this.display.activeSeat)) ?? '';
  }

  requestState(name: StateName, on: boolean): void {
    const toplevel = this.#toplevel;
    // weston drops this for a window that is not on screen yet.
    if (name === 'minimized') return this.whenMapped(() => toplevel?.set_minimized());
    if (name === 'maximized' && this.display.isWeston) {
      const isFullscreen = this.#configuration.state.fullscreen || this.owner.requestedState.fullscreen;
      this.#maximizeLater = isFullscreen ? on : undefined;
    }
    // mutter and sway take the size on screen as the one to return to, even if it is about to change.
    this.shell?.whenCaughtUp(() => {
      if (name === 'fullscreen') return on ? toplevel?.set_fullscreen(null) : toplevel?.unset_fullscreen();
      if (on) return toplevel?.set_maximized();
      toplevel?.unset_maximized();
      // weston 10 would now order a full screen of no size, and end the connection over any buffer.
      if (this.display.isWeston && this.owner.requestedState.fullscreen) toplevel?.set_fullscreen(null);
    });
  }

  beginDrag(edge: ResizeEdge | undefined): void {
    const seat = this.#usedSeat;
    if (!seat) return;
    if (edge) this.#toplevel?.resize(seat.object, seat.pressSerial, EDGES[edge]);
    else this.#toplevel?.move(seat.object, seat.pressSerial);
    this.lentKeyboard = this.owner.focused;
    // Unlike the others, mutter does not say that the pointer has left.
    this.display.connection.sync(() => seat.pointer?.abandonPress());
  }

  showWindowMenu({ x, y }: LogicalPoint): void {
    const seat = this.#usedSeat;
    if (seat) this.#toplevel?.show_window_menu(seat.object, seat.pressSerial, Math.round(x), Math.round(y));
  }

  async portalParent(): Promise<string> {
    const exported = this.shell && (this.#exported ??= this.display.exporter?.export(this.shell.wl));
    const handle = await exported?.handle;
    return handle && exported === this.#exported ? `wayland:${handle}` : '';
  }

  openPopup(options: Required<PopupOptions>): PlatformPopup {
    return openPopup(this, options);
  }

  destroy(): void {
    this.hide();
    this.display.windows.delete(this);
  }

  /** To move or resize a window before its first configure is a protocol error. */
  get #usedSeat(): Seat | undefined {
    return this.shell?.mapped ? this.display.activeSeat : undefined;
  }

  /** A parent counts only while it is on screen, so this is repeated each time it appears. */
  #joinParent(): void {
    const parent = this.owner.parent?.driver;
    if (parent?.shell?.mapped) this.#toplevel?.set_parent(parent.#toplevel ?? null);
  }

  #configure(next: Configuration): void {
    const last = this.#configuration;
    this.#configuration = next;
    this.lentKeyboard &&= next.activated;
    // sway repeats its last size with a change of focus, even if the window has resized itself since.
    const onlyFocusChanged = next.activated !== last.activated && !last.dictated && sameSize(next.size, last.size);
    if (!next.dictated && !onlyFocusChanged) this.#ownSize = withFallback(next.size, this.#ownSize);
    this.owner.notifyState({ ...next.state, minimized: false });
    this.#applySize();
    if (next.activated !== last.activated) this.display.updateFocus();
    if (last.state.fullscreen && !next.state.fullscreen) this.#repeatMaximize();
  }

  #repeatMaximize(): void {
    const wanted = this.#maximizeLater;
    this.#maximizeLater = undefined;
    if (wanted === undefined || wanted === this.#configuration.state.maximized) return;
    // To weston the window is in full screen until a commit has answered the configure.
    this.shell?.afterCommit(() => this.requestState('maximized', wanted));
  }

  #applySize(): void {
    const { minSize, maxSize, scale } = this.owner;
    const { dictated, size: ordered } = this.#configuration;
    const size = dictated ? withFallback(ordered, this.#ownSize) : this.#ownSize;
    const side = (name: 'width' | 'height'): number => {
      const wanted = dictated ? size[name] : clamp(size[name], minSize?.[name] ?? 1, maxSize?.[name] ?? Infinity);
      return Math.min(Math.round(wanted), Math.floor(MAX_SURFACE_SIDE / scale));
    };
    this.owner.notifyResize({ width: side('width'), height: side('height') });
  }
}

function readConfiguration(size: LogicalSize, stateBytes: Uint8Array): Configuration {
  const states = readWords(stateBytes);
  const maximized = states.includes(State.maximized);
  const fullscreen = states.includes(State.fullscreen);
  const tiled = TILED_STATES.some((state) => states.includes(state));
  const dictated = maximized || fullscreen || tiled;
  // mutter calls a maximised window tiled as well.
  const state = { maximized, fullscreen, tiled: tiled && !maximized && !fullscreen };
  return { size, activated: states.includes(State.activated), dictated, state };
}

function readWords(bytes: Uint8Array): number[] {
  return [...new Uint32Array(Uint8Array.from(bytes).buffer)];
}

function withFallback({ width, height }: LogicalSize, fallback: LogicalSize): LogicalSize {
  return { width: width > 0 ? width : fallback.width, height: height > 0 ? height : fallback.height };
}
