import { withDeadline } from '../../core/deadline.js';
import type { Dispatcher } from '../../core/dispatcher.js';
import { clamp } from '../../core/geometry.js';
import type { Pointer } from '../../native/ffi.js';
import { gdk } from '../../native/gtk/gdk.js';
import { syncWayland } from '../../native/gtk/wayland-sync.js';
import type { BackendContext, Capability, Monitor } from '../contract.js';
import { MAX_SCALE, MIN_SCALE } from '../validate.js';
import { guessOffers, OFFERS } from '../wayland/offers.js';
import { KeyInput } from './keys.js';
import { MainLoop } from './main-loop.js';
import type { GtkPopup } from './popup.js';
import type { GtkSurface } from './surface.js';
import type { Toolkit } from './toolkit.js';
import { SelectionRequests } from './transfer/requests.js';

const NORMAL_DPI = 96;
const ROUNDTRIP_DEADLINE = 5000;

/** What the window manager must list for a capability. */
const X11_HINTS: Partial<Record<Capability, string>> = {
  maximize: '_NET_WM_STATE_MAXIMIZED_VERT',
  minimize: '_NET_WM_STATE_HIDDEN',
  fullscreen: '_NET_WM_STATE_FULLSCREEN',
  keepAbove: '_NET_WM_STATE_ABOVE',
  moveResize: '_NET_WM_MOVERESIZE',
  windowMenu: '_GTK_SHOW_WINDOW_MENU',
};
const WAYLAND_GLOBALS: Partial<Record<Capability, string>> = {
  activation: 'xdg_activation_v1',
  activationToken: 'xdg_activation_v1',
  portalParent: 'zxdg_exporter_v1',
};
const NOT_ON_WAYLAND: readonly Capability[] = ['keepAbove', 'position', 'icon', 'fractionalScale'];

/** What the surfaces of one backend share. */
export class Display {
  readonly context: BackendContext;
  readonly dispatcher: Dispatcher;
  readonly toolkit: Toolkit;
  readonly isX11: boolean;
  readonly keys: KeyInput;
  readonly loop: MainLoop;
  readonly requests: SelectionRequests;
  /** By each of their `GdkWindow`s. */
  readonly surfaces = new Map<Pointer | null, GtkSurface>();
  /** The dismissable popups that are on screen, oldest first. */
  readonly grabs: GtkPopup[] = [];
  /** GDK's one chain of Wayland popups, which all windows share. Oldest first. */
  readonly chain: GtkPopup[] = [];
  /** A copy of the last button press or touch, which GTK wants as proof that the user asked. */
  lastPress: Pointer | null = null;

  constructor(context: BackendContext, toolkit: Toolkit, onLost: () => void) {
    this.context = context;
    this.dispatcher = context.dispatcher;
    this.toolkit = toolkit;
    this.isX11 = toolkit.protocol === 'x11';
    this.keys = new KeyInput(toolkit.display, context.env);
    this.loop = new MainLoop(context.dispatcher, toolkit.fd, onLost);
    this.requests = new SelectionRequests(this.loop);
  }

  get seat(): Pointer | null {
    return gdk().gdk_display_get_default_seat(this.toolkit.display);
  }

  get composited(): boolean {
    return gdk().gdk_screen_is_composited(this.toolkit.screen);
  }

  /** Of the last input on X11. Wayland does not use it. */
  get userTime(): number {
    return this.isX11 ? gdk().gdk_x11_display_get_user_time(this.toolkit.display) : 0;
  }

  /** GTK's units in one logical pixel. GTK scales by whole numbers only, and on X11 leaves the rest to `Xft.dpi`. */
  get zoom(): number {
    if (!this.isX11) return 1;
    const factor = this.#factors[0] ?? 1;
    return (this.context.scale ?? clamp(factor * this.textScale, MIN_SCALE, MAX_SCALE)) / factor;
  }

  /** The desktop's resolution for fonts, over the normal one. */
  get textScale(): number {
    const dpi = gdk().gdk_screen_get_resolution(this.toolkit.screen);
    return dpi > 0 ? dpi / NORMAL_DPI : 1;
  }

  /** A guess for a window that is not on a monitor yet. */
  get likelyScale(): number {
    return this.scaleFor(Math.max(1, ...this.#factors));
  }

  get monitors(): Monitor[] {
    const { zoom } = this;
    return this.#monitors.map((monitor) => {
      const geometry = new Int32Array(4);
      gdk().gdk_monitor_get_geometry(monitor, geometry);
      const [x = 0, y = 0, width = 0, height = 0] = Array.from(geometry, (length) => length / zoom);
      return {
        name: gdk().gdk_monitor_get_model(monitor) ?? 'unknown',
        bounds: { x, y, width, height },
        scale: gdk().gdk_monitor_get_scale_factor(monitor) * zoom,
        primary: gdk().gdk_monitor_is_primary(monitor),
      };
    });
  }

  /** Our scale, where GTK's is `factor`. */
  scaleFor(factor: number): number {
    return this.context.scale ?? factor * this.zoom;
  }

  supports(capability: Capability): boolean {
    if (capability === 'translucency') return this.composited;
    const [hint, global] = [X11_HINTS[capability], WAYLAND_GLOBALS[capability]];
    if (this.isX11) return !hint || this.windowManagerHas(hint);
    const offer = (OFFERS as Partial<Record<Capability, number>>)[capability];
    if (offer) return guessOffers((name) => this.hasGlobal(name), this.context.env).includes(offer);
    return global ? this.hasGlobal(global) : !NOT_ON_WAYLAND.includes(capability);
  }

  hasGlobal(name: string): boolean {
    return gdk().gdk_wayland_display_query_registry(this.toolkit.display, name);
  }

  windowManagerHas(hint: string): boolean {
    return gdk().gdk_x11_screen_supports_net_wm_hint(this.toolkit.screen, gdk().gdk_atom_intern(hint, false));
  }

  /** Resolves once the display has handled all that was sent so far. Xlib has no way to ask without waiting. */
  async roundtrip(): Promise<void> {
    const { display } = this.toolkit;
    if (this.isX11) return gdk().gdk_display_sync(display);
    const answered = new Promise<void>((resolve) => syncWayland(display, () => this.loop.later(resolve)));
    await withDeadline(answered, { milliseconds: ROUNDTRIP_DEADLINE, waitingFor: 'the compositor' });
  }

  notePress(event: Pointer | null): void {
    if (this.lastPress) gdk().gdk_event_free(this.lastPress);
    this.lastPress = event && gdk().gdk_event_copy(event);
  }

  get #monitors(): Pointer[] {
    const { display } = this.toolkit;
    return Array.from({ length: gdk().gdk_display_get_n_monitors(display) }, (_, index) =>
      gdk().gdk_display_get_monitor(display, index),
    );
  }

  get #factors(): number[] {
    return this.#monitors.map((monitor) => gdk().gdk_monitor_get_scale_factor(monitor));
  }
}
