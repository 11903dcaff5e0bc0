import type { TextLayout } from '../../text/text-layout.js';
import { ViewNode } from '../base/node.js';
import { demand, oneOf, read, textProp, type Prop } from '../base/props.js';
import type { ViewSpec } from '../base/spec.js';
import type { View, ViewProps } from '../base/view.js';
import { textAttributes, textGeometry } from './text-geometry.js';

export interface LabelProps extends ViewProps {
  readonly text: Prop<string | number>;
  /** Within the label's width. `start` and `end` follow the direction of the layout. Default: `start`. */
  readonly align?: Prop<'start' | 'center' | 'end'>;
  /** Text that needs more lines ends in an ellipsis. Default: no limit. */
  readonly maxLines?: Prop<number>;
  /** Changes to the text are spoken. */
  readonly live?: 'polite' | 'assertive';
}

export interface HeadingProps extends LabelProps {
  /** From 1, the highest and the default, to 6. */
  readonly level?: number;
}

const HEADING_SCALES = [1.65, 1.35, 1.15, 1, 1, 1];
/** A word wider than this is broken before it makes the label wider than its room. */
const UNBROKEN_WIDTH = 120;

export function label(props: LabelProps): View {
  return labelNode(props);
}

export function heading(props: HeadingProps): View {
  const { level = 1, text } = { ...props };
  const factor = HEADING_SCALES[level - 1];
  demand(factor, "A heading's level must be a whole number from 1 to 6", level);
  return labelNode(props, {
    style: ({ theme }) => ({ fontSize: theme.fontSize * factor, fontWeight: 700 }),
    describe: (view) => {
      const content = String(read(text));
      return {
        role: 'heading',
        level,
        name: content,
        live: props.live,
        text: { content, attributes: textAttributes(view) },
      };
    },
  });
}

/** Text inside a control, which speaks for it. */
export function silentLabel(props: LabelProps): ViewNode {
  return labelNode(props, { describe: undefined });
}

export function labelNode(props: LabelProps, overrides?: ViewSpec): ViewNode {
  const text = textProp(props?.text, "A label's text");
  const layOut = (view: ViewNode, width: number): TextLayout =>
    view.layOutText(text(), width, { maxLines: read(props.maxLines) });
  const shown = (view: ViewNode): TextLayout => {
    const align = oneOf(read(props.align) ?? 'start', ['start', 'center', 'end'], 'align');
    const { width } = view.inner;
    return layOut(view, width).aligned(
      align === 'center' ? align : (align === 'end') === view.rtl ? 'left' : 'right',
      width,
    );
  };

  return new ViewNode(props, {
    stretches: props.align !== undefined,
    measure(maxWidth, view) {
      const layout = layOut(view, Math.max(maxWidth, maxWidth < UNBROKEN_WIDTH ? narrowest(view, text(), props) : 0));
      return { width: layout.width, height: layout.height };
    },
    paint: (painter, view) => painter.text(shown(view), view.inner, view.color),
    describe: (view) => ({
      role: 'label',
      name: text(),
      live: props.live,
      text: { content: text(), attributes: textAttributes(view) },
    }),
    textGeometry: (view) => textGeometry(view, shown(view), view.inner),
    ...overrides,
  });
}

function narrowest(view: ViewNode, text: string, { maxLines }: LabelProps): number {
  if (maxLines !== undefined) return view.scaled(24);
  const longest = text.split(/\s+/, 200).reduce((best, word) => (word.length > best.length ? word : best), '');
  return Math.min(UNBROKEN_WIDTH, view.layOutText(longest).width);
}
