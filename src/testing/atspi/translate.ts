/** Reads AT-SPI's roles and states as ARIA's, so that one test fits every toolkit. */
import { ROLE_NUMBERS, ROLES, STATE_NUMBERS } from '../../../a11y/atspi/vocabulary.js';
import type { Description, Role } from '../../../a11y/node.js';
import type { State } from '../../../a11y/states.js';

/** The facts about an object that decide its description. */
export interface Facts {
  readonly role: number;
  readonly name: string;
  readonly states: readonly number[];
  readonly attributes: Readonly<Record<string, string>>;
  /** The roles around it, the nearest first. Empty for a window. */
  readonly outer: readonly Role[];
  readonly inPage?: boolean;
}

export const WEB_DOCUMENT = 95;

/** It shows a page's `alert()`, and does not say that it is modal. */
const FIREFOX_PROMPT = 'commonDialogWindow';
const N = ROLE_NUMBERS;
const CHECKABLE: readonly Role[] = ['checkbox', 'radio', 'switch', 'menuitemcheckbox', 'menuitemradio'];

// Of the roles that share a number, the first is the general one.
const BY_NUMBER = new Map<number, Role>([
  ...Object.entries(ROLES)
    .reverse()
    .map(([role, name]): [number, Role] => [N[name], role as Role]),
  [N['password text'], 'textbox'],
  [N.entry, 'textbox'],
  [N['toggle button'], 'button'],
  [N['split pane'], 'separator'],
  [N.notification, 'alert'],
  [N.static, 'label'],
  [19 /* file chooser */, 'dialog'],
  [26 /* icon */, 'img'],
  [41 /* popup menu */, 'menu'],
  [57 /* table column header */, 'columnheader'],
  [58 /* table row header */, 'rowheader'],
  [69 /* window */, 'window'],
  [94 /* document text */, 'document'],
  [WEB_DOCUMENT, 'document'],
  [99 /* grouping */, 'group'],
  [129 /* push button menu */, 'button'],
  [130 /* switch */, 'switch'],
]);

export function hasState(words: readonly number[], state: State): boolean {
  const bit = STATE_NUMBERS[state];
  return (((words[bit >> 5] ?? 0) >>> (bit & 31)) & 1) === 1;
}

export function translate(facts: Facts): Description {
  const has = (state: State): boolean => hasState(facts.states, state);
  const { attributes } = facts;
  const role = roleOf(facts, has);
  const isToggle = role === 'button' && (facts.role === N['toggle button'] || has('checkable'));
  const checkable = CHECKABLE.includes(role) || (has('checkable') && !isToggle);
  return {
    role,
    // Chromium takes both states from a field that is only read-only.
    disabled: !has('enabled') && !has('sensitive') && !(facts.inPage && has('read-only') && has('focusable')),
    focusable: has('focusable'),
    active: facts.outer.length === 0 && has('active'),
    checked: checkable ? (has('indeterminate') ? 'mixed' : has('checked')) : undefined,
    pressed: isToggle ? has('pressed') || has('checked') : undefined,
    selected: has('selectable') || has('selected') ? has('selected') : undefined,
    expanded: has('expandable') || has('expanded') ? has('expanded') : undefined,
    required: has('required'),
    invalid: has('invalid-entry'),
    busy: has('busy'),
    // Firefox only leaves out that a field is editable.
    readOnly: has('read-only') || Boolean(facts.inPage && role === 'textbox' && !has('editable') && has('enabled')),
    // A page may keep a closed drawer beside the screen.
    modal: facts.inPage ? has('modal') && has('showing') : has('modal') || attributes.id === FIREFOX_PROMPT,
    level: Number(attributes.level) || undefined,
    itemCount: has('manages-descendants') && attributes.setsize ? Number(attributes.setsize) : undefined,
    shortcut: attributes.keyshortcuts || undefined,
  };
}

function roleOf({ role: number, name, attributes, outer, inPage }: Facts, has: (state: State) => boolean): Role {
  const stated = attributes['xml-roles']?.split(' ').find((each) => Object.hasOwn(ROLES, each));
  if (stated) return stated as Role;
  const role = BY_NUMBER.get(number) ?? 'generic';
  if (outer.length === 0) return ['dialog', 'alertdialog', 'menu', 'tooltip'].includes(role) ? role : 'window';
  if (outer.includes('combobox')) {
    if (role === 'menu' || role === 'list') return 'listbox';
    if (role === 'menuitem' || role === 'listitem') return 'option';
  }
  if (role === 'listitem' && outer[0] === 'listbox') return 'option';
  // WebKit gives the bullet of a list the role of a text field.
  if (inPage && role === 'textbox' && !attributes.tag && !has('focusable')) return 'label';
  if (inPage && role === 'option' && !outer.includes('listbox') && !outer.includes('combobox')) return 'listitem';
  if (inPage) return role === 'group' && !name && attributes.tag !== 'fieldset' ? 'generic' : role;
  // In GTK the item that opens a menu is that menu.
  if (
    role === 'menu' &&
    number === N.menu &&
    (outer[0] === 'menubar' || outer[0] === 'menu' || outer[0] === 'menuitem')
  )
    return 'menuitem';
  if (role === 'list' && has('focusable')) return 'listbox';
  return role === 'group' && !name ? 'generic' : role;
}
