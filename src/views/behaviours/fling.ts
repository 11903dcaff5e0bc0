import type { LogicalPoint } from '../../../core/geometry.js';
import type { ViewNode } from '../base/node.js';
import { everyFrame } from './frames.js';

/** Only this many milliseconds of a drag count toward its speed, so a finger that stopped does not fling. */
const WINDOW = 100;
const DECAY = 325;
/** In pixels a millisecond. */
const [SLOWEST_START, SLOWEST] = [0.15, 0.02];

/** Carries a movement on after the fingers have left, ever more slowly. */
export class Fling {
  #samples: (LogicalPoint & { readonly time: number })[] = [];
  #stop: (() => void) | undefined;

  get moving(): boolean {
    return this.#stop !== undefined;
  }

  /** Notes a movement, and stops any fling. */
  follow({ x, y }: LogicalPoint, time: number): void {
    this.stop();
    this.#samples = [...this.#samples.filter((sample) => time - sample.time <= WINDOW), { x, y, time }];
  }

  /** `move` says whether there was room to move. */
  release(view: ViewNode, time: number, move: (delta: LogicalPoint) => boolean, onRest?: () => void): void {
    const [first, ...rest] = this.#samples.filter((sample) => time - sample.time <= WINDOW);
    this.#samples = [];
    const span = first ? time - first.time : 0;
    const speedOf = (axis: 'x' | 'y'): number =>
      span > 0 ? rest.reduce((total, sample) => total + sample[axis], 0) / span : 0;
    const [x, y] = [speedOf('x'), speedOf('y')];
    if (Math.hypot(x, y) < SLOWEST_START) return onRest?.();
    let covered = 0;
    this.#stop = everyFrame(view, (elapsed) => {
      const left = Math.exp(-elapsed / DECAY);
      const step = DECAY * (1 - left) - covered;
      covered += step;
      if (move({ x: x * step, y: y * step }) && Math.hypot(x, y) * left > SLOWEST) return true;
      this.#stop = undefined;
      onRest?.();
      return false;
    });
  }

  stop(): void {
    this.#stop?.();
    this.#stop = undefined;
  }
}
