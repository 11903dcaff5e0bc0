import type { RangeValue } from '../../../a11y/node.js';
import { clamp } from '../../../core/geometry.js';
import type { KeyEvent } from '../../../core/input.js';
import { bind, demand, isReactive, read, type Binding, type Guard, type Prop, type ValueProps } from '../base/props.js';

export interface RangeProps extends ValueProps<number> {
  /** Default: 0, or for a number field none. */
  readonly min?: Prop<number>;
  /** Default: 100, or for a number field none. */
  readonly max?: Prop<number>;
  /** The values are so far apart, counted from `min` or 0. With `any`, all are allowed. Default: 1. */
  readonly step?: Prop<number | 'any'>;
  /** The value in words, for the screen and for screen readers: `50%`. */
  readonly format?: (value: number) => string;
}

/** A number that the user can set only within limits, and on steps from the lower one. */
export class Range {
  /** The app's own value, which may be beyond the limits or off the steps. */
  readonly binding: Binding<number>;
  readonly #props: RangeProps;
  readonly #defaults: readonly [min: number, max: number];

  /** With `unbounded`, a limit that is left out is no limit. */
  constructor(props: RangeProps, unbounded = false) {
    this.#props = props;
    this.#defaults = unbounded ? [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER] : [0, 100];
    this.binding = bind(props, 0);
    if (![props.min, props.max, props.step, props.value].some(isReactive)) void this.value;
  }

  get isContinuous(): boolean {
    return read(this.#props.step) === 'any';
  }

  /** With `any`, the step is only how far a key moves the value. */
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
    if (step === 'any') return { min, max, step: Math.min(1, roundStep(max - min)) };
    demand(step > 0 && step < Infinity, 'step must be above 0, or "any"', step);
    return { min, max, step };
  }

  get value(): number {
    const [value, { min, max }] = [this.binding.get(), this.limits];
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

  /** The nearest value that is within the limits and on a step. The maximum always counts as one. */
  nearest(wanted: number): number {
    const { min, max, step } = this.limits;
    if (wanted >= max) return max;
    if (this.isContinuous) return Math.max(wanted, min) + 0;
    const base = stepOrigin(read(this.#props.min) ?? 0, step);
    const stepped = base + Math.round((Math.max(wanted, min) - base) / step) * step;
    return clamp(withDecimalsOf([step, min, max], stepped), min, max) + 0;
  }

  set(wanted: number, guard: Guard): void {
    if (!Number.isNaN(wanted)) this.binding.set(this.nearest(wanted), guard);
  }

  /** For a drag, which should not give more digits than a hand can mean. */
  setFraction(fraction: number, guard: Guard): void {
    const { min, max } = this.limits;
    const wanted = min + (max - min) * fraction;
    const isInside = fraction > 0 && fraction < 1;
    this.set(this.isContinuous && isInside ? withDecimalsOf([roundStep(max - min) / 10], wanted) : wanted, guard);
  }

  nudge(steps: number, guard: Guard): void {
    const { value } = this;
    const { step } = this.limits;
    this.set(withDecimalsOf([value, step], value + steps * step), guard);
  }

  /** Gives the app the value that the control shows, where its own is beyond the limits. */
  settle(guard: Guard): void {
    this.binding.set(this.value, guard);
  }

  /** Up, Down and the page keys. Says whether it was one of them. */
  stepByKey({ key }: KeyEvent, guard: Guard): boolean {
    const steps = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 }[key];
    if (steps) this.nudge(steps, guard);
    return Boolean(steps);
  }
}

/** A value on the same steps as `min`, and near 0 if it can be, since a far one would drown the decimals. */
function stepOrigin(min: number, step: number): number {
  if (!Number.isInteger(min)) return min;
  if (Number.isInteger(step)) return min % step;
  return Number.isInteger(1 / step) ? 0 : min;
}

/** The power of ten that divides a span into 100 to 1,000 steps. */
function roundStep(span: number): number {
  return span > 0 && span < Infinity ? Number(`1e${Math.floor(Math.log10(span)) - 2}`) : 1;
}

/** Without this, three steps of 0.1 make 0.30000000000000004. */
function withDecimalsOf(models: readonly number[], value: number): number {
  return Number(value.toFixed(Math.min(100, Math.max(...models.map(decimalsOf)))));
}

export function decimalsOf(value: number): number {
  const [digits = '', exponent = '0'] = value.toExponential().split('e');
  return Math.max(0, (digits.split('.')[1]?.length ?? 0) - Number(exponent));
}
