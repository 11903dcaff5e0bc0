import { NO_PREEDIT, type InputPurpose, type TextTarget } from '../../../core/text-input.js';
import type { TextMark } from '../../render/text-ops.js';
import { surroundingOf } from '../../text/surrounding.js';
import { toWindow } from '../base/coordinates.js';
import type { ViewNode } from '../base/node.js';
import { CandidateList } from './candidates.js';
import type { Editable } from './editable.js';

/** A field as an input method sees it. */
export function textTargetOf(editable: Editable, field: () => ViewNode, purpose: InputPurpose): TextTarget {
  const list = new CandidateList();
  return {
    describe() {
      const view = field();
      view.host?.update();
      const [{ multiline }, { buffer: text, anchor, caret }] = [editable.options, editable.state];
      return {
        purpose,
        multiline,
        caret: toWindow(view, editable.caretRect),
        surrounding: surroundingOf(text, anchor, caret),
      };
    },
    commit(text) {
      if (text) editable.enter(text);
    },
    deleteSurrounding(before, after) {
      const { caret } = editable.state;
      editable.replace({ start: Math.max(0, caret - before), end: caret + after }, '', 'deleting');
    },
    showPreedit: (preedit) => editable.compose(preedit.text ? preedit : NO_PREEDIT),
    showCandidates(candidates) {
      const view = field();
      if (candidates && view.host) list.show(candidates, view, editable.rectAt(editable.selection.start, false));
      else list.hide();
    },
  };
}

/** Text that an input method gave no style is underlined, so that it never passes for finished. */
export function preeditMarks(editable: Editable): TextMark[] {
  const { preedit } = editable;
  if (!preedit.text) return [];
  const at = editable.toShown(editable.selection.start);
  const highlights = preedit.spans.filter(({ style }) => style === 'highlight');
  return [
    { start: at, end: at + preedit.text.length, underline: true },
    ...highlights.map(({ start, end }) => ({ start: at + start, end: at + end, background: 'selection' })),
  ];
}
