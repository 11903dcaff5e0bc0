import { rectOfSize } from '../../../core/geometry.js';
import type { Layout } from '../../layout/layout.js';
import { fillingLayout } from '../../layout/overlay.js';
import { hasTabStops } from '../base/focus.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { oneOf, read, type Prop } from '../base/props.js';
import type { Behaviour, ViewSpec } from '../base/spec.js';
import type { View, ViewProps } from '../base/view.js';
import type { Axis } from '../behaviours/roving.js';
import { ScrollBars } from '../behaviours/scroll-bars.js';
import { Scroller, type ScrollProps } from '../behaviours/scroller.js';
import { keyScrolling, pointerScrolling } from '../behaviours/scrolling.js';

/** For `scrollView`: the ways that it scrolls, and signals for how far it has. */
export interface ScrollViewProps extends ViewProps, ScrollProps {
  /** Default: `vertical`. */
  readonly axis?: Axis;
  /** For screen readers. */
  readonly label?: Prop<string>;
}

const SMALLEST = 48;
/** Leaves room for a focus ring, and a hint that there is more. */
const REVEAL_MARGIN = 12;

/** Gives its content all the room it wants, and shows a part of it. */
export function scrollView(props: ScrollViewProps, content: View): View {
  return scrollNode(props, nodeOf(content, "A scroll view's content")).view;
}

export function scrollNode(
  props: ScrollViewProps,
  content: ViewNode,
  overrides?: ViewSpec,
): { view: ViewNode; scroller: Scroller } {
  const axis = oneOf(props?.axis ?? 'vertical', ['vertical', 'horizontal', 'both'], 'axis');
  const scroller: Scroller = new Scroller(props, {
    content: () => sheet.liveSize,
    viewport: () => rectOfSize(view.liveSize),
  });
  const bars = new ScrollBars(scroller);
  const layout = scrollLayout(axis !== 'vertical', axis !== 'horizontal');
  const sheet = new ViewNode(
    { padding: props.padding },
    { layout: () => fillingLayout, style: () => ({ translateX: -scroller.x, translateY: -scroller.y }) },
    content,
  );
  // With no control inside, the view itself takes the keys.
  const takesKeys = (): boolean => scroller.limit('x') + scroller.limit('y') > 0 && !hasTabStops(sheet);
  const focusOnPress: Behaviour = {
    pointer({ type }) {
      if (type === 'pointerdown' && view.spec.focusable && takesKeys()) view.window.focus.moveTo(view, 'pointer');
      return false;
    },
  };
  const view: ViewNode = new ViewNode(
    { ...props, padding: undefined },
    {
      stretches: true,
      layout: () => layout,
      style: () => ({ clip: true }),
      paintOver: (painter) => bars.paint(painter, view),
      behaviours: [bars, pointerScrolling(scroller), keyScrolling(scroller), focusOnPress],
      focusable: true,
      tabStop: takesKeys,
      keepsFocusAway: true,
      ring: 'inside',
      scrolledDown: () => scroller.y > 0,
      reveal: (rect) => scroller.reveal(rect, view.rtl, REVEAL_MARGIN),
      describe: () => ({
        role: 'scrollpane',
        name: read(props.label),
        focusable: takesKeys(),
        children: [sheet.accessible, ...bars.accessibleParts(view)],
      }),
      ...overrides,
    },
    sheet,
  );
  return { view, scroller };
}

function scrollLayout(across: boolean, down: boolean): Layout {
  return {
    measure([sheet], maxWidth) {
      const { width, height, minHeight } = sheet!.measure(across ? Infinity : maxWidth);
      return {
        width: across ? Math.min(width, Math.max(maxWidth, SMALLEST)) : width,
        height,
        minHeight: down ? Math.min(height, SMALLEST) : minHeight,
      };
    },
    arrange([sheet], size) {
      const width = across ? Math.max(size.width, sheet!.measure(Infinity).width) : size.width;
      return [{ x: 0, y: 0, width, height: down ? Math.max(size.height, sheet!.measure(width).height) : size.height }];
    },
  };
}
