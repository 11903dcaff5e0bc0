import type { Description } from '../../../a11y/node.js';
import { clamp, inflate, rectOfSize, translate } from '../../../core/geometry.js';
import type { InputPurpose } from '../../../core/text-input.js';
import type { Painter } from '../../render/painter.js';
import { ViewNode } from '../base/node.js';
import type { Behaviour, ContentSize, ViewSpec } from '../base/spec.js';
import type { ViewProps } from '../base/view.js';
import { ScrollBars } from '../behaviours/scroll-bars.js';
import { pointerScrolling } from '../behaviours/scrolling.js';
import { FIELD_PADDING, FIELD_WIDTH, linePadding } from '../controls/metrics.js';
import { offersMenu } from '../navigation/context-menu.js';
import { Caret, overwriteBlock } from './caret.js';
import { preeditMarks, textTargetOf } from './composition.js';
import { CARET_WIDTH, Editable, type EditableOptions } from './editable.js';
import { describeText, editableGeometry, performEdit } from './editing-accessible.js';
import { editingMenu, selectAll } from './editing-clipboard.js';
import { editingKeys } from './editing-keys.js';
import { editingPointer } from './editing-pointer.js';
import { HexEntry } from './hex-entry.js';

export interface TextInputOptions extends EditableOptions {
  readonly purpose: InputPurpose;
  placeholder(): string | undefined;
  describe(): Partial<Description>;
  /** The fewest lines that a multi-line field shows. */
  readonly rows?: number;
  /** Whether a multi-line field is as tall as its text. */
  readonly grows?: boolean;
  /** Its natural width at the standard text size. */
  readonly width?: number;
  /** They get each event first. */
  readonly behaviours?: readonly Behaviour[];
  readonly perform?: ViewSpec['perform'];
}

const NARROWEST = 40;

/** The editable part of a field, without its box. */
export function textInput(props: ViewProps, options: TextInputOptions): { view: ViewNode; editable: Editable } {
  const { multiline, secret, rows = 1 } = options;
  const editable = new Editable(options, () => view);
  const caret = new Caret(() => editable.activity.value);
  const hexEntry = new HexEntry(editable);
  const target = secret ? undefined : textTargetOf(editable, () => view, options.purpose);
  const bars = multiline ? new ScrollBars(editable.scroller) : undefined;
  const binding: Behaviour = {
    mount: () => editable.follow(),
    focus: (cause) => cause === 'keyboard' && !multiline && selectAll(editable),
  };

  const measure = (maxWidth: number): ContentSize => {
    const least = rows * view.window.text.metrics(view.font).lineHeight;
    const width = clamp(
      maxWidth,
      Math.min(NARROWEST, options.width ?? Infinity),
      view.scaled(options.width ?? FIELD_WIDTH - 2 * FIELD_PADDING),
    );
    // Only the width that the field will really have is worth laying a long text out for.
    const grows = options.grows && maxWidth > NARROWEST && maxWidth < Infinity;
    return {
      width,
      height: Math.max(least, grows ? editable.layOut(maxWidth - CARET_WIDTH).height : 0),
      // A height that the app gave counts for more than `rows`.
      minHeight: options.grows ? least : least / rows,
    };
  };

  const paint = (painter: Painter): void => {
    const [{ layout, origin, selection, preedit }, { inner }] = [editable, view];
    const clip = multiline
      ? inflate(rectOfSize(view.size), -2)
      : { ...inner, x: inner.x - 1, width: inner.width + 2, y: 0, height: view.size.height };
    painter.clipped(clip, () => {
      const placeholder = editable.state.text || preedit.text ? undefined : options.placeholder();
      if (placeholder) {
        const hint = view
          .layOutText(placeholder, inner.width, { maxLines: rows })
          .aligned(view.rtl ? 'right' : 'left', inner.width);
        painter.text(hint, { x: inner.x, y: origin.y }, view.disabled ? 'textDisabled' : 'textMuted');
      }
      const focused = view.is('focus') || view.is('opener');
      if (selection.start < selection.end && !preedit.text && (focused || multiline)) {
        const range = { start: editable.toShown(selection.start), end: editable.toShown(selection.end) };
        const fill = focused && view.window.active.value ? 'selection' : 'pressed';
        for (const rect of layout.rectsOf(range, -origin.y, view.size.height - origin.y))
          painter.box(translate(rect, origin.x, origin.y), { fill });
      }
      const block = overwriteBlock(editable);
      if (block && caret.lit) painter.box(block, { fill: 'selection' });
      painter.text(layout, origin, view.color, preeditMarks(editable));
      const hasCaret = preedit.text ? preedit.cursor !== undefined : selection.start === selection.end;
      if (hasCaret && caret.lit) painter.box(editable.caretRect, { fill: view.color });
    });
  };

  const view: ViewNode = new ViewNode(props, {
    defaults: { width: 'fill', height: 'fill', padding: () => ({ ...linePadding(view), horizontal: FIELD_PADDING }) },
    focusable: true,
    ring: 'none',
    secret,
    textTarget: () => (options.readOnly() || hexEntry.active ? undefined : target),
    measure,
    paint,
    paintOver: bars && ((painter): void => bars.paint(painter, view)),
    cursor: (position) => (bars?.barAt(position, view) ? 'default' : 'text'),
    pointOfInterest: () => editable.caretRect,
    behaviours: [
      hexEntry,
      ...(options.behaviours ?? []),
      binding,
      caret,
      ...(bars ? [bars, pointerScrolling(editable.scroller)] : []),
      offersMenu(() => editingMenu(editable, view)),
      editingPointer(editable),
      editingKeys(editable),
    ],
    describe: () => ({
      role: 'textbox',
      readOnly: options.readOnly() || undefined,
      text: describeText(editable, view, options.placeholder()),
      ...options.describe(),
    }),
    textGeometry: () => editableGeometry(editable, view),
    perform: (request) => options.perform?.(request, view) || performEdit(editable, request, view),
  });
  return { view, editable };
}
