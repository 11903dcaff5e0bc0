/** What an element is to an audit. */
import type { Role } from '../../../a11y/node.js';
import { type BusElement, isGtk4 } from '../atspi/bus-element.js';
import { around, type Element, inside, windowOf } from '../locators/driver.js';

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

const MADE_OF_PARTS: readonly Role[] = ['combobox', 'spinbutton', 'scrollbar'];
const COLLECTIONS: readonly Role[] = ['listbox', 'list', 'tree', 'table', 'grid', 'treegrid'];
const TITLE_BUTTONS = ['Minimize', 'Maximize', 'Restore', 'Close'];

/** Whether a user operates it. The arrow of a combo box, and the like, are parts of another control. */
export function isControl(element: Element): boolean {
  const { role, readOnly, focusable } = element.description;
  // A mark that no one can change, as in a document's task list, is content.
  const isMark = role === 'checkbox' && readOnly && !focusable;
  return CONTROLS.includes(role) && !isMark && !isPart(element);
}

export function isPart(element: Element): boolean {
  return around(element).some((outer) => MADE_OF_PARTS.includes(outer.description.role) || tagOf(outer) === 'input');
}

export function isCollection({ description }: Element): boolean {
  return COLLECTIONS.includes(description.role);
}

/** Tab may be text to it. A terminal has no role of its own, and does not say that it is editable. */
export function isEditor({ description: { role, text }, inPage }: Element): boolean {
  return Boolean(text?.multiline && (text.editable || (role === 'generic' && !inPage)));
}

/** Elsewhere the chord is no safer than Tab: FeatherPad types spaces for it, and a browser goes to another page. */
export function leavesByControlTab(editor: Element): boolean {
  return /^(?:gtk|Mullion)$/i.test(toolkitOf(editor)) && !editor.inPage && editor.description.text?.editable === true;
}

/** A button of a title bar that the program draws itself. No role says so. */
export function isTitleButton(element: Element): boolean {
  const hasTheName = ({ description, name }: Element): boolean =>
    description.role === 'button' && TITLE_BUTTONS.includes(name);
  if (element.inPage || !hasTheName(element)) return false;
  const siblings = element.parent!.children;
  if (siblings.filter(hasTheName).length > 1) return true;
  const { application } = element as Partial<BusElement>;
  const hasOwnTitleBar = (application && isGtk4(application)) || inside(windowOf(element)).some(isTitle);
  return siblings.length === 1 && hasOwnTitleBar;
}

/** Whether it is more than the frame that an empty program has too. */
export function isContent(element: Element): boolean {
  const { role } = element.description;
  const isFrame = !element.parent?.parent || ['window', 'dialog', 'alertdialog'].includes(role);
  return !isFrame && !isTitle(element) && !isTitleButton(element);
}

/** Whether it is a whole page, or a view that shows one. */
export function holdsPage(element: Element): boolean {
  if (element.inPage) return !element.parent?.inPage;
  return element.description.role !== 'window' && element.children.some(holdsPage);
}

/** What is not on a bus is an app of this process. */
export function toolkitOf(element: Element): string {
  return (element as Partial<BusElement>).application?.toolkit ?? 'Mullion';
}

/** Of an element of a web page. */
export function tagOf(element: Element): string | undefined {
  return element.inPage ? (element as BusElement).attributes.tag : undefined;
}

function isTitle(element: Element): boolean {
  const isLabel = element.description.role === 'label' && !element.inPage;
  if (!isLabel || element.name !== windowOf(element).name) return false;
  return inside(windowOf(element)).some(({ description, name }) => description.role === 'button' && name === 'Close');
}
