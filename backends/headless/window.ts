import { Priority } from '../../core/dispatcher.js';
import type { LogicalPoint, LogicalRect, LogicalSize, PhysicalSize } from '../../core/geometry.js';
import type { PixelBuffer } from '../../core/pixels.js';
import type { BaseBackend } from '../base-backend.js';
import type { DrawTarget } from '../base-surface.js';
import type { BaseWindow, StateName, WindowDriver } from '../base-window.js';
import type { Capability, ResizeEdge } from '../contract.js';
import { nearestMonitor } from '../monitors.js';
import { HeadlessSurface, SCREEN } from './surface.js';

type Window = BaseWindow<HeadlessWindow>;

/** A window under an obliging window manager, which grants every request. */
export class HeadlessWindow extends HeadlessSurface implements WindowDriver {
  readonly translucent: boolean;
  readonly #window: Window;
  readonly #backend: BaseBackend<Window>;
  /** Where the window is unless it fills a monitor. */
  #normal: LogicalRect;

  constructor(window: Window, backend: BaseBackend<Window>) {
    super(window, backend, () => ({ x: this.#bounds.x, y: this.#bounds.y }));
    this.translucent = window.wantsTranslucency;
    this.#window = window;
    this.#backend = backend;
    this.#normal = { x: 0, y: 0, ...window.size };
  }

  supports(capability: Capability): boolean {
    return this.#backend.supports(capability);
  }

  override acquire(size: PhysicalSize): DrawTarget | undefined {
    return this.#window.state.minimized ? undefined : super.acquire(size);
  }

  show(): void {
    this.#later(() => this.applyGeometry());
    if (!this.#window.state.minimized) this.focus();
  }

  hide(): void {
    this.#passFocusOn();
  }

  updateTitle(): void {}

  updateSizeLimits(): void {}

  resize(size: LogicalSize): void {
    this.#later(() => {
      this.#normal = { ...this.#normal, ...size };
      this.applyGeometry();
    });
  }

  move({ x, y }: LogicalPoint): void {
    this.#later(() => (this.#normal = { ...this.#normal, x, y }));
  }

  focus(): void {
    this.#later(() => this.#window.visible && this.#activate());
  }

  requestState(name: StateName, on: boolean): void {
    this.#later(() => {
      this.#window.notifyState({ [name]: on });
      this.applyGeometry();
      if (name !== 'minimized') return;
      this.#window.notifyFocus(false);
      this.#passFocusOn();
    });
  }

  setIcon(images: readonly PixelBuffer[]): void {
    this.icon = images;
  }

  beginDrag(edge: ResizeEdge | undefined): void {
    this.requests.push(edge ? { type: 'resize', edge } : { type: 'move' });
    this.#later(() => this.#window.notifyPointerTaken());
  }

  showWindowMenu(position: LogicalPoint): void {
    this.requests.push({ type: 'menu', position });
  }

  applyGeometry(): void {
    this.#window.notifyResize(this.#bounds);
  }

  override destroy(): void {
    super.destroy();
    this.#passFocusOn();
  }

  get #bounds(): LogicalRect {
    const { maximized, fullscreen } = this.#window.state;
    if (!maximized && !fullscreen) return this.#normal;
    return nearestMonitor(this.#backend.monitors, this.#normal)?.bounds ?? SCREEN;
  }

  #activate(): void {
    for (const other of this.#backend.windows) if (other !== this.#window) other.notifyFocus(false);
    this.#window.notifyState({ minimized: false });
    this.#window.notifyFocus(true);
    this.#window.notifyReady();
  }

  #passFocusOn(): void {
    this.#later(() => {
      const candidates = this.#backend.windows.filter(({ visible, state }) => visible && !state.minimized);
      const next = candidates.find((window) => window === this.#window.parent) ?? candidates.at(-1);
      if (next && !candidates.some(({ focused }) => focused)) next.driver.#activate();
    });
  }

  // A display answers later, never inside the call. Doing the same keeps tests honest.
  #later(answer: () => unknown): void {
    this.#backend.dispatcher.addIdle(answer, { priority: Priority.input });
  }
}
