import { formatLine } from '../../../a11y/format.js';
import type { Role } from '../../../a11y/node.js';
import { around, type Element } from '../locators/driver.js';
import type { AuditRule } from './rules.js';

/** One element that breaks one rule of an audit. */
export interface Finding {
  readonly rule: AuditRule;
  readonly role: Role;
  readonly name: string;
  /** Which element it is, what is wrong and what to do. */
  readonly message: string;
}

const MOST_CHARACTERS = 120;

export function finding(rule: AuditRule, element: Element, problem: string): Finding {
  return { rule, role: element.description.role, name: element.name, message: `${identify(element)} ${problem}` };
}

/** Which element it is, and where. */
export function identify(element: Element): string {
  // Chromium names a box by all its text once it has had the focus.
  const place = around(element).find(
    ({ name, inPage, description }) => name && !(inPage && description.role === 'generic'),
  );
  const where = place ? ` in ${place.description.role} ${JSON.stringify(place.name)}` : '';
  return formatLine(withSafeText(element)) + where;
}

/** Any field may hold a secret, as after "Show password", and a paragraph may be a page long. */
function withSafeText(element: Element): Element {
  const { text } = element.description;
  if (!text) return element;
  const characters = Array.from(text.content.slice(0, MOST_CHARACTERS * 2 + 1));
  const short =
    characters.length > MOST_CHARACTERS ? `${characters.slice(0, MOST_CHARACTERS).join('')}…` : text.content;
  const content = text.password || text.editable ? '' : short;
  return { ...element, description: { ...element.description, text: { ...text, content } } };
}
