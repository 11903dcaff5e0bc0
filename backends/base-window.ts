import type { Dispatcher } from '../core/dispatcher.js';
import { MullionError } from '../core/errors.js';
import { clamp, sameSize, type LogicalPoint, type LogicalSize } from '../core/geometry.js';
import type { RawEvents } from '../core/input.js';
import type { PixelBuffer } from '../core/pixels.js';
import { BaseSurface, type SurfaceDriver } from './base-surface.js';
import { unsupported } from './capabilities.js';
import type { Capability, PlatformWindow, PlatformWindowOptions, ResizeEdge, WindowState } from './contract.js';
import {
  checkEdge,
  checkFlag,
  checkIcon,
  checkPoint,
  checkSize,
  checkSizeLimits,
  checkToken,
  displayTitle,
} from './validate.js';
import type { PlatformWebView, PlatformWebViewOptions } from './web-view.js';

export type StateName = Exclude<keyof WindowState, 'tiled'>;

const NORMAL: WindowState = { maximized: false, fullscreen: false, minimized: false, keepAbove: false, tiled: false };

/** These end what began before a modal dialog opened, so they still reach its parent. */
const ENDINGS: readonly (keyof RawEvents)[] = ['keyup', 'pointerup', 'pointerleave', 'touchend', 'touchcancel'];

/**
 * The `update…` methods read the new values from the window, and `show` reads its `requestedState`. An optional
 * method is called only if `supports` gives true for its capability.
 */
export interface WindowDriver extends SurfaceDriver {
  show(): void;
  hide(): void;
  updateTitle(): void;
  updateSizeLimits(): void;
  /** `size` is within the limits. Call `notifyResize` if and when it takes effect. */
  resize(size: LogicalSize): void;
  focus(activationToken?: string): void;
  readonly translucent?: boolean;
  supports(capability: Capability): boolean;
  /** Called only while shown. Call `notifyState` if and when it takes effect. */
  requestState?(name: StateName, on: boolean): void;
  move?(position: LogicalPoint): void;
  setIcon?(images: readonly PixelBuffer[]): void;
  /** Moves the window if there is no edge. Called only while shown. */
  beginDrag?(edge: ResizeEdge | undefined): void;
  showWindowMenu?(position: LogicalPoint): void;
  createActivationToken?(): Promise<string>;
  portalParent?(): Promise<string>;
  createWebView?(options: PlatformWebViewOptions): PlatformWebView;
}

/** A top-level window on any backend. */
export class BaseWindow<Driver extends WindowDriver = WindowDriver> extends BaseSurface implements PlatformWindow {
  readonly driver: Driver;
  readonly parent: BaseWindow<Driver> | undefined;
  readonly modal: boolean;
  readonly decorated: boolean;
  readonly wantsTranslucency: boolean;
  readonly #dialogs = new Set<BaseWindow<Driver>>();
  #state = NORMAL;
  #requestedState = NORMAL;
  #displayDecorates = true;
  #title: string;
  #minSize: LogicalSize | undefined;
  #maxSize: LogicalSize | undefined;
  /** What `resize` asked for, until the display answers. */
  #requestedSize: LogicalSize | undefined;
  #shown = false;
  #focused = false;

  constructor(
    dispatcher: Dispatcher,
    options: PlatformWindowOptions,
    scale: number,
    createDriver: (window: BaseWindow<Driver>) => Driver,
  ) {
    const {
      title,
      size,
      minSize,
      maxSize,
      parent,
      modal = false,
      decorated = true,
      translucent = false,
    } = { ...options };
    for (const [name, flag] of Object.entries({ modal, decorated, translucent })) checkFlag(name, flag);
    if (modal && !parent) throw new MullionError('invalid-argument', 'A modal window needs a parent.');
    checkSize("A window's size", size, scale);
    checkSizeLimits(minSize, maxSize, scale);
    super(dispatcher, withinLimits(size, minSize, maxSize), scale);
    this.#title = displayTitle(title);
    this.#minSize = minSize;
    this.#maxSize = maxSize;
    this.parent = parent as BaseWindow<Driver> | undefined;
    this.modal = modal;
    this.decorated = decorated;
    this.wantsTranslucency = translucent;
    this.driver = createDriver(this);
    if (this.parent) this.parent.#dialogs.add(this);
  }

  get title(): string {
    return this.#title;
  }

  get minSize(): LogicalSize | undefined {
    return this.#minSize;
  }

  get maxSize(): LogicalSize | undefined {
    return this.#maxSize;
  }

  get visible(): boolean {
    return this.#shown && !this.closed;
  }

  get focused(): boolean {
    return this.#focused && !this.closed;
  }

  get state(): WindowState {
    return this.#state;
  }

  /** `state`, with the changes that the display has yet to answer. */
  get requestedState(): WindowState {
    return this.#requestedState;
  }

  get needsDecorations(): boolean {
    return this.decorated && !this.#displayDecorates && !this.#state.fullscreen;
  }

  get translucent(): boolean {
    return this.driver.translucent ?? false;
  }

  /** The open windows whose parent this is. */
  get dialogs(): readonly BaseWindow<Driver>[] {
    return [...this.#dialogs];
  }

  show(): void {
    this.checkOpen();
    if (this.#shown) return;
    this.#shown = true;
    if (this.modal) this.parent?.closePopups('all');
    this.driver.show();
    this.notifyContentLost();
  }

  hide(): void {
    this.checkOpen();
    if (!this.#shown) return;
    this.#shown = false;
    this.closePopups('all');
    this.drags.withdraw();
    this.gestures.cancel();
    this.driver.hide();
    this.notifyFocus(false);
    if (!this.#shown) this.#setState({ ...this.#requestedState, minimized: false, tiled: false });
  }

  override close(): void {
    for (const dialog of this.dialogs.toReversed()) dialog.close();
    if (this.parent) this.parent.#dialogs.delete(this);
    super.close();
  }

  setTitle(title: string): void {
    this.checkOpen();
    this.#title = displayTitle(title);
    this.driver.updateTitle();
  }

  resize(size: LogicalSize): void {
    this.checkOpen();
    checkSize("A window's size", size, this.scale);
    this.#requestedSize = withinLimits(size, this.#minSize, this.#maxSize);
    this.driver.resize(this.#requestedSize);
  }

  setSizeLimits(minSize: LogicalSize | undefined, maxSize: LogicalSize | undefined): void {
    this.checkOpen();
    checkSizeLimits(minSize, maxSize, this.scale);
    this.#minSize = minSize;
    this.#maxSize = maxSize;
    this.driver.updateSizeLimits();
    const fits = (size: LogicalSize): boolean => sameSize(withinLimits(size, minSize, maxSize), withinLimits(size));
    const wanted = this.#requestedSize ?? this.size;
    if (!fits(this.size) || !fits(wanted)) this.resize(withinLimits(wanted, minSize, maxSize));
  }

  focus(activationToken?: string): void {
    this.checkOpen();
    if (activationToken !== undefined) checkToken(activationToken);
    if (this.#shown) (this.#blocker ?? this).driver.focus(activationToken || undefined);
  }

  async createActivationToken(): Promise<string> {
    this.#require('activationToken');
    return (await this.driver.createActivationToken?.()) ?? '';
  }

  setMaximized(maximized: boolean): void {
    this.#request('maximized', maximized, 'maximize');
  }

  setFullscreen(fullscreen: boolean): void {
    this.#request('fullscreen', fullscreen, 'fullscreen');
  }

  setKeepAbove(keepAbove: boolean): void {
    this.#request('keepAbove', keepAbove, 'keepAbove');
  }

  minimize(): void {
    this.#request('minimized', true, 'minimize');
  }

  move(position: LogicalPoint): void {
    checkPoint("A window's position", position, this.scale);
    this.#require('position');
    this.driver.move?.(position);
  }

  setIcon(images: readonly PixelBuffer[]): void {
    checkIcon(images);
    this.#require('icon');
    this.driver.setIcon?.(images);
  }

  beginMove(): void {
    this.#requireShown('moveResize');
    this.driver.beginDrag?.(undefined);
  }

  beginResize(edge: ResizeEdge): void {
    checkEdge(edge);
    this.#requireShown('moveResize');
    this.driver.beginDrag?.(edge);
  }

  showWindowMenu(position: LogicalPoint): void {
    checkPoint("A menu's position", position, this.scale);
    this.#requireShown('windowMenu');
    this.driver.showWindowMenu?.(position);
  }

  async portalParent(): Promise<string> {
    return (this.visible && this.driver.supports('portalParent') && (await this.driver.portalParent?.())) || '';
  }

  createWebView(options?: PlatformWebViewOptions): PlatformWebView {
    this.checkOpen();
    if (this.driver.createWebView) return this.driver.createWebView({ ...options });
    const remedy = "Pass backend: 'gtk' when you create the app or backend, or set MULLION_BACKEND=gtk.";
    throw new MullionError('unsupported', `A web view needs the gtk backend. ${remedy}`);
  }

  requestClose(): boolean {
    if (this.#blocker) return false;
    let vetoed = false;
    if (!this.closed) this.events.emit('closerequest', { preventDefault: () => void (vetoed = true) });
    if (!vetoed) this.close();
    return this.closed;
  }

  override notifyResize(size: LogicalSize, scale?: number): void {
    this.#requestedSize = undefined;
    super.notifyResize(size, scale);
  }

  notifyFocus(focused: boolean): void {
    if (this.closed || focused === this.#focused || (focused && !this.#shown)) return;
    this.#focused = focused;
    if (!focused) this.closePopups('dismissable');
    this.events.emit('focus', focused);
  }

  notifyState(changes: Partial<WindowState>): void {
    if (!this.visible) return;
    const news = Object.entries(changes).filter(([name, on]) => on !== this.#state[name as keyof WindowState]);
    this.#setState({ ...this.#state, ...changes }, { ...this.#requestedState, ...Object.fromEntries(news) });
  }

  /** Whether the display draws title bars, as it is taken to until told otherwise. `createDriver` may call this. */
  notifyDecorated(displayDecorates: boolean): void {
    const needed = this.needsDecorations;
    this.#displayDecorates = displayDecorates;
    if (!this.closed && needed !== this.needsDecorations) this.events.emit('decorations', !needed);
  }

  protected override admits(type: keyof RawEvents): boolean {
    const blocker = this.#blocker;
    if (type === 'pointerdown' || type === 'touchstart' || type === 'keydown') blocker?.focus();
    return !blocker || ENDINGS.includes(type);
  }

  /** The innermost modal dialog that is shown on this window. */
  get #blocker(): BaseWindow<Driver> | undefined {
    const dialog = this.dialogs.findLast(({ modal, visible }) => modal && visible);
    return dialog && (dialog.#blocker ?? dialog);
  }

  #request(name: StateName, on: boolean, capability: Capability): void {
    checkFlag(name, on);
    this.checkOpen();
    // Leaving a state that the display does not have needs nothing from it.
    if (!on && !this.#state[name] && !this.driver.supports(capability)) return;
    this.#require(capability);
    this.#requestedState = { ...this.#requestedState, [name]: on };
    if (this.#shown) this.driver.requestState?.(name, on);
    else this.#setState(this.#requestedState);
  }

  #setState(state: WindowState, requested = state): void {
    const [before, needed] = [this.#state, this.needsDecorations];
    this.#requestedState = requested;
    if ((Object.keys(NORMAL) as (keyof WindowState)[]).every((name) => state[name] === before[name])) return;
    this.#state = state;
    if (needed !== this.needsDecorations) this.events.emit('decorations', !needed);
    if (state.minimized) this.closePopups('all');
    this.events.emit('state', this.#state);
  }

  #require(capability: Capability): void {
    this.checkOpen();
    if (!this.driver.supports(capability)) throw unsupported(capability);
  }

  #requireShown(capability: Capability): void {
    this.#require(capability);
    if (!this.#shown) throw new MullionError('invalid-state', 'This window is hidden. Show it first.');
  }
}

function withinLimits(size: LogicalSize, min?: LogicalSize, max?: LogicalSize): LogicalSize {
  return {
    width: Math.round(clamp(size.width, min?.width ?? 1, max?.width ?? Infinity)),
    height: Math.round(clamp(size.height, min?.height ?? 1, max?.height ?? Infinity)),
  };
}
