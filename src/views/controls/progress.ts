import { clamp } from '../../../core/geometry.js';
import { ViewNode } from '../base/node.js';
import { demand, nameProp, read, type Prop } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';
import { labelled, type Field, type FieldProps } from './field.js';
import { FIELD_WIDTH } from './metrics.js';

/** For `progressBar`: what is being done, and how much of it is. */
export interface ProgressBarProps extends Omit<FieldProps, 'required'> {
  /** From 0 to 1, or undefined while there is no telling. */
  readonly value?: Prop<number | undefined>;
}

/** For `spinner`: its size, and what a screen reader says of it. */
export interface SpinnerProps extends ViewProps {
  /** What is being waited for. It is not shown: a screen reader finds it when it reviews the window. */
  readonly label: Prop<string>;
  /** At the normal text size. Default: 20. */
  readonly size?: number;
}

const THICKNESS = 6;
const [SWEEP_TIME, TURN_TIME] = [2400, 1000];
/** The spinner's positions. Each is drawn once and then comes from the cache. */
const TURN_STEPS = 30;

/** From 0 to 1, round and round. It stands still for those who asked for less motion. */
function phase(view: ViewNode, period: number): number {
  const { clock } = view.window;
  return clock.reducedMotion.value ? 0.25 : (clock.frameTime(0) % period) / period;
}

/** Shows how much of a task is done, or sweeps to and fro while it has no value. */
export function progressBar(props: ProgressBarProps): View {
  const fraction = (): number | undefined => {
    const value = read(props.value);
    demand(
      value === undefined || (typeof value === 'number' && !Number.isNaN(value)),
      "A progress bar's value must be from 0 to 1",
      value,
    );
    return value === undefined ? undefined : clamp(value, 0, 1);
  };
  const bar = (field: Field): ViewNode =>
    new ViewNode(field.props, {
      stretches: true,
      measure: (maxWidth) => ({ width: clamp(maxWidth, 40, FIELD_WIDTH), height: THICKNESS }),
      paint(painter, view) {
        const [{ width, height }, done] = [view.size, fraction()];
        const groove = { x: 0, y: Math.floor((height - THICKNESS) / 2), width, height: THICKNESS };
        const length = Math.round(width * (done ?? 0.25));
        const start =
          done === undefined
            ? Math.round(((width - length) * (1 - Math.cos(2 * Math.PI * phase(view, SWEEP_TIME)))) / 2)
            : 0;
        const fill = view.disabled ? 'textDisabled' : field.invalid() ? 'danger' : 'accent';
        painter.box(groove, { radius: THICKNESS / 2, fill: 'track' });
        painter.box(
          { ...groove, x: view.rtl ? width - start - length : start, width: length },
          { radius: THICKNESS / 2, fill },
        );
      },
      describe() {
        const done = fraction();
        const value = done === undefined ? undefined : { current: Math.round(done * 100), min: 0, max: 100, step: 0 };
        return { role: 'progressbar', ...field.describe(), value, busy: value ? undefined : true };
      },
    });
  return labelled(props, 'progress bar', bar);
}

/** A small turning sign for work of unknown length. */
export function spinner(props: SpinnerProps): View {
  const name = nameProp(props, 'spinner');
  const lengthIn = (view: ViewNode): number => view.scaled(props.size ?? 20);
  return new ViewNode(props, {
    measure: (_, view) => ({ width: lengthIn(view), height: lengthIn(view) }),
    paint(painter, view) {
      const rect = { x: view.inner.x, y: view.inner.y, width: lengthIn(view), height: lengthIn(view) };
      const angle = (2 * Math.PI * Math.floor(phase(view, TURN_TIME) * TURN_STEPS)) / TURN_STEPS;
      const at = (radians: number): string =>
        `${(8 + 6.5 * Math.cos(radians)).toFixed(2)} ${(8 + 6.5 * Math.sin(radians)).toFixed(2)}`;
      painter.icon('M8 1.5a6.5 6.5 0 1 0 0 13a6.5 6.5 0 0 0 0-13', rect, 'track');
      painter.icon(`M${at(angle)}A6.5 6.5 0 0 1 ${at(angle + 1.9)}`, rect, view.disabled ? 'textDisabled' : 'link');
    },
    describe: () => ({ role: 'progressbar', name: name(), busy: true }),
  });
}
