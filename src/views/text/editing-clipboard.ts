import type { TextRange } from '../../../a11y/node.js';
import type { Clipboard } from '../../../backends/transfer/contract.js';
import { MullionError } from '../../../core/errors.js';
import type { ViewNode } from '../base/node.js';
import type { MenuItems } from '../navigation/menu-model.js';
import type { Editable } from './editable.js';

/** Says whether there was anything that may be copied. */
export function copy(
  editable: Editable,
  view: ViewNode,
  range: TextRange = editable.selection,
  to: Clipboard = view.window.clipboard,
): boolean {
  const text = editable.state.buffer.slice(range.start, range.end);
  if (!text || editable.options.secret || !to.supported) return false;
  offerText(view, to, text);
  return true;
}

export function offerText(view: ViewNode, to: Clipboard, text: string): void {
  view.guard(() => to.writeText(text).catch(ignoreLostFocus));
}

/** Wayland refuses a window that the user has left since the key or click. That is no fault of the app's. */
function ignoreLostFocus(error: unknown): undefined {
  if (!(error instanceof MullionError) || error.code !== 'invalid-state') throw error;
}

export function cut(editable: Editable, view: ViewNode, range: TextRange = editable.selection): boolean {
  return !editable.options.readOnly() && copy(editable, view, range) && editable.replace(range, '');
}

/** The owner of the clipboard may be slow, so keys typed meanwhile wait and come after the pasted text. */
export function paste(
  editable: Editable,
  view: ViewNode,
  from: Clipboard = view.window.clipboard,
  at?: number,
): boolean {
  if (editable.options.readOnly() || !from.supported) return false;
  const pasting = from
    .readText()
    .catch(ignoreLostFocus)
    .then((text) => {
      if (text && view.host) editable.replace(at === undefined ? editable.selection : { start: at, end: at }, text);
    });
  view.window.holdInput(pasting);
  view.guard(() => pasting);
  return true;
}

/** As in GTK, several lines stay where they are scrolled to, and have the caret at their start. */
export function selectAll(editable: Editable): void {
  const { length } = editable.state.buffer;
  if (editable.options.multiline) editable.selectInPlace(length, 0);
  else editable.select(0, length);
}

export function editingMenu(editable: Editable, view: ViewNode): MenuItems {
  const [{ start, end }, { secret }, readOnly] = [editable.selection, editable.options, editable.options.readOnly()];
  const uncopyable = start === end || secret;
  return [
    {
      label: 'Cut',
      mnemonic: 't',
      shortcut: 'Control+X',
      disabled: uncopyable || readOnly,
      onPress: () => cut(editable, view),
    },
    { label: 'Copy', mnemonic: 'C', shortcut: 'Control+C', disabled: uncopyable, onPress: () => copy(editable, view) },
    { label: 'Paste', mnemonic: 'P', shortcut: 'Control+V', disabled: readOnly, onPress: () => paste(editable, view) },
    {
      label: 'Delete',
      mnemonic: 'D',
      disabled: start === end || readOnly,
      onPress: () => editable.replace(editable.selection, ''),
    },
    'separator',
    {
      label: 'Select All',
      mnemonic: 'A',
      shortcut: 'Control+A',
      disabled: !editable.state.text,
      onPress: () => selectAll(editable),
    },
  ];
}
