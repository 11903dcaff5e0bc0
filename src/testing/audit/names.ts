import type { Role } from '../../../a11y/node.js';
import { around, type Element, inside } from '../locators/driver.js';
import { isControl } from './kinds.js';
import type { Tally } from './tally.js';

const NEED_NAMES: readonly Role[] = ['dialog', 'alertdialog', 'chart', 'video', 'heading', 'progressbar', 'meter'];

export function checkNames(tally: Tally, elements: readonly Element[]): void {
  for (const element of elements.filter(needsName)) {
    tally.judge('missing-name', element, hasName(element) ? undefined : 'has no name. Give it a label.');
  }
}

function needsName(element: Element): boolean {
  const { role } = element.description;
  // An icon is spoken for by its control.
  if (role === 'img') return !around(element).some(isControl);
  // Qt calls a framed box a window.
  if (role === 'window') return !element.parent?.parent;
  return isControl(element) || NEED_NAMES.includes(role);
}

function hasName(element: Element): boolean {
  const { role } = element.description;
  if (element.name.trim()) return true;
  if (role === 'img') return element.help !== '';
  // A row is spoken for by what is in it.
  return (role === 'option' || role === 'treeitem') && inside(element).some(({ name }) => name.trim());
}
