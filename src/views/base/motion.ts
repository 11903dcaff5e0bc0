import { computed, type ReadonlySignal } from '@preact/signals-core';
import { activeClock, type FrameClock } from './frame-clock.js';
import { demand, oneOf, read, type Prop } from './props.js';

/** How a transition speeds up and slows down. */
export type Easing = 'linear' | 'ease-in' | 'ease-out' | 'ease-in-out';

/** Milliseconds, a timed curve, or a spring with a mass of 1. */
export type Motion =
  | number
  | { readonly duration: number; readonly easing?: Easing }
  | { readonly stiffness: number; readonly damping: number };

/** For the small movements of controls. */
export const QUICK: Motion = 140;
export const GENTLE: Motion = 240;

const EASINGS: Record<Easing, (t: number) => number> = {
  linear: (t) => t,
  'ease-in': (t) => t ** 3,
  'ease-out': (t) => 1 - (1 - t) ** 3,
  'ease-in-out': (t) => (t < 0.5 ? 4 * t ** 3 : 1 - 4 * (1 - t) ** 3),
};
const AT_REST = 0.001;

/** How far from the goal at a time, or undefined from the moment it has arrived. */
type Path = (milliseconds: number) => number | undefined;

export function checkMotion(motion: Motion): void {
  if (typeof motion === 'object' && motion && 'stiffness' in motion) {
    const valid = [motion.stiffness, motion.damping].every((value) => value > 0 && value < Infinity);
    return demand(valid, "A spring's stiffness and damping must be above 0", motion);
  }
  const { duration, easing = 'ease-out' } = typeof motion === 'object' ? { ...motion } : { duration: motion };
  demand(duration >= 0 && duration < Infinity, 'A motion must last 0 or more milliseconds', duration);
  oneOf(easing, Object.keys(EASINGS), 'An easing');
}

function pathOf(motion: Motion, distance: number, speed: number): Path {
  if (typeof motion === 'number') return pathOf({ duration: motion }, distance, speed);
  if ('stiffness' in motion) return springPath(motion.stiffness, motion.damping, distance, speed * 1000);
  const ease = EASINGS[motion.easing ?? 'ease-out'];
  return (time) => (time < motion.duration ? distance * (1 - ease(time / motion.duration)) : undefined);
}

/** The damped oscillator in closed form, so that the path does not depend on the frame rate. */
function springPath(stiffness: number, damping: number, distance: number, speed: number): Path {
  const decay = damping / 2;
  const beat = Math.sqrt(Math.abs(stiffness - decay ** 2)) || 1e-6;
  const swing = (speed + decay * distance) / beat;
  const tolerance = AT_REST * Math.max(Math.abs(distance), Math.abs(speed) / Math.sqrt(stiffness));
  return (time) => {
    const t = time / 1000;
    if (stiffness > decay ** 2) {
      const envelope = Math.exp(-decay * t);
      if (envelope * Math.hypot(distance, swing) <= tolerance) return undefined;
      return envelope * (distance * Math.cos(beat * t) + swing * Math.sin(beat * t));
    }
    const left =
      ((distance + swing) * Math.exp((beat - decay) * t) + (distance - swing) * Math.exp(-(beat + decay) * t)) / 2;
    return Math.abs(left) <= tolerance && decay * t > 3 ? undefined : left;
  };
}

/** One number on its way to a goal. A new goal starts from where it is, and a spring keeps its speed. */
export class Tween {
  #goal: number | undefined;
  #path: Path | undefined;
  #start = 0;

  toward(goal: number, motion: Motion | undefined, clock: FrameClock | undefined): number {
    if (motion === undefined || !clock || clock.stopped || clock.reducedMotion.value) this.#path = undefined;
    else if (this.#goal !== undefined && goal !== this.#goal) {
      const elapsed = clock.now() - this.#start;
      const [left, soon] = [this.#path?.(elapsed) ?? 0, this.#path?.(elapsed + 1) ?? 0];
      this.#path = pathOf(motion, this.#goal + left - goal, soon - left);
      this.#start = clock.now();
    }
    this.#goal = goal;
    const left = this.#path?.(clock!.frameTime(this.#start) - this.#start);
    if (left === undefined) this.#path = undefined;
    return goal + (left ?? 0);
  }
}

/** A signal that glides to each new value of `target`, on the frames of the window that shows it. */
export function animated(target: Prop<number>, motion: Motion = GENTLE): ReadonlySignal<number> {
  checkMotion(motion);
  const tween = new Tween();
  let clock: FrameClock | undefined;
  return computed(() => {
    const goal = read(target);
    demand(Number.isFinite(goal), 'An animated value must be a finite number', goal);
    return tween.toward(goal, motion, (clock = activeClock() ?? clock));
  });
}
