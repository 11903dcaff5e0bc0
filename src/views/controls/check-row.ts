import type { Description } from '../../../a11y/node.js';
import { rectOfSize, type LogicalRect } from '../../../core/geometry.js';
import { columnLayout, rowLayout } from '../../layout/linear.js';
import type { Painter } from '../../render/painter.js';
import { ViewNode } from '../base/node.js';
import type { Prop } from '../base/props.js';
import type { ViewSpec } from '../base/spec.js';
import type { ViewProps } from '../base/view.js';
import { pressable } from '../behaviours/press.js';
import { silentLabel } from '../text/label.js';
import { fieldNote } from './field.js';
import { accentFill } from './metrics.js';

export interface CheckRowProps extends ViewProps {
  readonly label: Prop<string>;
  /** Default: `end`. */
  readonly labelPosition?: 'start' | 'end' | 'hidden';
}

export interface CheckRowKind {
  /** The mark's size at the standard text size. */
  readonly width: number;
  readonly height: number;
  paint(painter: Painter, rect: LogicalRect, control: ViewNode): void;
  act(control: ViewNode): void;
  describe(): Description;
  /** Shown under the label, and spoken. */
  readonly error?: () => string | undefined;
  readonly tabStop?: ViewSpec['tabStop'];
}

const [TOGETHER, APART] = [rowLayout({ spacing: 8 }), rowLayout({ spacing: 12, justify: 'space-between' })];
const WITH_ERROR = {
  end: rowLayout({ spacing: 8, align: 'start' }),
  start: rowLayout({ spacing: 12, justify: 'space-between', align: 'start' }),
};
const LINES = columnLayout({ spacing: 5 });

/** A mark and its label, which are pressed as one: a check box, a radio button or a switch. */
export function checkRow(props: CheckRowProps, name: () => string, kind: CheckRowKind): ViewNode {
  const { labelPosition = 'end' } = props;
  const mark = new ViewNode(
    {},
    {
      measure: (_, view) => ({ width: view.scaled(kind.width), height: view.scaled(kind.height) }),
      paint: (painter, { size }) => kind.paint(painter, rectOfSize(size), control),
    },
  );
  const label = labelPosition !== 'hidden' && silentLabel({ text: name });
  const error = kind.error && fieldNote(kind.error, 'danger');
  const caption = error
    ? new ViewNode({ visible: () => Boolean(label || kind.error!()) }, { layout: () => LINES }, [label, error])
    : label;
  const side = labelPosition === 'start' ? 'start' : 'end';
  const describeError = (): Partial<Description> =>
    kind.error?.() ? { invalid: true, errorMessage: error!.accessible, children: [error!.accessible] } : {};
  const control: ViewNode = new ViewNode(
    props,
    {
      ...pressable(kind.act, { keys: [' '] }),
      defaults: { minHeight: 24, minWidth: 24 },
      layout: () => (kind.error?.() ? WITH_ERROR[side] : { start: APART, end: TOGETHER }[side]),
      tabStop: kind.tabStop,
      describe: () => ({ name: name(), activatable: true, children: [], ...kind.describe(), ...describeError() }),
    },
    labelPosition === 'start' ? [caption, mark] : [mark, caption],
  );
  return control;
}

/** The box or circle of a mark. */
export function paintWell(
  painter: Painter,
  rect: LogicalRect,
  radius: number,
  on: boolean,
  control: ViewNode,
  invalid = false,
): void {
  if (on) return painter.box(rect, { radius, fill: accentFill(control) });
  if (control.disabled) return painter.box(rect, { radius, fill: 'controlDisabled', border: 'border', borderWidth: 2 });
  const border = invalid ? 'danger' : control.is('hover') ? 'textMuted' : 'borderStrong';
  painter.box(rect, { radius, fill: control.is('pressed') ? 'control' : 'field', border, borderWidth: 2 });
}

export function markColor(control: ViewNode): string {
  return control.disabled ? 'window' : 'onAccent';
}
