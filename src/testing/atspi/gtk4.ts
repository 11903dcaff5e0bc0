/** Mends what GTK 4 says of its controls. */
import { type Draft, isEarlyGtk4 } from './bus-element.js';

const CLASS_NAME = /^(?:Gtk|Adw)[A-Z]\w+$/;
const SAID_TWICE = /^(.+) \1$/;

/** The children are finished. */
export function finishGtk4(element: Draft): void {
  if (isEarlyGtk4(element.application)) {
    const isBox = element.description.role === 'generic';
    element.name = isBox || CLASS_NAME.test(element.name) ? '' : element.name.replace(SAID_TWICE, '$1');
  }
  // A menu button is a button in a button, and the inner one does the work.
  const inner = element.children.find(({ description }) => description.role === 'button');
  if (inner && element.description.role === 'button' && !element.description.focusable) {
    inner.name ||= element.name;
    element.name = '';
    element.description = { role: 'generic' };
  }
}
