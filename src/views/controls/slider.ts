import { watchingCallbacks } from '../../../core/callbacks.js';
import { inflate, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import { columnLayout, rowLayout } from '../../layout/linear.js';
import type { Painter } from '../../render/painter.js';
import { isPlain } from '../base/chords.js';
import { ViewNode } from '../base/node.js';
import { RING_REACH, RING_WIDTH } from '../base/picture.js';
import type { Behaviour } from '../base/spec.js';
import { arrowStep } from '../behaviours/roving.js';
import { formatNumber } from '../formats/numbers.js';
import { labelNode } from '../text/label.js';
import { validatedField, type Field, type FieldProps } from './field.js';
import { accentFill, FIELD_WIDTH } from './metrics.js';
import { Range, type RangeProps } from './range.js';
import type { FieldView } from './validation.js';

/** For `slider`: the number, its bounds and its step. */
export interface SliderProps extends FieldProps, RangeProps {
  /** Default: `horizontal`. A vertical slider has its maximum at the top. */
  readonly orientation?: 'horizontal' | 'vertical';
  /** Shows the value beside the slider. */
  readonly showValue?: boolean;
}

const KNOB = 20;
const GROOVE = 4;
const THICKNESS = 28;
const VERTICAL_LENGTH = 140;

/** Picks a number in a range, by a drag or with keys. */
export function slider(props: SliderProps): FieldView {
  props = watchingCallbacks(props, 'format');
  const vertical = props?.orientation === 'vertical';
  const range = new Range(props ?? {});
  const control = (field: Field): ViewNode => {
    const track = sliderTrack(range, field, vertical);
    if (!props.showValue) return track;
    const textOf = (value: number): string =>
      props.format?.(value) ?? formatNumber(value, track.window.formats.numbers);
    const readout: ViewNode = labelNode(
      {
        text: () => textOf(range.value),
        align: vertical ? 'center' : 'end',
        // As wide as its widest end, so that the track keeps its length.
        minWidth: () =>
          Math.max(...[range.limits.min, range.limits.max].map((end) => readout.layOutText(textOf(end)).width)),
        style: { color: 'textMuted' },
      },
      { describe: undefined },
    );
    const layout = vertical ? columnLayout({ spacing: 4, align: 'center' }) : rowLayout({ spacing: 12 });
    return new ViewNode({}, { stretches: !vertical, layout: () => layout }, [track, readout]);
  };
  return validatedField(props, 'slider', control, {
    stretches: !vertical,
    rules: { finish: (view) => range.settle(view) },
  });
}

export function sliderTrack(range: Range, field: Pick<Field, 'props' | 'describe'>, vertical: boolean): ViewNode {
  const flipped = (view: ViewNode): boolean => vertical || view.rtl;
  const travelOf = (view: ViewNode): number => (vertical ? view.size.height : view.size.width) - view.scaled(KNOB);
  /** The centre of the knob, along the view. */
  const knobAt = (view: ViewNode): number =>
    view.scaled(KNOB) / 2 + Math.round(travelOf(view) * (flipped(view) ? 1 - range.fraction : range.fraction));
  const along = ({ x, y }: LogicalPoint): number => (vertical ? y : x);

  const paint = (painter: Painter, view: ViewNode): void => {
    const [length, across] = vertical ? [view.size.height, view.size.width] : [view.size.width, view.size.height];
    const span = (from: number, to: number, thickness: number): LogicalRect => {
      const side = Math.floor((across - thickness) / 2);
      return vertical
        ? { x: side, y: from, width: thickness, height: to - from }
        : { x: from, y: side, width: to - from, height: thickness };
    };
    const [centre, size, groove] = [knobAt(view), view.scaled(KNOB), view.scaled(GROOVE)];
    const fill = accentFill(view);
    painter.box(span(0, length, groove), { radius: groove / 2, fill: 'track' });
    painter.box(flipped(view) ? span(centre, length, groove) : span(0, centre, groove), { radius: groove / 2, fill });
    const knob = span(centre - size / 2, centre + size / 2, size);
    painter.box(knob, { radius: size / 2, fill });
    const dot = inflate(knob, -view.scaled(view.is('pressed') ? 6 : 4));
    painter.box(dot, { radius: dot.width / 2, fill: view.disabled ? 'window' : 'onAccent' });
    if (!view.focusVisible) return;
    painter.box(inflate(knob, RING_REACH + 1), {
      radius: size / 2 + RING_REACH + 1,
      border: 'focusRing',
      borderWidth: RING_WIDTH,
    });
  };

  let grip: number | undefined;
  const behaviour: Behaviour = {
    keepsDrag: true,
    pointer({ type, button, position }, view) {
      if (type === 'pointerdown' && button === 'primary') {
        const fromKnob = along(position) - knobAt(view);
        const onKnob = Math.abs(fromKnob) <= view.scaled(KNOB) / 2;
        grip = onKnob ? fromKnob : 0;
        view.setFlag('pressed', true);
        if (onKnob) return true;
      }
      if (grip === undefined || type === 'wheel') return false;
      if (type === 'pointerdown' || type === 'pointermove') {
        const fraction = (along(position) - grip - view.scaled(KNOB) / 2) / travelOf(view);
        range.setFraction(flipped(view) ? 1 - fraction : fraction, view);
      } else {
        grip = undefined;
        view.setFlag('pressed', false);
      }
      return true;
    },
    key(event, view) {
      if (event.type !== 'keydown' || !isPlain(event)) return false;
      const step = arrowStep(event, 'horizontal', view.rtl);
      if (step) range.nudge(step, view);
      else if (event.key === 'Home' || event.key === 'End')
        range.set(event.key === 'Home' ? -Infinity : Infinity, view);
      else return range.stepByKey(event, view);
      return true;
    },
  };

  return new ViewNode(field.props, {
    defaults: vertical ? { height: 'fill' } : { width: 'fill' },
    focusable: true,
    ring: 'none',
    measure(maxWidth, view) {
      const [thickness, least] = [view.scaled(THICKNESS), view.scaled(KNOB * 3)];
      if (vertical) return { width: thickness, height: VERTICAL_LENGTH, minHeight: least };
      return { width: Math.max(least, Math.min(maxWidth, FIELD_WIDTH - 40)), height: thickness };
    },
    paint,
    behaviours: [behaviour],
    describe: () => ({
      role: 'slider',
      ...field.describe(),
      orientation: vertical ? 'vertical' : 'horizontal',
      value: range.description,
    }),
    perform: (request, view) => request.type === 'set-value' && (range.set(request.value, view), true),
  });
}
