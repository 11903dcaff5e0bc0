import type { Snapshot } from './entry.js';

export type State = keyof ReturnType<typeof stateFlags>;

export function statesOf(snapshot: Snapshot): State[] {
  return Object.entries(stateFlags(snapshot)).flatMap(([state, on]) => (on ? (state as State) : []));
}

// oxlint-disable-next-line typescript/explicit-function-return-type -- the list of states is inferred from here
function stateFlags({ description, hidden, focused }: Snapshot) {
  const { role, disabled, checked, selected, expanded, orientation, text } = description;
  return {
    visible: !hidden,
    showing: !hidden,
    enabled: !disabled,
    sensitive: !disabled,
    focusable: description.focusable || focused,
    focused,
    active: description.active,
    checkable: checked !== undefined,
    checked,
    selectable: selected !== undefined,
    selected,
    expandable: expanded !== undefined,
    expanded,
    collapsed: expanded === false,
    'has-popup': role === 'combobox',
    horizontal: orientation === 'horizontal',
    vertical: orientation === 'vertical',
    editable: text?.editable,
    'read-only': role === 'textbox' && !text?.editable,
    'single-line': role === 'textbox' && !text?.multiline,
    'multi-line': text?.multiline,
    'selectable-text': text?.selection !== undefined,
  };
}
