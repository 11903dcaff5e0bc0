import type { Description, Role } from './node.js';

const MENU_ITEMS: readonly Role[] = ['menuitem', 'menuitemcheckbox', 'menuitemradio'];
const CELLS: readonly Role[] = ['cell', 'gridcell', 'columnheader', 'rowheader'];

/** The roles that hold a set of items, with the roles of those items. */
export const ITEM_ROLES: Partial<Record<Role, readonly Role[]>> = {
  listbox: ['option'],
  list: ['listitem'],
  tree: ['treeitem'],
  table: ['row'],
  grid: ['row'],
  treegrid: ['row'],
  tablist: ['tab'],
  menu: MENU_ITEMS,
  menubar: MENU_ITEMS,
  radiogroup: ['radio'],
};

export const NAMED_BY_CONTENT: ReadonlySet<Role> = new Set<Role>([
  ...MENU_ITEMS,
  ...CELLS,
  'label',
  'caption',
  'heading',
  'tooltip',
  'button',
  'link',
  'checkbox',
  'switch',
  'radio',
  'tab',
  'option',
  'listitem',
  'treeitem',
]);

export interface Described {
  readonly description: Description;
}

export function hasRole(...roles: Role[]): (described: Described) => boolean {
  return ({ description }) => roles.includes(description.role);
}

export const isMenuItem = hasRole(...MENU_ITEMS);
export const isCell = hasRole(...CELLS);
export const isTable = hasRole('table', 'grid', 'treegrid');
export const isDialog = hasRole('dialog', 'alertdialog');
export const isTextField = hasRole('textbox', 'searchbox');
export const isComboBox = hasRole('combobox');
/** Whether there is a choice to make among the items. */
export const isChoiceList = hasRole('listbox', 'combobox', 'tree', 'tablist', 'table', 'grid', 'treegrid');

export function isVirtual({ description }: Described): boolean {
  return description.itemCount !== undefined;
}

/** Whether a virtual collection has too many items for a client to visit each. */
export function isLarge({ description }: Described): boolean {
  return (description.itemCount ?? 0) > 250;
}

export function isCollection(described: Described): boolean {
  return described.description.role in ITEM_ROLES || isVirtual(described);
}
