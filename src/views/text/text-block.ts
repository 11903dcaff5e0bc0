import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { FontSpan } from '../../text/font.js';
import type { TextLayout } from '../../text/text-layout.js';
import type { ViewNode } from '../base/node.js';
import { oneOf, read, type Prop } from '../base/props.js';
import type { Scope } from '../base/scope.js';
import type { ContentSize } from '../base/spec.js';
import type { ViewProps } from '../base/view.js';

export interface TextBlockProps extends ViewProps {
  /** Within the view's width. `start` and `end` follow the direction of the layout. Default: `start`. */
  readonly align?: Prop<'start' | 'center' | 'end'>;
  /** Text that needs more lines ends in an ellipsis. Default: no limit. */
  readonly maxLines?: Prop<number>;
  /** Columns from right to left, with CJK characters upright. They wrap at a `height` or `maxHeight` in pixels. */
  readonly vertical?: Prop<boolean>;
  /** Changes to the text are spoken. */
  readonly live?: 'polite' | 'assertive';
}

/** A word wider than this is broken before it makes the view wider than its room. */
const UNBROKEN_WIDTH = 120;

/** How labels and paragraphs fit their text into a view. */
export class TextBlock {
  readonly #props: TextBlockProps;
  readonly #text: () => string;
  readonly #spans: ((view: ViewNode) => readonly FontSpan[]) | undefined;
  #natural: { readonly scope: Scope; readonly layout: ReadonlySignal<TextLayout> } | undefined;

  constructor(props: TextBlockProps, text: () => string, spans?: (view: ViewNode) => readonly FontSpan[]) {
    this.#props = props;
    this.#text = text;
    this.#spans = spans;
  }

  measure(maxWidth: number, view: ViewNode): ContentSize {
    const narrow = maxWidth < UNBROKEN_WIDTH && this.#unwrapped(view).width > maxWidth;
    const { width, height } = this.#within(view, narrow ? Math.max(maxWidth, this.#narrowest(view)) : maxWidth);
    return { width, height };
  }

  /** As drawn at the corner of `view.inner`. */
  shown(view: ViewNode): TextLayout {
    const align = oneOf(read(this.#props.align) ?? 'start', ['start', 'center', 'end'], 'align');
    const { width, height } = view.inner;
    const layout = this.#within(view, width);
    const { vertical } = layout.source;
    const side = (align === 'end') === (view.rtl && !vertical) ? 'left' : 'right';
    return layout.aligned(align === 'center' ? align : side, vertical ? height : width);
  }

  /** Most text fits in every width that it is asked about, and so is laid out once. */
  #within(view: ViewNode, width: number): TextLayout {
    const unwrapped = this.#unwrapped(view);
    return unwrapped.width <= width ? unwrapped : this.#layOut(view, width);
  }

  #unwrapped(view: ViewNode): TextLayout {
    const { scope } = view;
    if (this.#natural?.scope !== scope) this.#natural = { scope, layout: computed(() => this.#layOut(view, Infinity)) };
    return this.#natural.layout.value;
  }

  #layOut(view: ViewNode, width: number): TextLayout {
    const [maxLines, vertical] = [read(this.#props.maxLines), read(this.#props.vertical)];
    const room = vertical ? this.#columnLength(view) : width;
    const direction = view.rtl && !vertical ? 'auto-rtl' : 'auto';
    return view.layOutText(this.#text(), room, { maxLines, vertical, direction, spans: this.#spans?.(view) });
  }

  #columnLength(view: ViewNode): number {
    const [height, { top, bottom }] = [read(this.#props.height), view.box.insets];
    return Math.max(
      1,
      Math.min(typeof height === 'number' ? height : Infinity, read(this.#props.maxHeight) ?? Infinity) - top - bottom,
    );
  }

  #narrowest(view: ViewNode): number {
    if (this.#props.maxLines !== undefined) return view.scaled(24);
    const longest = this.#text()
      .split(/\s+/, 200)
      .reduce((best, word) => (word.length > best.length ? word : best), '');
    return Math.min(UNBROKEN_WIDTH, view.layOutText(longest).width);
  }
}
