/** AT-SPI's names and numbers for roles and states, from `AtspiRole` and `AtspiStateType`. */
import { closest, isRoot, type Entry } from '../entry.js';
import type { Role } from '../node.js';
import { statesOf, type State } from '../states.js';

export const ROLE_NUMBERS = {
  'check box': 7,
  'combo box': 11,
  dialog: 16,
  filler: 20,
  frame: 23,
  label: 29,
  'list item': 32,
  menu: 33,
  'menu item': 35,
  panel: 39,
  'password text': 40,
  'push button': 43,
  'radio button': 44,
  slider: 51,
  text: 61,
  unknown: 67,
  application: 75,
  heading: 83,
  'list box': 98,
} as const;

type AtspiRole = keyof typeof ROLE_NUMBERS;

export const STATE_NUMBERS: Record<State, number> = {
  active: 1,
  checked: 4,
  collapsed: 5,
  editable: 7,
  enabled: 8,
  expandable: 9,
  expanded: 10,
  focusable: 11,
  focused: 12,
  horizontal: 14,
  'multi-line': 17,
  selectable: 22,
  selected: 23,
  sensitive: 24,
  showing: 25,
  'single-line': 26,
  vertical: 29,
  visible: 30,
  'selectable-text': 38,
  checkable: 41,
  'has-popup': 42,
  'read-only': 43,
};

const ROLES: Partial<Record<Role, AtspiRole>> = {
  window: 'frame',
  dialog: 'dialog',
  generic: 'filler',
  group: 'panel',
  label: 'label',
  heading: 'heading',
  button: 'push button',
  checkbox: 'check box',
  radiogroup: 'panel',
  radio: 'radio button',
  slider: 'slider',
  combobox: 'combo box',
  listbox: 'list box',
  option: 'list item',
  textbox: 'text',
};

export function roleOf(entry: Entry): AtspiRole {
  const { role, text } = entry.description;
  if (isRoot(entry)) return 'application';
  if (text?.password) return 'password text';
  // Orca never speaks a filler, named or not.
  if (role === 'generic' && entry.name) return 'panel';
  // As in GTK. Orca passes over a combo box's menu, but would announce a list box at each change of choice.
  if ((role === 'listbox' || role === 'option') && comboBoxAround(entry))
    return role === 'listbox' ? 'menu' : 'menu item';
  return ROLES[role] ?? 'unknown';
}

export function comboBoxAround(entry: Entry): Entry | undefined {
  return closest(entry, ({ description }) => description.role === 'combobox');
}

/** The states as a 64-bit set, low word first. */
export function stateWords(entry: Entry): number[] {
  const numbers = isRoot(entry) ? [] : statesOf(entry).map((state) => STATE_NUMBERS[state]);
  return [0, 1].map((word) => numbers.reduce((bits, bit) => bits + (bit >> 5 === word ? 2 ** (bit & 31) : 0), 0));
}
