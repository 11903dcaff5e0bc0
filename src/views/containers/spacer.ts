import { rectOfSize } from '../../../core/geometry.js';
import { ViewNode } from '../base/node.js';
import type { View, ViewProps } from '../base/view.js';

/** For `divider`: the way that the line runs. */
export interface DividerProps extends ViewProps {
  /** Default: `horizontal`, for use in a column. */
  readonly orientation?: 'horizontal' | 'vertical';
}

/** Takes the room that is left in a row or a column. */
export function spacer(props: ViewProps = {}): View {
  return new ViewNode(props, { defaults: { width: 'fill', height: 'fill' } });
}

/** A thin line across its row or column. */
export function divider(props: DividerProps = {}): View {
  const { orientation = 'horizontal' } = props;
  return new ViewNode(props, {
    defaults: orientation === 'horizontal' ? { height: 1, alignX: 'stretch' } : { width: 1, alignY: 'stretch' },
    paint: (painter, { size }) => painter.box(rectOfSize(size), { fill: 'border' }),
    describe: () => ({ role: 'separator', orientation }),
  });
}
