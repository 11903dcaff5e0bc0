import type { Description } from '../../../a11y/node.js';
import { columnLayout, rowLayout } from '../../layout/linear.js';
import { fillingLayout, overlayLayout } from '../../layout/overlay.js';
import { ViewNode } from '../base/node.js';
import { nameProp, oneOf, read, type Prop } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { ViewProps } from '../base/view.js';
import { labelNode } from '../text/label.js';
import { asField, Validity, type FieldView, type Rules } from './validation.js';

/** Where a control's label goes. A hidden one is still spoken. */
export type LabelPosition = 'above' | 'below' | 'start' | 'end' | 'hidden';

/** The label, hint and error that go around a form's control. */
export interface FieldProps extends ViewProps {
  /** The control's name. It is spoken even when hidden. */
  readonly label: Prop<string>;
  /** Default: `above`. */
  readonly labelPosition?: LabelPosition;
  /** A line of help under the control. */
  readonly hint?: Prop<string | undefined>;
  /** While it is empty it is not `valid`, and `validateForm` says so. */
  readonly required?: Prop<boolean>;
  /** Marks the control as invalid, and says why, under it and to screen readers. */
  readonly error?: Prop<string | undefined>;
}

export interface Field {
  /** The props that belong on the control itself, and not on the box around it and its label. */
  readonly props: ViewProps;
  name(): string;
  invalid(): boolean;
  /** The control's name, help and error. */
  describe(): Partial<Description>;
}

export interface FieldOptions {
  /** Whether the control is as wide as the field. Default: true. */
  readonly stretches?: boolean;
  readonly rules?: Rules;
}

const POSITIONS: readonly LabelPosition[] = ['above', 'below', 'start', 'end', 'hidden'];
const [STACKED, SIDE_BY_SIDE] = [columnLayout({ spacing: 5 }), rowLayout({ spacing: 12 })];
const START = overlayLayout();

/** A labelled control that holds a form's value, and knows whether that is valid. */
export function validatedField(
  props: FieldProps,
  kind: string,
  makeControl: (field: Field) => ViewNode,
  { stretches = true, rules = {} }: FieldOptions = {},
): ViewNode & FieldView {
  const name = nameProp(props, kind);
  const validity = new Validity(props, rules);
  const error = validity.canFail ? (): string | undefined => validity.message : undefined;
  return asField(labelled({ ...props, error }, kind, makeControl, stretches), validity, name);
}

/** Puts a label, a hint and an error message around a control. */
export function labelled(
  props: FieldProps,
  kind: string,
  makeControl: (field: Field) => ViewNode,
  stretches = true,
): ViewNode {
  const name = nameProp(props, kind);
  const position = oneOf(props.labelPosition ?? 'above', POSITIONS, 'labelPosition');
  const { id, description, tooltip, autofocus, ...outer } = props;
  const focusing: Behaviour = {
    pointer: ({ type, button }, view) =>
      type === 'pointerdown' && button === 'primary' && view.window.focus.moveTo(control, 'pointer'),
  };
  const caption = position === 'hidden' ? undefined : labelNode({ text: name }, { behaviours: [focusing] });
  const note = (text: FieldProps['hint'], color: string): ViewNode | undefined =>
    text === undefined ? undefined : fieldNote(text, color);
  const [hint, error] = [note(props.hint, 'textMuted'), note(props.error, 'danger')];
  const invalid = (): boolean => Boolean(read(props.error));

  const beside = position === 'start' || position === 'end';
  const tall = props.height !== undefined || props.minHeight !== undefined;
  const control = makeControl({
    props: { id, description, tooltip, autofocus },
    name,
    invalid,
    describe: () => ({
      name: name(),
      labelledBy: caption?.accessible,
      describedBy: read(props.hint) ? hint?.accessible : undefined,
      required: read(props.required),
      invalid: invalid() || undefined,
      errorMessage: invalid() ? error?.accessible : undefined,
    }),
  });
  const cell =
    beside || tall
      ? new ViewNode(
          { width: stretches ? 'fill' : undefined, height: tall ? 'fill' : undefined },
          { layout: () => (stretches ? fillingLayout : START) },
          control,
        )
      : control;
  const pair = position === 'above' || position === 'start' ? [caption, cell] : [cell, caption];
  const line = beside
    ? new ViewNode({ height: tall ? 'fill' : undefined }, { stretches: true, layout: () => SIDE_BY_SIDE }, pair)
    : pair;
  return new ViewNode(outer, { stretches, layout: () => STACKED }, [line, hint, error]);
}

/** A hint or an error, which takes no room while it is empty. */
export function fieldNote(text: Prop<string | undefined>, color: string): ViewNode {
  return labelNode(
    { text: () => read(text) ?? '', visible: () => Boolean(read(text)) },
    { style: ({ theme }) => ({ color, fontSize: theme.fontSize * 0.9 }) },
  );
}
