import type { Connection } from './connection.js';
import { wl_output, type WlOutput } from './generated/wayland.js';

/** The monitors and their integer scales. */
export class Outputs {
  readonly #scales = new Map<WlOutput, number>();

  constructor(connection: Connection, onChange: () => void) {
    connection.bindEach(wl_output, (output) => {
      let pendingScale = 1;
      this.#scales.set(output, pendingScale);
      output.listen({
        scale: (factor) => (pendingScale = Math.max(1, factor)),
        done: () => {
          this.#scales.set(output, pendingScale);
          onChange();
        },
      });
      return () => {
        this.#scales.delete(output);
        output.destroy();
        onChange();
      };
    });
  }

  /** A guess for a window that is not on an output yet. Too high looks better than too low. */
  get likelyScale(): number {
    return this.scaleOf(this.#scales.keys()) ?? 1;
  }

  /** The highest scale among those of `outputs` that still exist. */
  scaleOf(outputs: Iterable<WlOutput>): number | undefined {
    const scales = [...outputs].flatMap((output) => this.#scales.get(output) ?? []);
    return scales.length > 0 ? Math.max(...scales) : undefined;
  }
}
