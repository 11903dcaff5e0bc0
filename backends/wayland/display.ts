import { xkbcommon } from '../../native/xkbcommon.js';
import type { BackendContext, Capability } from '../contract.js';
import { bindActivation, type Activation } from './activation.js';
import type { Connection } from './connection.js';
import { CursorThemes } from './cursor-themes.js';
import { bindDecorations, type Decorations } from './decorations.js';
import { bindExporter, type Exporter } from './foreign.js';
import { wp_fractional_scale_manager_v1, type WpFractionalScaleManagerV1 } from './generated/fractional-scale.js';
import { zwp_pointer_gestures_v1, type ZwpPointerGesturesV1 } from './generated/pointer-gestures.js';
import { wp_viewporter, type WpViewporter } from './generated/viewporter.js';
import { wl_compositor, wl_seat, wl_shm, type WlCompositor, type WlShm, type WlSurface } from './generated/wayland.js';
import { xdg_wm_base, type XdgWmBase } from './generated/xdg-shell.js';
import { guessOffers, OFFERS, WESTON_GLOBAL } from './offers.js';
import { Outputs } from './outputs.js';
import type { WaylandPopup } from './popup.js';
import { Seat } from './seat.js';
import type { WaylandSurface } from './surface.js';
import { SeatTextInput } from './text-input.js';
import { Transfers } from './transfer/transfers.js';
import type { WaylandWindow } from './window.js';

// The first with wl_surface.damage_buffer.
const MIN_COMPOSITOR_VERSION = 4;

/** The compositor's globals, and the state that windows, popups and seats share. */
export class Display {
  readonly connection: Connection;
  readonly context: BackendContext;
  readonly compositor: WlCompositor;
  readonly shm: WlShm;
  readonly shell: XdgWmBase;
  readonly outputs: Outputs;
  readonly cursors: CursorThemes;
  readonly transfers: Transfers;
  readonly textInput: SeatTextInput;
  readonly activation: Activation | undefined;
  readonly decorations: Decorations | undefined;
  readonly viewporter: WpViewporter | undefined;
  /** Undefined without a viewporter too, since it is of no use alone. */
  readonly fractionalScales: WpFractionalScaleManagerV1 | undefined;
  readonly gestures: ZwpPointerGesturesV1 | undefined;
  readonly exporter: Exporter | undefined;
  /** The scale the user asked for, rounded up if the compositor can take only whole ones. */
  readonly forcedScale: number | undefined;
  readonly seats = new Set<Seat>();
  readonly windows = new Set<WaylandWindow>();
  /** Oldest first. */
  readonly popups = new Set<WaylandPopup>();
  /** The windows and popups that are shown. */
  readonly surfaces = new Map<WlSurface | null, WaylandSurface>();
  /** The seat that the user last pressed something on. */
  activeSeat: Seat | undefined;
  /** What the compositor last said that it does with windows, which it tells only once one is shown. */
  offers: readonly number[];
  #lingering: Promise<void> | undefined;

  constructor(connection: Connection, context: BackendContext) {
    // A keyboard may appear at any time, and by then it is too late to choose another backend.
    xkbcommon();
    this.connection = connection;
    this.context = context;
    this.shell = connection.require(xdg_wm_base).listen({ ping: (serial) => this.shell.pong(serial) });
    this.offers = guessOffers((name) => connection.has(name), context.env);
    this.compositor = connection.require(wl_compositor, MIN_COMPOSITOR_VERSION);
    this.shm = connection.require(wl_shm);
    this.transfers = new Transfers(connection);
    this.cursors = new CursorThemes(connection, this.shm, context.env);
    this.activation = bindActivation(connection, context);
    this.decorations = bindDecorations(connection);
    this.viewporter = connection.bind(wp_viewporter);
    this.fractionalScales = this.viewporter && connection.bind(wp_fractional_scale_manager_v1);
    this.gestures = connection.bind(zwp_pointer_gestures_v1);
    this.exporter = bindExporter(connection);
    this.forcedScale = context.scale && (this.viewporter ? context.scale : Math.ceil(context.scale));
    this.outputs = new Outputs(connection);
    this.outputs.onChange(() => {
      for (const surface of this.surfaces.values()) surface.updateScale();
    });
    connection.bindEach(wl_seat, (object) => {
      const seat = new Seat(object, this);
      this.seats.add(seat);
      this.activeSeat ??= seat;
      return () => {
        this.seats.delete(seat);
        if (this.activeSeat === seat) [this.activeSeat] = this.seats;
        seat.destroy();
        this.updateFocus();
      };
    });
    this.textInput = new SeatTextInput(this);
  }

  get isWeston(): boolean {
    return this.connection.has(WESTON_GLOBAL);
  }

  /** A guess for a window that is not on a monitor yet. Too high looks better than too low. */
  get likelyScale(): number {
    const scales = this.outputs.monitors.map(({ scale }) => (this.fractionalScales ? scale : Math.ceil(scale)));
    return Math.max(1, ...scales);
  }

  supports(capability: Capability): boolean {
    const answers: Record<Capability, boolean> = {
      maximize: this.offers.includes(OFFERS.maximize),
      minimize: this.offers.includes(OFFERS.minimize),
      fullscreen: this.offers.includes(OFFERS.fullscreen),
      windowMenu: this.offers.includes(OFFERS.windowMenu),
      keepAbove: false,
      position: false,
      icon: false,
      translucency: true,
      moveResize: true,
      activation: this.activation !== undefined,
      activationToken: this.activation !== undefined,
      portalParent: this.exporter !== undefined,
      fractionalScale: this.fractionalScales !== undefined,
    };
    return answers[capability] === true;
  }

  /** Tells each window whether it has a keyboard, losers first. With no keyboard at all, being active stands in. */
  updateFocus(): void {
    const keyboards = [...this.seats].flatMap(({ keyboard }) => keyboard ?? []);
    const hasFocus = (window: WaylandWindow): boolean =>
      keyboards.length > 0 ? window.lentKeyboard || keyboards.some(({ focus }) => focus === window) : window.activated;
    for (const window of this.windows) if (!hasFocus(window)) window.owner.notifyFocus(false);
    for (const window of this.windows) if (hasFocus(window)) window.owner.notifyFocus(true);
  }

  /** Keeps the connection, and the process, until the compositor has read the requests so far. */
  linger(): void {
    const roundtrip = this.connection
      .roundtrip()
      .catch(() => {})
      .then(() => {
        if (this.#lingering === roundtrip) this.#lingering = undefined;
      });
    this.#lingering = roundtrip;
  }

  close(): void {
    for (const seat of this.seats) seat.destroy();
    this.cursors.close();
    if (this.#lingering) void this.#lingering.then(() => this.connection.close());
    else this.connection.close();
  }
}
