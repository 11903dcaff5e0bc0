import type { Snapshot } from './entry.js';
import { isTextField, isVirtual } from './roles.js';

export type State = keyof ReturnType<typeof stateFlags>;

export function statesOf(snapshot: Snapshot): State[] {
  return Object.entries(stateFlags(snapshot)).flatMap(([state, on]) => (on ? (state as State) : []));
}

// oxlint-disable-next-line typescript/explicit-function-return-type -- the list of states is inferred from here
function stateFlags(snapshot: Snapshot) {
  const { description, hidden, selected, focused, active, standIn } = snapshot;
  const { role, disabled, checked, expanded, orientation, text, readOnly } = description;
  return {
    visible: !hidden,
    showing: !hidden && !standIn,
    // It tells clients to cache nothing of the object.
    transient: standIn,
    enabled: !disabled,
    sensitive: !disabled,
    // Orca would say "read only" before each paragraph that the caret enters.
    focusable: description.focusable || (focused && description.role !== 'paragraph'),
    focused,
    active,
    checkable: checked !== undefined,
    checked: checked === true,
    indeterminate: checked === 'mixed' || (role === 'progressbar' && !description.value),
    pressed: description.pressed,
    selectable: selected !== undefined,
    selected,
    multiselectable: description.multiselectable,
    expandable: expanded !== undefined,
    expanded,
    collapsed: expanded === false,
    'has-popup': description.hasPopup ?? role === 'combobox',
    'manages-descendants': isVirtual(snapshot),
    required: description.required,
    'invalid-entry': description.invalid,
    busy: description.busy,
    modal: description.modal,
    'is-default': description.default,
    visited: description.visited,
    horizontal: orientation === 'horizontal',
    vertical: orientation === 'vertical',
    editable: text?.editable && !readOnly,
    'read-only': readOnly || (isTextField(snapshot) && !text?.editable),
    'single-line': isTextField(snapshot) && !text?.multiline,
    'multi-line': text?.multiline,
    'selectable-text': text?.selection !== undefined,
  };
}
