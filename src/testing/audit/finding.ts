import { formatLine } from '../../../a11y/format.js';
import type { Role } from '../../../a11y/node.js';
import { around, type Element } from '../locators/driver.js';

export const RULES = ['missing-name', 'low-contrast', 'small-target', 'keyboard-trap', 'unreachable'] as const;

/** One kind of barrier that an audit looks for. */
export type AuditRule = (typeof RULES)[number];

/** One element that breaks one rule of an audit. */
export interface Finding {
  readonly rule: AuditRule;
  readonly role: Role;
  readonly name: string;
  /** Which element it is, what is wrong and what to do. */
  readonly message: string;
}

const CONTROLS: readonly Role[] = [
  'button',
  'link',
  'checkbox',
  'switch',
  'radio',
  'slider',
  'spinbutton',
  'combobox',
  'textbox',
  'searchbox',
  'tab',
  'menuitem',
  'menuitemcheckbox',
  'menuitemradio',
  'option',
  'treeitem',
];

/** Whether a user operates it. The arrow of a combo box, and the like, are parts of another control. */
export function isControl(element: Element): boolean {
  const isPart = around(element).some(({ description: { role } }) =>
    ['combobox', 'spinbutton', 'scrollbar'].includes(role),
  );
  const { role, readOnly, focusable } = element.description;
  // A mark that no one can change, as in a document's task list, is content.
  const isMark = role === 'checkbox' && readOnly && !focusable;
  return CONTROLS.includes(role) && !isPart && !isMark;
}

export function finding(rule: AuditRule, element: Element, problem: string): Finding {
  const place = around(element).find(({ name }) => name);
  const where = place ? ` in ${place.description.role} ${JSON.stringify(place.name)}` : '';
  return {
    rule,
    role: element.description.role,
    name: element.name,
    message: `${formatLine(element)}${where} ${problem}`,
  };
}
