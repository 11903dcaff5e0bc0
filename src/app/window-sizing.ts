import type { Backend, PlatformWindow } from '../../backends/contract.js';
import { MAX_SURFACE_SIDE } from '../../backends/validate.js';
import { clamp, sameSize, type LogicalSize } from '../../core/geometry.js';
import type { ViewNode } from '../views/base/node.js';
import { demand } from '../views/base/props.js';
import type { WindowOptions } from './contract.js';

const LIMITS = ['width', 'height', 'minWidth', 'minHeight', 'maxWidth', 'maxHeight'] as const;
/** A window's size until its content has been measured. */
export const UNSIZED: LogicalSize = { width: 1, height: 1 };
const LARGEST = 8192;
const FIRST_SIZE_DEADLINE = 1000;
const UNKNOWN_SCREEN = { width: 1280, height: 800 };

/** Most of the primary monitor, which leaves room for panels and a title bar. */
export function screenRoom({ monitors }: Backend): LogicalSize {
  const { width, height } = monitors.find(({ primary }) => primary)?.bounds ?? UNKNOWN_SCREEN;
  return { width: Math.floor(width * 0.94), height: Math.floor(height * 0.9) };
}

/** Gives a window its first size, and keeps its minimum at what the content needs. */
export class WindowSizing {
  readonly #options: WindowOptions;
  readonly #backend: Backend;
  #minimum: LogicalSize | undefined;
  #asked: LogicalSize | undefined;

  constructor(options: WindowOptions, backend: Backend) {
    for (const key of LIMITS) {
      const value = options[key] ?? 1;
      demand(value >= 1 && value < Infinity, `A window's ${key} must be 1 or more pixels`, value);
      demand(key.startsWith('max') || value <= LARGEST, `A window's ${key} can be at most ${LARGEST} pixels`, value);
    }
    const { minWidth = 1, minHeight = 1, maxWidth = Infinity, maxHeight = Infinity } = options;
    demand(minWidth <= maxWidth && minHeight <= maxHeight, "A window's minimum size must be within its maximum", {
      minWidth,
      minHeight,
      maxWidth,
      maxHeight,
    });
    this.#options = options;
    this.#backend = backend;
  }

  /** Resolves once the display has given the window its first size. Shown before that, it would be placed as a dot. */
  granted(platform: PlatformWindow): Promise<void> {
    if (!this.#asked || sameSize(platform.size, this.#asked)) return Promise.resolve();
    return new Promise((resolve) => {
      const done = (): void => {
        clearTimeout(timer);
        for (const stop of stops) stop();
        resolve();
      };
      const timer = setTimeout(done, FIRST_SIZE_DEADLINE);
      const stops = [platform.on('resize', done), platform.on('close', done)];
    });
  }

  /** The size to lay the root out at. */
  fit(root: ViewNode, platform: PlatformWindow): LogicalSize {
    const { width, height, minWidth, minHeight } = this.#options;
    const largest = Math.min(LARGEST, Math.floor(MAX_SURFACE_SIDE / platform.scale));
    const maxWidth = Math.min(this.#options.maxWidth ?? largest, largest);
    const maxHeight = Math.min(this.#options.maxHeight ?? largest, largest);
    const room = screenRoom(this.#backend);
    const first = this.#minimum === undefined;
    // The display takes a moment to grant the first size.
    const current = this.#asked && sameSize(platform.size, UNSIZED) ? this.#asked : platform.size;
    const narrowest = minWidth ?? clamp(root.box.measure(0).width, 1, Math.min(width ?? room.width, maxWidth));
    const wide = first
      ? clamp(width ?? Math.min(root.box.measure(room.width).width, room.width), narrowest, maxWidth)
      : current.width;
    const needed = root.box.measure(wide);
    const minimum = {
      width: narrowest,
      height: minHeight ?? clamp(needed.minHeight, 1, Math.min(height ?? room.height, maxHeight)),
    };
    if (platform.closed) return platform.size;

    if (first) {
      const size = {
        width: wide,
        height: clamp(height ?? Math.min(needed.height, room.height), minimum.height, maxHeight),
      };
      platform.resize((this.#asked = size));
    }
    if (!this.#minimum || !sameSize(minimum, this.#minimum)) {
      const limited = maxWidth < largest || maxHeight < largest;
      platform.setSizeLimits(minimum, limited ? { width: maxWidth, height: maxHeight } : undefined);
    }
    this.#minimum = minimum;
    return first ? this.#asked! : current;
  }
}
