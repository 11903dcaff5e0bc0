import type { LogicalSize } from '../core/geometry.js';
import type { WindowState } from './contract.js';

/** Whether the window manager, and not the app or the user, decides the size of a window in this state. */
export function isDictated({ maximized, fullscreen, tiled }: WindowState): boolean {
  return maximized || fullscreen || tiled;
}

/**
 * The size for a window to return to. A window that was mapped maximised or in full screen has had no other size on
 * screen, so GTK may keep the large one, and mutter may take the title bar off the right one.
 */
export class NormalSize {
  /** What the window last had, or asked for, while no size was dictated. */
  value: LogicalSize;
  #neverShown = false;

  constructor(value: LogicalSize) {
    this.value = value;
  }

  notifySize(size: LogicalSize, state: WindowState): void {
    if (!isDictated(state)) this.value = size;
  }

  notifyMapping(requested: WindowState): void {
    this.#neverShown = isDictated(requested);
  }

  /** Gives the size that the window must ask for itself, if this change of state is its first return. */
  takeReturn(before: WindowState, after: WindowState): LogicalSize | undefined {
    if (!this.#neverShown || !isDictated(before) || isDictated(after)) return undefined;
    this.#neverShown = false;
    return this.value;
  }
}
