import type { Source } from '../../core/dispatcher.js';
import { clamp, sameSize, type LogicalSize, type PhysicalRect, type PhysicalSize } from '../../core/geometry.js';
import type { BaseSurface, DrawTarget } from '../base-surface.js';
import { MAX_SCALE, MIN_SCALE } from '../validate.js';
import { BufferPool } from './buffer-pool.js';
import { whenDone } from './connection.js';
import type { Display } from './display.js';
import type { WpFractionalScaleV1 } from './generated/fractional-scale.js';
import type { WpViewport } from './generated/viewporter.js';
import type { WlCallback, WlOutput, WlSurface } from './generated/wayland.js';
import type { XdgSurface } from './generated/xdg-shell.js';
import { SCALE_STEPS } from './outputs.js';

// Larger than any surface. The compositor ignores the part of a region that lies outside.
const EVERYWHERE = 2 ** 20;

// How long a request may wait for a frame. One never comes while the window is out of sight.
const FRAME_PATIENCE = 250;

export interface ShellSurfaceOptions {
  readonly opaque: boolean;
  /** Time to apply what the role's own configure event said. */
  onConfigure(): void;
  onScaleChanged(): void;
}

/** A `wl_surface` with its `xdg_surface` and buffers, for one spell of being shown. */
export class ShellSurface {
  readonly wl: WlSurface;
  readonly xdg: XdgSurface;
  readonly outputs = new Set<WlOutput>();
  /** From the fractional-scale protocol. It outranks the outputs' scales. */
  preferredScale: number | undefined;
  readonly #fractionalScale: WpFractionalScaleV1 | undefined;
  readonly #owner: BaseSurface;
  readonly #display: Display;
  readonly #buffers: BufferPool;
  #viewport: WpViewport | undefined;
  #frameCallback: WlCallback | undefined;
  readonly #waiting: (() => void)[] = [];
  #patience: Source | undefined;
  #configured = false;
  #unacknowledged: number | undefined;
  #shown: { readonly size: LogicalSize; readonly scale: number } | undefined;

  /** Give it a role, then commit `wl` to ask for the first configure. */
  constructor(owner: BaseSurface, display: Display, { opaque, onConfigure, onScaleChanged }: ShellSurfaceOptions) {
    this.#owner = owner;
    this.#display = display;
    this.#buffers = new BufferPool(display.shm, opaque, () => owner.notifyReady());
    this.wl = display.compositor.create_surface().listen({
      enter: (output) => output && this.outputs.add(output) && onScaleChanged(),
      leave: (output) => output && this.outputs.delete(output) && onScaleChanged(),
    });
    this.#fractionalScale = display.fractionalScales?.get_fractional_scale(this.wl).listen({
      preferred_scale: (steps) => {
        this.preferredScale = clamp(steps / SCALE_STEPS, MIN_SCALE, MAX_SCALE);
        onScaleChanged();
      },
    });
    this.xdg = display.shell.get_xdg_surface(this.wl).listen({
      configure: (serial) => {
        this.#configured = true;
        onConfigure();
        this.#unacknowledged = serial;
        this.commitState();
        owner.notifyReady();
      },
    });
    if (opaque) {
      const region = display.compositor.create_region();
      region.add(0, 0, EVERYWHERE, EVERYWHERE);
      this.wl.set_opaque_region(region);
      region.destroy();
    }
  }

  get configured(): boolean {
    return this.#configured;
  }

  get mapped(): boolean {
    return this.#shown !== undefined;
  }

  acquire(size: PhysicalSize): DrawTarget | undefined {
    return this.#configured && !this.#frameCallback ? this.#buffers.acquire(size) : undefined;
  }

  present(damage: readonly PhysicalRect[]): void {
    const buffer = this.#buffers.submit(damage);
    if (!buffer) return;
    this.#updateGeometry();
    this.wl.attach(buffer, 0, 0);
    for (const { x, y, width, height } of damage) this.wl.damage_buffer(x, y, width, height);
    this.#frameCallback = whenDone(this.wl.frame(), () => {
      this.#frameCallback = undefined;
      this.#owner.notifyReady();
    });
    this.#commit();
  }

  /** Commits without new pixels. If those shown have the wrong size, it is left to the frame that is due. */
  commitState(): void {
    if (!this.wl.destroyed && this.#shown && sameSize(this.#shown.size, this.#owner.size)) this.#commit();
  }

  /** Runs `action` once the compositor has pixels of the size that the surface has now. */
  whenCaughtUp(action: () => void): void {
    if (!this.#shown || (this.#waiting.length === 0 && sameSize(this.#shown.size, this.#owner.size))) return action();
    this.afterCommit(action);
  }

  /** Runs `action` after the next commit. */
  afterCommit(action: () => void): void {
    this.#waiting.push(action);
    this.#patience ??= this.#display.context.dispatcher.addTimeout(FRAME_PATIENCE, () => this.#stopWaiting());
  }

  /** Destroy the role first. */
  destroy(): void {
    this.#patience?.remove();
    this.#frameCallback?.destroy();
    this.#fractionalScale?.destroy();
    this.#viewport?.destroy();
    this.xdg.destroy();
    this.wl.destroy();
    this.#buffers.destroy();
  }

  // An acknowledgement promises that the next commit has the configured size, so it goes only with such a commit.
  #commit(): void {
    if (this.#unacknowledged !== undefined) this.xdg.ack_configure(this.#unacknowledged);
    this.#unacknowledged = undefined;
    this.wl.commit();
    this.#stopWaiting();
  }

  #stopWaiting(): void {
    this.#patience?.remove();
    this.#patience = undefined;
    for (const action of this.#waiting.splice(0)) action();
  }

  #updateGeometry(): void {
    const { size, scale } = this.#owner;
    if (this.#shown?.scale === scale && sameSize(this.#shown.size, size)) return;
    this.#shown = { size, scale };
    const whole = Number.isInteger(scale) && !this.#fractionalScale;
    if (!whole) this.#viewport ??= this.#display.viewporter?.get_viewport(this.wl);
    this.#viewport?.set_destination(size.width, size.height);
    this.wl.set_buffer_scale(whole ? scale : 1);
    this.xdg.set_window_geometry(0, 0, size.width, size.height);
  }
}
