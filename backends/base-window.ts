import type { Dispatcher } from '../core/dispatcher.js';
import { clamp, sameSize, type LogicalSize } from '../core/geometry.js';
import { BaseSurface, type SurfaceDriver } from './base-surface.js';
import type { PlatformWindow, PlatformWindowOptions } from './contract.js';
import { checkSize, checkSizeLimits, displayTitle } from './validate.js';

/** The `update…` methods read the new values from the window. */
export interface WindowDriver extends SurfaceDriver {
  show(): void;
  hide(): void;
  updateTitle(): void;
  updateSizeLimits(): void;
  /** `size` is within the limits. Call `notifyResize` if and when it takes effect. */
  resize(size: LogicalSize): void;
  focus(): void;
}

/** A top-level window on any backend. */
export class BaseWindow<Driver extends WindowDriver = WindowDriver> extends BaseSurface implements PlatformWindow {
  readonly driver: Driver;
  #title: string;
  #minSize: LogicalSize | undefined;
  #maxSize: LogicalSize | undefined;
  /** What `resize` asked for, until the display answers. */
  #requestedSize: LogicalSize | undefined;
  #shown = false;
  #focused = false;

  constructor(
    dispatcher: Dispatcher,
    { title, size, minSize, maxSize }: PlatformWindowOptions,
    scale: number,
    createDriver: (window: BaseWindow<Driver>) => Driver,
  ) {
    checkSize("A window's size", size, scale);
    checkSizeLimits(minSize, maxSize, scale);
    super(dispatcher, withinLimits(size, minSize, maxSize), scale);
    this.#title = displayTitle(title);
    this.#minSize = minSize;
    this.#maxSize = maxSize;
    this.driver = createDriver(this);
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

  show(): void {
    this.checkOpen();
    if (this.#shown) return;
    this.#shown = true;
    this.driver.show();
    this.notifyContentLost();
  }

  hide(): void {
    this.checkOpen();
    if (!this.#shown) return;
    this.#shown = false;
    this.closePopups('all');
    this.driver.hide();
    this.notifyFocus(false);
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

  focus(): void {
    this.checkOpen();
    if (this.#shown) this.driver.focus();
  }

  requestClose(): boolean {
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
}

function withinLimits(size: LogicalSize, min?: LogicalSize, max?: LogicalSize): LogicalSize {
  return {
    width: Math.round(clamp(size.width, min?.width ?? 1, max?.width ?? Infinity)),
    height: Math.round(clamp(size.height, min?.height ?? 1, max?.height ?? Infinity)),
  };
}
