import type { AccessibleRequest, TextContent, TextGeometry, TextRange } from '../../../a11y/node.js';
import { translate, union } from '../../../core/geometry.js';
import type { ViewNode } from '../base/node.js';
import type { Editable } from './editable.js';
import { copy, cut, paste } from './editing-clipboard.js';
import { textAttributes, textGeometry } from './text-geometry.js';

/** A password is bullets here even while it is revealed on the screen: any program can read the accessibility bus. */
export function describeText(editable: Editable, view: ViewNode, placeholder: string | undefined): TextContent {
  const [{ text, anchor, caret }, { secret, multiline }] = [editable.state, editable.options];
  return {
    content: secret ? editable.bullets : text,
    selection: secret ? { anchor: editable.toBullets(anchor), caret: editable.toBullets(caret) } : { anchor, caret },
    editable: !editable.options.readOnly(),
    multiline,
    password: secret,
    placeholder,
    attributes: textAttributes(view),
  };
}

export function editableGeometry(editable: Editable, view: ViewNode): TextGeometry {
  const { secret, multiline } = editable.options;
  // The widths of a revealed password's letters would give it away too.
  if (secret) return textGeometry(view, view.layOutText(editable.bullets), editable.origin);
  // Screen readers are told of composed text when it is committed, so their offsets leave it out.
  const { layout: previous } = editable;
  const width = multiline ? previous.source.maxWidth : Infinity;
  const layout = editable.preedit.text ? view.layOutText(editable.state.buffer, width, { previous }) : previous;
  return textGeometry(view, layout, editable.origin);
}

export function performEdit(editable: Editable, request: AccessibleRequest, view: ViewNode): boolean {
  const offset = (spoken: number): number => (editable.options.secret ? editable.fromBullets(spoken) : spoken);
  const range = ({ start, end }: TextRange): TextRange => ({ start: offset(start), end: offset(end) });
  if (request.type !== 'scroll-into-view' && view.is('focus')) view.window.finishComposition();
  switch (request.type) {
    case 'set-selection':
      editable.select(offset(request.anchor), offset(request.caret));
      return true;
    case 'replace-text':
      return editable.replace(range(request.range), request.text);
    case 'copy':
      return copy(editable, view, range(request.range));
    case 'cut':
      return cut(editable, view, range(request.range));
    case 'paste':
      return paste(editable, view, view.window.clipboard, offset(request.offset));
    case 'scroll-into-view':
      if (request.range && !editable.options.secret) {
        const { x, y } = editable.origin;
        editable.scroller.reveal(
          translate(editable.layout.rectsOf(request.range).reduce(union), x, y),
          editable.startsOnRight,
        );
      }
      return false;
    default:
      return false;
  }
}
