import type { Dispatcher } from '../core/dispatcher.js';
import type { LogicalPoint, LogicalSize } from '../core/geometry.js';
import { BaseSurface, type SurfaceDriver } from './base-surface.js';
import type { PlatformPopup } from './contract.js';

export interface PopupDriver extends SurfaceDriver {
  readonly position: LogicalPoint;
  readonly translucent: boolean;
}

/** A popup on any backend. */
export class BasePopup<Driver extends PopupDriver = PopupDriver> extends BaseSurface implements PlatformPopup {
  readonly driver: Driver;

  constructor(
    dispatcher: Dispatcher,
    size: LogicalSize,
    scale: number,
    createDriver: (popup: BasePopup<Driver>) => Driver,
  ) {
    super(dispatcher, { width: Math.round(size.width), height: Math.round(size.height) }, scale);
    this.driver = createDriver(this);
    this.requestFrame();
  }

  get visible(): boolean {
    return !this.closed;
  }

  get position(): LogicalPoint {
    return this.driver.position;
  }

  get translucent(): boolean {
    return this.driver.translucent;
  }
}
