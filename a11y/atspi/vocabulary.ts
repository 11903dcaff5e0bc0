/** AT-SPI's names and numbers for roles and states, from `AtspiRole` and `AtspiStateType`. */
import { closest, isRoot, type Entry, type Snapshot } from '../entry.js';
import { placeOf } from '../items.js';
import type { Role } from '../node.js';
import { hasRole, isComboBox, isLarge, isTable, isTextField } from '../roles.js';
import { statesOf, type State } from '../states.js';
import { isNotice } from './notices.js';
import type { ScreenReader } from './screen-reader.js';

export const ROLE_NUMBERS = {
  alert: 2,
  animation: 3,
  'check box': 7,
  'check menu item': 8,
  'column header': 10,
  'combo box': 11,
  dialog: 16,
  filler: 20,
  frame: 23,
  image: 27,
  label: 29,
  list: 31,
  'list item': 32,
  menu: 33,
  'menu bar': 34,
  'menu item': 35,
  'page tab': 37,
  'page tab list': 38,
  panel: 39,
  'password text': 40,
  'progress bar': 42,
  'push button': 43,
  'radio button': 44,
  'radio menu item': 45,
  'row header': 47,
  'scroll bar': 48,
  'scroll pane': 49,
  separator: 50,
  slider: 51,
  'spin button': 52,
  'split pane': 53,
  'status bar': 54,
  table: 55,
  'table cell': 56,
  text: 61,
  'toggle button': 62,
  'tool bar': 63,
  'tool tip': 64,
  tree: 65,
  'tree table': 66,
  unknown: 67,
  paragraph: 73,
  application: 75,
  entry: 79,
  chart: 80,
  caption: 81,
  'document frame': 82,
  heading: 83,
  form: 87,
  link: 88,
  'table row': 90,
  'tree item': 91,
  'list box': 98,
  notification: 101,
  'info bar': 102,
  'level bar': 103,
  'block quote': 105,
  video: 107,
  article: 109,
  log: 111,
  static: 116,
} as const;

export type AtspiRole = keyof typeof ROLE_NUMBERS;

export const STATE_NUMBERS: Record<State, number> = {
  active: 1,
  busy: 3,
  checked: 4,
  collapsed: 5,
  editable: 7,
  enabled: 8,
  expandable: 9,
  expanded: 10,
  focusable: 11,
  focused: 12,
  horizontal: 14,
  modal: 16,
  'multi-line': 17,
  multiselectable: 18,
  pressed: 20,
  selectable: 22,
  selected: 23,
  sensitive: 24,
  showing: 25,
  'single-line': 26,
  transient: 28,
  vertical: 29,
  visible: 30,
  'manages-descendants': 31,
  indeterminate: 32,
  required: 33,
  'invalid-entry': 36,
  'selectable-text': 38,
  'is-default': 39,
  visited: 40,
  checkable: 41,
  'has-popup': 42,
  'read-only': 43,
};

/** The `xml-roles` attribute tells apart the roles that share a line here. */
export const ROLES: Record<Role, AtspiRole> = {
  window: 'frame',
  dialog: 'dialog',
  alertdialog: 'alert',
  tooltip: 'tool tip',
  generic: 'filler',
  group: 'panel',
  scrollpane: 'scroll pane',
  toolbar: 'tool bar',
  tablist: 'page tab list',
  tabpanel: 'scroll pane',
  form: 'form',
  region: 'panel',
  navigation: 'panel',
  banner: 'panel',
  complementary: 'panel',
  contentinfo: 'panel',
  main: 'panel',
  search: 'panel',
  // Orca reads a notification as it appears, and would say this live region twice.
  alert: 'info bar',
  status: 'status bar',
  log: 'log',
  label: 'label',
  heading: 'heading',
  document: 'document frame',
  article: 'article',
  paragraph: 'paragraph',
  blockquote: 'block quote',
  code: 'static',
  caption: 'caption',
  figure: 'panel',
  img: 'image',
  chart: 'chart',
  video: 'video',
  separator: 'separator',
  progressbar: 'progress bar',
  meter: 'level bar',
  button: 'push button',
  link: 'link',
  checkbox: 'check box',
  switch: 'toggle button',
  radiogroup: 'panel',
  radio: 'radio button',
  slider: 'slider',
  spinbutton: 'spin button',
  scrollbar: 'scroll bar',
  combobox: 'combo box',
  textbox: 'text',
  searchbox: 'entry',
  tab: 'page tab',
  menubar: 'menu bar',
  menu: 'menu',
  menuitem: 'menu item',
  menuitemcheckbox: 'check menu item',
  menuitemradio: 'radio menu item',
  listbox: 'list box',
  option: 'list item',
  list: 'list',
  listitem: 'list item',
  tree: 'tree',
  treeitem: 'tree item',
  table: 'table',
  grid: 'table',
  treegrid: 'tree table',
  rowgroup: 'filler',
  row: 'table row',
  cell: 'table cell',
  gridcell: 'table cell',
  columnheader: 'column header',
  rowheader: 'row header',
};

export function roleOf(entry: Entry, reader: ScreenReader): AtspiRole {
  const { role } = entry.description;
  if (isRoot(entry)) return 'application';
  if (isNotice(entry)) return 'notification';
  // With our own caret, Orca also tells of links, lists and bullets.
  if (role === 'document' && reader.browsesDocuments) return 'article';
  // Orca still takes a radio button's group name from a filler, and does not say it again.
  if (role === 'radiogroup' && reader.repeatsRadioGroups) return 'filler';
  // As in GTK. Orca passes over a combo box's menu, but would announce a list box at each change of choice.
  if ((role === 'listbox' || role === 'option') && comboBoxAround(entry)) {
    return role === 'listbox' ? 'menu' : 'menu item';
  }
  // As a list item, Orca would count a point and the chart's table as "1 of 2". Of this role it says only the name.
  if (role === 'listitem' && entry.parent?.description.role === 'chart') return 'unknown';
  const collection = entry.description.index === undefined ? undefined : placeOf(entry)?.collection;
  return collection && isLarge(collection) && role !== 'row' ? 'table cell' : ownRoleOf(entry);
}

/** The role as far as it does not depend on where the node is. */
function ownRoleOf(snapshot: Snapshot): AtspiRole {
  const { role, text, value, pressed, hasPopup, required, invalid } = snapshot.description;
  if (isLarge(snapshot) && !isTable(snapshot) && role !== 'tree') return 'table';
  if (text?.password) return 'password text';
  // Orca says "required" and "invalid entry" of an entry, and not of GTK's plain text.
  if (isTextField(snapshot) && (required || invalid)) return 'entry';
  // Orca never speaks a filler, named or not.
  if (role === 'generic' && snapshot.name) return 'panel';
  if (role === 'button' && pressed !== undefined) return 'toggle button';
  if (role === 'menuitem' && hasPopup) return 'menu';
  // As GTK's spinner. Orca's flat review reads only the value of a progress bar, and "blank" for none.
  if (role === 'progressbar' && !value) return 'animation';
  if (role === 'separator' && value) return 'split pane';
  return ROLES[role] ?? 'unknown';
}

export function comboBoxAround(entry: Entry): Entry | undefined {
  return closest(entry, isComboBox);
}

/** Whether the role or the states depend on the screen reader. */
export const variesByReader = hasRole('document', 'radiogroup', 'spinbutton');

export function stateNumbersOf(entry: Entry, reader: ScreenReader): number[] {
  if (isRoot(entry)) return [];
  const states = new Set(statesOf(entry));
  const { role, text, readOnly } = entry.description;
  if (role === 'spinbutton' && text && !readOnly && reader.cachesFixedText) states.add('editable');
  return [...states].map((state) => STATE_NUMBERS[state]);
}

/** The states as a 64-bit set, low word first. */
export function stateWords(entry: Entry, reader: ScreenReader): number[] {
  const numbers = stateNumbersOf(entry, reader);
  return [0, 1].map((word) => numbers.reduce((bits, bit) => bits + (bit >> 5 === word ? 2 ** (bit & 31) : 0), 0));
}
