import { ViewNode } from '../base/node.js';
import { demand, read, textProp, type Prop } from '../base/props.js';
import type { ViewSpec } from '../base/spec.js';
import type { View } from '../base/view.js';
import { TextBlock, type TextBlockProps } from './text-block.js';
import { textAttributes, textGeometry } from './text-geometry.js';

/** For `label`: its text, and how that is aligned and cut short. */
export interface LabelProps extends TextBlockProps {
  readonly text: Prop<string | number>;
}

/** For `heading`: its text, and its level in the outline. */
export interface HeadingProps extends LabelProps {
  /** From 1, the highest and the default, to 6. */
  readonly level?: number;
}

const HEADING_SCALES = [1.65, 1.35, 1.15, 1, 1, 1];

/** Text in one style, which wraps to its room. For several styles or links, use `paragraph`. */
export function label(props: LabelProps): View {
  return labelNode(props);
}

/** Large, bold text that screen readers present as a heading of its level. */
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
  const block = new TextBlock(props, text);

  return new ViewNode(props, {
    stretches: props.align !== undefined,
    measure: (maxWidth, view) => block.measure(maxWidth, view),
    paint: (painter, view) => painter.text(block.shown(view), view.inner, view.color),
    describe: (view) => ({
      role: 'label',
      name: text(),
      live: props.live,
      text: { content: text(), attributes: textAttributes(view) },
    }),
    textGeometry: (view) => textGeometry(view, block.shown(view), view.inner),
    ...overrides,
  });
}
