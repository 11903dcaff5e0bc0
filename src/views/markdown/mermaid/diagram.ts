import { ViewNode } from '../../base/node.js';
import { onDemand } from '../../base/on-demand.js';
import { scrollNode } from '../../collections/scroll-view.js';
import type { Flowchart } from './flowchart.js';

const withDrawing = onDemand(() => import('./drawing.js'));

/** A flowchart, which scrolls sideways if it must. The layout library loads with the first one. */
export function diagram(chart: Flowchart): ViewNode {
  const spec = withDrawing(
    { stretches: true, measure: () => ({ width: 0, height: 0 }), describe: () => ({ role: 'generic' }) },
    ({ drawingSpec }) => drawingSpec(chart, drawing, () => view.liveSize.width),
  );
  const drawing: ViewNode = new ViewNode({}, spec);
  const { view } = scrollNode({ axis: 'horizontal' }, drawing);
  return view;
}
