import { watchingCallbacks } from '../../../core/callbacks.js';
import { rowLayout } from '../../layout/linear.js';
import { isPlain } from '../base/chords.js';
import { ViewNode } from '../base/node.js';
import { demand } from '../base/props.js';
import type { Behaviour, ViewSpec } from '../base/spec.js';
import { formatNumber } from '../formats/numbers.js';
import { silentLabel } from '../text/label.js';
import { fieldButton, fieldFrame } from '../text/text-field.js';
import { validatedField, type Field, type FieldProps } from './field.js';
import { buttonFace } from './metrics.js';
import { ParsedInput } from './parsed-input.js';
import { Range, type RangeProps } from './range.js';
import { sliderTrack } from './slider.js';
import { typedNumber } from './typed-number.js';
import type { FieldView } from './validation.js';

/** For `numberField`: the number, its bounds and its step. */
export interface NumberFieldProps extends FieldProps, Omit<RangeProps, 'format'> {
  /** Adds a slider for the same value, which needs `min` and `max`. */
  readonly slider?: boolean;
}

/** For `stepper`: the number, its bounds, and how far a press moves it. */
export interface StepperProps extends FieldProps, RangeProps {}

const [TIGHT, SPACED] = [rowLayout({}), rowLayout({ spacing: 14 })];

/** A number to type in the user's locale, or to step with the arrows and buttons. */
export function numberField(props: NumberFieldProps): FieldView {
  const range = new Range(watchingCallbacks<RangeProps>(props ?? {}, 'format'), true);
  const bounded = props?.min !== undefined && props.max !== undefined;
  demand(!props?.slider || bounded, 'A number field with a slider needs min and max', undefined);
  const input = new ParsedInput<number>({
    binding: range.binding,
    format: () => formatNumber(range.value, view.window.formats.numbers),
    parse: ({ text, before, formats }) => typedNumber(text, before, { range, props, locale: formats.numbers }),
  });
  const finish = (field: ViewNode): void => {
    input.rules.finish(field);
    if (!input.rules.problem()) range.settle(field);
  };

  const control = (field: Field): ViewNode => {
    const stepping: Behaviour = {
      key: (event, inner) =>
        event.type === 'keydown' && isPlain(event) && range.stepByKey(event, inner) && (input.reset(), true),
    };
    const text = input.view(field, {
      purpose: 'number',
      width: 56,
      behaviours: [stepping],
      describe: () => ({ ...field.describe(), role: 'spinbutton', value: range.description }),
      perform(request, inner) {
        if (request.type === 'set-value') input.reset();
        return settingValue(range)(request, inner);
      },
    });
    const frame = fieldFrame(field, [text, ...stepButtons(range, text, () => input.reset())]);
    if (!props.slider) return frame;
    const track = sliderTrack(range, { props: {}, describe: () => ({ name: field.name() }) }, false);
    return new ViewNode({}, { stretches: true, layout: () => SPACED }, [track, frame]);
  };
  const view: ViewNode & FieldView = validatedField(props, 'number field', control, {
    rules: { ...input.rules, finish },
  });
  return view;
}

/** A number between a minus and a plus button. */
export function stepper(props: StepperProps): FieldView {
  props = watchingCallbacks(props, 'format');
  const range = new Range(props ?? {});
  const control = (field: Field): ViewNode => {
    const keys: Behaviour = {
      key(event, view) {
        if (event.type !== 'keydown' || !isPlain(event)) return false;
        const limit = { Home: -Infinity, End: Infinity }[event.key];
        if (limit) range.set(limit, view);
        return Boolean(limit) || range.stepByKey(event, view);
      },
    };
    const text = (): string => props.format?.(range.value) ?? formatNumber(range.value, view.window.formats.numbers);
    const [less, more] = stepButtons(range);
    const view: ViewNode = new ViewNode(
      field.props,
      {
        focusable: true,
        layout: () => TIGHT,
        style: () => ({
          ...buttonFace(view),
          hover: undefined,
          pressed: undefined,
          ...(field.invalid() && { border: 'danger' }),
        }),
        behaviours: [keys],
        describe: () => ({
          role: 'spinbutton',
          ...field.describe(),
          value: { ...range.description, text: text() },
          text: { content: text() },
          children: [],
        }),
        perform: settingValue(range),
      },
      [less, silentLabel({ text, align: 'center', minWidth: () => view.scaled(44), padding: { horizontal: 4 } }), more],
    );
    return view;
  };
  return validatedField(props, 'stepper', control, {
    stretches: false,
    rules: { finish: (view) => range.settle(view) },
  });
}

function settingValue(range: Range): NonNullable<ViewSpec['perform']> {
  return (request, view) => request.type === 'set-value' && (range.set(request.value, view), true);
}

function stepButtons(range: Range, focused?: ViewNode, onStep?: () => void): ViewNode[] {
  return [-1, 1].map((step) => {
    const onPress = (): void => {
      view.window.focus.moveTo(focused ?? view.parent!, 'pointer');
      range.nudge(step, view);
      onStep?.();
    };
    const disabled = (): boolean => range.value === range.limits[step < 0 ? 'min' : 'max'];
    const face =
      step < 0 ? ({ label: 'Decrease', icon: 'remove' } as const) : ({ label: 'Increase', icon: 'add' } as const);
    const view: ViewNode = fieldButton({ ...face, tooltip: '', disabled, onPress }, { press: { repeats: true } });
    return view;
  });
}
