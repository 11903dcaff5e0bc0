import { computed } from '@preact/signals-core';
import type { TextRange } from '../../../a11y/node.js';
import { inflate, translate, union, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import type { TextLayout } from '../../text/text-layout.js';
import { ViewNode } from '../base/node.js';
import { RING_WIDTH } from '../base/picture.js';
import { checked, demand, type Prop } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { View } from '../base/view.js';
import { pressable } from '../behaviours/press.js';
import { TextBlock, type TextBlockProps } from './text-block.js';
import { flatten, fontSpansOf, marksOf, runsOf, type SpanLink, type Spans } from './spans.js';
import { textAttributes, textGeometry } from './text-geometry.js';

/** For `paragraph`: stretches of text, each with a style or a link of its own. */
export interface ParagraphProps extends TextBlockProps {
  readonly spans: Prop<Spans>;
  /** Handles the links that have a `url` and no `onPress` of their own. */
  readonly onLink?: (url: string) => unknown;
}

/** What may be opened with no handler. Text from elsewhere must not start programs or open files. */
const OPENABLE = /^(https?|mailto):/i;

/** Wrapping text in mixed styles. Each link in it is a Tab stop. */
export function paragraph(props: ParagraphProps): View {
  const flat = computed(checked(props?.spans, flatten));
  const block = new TextBlock(
    props,
    () => flat.value.text,
    (view) => fontSpansOf(flat.value, view),
  );
  const linkViews: ViewNode[] = [];

  const follow = ({ url = '', onPress }: SpanLink): unknown => {
    if (onPress) return onPress();
    if (props.onLink) return props.onLink(url);
    demand(OPENABLE.test(url), 'Without onLink, a link must be an http, https or mailto URL', url);
    return view.window.services.launcher.open(url);
  };
  /** Those that an ellipsis has not swallowed. */
  const shownLinks = (layout: TextLayout): readonly SpanLink[] =>
    flat.value.links.filter(({ start }) => start < layout.line(Infinity).end);
  const linkAt = ({ x, y }: LogicalPoint): SpanLink | undefined => {
    const offset = block.shown(view).offsetUnder({ x: x - view.inner.x, y: y - view.inner.y }) ?? -1;
    return flat.value.links.find(({ start, end }) => start <= offset && offset < end);
  };

  /** It stands for a link to the keyboard and to screen readers. A link that wraps is no rectangle, so not to the pointer. */
  const linkView = (index: number): ViewNode => {
    const link = (): SpanLink => flat.value.links[index] ?? { start: 0, end: 0 };
    const { behaviours, ...spec } = pressable(() => follow(link()), { keys: ['Enter'] });
    return new ViewNode(
      {},
      {
        ...spec,
        behaviours: behaviours!.map((behaviour) => ({ ...behaviour, pointer: undefined })),
        ring: 'none',
        keepsFocusAway: true,
        describe: () => {
          const { start, end, url } = link();
          return { role: 'link', name: flat.value.text.slice(start, end), url, activatable: true };
        },
      },
    );
  };
  const viewOf = (index: number): ViewNode => (linkViews[index] ??= linkView(index));

  let pressed: SpanLink | undefined;
  const clicking: Behaviour = {
    clicks: true,
    pointer({ type, button, position }) {
      if (type === 'pointerdown') return (pressed = button === 'primary' ? linkAt(position) : undefined) !== undefined;
      const link = pressed;
      if (!link || type === 'wheel') return false;
      if (type !== 'pointermove') pressed = undefined;
      if (type === 'pointerup' && linkAt(position)?.start === link.start) view.guard(() => follow(link));
      return true;
    },
  };

  const view: ViewNode = new ViewNode(props, {
    stretches: props.align !== undefined,
    measure: (maxWidth) => block.measure(maxWidth, view),
    populate({ width }) {
      if (flat.value.links.length === 0) return (view.adopt([]), []);
      const layout = block.shown(view);
      const placed = shownLinks(layout).map((link, index) => ({ view: viewOf(index), rect: boxOf(layout, link) }));
      view.adopt(placed.map((each) => each.view));
      // Children are mirrored in a right-to-left layout, and the text is where it belongs already.
      return view.rtl
        ? placed.map((each) => ({ ...each, rect: { ...each.rect, x: width - each.rect.x - each.rect.width } }))
        : placed;
    },
    paint(painter) {
      const [layout, { x, y }] = [block.shown(view), view.inner];
      painter.text(layout, { x, y }, view.color, marksOf(flat.value, view));
      const focused = shownLinks(layout).find((_, index) => viewOf(index).focusVisible);
      for (const rect of focused ? layout.rectsOf(focused) : []) {
        painter.box(inflate(translate(rect, x, y), RING_WIDTH), {
          border: 'focusRing',
          borderWidth: RING_WIDTH,
          radius: 4,
        });
      }
    },
    cursor: (position) => linkAt(position) && 'pointer',
    behaviours: [clicking],
    describe: () => ({
      role: 'paragraph',
      live: props.live,
      text: {
        content: flat.value.text,
        attributes: textAttributes(view),
        runs: runsOf(flat.value, view),
        links: flat.value.links
          .slice(0, view.shown.length)
          .map(({ start, end }, index) => ({ start, end, node: viewOf(index).accessible })),
      },
    }),
    textGeometry: () => textGeometry(view, block.shown(view), view.inner),
  });
  return view;
}

function boxOf(layout: TextLayout, range: TextRange): LogicalRect {
  const rects = layout.rectsOf(range);
  const { x, y, width, height } =
    rects.length > 0 ? rects.reduce(union) : layout.caretAt({ offset: range.start, upstream: false });
  return { x: Math.round(x), y, width: Math.round(width), height };
}
