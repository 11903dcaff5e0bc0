import { columnLayout, rowLayout } from '../../layout/linear.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { bind, nameProp, type Prop, type ValueProps } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';
import { pressable } from '../behaviours/press.js';
import { icon } from '../media/icon.js';
import { silentLabel } from '../text/label.js';
import { flatFace } from './metrics.js';

/** `value` is whether it is open. */
export interface ExpanderProps extends ViewProps, ValueProps<boolean> {
  readonly label: Prop<string>;
}

const [STACK, LINE] = [columnLayout({ spacing: 4 }), rowLayout({ spacing: 6 })];

/** A heading that shows and hides its content. */
export function expander(props: ExpanderProps, content: View): View {
  const name = nameProp(props, 'expander');
  const open = bind(props, false);
  const { id, description, tooltip, autofocus, ...outer } = props;
  const pressing = pressable((view) => open.set(!open.get(), view));
  const header = new ViewNode(
    { id, description, tooltip, autofocus, padding: { vertical: 5, start: 6, end: 10 } },
    {
      ...pressing,
      layout: () => LINE,
      style: (view) => [flatFace(view), { fontWeight: 700 }],
      describe: () => ({
        role: 'button',
        name: name(),
        expanded: Boolean(open.get()),
        activatable: true,
        children: [],
      }),
      perform: (request, view) =>
        request.type === 'set-expanded' ? (open.set(request.expanded, view), true) : pressing.perform!(request, view),
    },
    [icon({ icon: () => (open.get() ? 'chevron-down' : 'forward') }), silentLabel({ text: name })],
  );
  const body = new ViewNode(
    { visible: () => Boolean(open.get()), padding: { start: 28 } },
    { stretches: true, layout: () => STACK },
    nodeOf(content, "An expander's content"),
  );
  return new ViewNode(outer, { stretches: true, layout: () => STACK }, [header, body]);
}
