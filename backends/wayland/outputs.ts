import { clamp, type LogicalPoint, type LogicalSize, type PhysicalSize } from '../../core/geometry.js';
import type { Monitor } from '../contract.js';
import { MAX_SCALE } from '../validate.js';
import type { Connection } from './connection.js';
import { wl_output, WlOutputMode, type WlOutput } from './generated/wayland.js';
import { zxdg_output_manager_v1 } from './generated/xdg-output.js';

/** Fractional scales are whole multiples of one over this. */
export const SCALE_STEPS = 120;

interface Output {
  name?: string;
  model: string;
  position: LogicalPoint;
  mode: PhysicalSize;
  sideways: boolean;
  wholeScale: number;
  /** These two come from xdg-output, which alone knows them under a fractional scale. */
  logicalPosition?: LogicalPoint;
  logicalSize?: LogicalSize;
}

/** The monitors. What the compositor says of one takes effect at its `done` event. */
export class Outputs {
  readonly #outputs = new Map<WlOutput, Readonly<Output>>();
  readonly #listeners: (() => void)[] = [];

  constructor(connection: Connection) {
    const manager = connection.bind(zxdg_output_manager_v1);
    connection.bindEach(wl_output, (object) => {
      const next: Output = {
        model: '',
        position: { x: 0, y: 0 },
        mode: { width: 0, height: 0 },
        sideways: false,
        wholeScale: 1,
      };
      const done = (): void => {
        this.#outputs.set(object, { ...next });
        this.#changed();
      };
      object.listen({
        geometry: (x, y, _width, _height, _subpixel, _make, model, transform) =>
          Object.assign(next, { position: { x, y }, model, sideways: transform % 2 === 1 }),
        mode: (flags, width, height) => flags & WlOutputMode.current && (next.mode = { width, height }),
        scale: (factor) => (next.wholeScale = clamp(factor, 1, MAX_SCALE)),
        name: (name) => (next.name = name),
        done,
      });
      const logical = manager?.get_xdg_output(object).listen({
        logical_position: (x, y) => (next.logicalPosition = { x, y }),
        logical_size: (width, height) => (next.logicalSize = { width, height }),
        name: (name) => (next.name = name),
        done,
      });
      return () => {
        this.#outputs.delete(object);
        logical?.destroy();
        object.destroy();
        this.#changed();
      };
    });
  }

  get monitors(): Monitor[] {
    return [...this.#outputs.values()].filter(({ mode }) => mode.width > 0).map(describe);
  }

  onChange(listener: () => void): void {
    this.#listeners.push(listener);
  }

  /** The highest whole scale among those of `outputs` that still exist. */
  scaleOf(outputs: Iterable<WlOutput>): number | undefined {
    const scales = [...outputs].flatMap((output) => this.#outputs.get(output)?.wholeScale ?? []);
    return scales.length > 0 ? Math.max(...scales) : undefined;
  }

  #changed(): void {
    for (const listener of this.#listeners) listener();
  }
}

function describe({
  name,
  model,
  position,
  mode,
  sideways,
  wholeScale,
  logicalPosition,
  logicalSize,
}: Output): Monitor {
  const [width, height] = sideways ? [mode.height, mode.width] : [mode.width, mode.height];
  // mutter, unless it scales fractionally, gives a "logical" size that is the physical one.
  const scaled = logicalSize && logicalSize.width > 0 && logicalSize.width !== width;
  const scale = scaled ? Math.round((SCALE_STEPS * width) / logicalSize.width) / SCALE_STEPS : wholeScale;
  const size = scaled ? logicalSize : { width: Math.round(width / scale), height: Math.round(height / scale) };
  return { name: name ?? model, bounds: { ...(logicalPosition ?? position), ...size }, scale, primary: false };
}
