import { randomUUID } from 'node:crypto';
import { withDeadline } from '../../core/deadline.js';
import { toPhysicalSize, type LogicalPoint, type LogicalSize, type PhysicalSize } from '../../core/geometry.js';
import type { PixelBuffer } from '../../core/pixels.js';
import type { Pointer } from '../../native/ffi.js';
import { oneShot } from '../../native/gtk/binder.js';
import { ButtonEvent, EventType, gdk, Gravity, HINT_MAX_SIZE, TypeHint, WindowFlag } from '../../native/gtk/gdk.js';
import { glib, takeString } from '../../native/gtk/glib.js';
import { gtk, WindowType } from '../../native/gtk/gtk.js';
import type { DrawTarget } from '../base-surface.js';
import type { BaseWindow, StateName, WindowDriver } from '../base-window.js';
import type { Capability, PlatformPopup, PopupOptions, ResizeEdge } from '../contract.js';
import { NormalSize } from '../normal-size.js';
import { MAX_SURFACE_SIDE } from '../validate.js';
import type { PlatformWebView, PlatformWebViewOptions } from '../web-view.js';
import type { Display } from './display.js';
import { CairoImage } from './image.js';
import { openPopup, type GtkPopup } from './popup.js';
import { GtkSurface } from './surface.js';
import type { GtkTextInput } from './text-input.js';
import { GtkWebView } from './web/web-view.js';

/** In the order of `GdkWindowEdge`. */
const EDGES: readonly ResizeEdge[] = ['nw', 'n', 'ne', 'w', 'e', 'sw', 's', 'se'];
const LASTING_STATES = ['maximized', 'fullscreen', 'keepAbove'] as const;
const GEOMETRY_WORDS = 14;
const EXPORT_DEADLINE = 5000;

export class GtkWindow extends GtkSurface<BaseWindow<GtkWindow>> implements WindowDriver {
  readonly window = this;
  readonly offset = { x: 0, y: 0 };
  /** Of this window and of its popups, oldest first. */
  readonly popups = new Set<GtkPopup>();
  readonly webViews = new Set<GtkWebView>();
  screenPosition: LogicalPoint | undefined;
  textInput: GtkTextInput | undefined;
  /** What GTK's own title bar and shadows add to the content, in its units. */
  #trim = { width: 0, height: 0 };
  #place: LogicalPoint | undefined;
  #exported: Promise<string> | undefined;
  readonly #normalSize: NormalSize;

  constructor(display: Display, owner: BaseWindow<GtkWindow>) {
    super(display, owner, WindowType.toplevel, owner.wantsTranslucency);
    const { widget, content } = this;
    this.#normalSize = new NormalSize(owner.size);
    if (display.isX11) this.screenPosition = { x: 0, y: 0 };
    gtk().gtk_window_set_decorated(widget, owner.decorated);
    gtk().gtk_window_set_gravity(widget, Gravity.static);
    gtk().gtk_widget_set_can_focus(content, true);
    gtk().gtk_widget_grab_focus(content);
    if (owner.parent) {
      gtk().gtk_window_set_transient_for(widget, owner.parent.driver.widget);
      gtk().gtk_window_set_type_hint(widget, TypeHint.dialog);
    }
    this.updateTitle();
    this.updateSizeLimits();
    this.#setGtkSize(owner.size);
    this.realize();
    // Not GTK's own modality, which would block every other window of the app too.
    if (owner.modal) gdk().gdk_window_set_modal_hint(this.gdkWindow, true);

    this.connect(widget, 'delete-event', ['ptr'], () => (this.later(() => owner.requestClose()), true));
    // Another X client can destroy the window.
    this.connect(widget, 'destroy', [], () => {
      this.mapped = false;
      this.later(() => owner.close());
    });
    this.connect(widget, 'map-event', ['ptr'], () => this.later(() => this.#notifyMapped()));
    this.connect(widget, 'configure-event', ['ptr'], () => this.later(() => this.#locate()));
    this.connect(widget, 'window-state-event', ['ptr'], () => this.later(() => this.#readState()));
    this.connect(widget, 'notify::scale-factor', ['ptr'], () => this.later(() => this.updateScale()));
    this.connect(content, 'size-allocate', ['ptr'], () => this.later(() => this.#readSize()));
  }

  supports(capability: Capability): boolean {
    return this.display.supports(capability);
  }

  override acquire(size: PhysicalSize): DrawTarget | undefined {
    return this.mapped && this.owner.state.minimized ? undefined : super.acquire(size);
  }

  /** The first frame maps the window. */
  show(): void {
    // While a popup has a grab, mutter 48 never gives the new window the keyboard.
    if (this.display.isX11) return;
    for (const popup of this.display.grabs.toReversed()) popup.owner.close();
  }

  hide(): void {
    this.#unexport();
    gtk().gtk_widget_hide(this.widget);
    if (this.mapped) this.#place = this.screenPosition;
    if (this.mapped) this.#normalSize.notifySize(this.owner.size, this.owner.state);
    this.mapped = this.painted = false;
    this.resume();
    this.#passFocusOn();
  }

  updateTitle(): void {
    gtk().gtk_window_set_title(this.widget, this.owner.title);
  }

  updateSizeLimits(): void {
    const [min, max] = [this.owner.minSize, this.owner.maxSize].map((size) => size && toPhysicalSize(size, this.zoom));
    gtk().gtk_widget_set_size_request(this.content, min?.width ?? 1, min?.height ?? 1);
    const geometry = new Int32Array(GEOMETRY_WORDS);
    if (max) geometry.set([max.width + this.#trim.width, max.height + this.#trim.height], 2);
    gtk().gtk_window_set_geometry_hints(this.widget, null, geometry, max ? HINT_MAX_SIZE : 0);
  }

  resize(size: LogicalSize): void {
    this.#setGtkSize(size);
    if (!this.mapped) this.owner.notifyResize(size);
  }

  updateScale(): void {
    if (this.owner.closed) return;
    const { zoom } = this.display;
    const scale = this.display.scaleFor(gtk().gtk_widget_get_scale_factor(this.widget));
    if (zoom !== this.zoom) {
      this.zoom = zoom;
      for (const popup of [...this.popups].reverse()) popup.owner.close();
      for (const view of this.webViews) view.applyPlace();
      this.updateSizeLimits();
      this.#setGtkSize(this.owner.size);
    }
    for (const { owner } of [this, ...this.popups]) owner.notifyResize(owner.size, scale);
  }

  focus(activationToken?: string): void {
    const { isX11, toolkit, userTime } = this.display;
    const present = (): void => {
      if (!this.mapped || this.owner.closed) return;
      if (activationToken && !isX11)
        gdk().gdk_wayland_display_set_startup_notification_id(toolkit.display, activationToken);
      const tokenTime = Number(/_TIME(\d+)$/.exec(activationToken ?? '')?.[1] ?? 0) >>> 0;
      gtk().gtk_window_present_with_time(this.widget, tokenTime || userTime);
    };
    // GDK blocks until the compositor has made a token, so it is asked only once that is seen to answer.
    if (isX11 || activationToken) present();
    else this.display.roundtrip().then(present, () => {});
  }

  async createActivationToken(): Promise<string> {
    const { isX11, context, toolkit, userTime } = this.display;
    if (isX11) return `${randomUUID()}_TIME${userTime}`;
    await this.display.roundtrip();
    const launch = gdk().gdk_display_get_app_launch_context(toolkit.display);
    // GIO insists on a program, which is never run.
    const program = glib().g_app_info_create_from_commandline('true', context.appId, 0, null);
    const token = takeString(glib().g_app_launch_context_get_startup_notify_id(launch, program, null));
    for (const object of [launch, program]) glib().g_object_unref(object);
    return token;
  }

  requestState(name: StateName, on: boolean): void {
    const api = gtk();
    if (name === 'keepAbove') api.gtk_window_set_keep_above(this.widget, on);
    else if (name === 'maximized') (on ? api.gtk_window_maximize : api.gtk_window_unmaximize)(this.widget);
    else if (name === 'fullscreen') (on ? api.gtk_window_fullscreen : api.gtk_window_unfullscreen)(this.widget);
    else (on ? api.gtk_window_iconify : api.gtk_window_deiconify)(this.widget);
    if (name === 'keepAbove') this.later(() => this.#readState());
  }

  move({ x, y }: LogicalPoint): void {
    gtk().gtk_window_move(this.widget, Math.round(x * this.zoom), Math.round(y * this.zoom));
    if (!this.mapped) this.screenPosition = this.#place = { x, y };
  }

  setIcon(images: readonly PixelBuffer[]): void {
    const pixbufs = images.map((pixels) => {
      const image = CairoImage.of(pixels);
      const pixbuf = gdk().gdk_pixbuf_get_from_surface(image.surface, 0, 0, image.width, image.height);
      image.destroy();
      return pixbuf;
    });
    const list = pixbufs.reduceRight<Pointer | null>((rest, pixbuf) => glib().g_list_prepend(rest, pixbuf), null);
    gtk().gtk_window_set_icon_list(this.widget, list);
    glib().g_list_free(list);
    for (const pixbuf of pixbufs) glib().g_object_unref(pixbuf);
  }

  beginDrag(edge: ResizeEdge | undefined): void {
    if (!this.mapped || !this.display.lastPress) return;
    const { type, button, rootX, rootY, time } = ButtonEvent.read(this.display.lastPress);
    const press = [type === EventType.press ? button : 1, Math.round(rootX), Math.round(rootY), time] as const;
    if (edge) gtk().gtk_window_begin_resize_drag(this.widget, EDGES.indexOf(edge), ...press);
    else gtk().gtk_window_begin_move_drag(this.widget, ...press);
    this.later(() => this.owner.notifyPointerTaken());
  }

  showWindowMenu(position: LogicalPoint): void {
    const { seat } = this.display;
    const [x = 0, y = 0] = this.toGtkWindow({ ...position, width: 0, height: 0 });
    const { x: left = 0, y: top = 0 } = this.screenPosition ?? {};
    const event = gdk().gdk_event_new(EventType.press);
    if (!event) return;
    const root = { rootX: (left + position.x) * this.zoom, rootY: (top + position.y) * this.zoom };
    ButtonEvent.write(event, { window: glib().g_object_ref(this.gdkWindow), x, y, ...root });
    gdk().gdk_event_set_device(event, seat && gdk().gdk_seat_get_pointer(seat));
    gdk().gdk_window_show_window_menu(this.gdkWindow, event);
    gdk().gdk_event_free(event);
  }

  async portalParent(): Promise<string> {
    if (this.display.isX11) return `x11:${gdk().gdk_x11_window_get_xid(this.gdkWindow).toString(16)}`;
    if (!this.mapped) return '';
    this.#exported ??= new Promise((resolve) => {
      const onHandle = oneShot(['ptr', 'str'], (_, handle) => this.later(() => resolve(`wayland:${handle}`)));
      if (!gdk().gdk_wayland_window_export_handle(this.gdkWindow, ...onHandle, null)) resolve('');
    });
    return withDeadline(this.#exported, { milliseconds: EXPORT_DEADLINE, waitingFor: 'the compositor' }).catch(
      () => '',
    );
  }

  openPopup(options: Required<PopupOptions>): PlatformPopup {
    return openPopup(this, options);
  }

  createWebView(options: PlatformWebViewOptions): PlatformWebView {
    return new GtkWebView(this, options);
  }

  notifyClicked(): void {
    if (!this.owner.focused) this.#focusIfUnmanaged();
  }

  override destroy(): void {
    for (const view of this.webViews) view.close();
    this.textInput?.close();
    this.#unexport();
    super.destroy();
    this.#passFocusOn();
  }

  protected map(): void {
    for (const name of [...LASTING_STATES, 'minimized'] as const) {
      this.requestState(name, this.owner.requestedState[name]);
    }
    this.#normalSize.notifyMapping(this.owner.requestedState);
    if (this.#place) this.move(this.#place);
    gtk().gtk_widget_show(this.widget);
    if (!this.display.isX11) return;
    // A window manager that is still busy with the last hide erases the states. These reach it after that.
    for (const name of LASTING_STATES) if (this.owner.requestedState[name]) this.requestState(name, true);
  }

  #setGtkSize(size: LogicalSize): void {
    this.#normalSize.value = size;
    const { width, height } = toPhysicalSize(size, this.zoom);
    gtk().gtk_window_resize(this.widget, width, height);
  }

  #notifyMapped(): void {
    this.#locate();
    this.#readState();
    this.#readSize();
    this.#focusIfUnmanaged();
  }

  /** With no window manager, the focus goes from a window that has gone to its parent, or else to the newest other. */
  #passFocusOn(): void {
    const others = [...this.display.surfaces.values()]
      .map(({ window }) => window)
      .filter((other) => other !== this && other.owner.visible);
    const next = others.find(({ owner }) => owner === this.owner.parent) ?? others.at(-1);
    if (next && !others.some(({ owner }) => owner.focused)) next.#focusIfUnmanaged();
  }

  #focusIfUnmanaged(): void {
    if (!this.display.isX11 || !this.mapped || this.display.windowManagerHas('_NET_ACTIVE_WINDOW')) return;
    if (this.popups.size === 0) gdk().gdk_window_focus(this.gdkWindow, 0);
  }

  #locate(): void {
    if (!this.display.isX11 || !this.mapped) return;
    const [x, y] = [new Int32Array(1), new Int32Array(1)];
    gdk().gdk_window_get_origin(this.contentWindow, x, y);
    this.screenPosition = { x: x[0]! / this.zoom, y: y[0]! / this.zoom };
    for (const popup of this.popups) popup.followWindow();
  }

  #readSize(): void {
    if (!this.mapped) return;
    const [inner, outer] = [this.allocationOf(this.content), this.allocationOf(this.widget)];
    const trim = { width: outer.width - inner.width, height: outer.height - inner.height };
    if (trim.width !== this.#trim.width || trim.height !== this.#trim.height) {
      this.#trim = trim;
      this.updateSizeLimits();
    }
    const logical = (length: number): number =>
      Math.max(1, Math.round(Math.min(length / this.zoom, MAX_SURFACE_SIDE / this.owner.scale)));
    this.owner.notifyResize({ width: logical(inner.width), height: logical(inner.height) });
    this.updateScale();
  }

  #readState(): void {
    if (!this.mapped) return;
    const flags = gdk().gdk_window_get_state(this.gdkWindow);
    const has = (flag: number): boolean => (flags & flag) !== 0;
    const { isX11 } = this.display;
    const before = this.owner.state;
    // sway tells GTK 3 that a tiled window is maximised.
    const maximized = has(WindowFlag.maximized) && (isX11 || this.supports('maximize'));
    this.owner.notifyState({
      maximized,
      fullscreen: has(WindowFlag.fullscreen),
      minimized: isX11 && has(WindowFlag.iconified),
      // GDK does not read this one back from the window manager.
      keepAbove: this.owner.requestedState.keepAbove,
      tiled: has(WindowFlag.tiled | WindowFlag.maximized) && !maximized && !has(WindowFlag.fullscreen),
    });
    if (!this.mapped) return;
    const size = this.#normalSize.takeReturn(before, this.owner.state);
    if (size) this.#setGtkSize(size);
    // The keyboard itself moves to a popup there, and a window is active all the while.
    if (!isX11) this.owner.notifyFocus(has(WindowFlag.focused));
    this.owner.notifyReady();
  }

  #unexport(): void {
    if (this.#exported) gdk().gdk_wayland_window_unexport_handle(this.gdkWindow);
    this.#exported = undefined;
  }
}
