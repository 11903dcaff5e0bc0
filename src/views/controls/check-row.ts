import type { Description } from '../../../a11y/node.js';
import { rectOfSize, type LogicalRect } from '../../../core/geometry.js';
import { rowLayout } from '../../layout/linear.js';
import type { Painter } from '../../render/painter.js';
import { ViewNode } from '../base/node.js';
import type { Prop } from '../base/props.js';
import type { ViewSpec } from '../base/spec.js';
import type { ViewProps } from '../base/view.js';
import { pressable } from '../behaviours/press.js';
import { silentLabel } from '../text/label.js';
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
  readonly tabStop?: ViewSpec['tabStop'];
}

const [TOGETHER, APART] = [rowLayout({ spacing: 8 }), rowLayout({ spacing: 12, justify: 'space-between' })];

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
  const caption = labelPosition !== 'hidden' && silentLabel({ text: name });
  const control: ViewNode = new ViewNode(
    props,
    {
      ...pressable(kind.act, { keys: [' '] }),
      defaults: { minHeight: 24, minWidth: 24 },
      layout: () => (labelPosition === 'start' ? APART : TOGETHER),
      tabStop: kind.tabStop,
      describe: () => ({ name: name(), activatable: true, children: [], ...kind.describe() }),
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
