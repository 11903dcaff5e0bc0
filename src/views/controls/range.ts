import type { RangeValue } from '../../../a11y/node.js';
import { clamp } from '../../../core/geometry.js';
import type { KeyEvent } from '../../../core/input.js';
import { bind, demand, isReactive, read, type Binding, type Guard, type Prop, type ValueProps } from '../base/props.js';

export interface RangeProps extends ValueProps<number> {
  /** Default: 0, or for a number field none. */
  readonly min?: Prop<number>;
  /** Default: 100, or for a number field none. */
  readonly max?: Prop<number>;
  /** Default: 1. */
  readonly step?: Prop<number>;
  /** The value in words, for the screen and for screen readers: `50%`. */
  readonly format?: (value: number) => string;
}

/** A number that the user can set only within limits, and on steps from the lower one. */
export class Range {
  readonly #props: RangeProps;
  readonly #defaults: readonly [min: number, max: number];
  readonly #binding: Binding<number>;

  /** With `unbounded`, a limit that is left out is no limit. */
  constructor(props: RangeProps, unbounded = false) {
    this.#props = props;
    this.#defaults = unbounded ? [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER] : [0, 100];
    this.#binding = bind(props, 0);
    if (![props.min, props.max, props.step, props.value].some(isReactive)) void this.value;
  }

  get limits(): { readonly min: number; readonly max: number; readonly step: number } {
    const [min = this.#defaults[0], max = this.#defaults[1], step = 1] = [
      read(this.#props.min),
      read(this.#props.max),
      read(this.#props.step),
    ];
    demand(
      Number.isFinite(min) && Number.isFinite(max) && min <= max,
      'min and max must be finite numbers, in that order',
      { min, max },
    );
    demand(step > 0 && step < Infinity, 'step must be above 0', step);
    return { min, max, step };
  }

  get value(): number {
    const [value, { min, max }] = [this.#binding.get(), this.limits];
    demand(typeof value === 'number' && !Number.isNaN(value), 'The value must be a number', value);
    return clamp(value, min, max);
  }

  /** From 0 to 1. */
  get fraction(): number {
    const { min, max } = this.limits;
    return max > min ? (this.value - min) / (max - min) : 0;
  }

  get description(): RangeValue {
    return { current: this.value, ...this.limits, text: this.#props.format?.(this.value) };
  }

  set(wanted: number, guard: Guard): void {
    const { min, max, step } = this.limits;
    if (Number.isNaN(wanted)) return;
    const base = read(this.#props.min) ?? 0;
    const stepped = wanted >= max ? max : base + Math.round((Math.max(wanted, min) - base) / step) * step;
    // Without this, three steps of 0.1 make 0.30000000000000004.
    const tidy = Number(stepped.toFixed(Math.min(100, Math.max(decimalsOf(step), decimalsOf(min), decimalsOf(max)))));
    this.#binding.set(clamp(tidy, min, max) + 0, guard);
  }

  nudge(steps: number, guard: Guard): void {
    this.set(this.value + steps * this.limits.step, guard);
  }

  /** Up, Down and the page keys. Says whether it was one of them. */
  stepByKey({ key }: KeyEvent, guard: Guard): boolean {
    const steps = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 }[key];
    if (steps) this.nudge(steps, guard);
    return Boolean(steps);
  }
}

export function decimalsOf(value: number): number {
  const [digits = '', exponent = '0'] = value.toExponential().split('e');
  return Math.max(0, (digits.split('.')[1]?.length ?? 0) - Number(exponent));
}
