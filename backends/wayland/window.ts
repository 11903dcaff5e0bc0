import { Priority } from '../../core/dispatcher.js';
import { clamp, sameSize, type LogicalSize } from '../../core/geometry.js';
import type { BaseWindow, WindowDriver } from '../base-window.js';
import type { PlatformPopup, PopupOptions } from '../contract.js';
import { MAX_SURFACE_SIDE } from '../validate.js';
import type { WaylandObject } from './connection.js';
import type { Display } from './display.js';
import { XdgToplevelState as State, type XdgToplevel } from './generated/xdg-shell.js';
import { openPopup } from './popup.js';
import { WaylandSurface } from './surface.js';

/** In these states the compositor's size is an order, not a suggestion. */
const DICTATING_STATES: readonly number[] = [
  State.maximized,
  State.fullscreen,
  State.tiled_left,
  State.tiled_right,
  State.tiled_top,
  State.tiled_bottom,
];

interface Configuration {
  /** A side of 0 is ours to choose. */
  readonly size: LogicalSize;
  readonly activated: boolean;
  readonly dictated: boolean;
}

const UNCONFIGURED: Configuration = { size: { width: 0, height: 0 }, activated: false, dictated: false };

/** An `xdg_toplevel`. Hiding destroys it and showing makes another, since compositors differ on remapping one. */
export class WaylandWindow extends WaylandSurface<BaseWindow<WaylandWindow>> implements WindowDriver {
  readonly window = this;
  #toplevel: XdgToplevel | undefined;
  #decoration: WaylandObject<never> | undefined;
  #configuration = UNCONFIGURED;
  /** The size to have whenever the compositor leaves it to us. */
  #ownSize: LogicalSize;

  constructor(owner: BaseWindow<WaylandWindow>, display: Display) {
    super(owner, display);
    this.#ownSize = owner.size;
    display.windows.add(this);
  }

  get activated(): boolean {
    return this.#configuration.activated;
  }

  supports(): boolean {
    return false;
  }

  show(): void {
    let pending = UNCONFIGURED;
    const shell = this.createShell(true, () => this.#configure(pending));
    this.#toplevel = shell.xdg.get_toplevel().listen({
      configure: (width, height, states) => (pending = readConfiguration({ width, height }, states)),
      close: () => this.owner.requestClose(),
    });
    this.#toplevel.set_app_id(this.display.context.appId);
    this.updateTitle();
    this.updateSizeLimits();
    this.#decoration = this.display.decorations?.request(this.#toplevel);
    shell.wl.commit();
  }

  hide(): void {
    this.#decoration?.destroy();
    this.#toplevel?.destroy();
    this.#toplevel = undefined;
    this.#configuration = UNCONFIGURED;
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

  focus(): void {
    const { display } = this;
    this.whenMapped(() => this.shell && display.activation?.activate(this.shell.wl, display.activeSeat));
  }

  openPopup(options: Required<PopupOptions>): PlatformPopup {
    return openPopup(this, options);
  }

  destroy(): void {
    this.hide();
    this.display.windows.delete(this);
  }

  #configure(next: Configuration): void {
    const last = this.#configuration;
    this.#configuration = next;
    // sway repeats its last size with a change of focus, even if the window has resized itself since.
    const onlyFocusChanged = next.activated !== last.activated && !last.dictated && sameSize(next.size, last.size);
    if (!next.dictated && !onlyFocusChanged) this.#ownSize = withFallback(next.size, this.#ownSize);
    this.#applySize();
    if (next.activated !== last.activated) this.display.updateFocus();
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
  const states = new Uint32Array(Uint8Array.from(stateBytes).buffer);
  return {
    size,
    activated: states.includes(State.activated),
    dictated: states.some((state) => DICTATING_STATES.includes(state)),
  };
}

function withFallback({ width, height }: LogicalSize, fallback: LogicalSize): LogicalSize {
  return { width: width > 0 ? width : fallback.width, height: height > 0 ? height : fallback.height };
}
