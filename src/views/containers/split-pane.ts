import { clamp, type LogicalRect } from '../../../core/geometry.js';
import type { Layout, LayoutItem } from '../../layout/layout.js';
import { fillingLayout } from '../../layout/overlay.js';
import { isPlain } from '../base/chords.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { bind, demand, nameProp, type Prop, type ValueProps } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { View, ViewProps } from '../base/view.js';
import { arrowStep } from '../behaviours/roving.js';

/** `value` is the first pane's share, from 0 to 1. Default: 0.5. */
export interface SplitPaneProps extends ViewProps, ValueProps<number> {
  /** The handle's name, for screen readers. */
  readonly label: Prop<string>;
  /** Default: `horizontal`, which puts the panes side by side. */
  readonly orientation?: 'horizontal' | 'vertical';
}

const GRIP = 9;
const KEY_STEP = 0.02;

/** Two views with a handle between them. Neither gets less than its minimum size. */
export function splitPane(props: SplitPaneProps, panes: readonly [View, View]): View {
  const name = nameProp(props, 'split pane');
  demand(Array.isArray(panes) && panes.length === 2, 'A split pane takes a list of two views', panes);
  const [share, across] = [bind(props, 0.5), props.orientation !== 'vertical'];
  const [first, second] = panes.map(
    (pane) => new ViewNode({}, { layout: () => fillingLayout, style: () => ({ clip: true }) }, nodeOf(pane)),
  ) as [ViewNode, ViewNode];
  const least = (item: LayoutItem, width: number): number =>
    across ? item.measure(0).width : item.measure(width).minHeight;
  const room = (): number => Math.max(1, (across ? view.inner.width : view.inner.height) - 1);
  const fitted = (fraction: number, length: number, width: number): number => {
    demand(fraction >= -Infinity, "A split pane's value must be from 0 to 1", fraction);
    const smallest = Math.min(length, least(first.box, width));
    return clamp(Math.round(fraction * length), smallest, Math.max(smallest, length - least(second.box, width)));
  };
  const moveTo = (fraction: number): void => share.set(fitted(fraction, room(), view.inner.width) / room(), view);

  const layout: Layout = {
    measure(_, maxWidth) {
      const firstWidth =
        across && maxWidth < Infinity ? fitted(share.get(), Math.max(maxWidth - 1, least(first.box, 0)), 0) : maxWidth;
      const [a, b] = [
        first.box.measure(firstWidth),
        second.box.measure(across && maxWidth < Infinity ? Math.max(0, maxWidth - 1 - firstWidth) : maxWidth),
      ];
      if (across)
        return {
          width: a.width + b.width + 1,
          height: Math.max(a.height, b.height),
          minHeight: Math.max(a.minHeight, b.minHeight),
        };
      return {
        width: Math.max(a.width, b.width),
        height: a.height + b.height + 1,
        minHeight: a.minHeight + b.minHeight + 1,
      };
    },
    arrange(_, { width, height }) {
      const length = Math.max(0, (across ? width : height) - 1);
      const split = fitted(share.get(), length, width);
      const span = (start: number, size: number): LogicalRect =>
        across ? { x: start, y: 0, width: size, height } : { x: 0, y: start, width, height: size };
      return [span(0, split), span(split - (GRIP - 1) / 2, GRIP), span(split + 1, length - split)];
    },
  };
  const current = (): number => first.liveSize[across ? 'width' : 'height'] / room();
  const dragging: Behaviour = {
    keepsDrag: true,
    pointer({ type, button, position }) {
      if (type === 'pointerdown' ? button !== 'primary' : !handle.is('pressed') || type === 'wheel') return false;
      handle.setFlag('pressed', type === 'pointerdown' || type === 'pointermove');
      const offset = (across ? position.x : position.y) - GRIP / 2;
      if (type === 'pointermove') moveTo(current() + (across && view.rtl ? -offset : offset) / room());
      return true;
    },
    key(event) {
      const step =
        event.type === 'keydown' && isPlain(event)
          ? arrowStep(event, across ? 'horizontal' : 'vertical', view.rtl) || ({ Home: -50, End: 50 }[event.key] ?? 0)
          : 0;
      if (step) moveTo(current() + step * KEY_STEP);
      return step !== 0;
    },
  };
  const handle: ViewNode = new ViewNode(
    { zIndex: 1 },
    {
      focusable: true,
      ring: 'none',
      cursor: () => (across ? 'col-resize' : 'row-resize'),
      paint(painter, { size }) {
        const lit = handle.focusVisible || handle.is('pressed');
        const [start, thickness] = lit ? [(GRIP - 3) / 2, 3] : [(GRIP - 1) / 2, 1];
        const line = across
          ? { x: start, y: 0, width: thickness, height: size.height }
          : { x: 0, y: start, width: size.width, height: thickness };
        painter.box(line, { fill: lit ? 'focusRing' : handle.is('hover') ? 'borderStrong' : 'border' });
      },
      behaviours: [dragging],
      describe: () => ({
        role: 'separator',
        name: name(),
        orientation: across ? 'vertical' : 'horizontal',
        value: { current: Math.round(current() * 100), min: 0, max: 100, step: KEY_STEP * 100 },
      }),
      perform: (request) => request.type === 'set-value' && (moveTo(request.value / 100), true),
    },
  );
  const view: ViewNode = new ViewNode(props, { stretches: true, layout: () => layout }, [first, handle, second]);
  return view;
}
