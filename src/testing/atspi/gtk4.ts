/** Mends what GTK 4 says of its controls. */
import type { Role } from '../../../a11y/node.js';
import { type Element, inside } from '../locators/driver.js';
import { type Draft, isEarlyGtk4 } from './bus-element.js';
import { type AtspiClient, optional } from './client.js';
import { readLabel } from './read-object.js';

const CLASS_NAME = /^(?:(?:Gtk|Adw)[A-Z]\w+|(?:[A-Z][a-z]+){2,}(?:View|Button|Entry|Box|Row|Bar))$/;
const SAID_TWICE = /^(.+) \1$/;
const NAMED_BY_CONTENT: readonly Role[] = ['option', 'menuitem', 'menuitemcheckbox', 'menuitemradio'];
const POPOVER_CONTENT = 'GtkPopoverContent';
const WINDOW_COORDINATES = 1;

/** They alone have no place. */
const stackPages = new WeakSet<Draft>();

/** The children are finished. */
export async function finishGtk4(client: AtspiClient, element: Draft): Promise<void> {
  const { role, focusable } = element.description;
  const inner = element.children.find(({ description }) => description.role === 'button');
  // A menu button is a button in a button, and the inner one does the work.
  const isMenuButton = inner && role === 'button' && !focusable;
  if (isEarlyGtk4(element.application)) {
    await hideUnmapped(client, element);
    if (element.name === POPOVER_CONTENT) markUnplaced(element);
    if (element.children.some((child) => child.unplaced) && role === 'menu') element.unplaced = true;
    element.name = role === 'generic' || CLASS_NAME.test(element.name) ? '' : saidOnce(element.name);
  }
  if (isMenuButton) {
    inner.name = saidOnce(inner.name || element.name);
    element.name = '';
    element.description = { role: 'generic' };
  } else if (inner && role === 'combobox') {
    element.description = { ...element.description, text: { content: labelsIn(inner) } };
  } else if (!element.name && NAMED_BY_CONTENT.includes(role)) {
    element.name = labelsIn(element) || ((await readLabel(client, element.reference)) ?? '');
  }
}

/** A name may be the label twice, once with its mnemonic's mark. */
function saidOnce(name: string): string {
  return SAID_TWICE.exec(name)?.[1] ?? SAID_TWICE.exec(name.replace('_', ''))?.[1] ?? name;
}

function labelsIn(element: Element): string {
  const labels = inside(element).filter(({ description, hidden }) => description.role === 'label' && !hidden);
  return labels.map(({ name }) => name).join(' ');
}

/** No state tells what is folded away, or on a stack's other pages. The first has no size, and the second no hit. */
async function hideUnmapped(client: AtspiClient, element: Draft): Promise<void> {
  const { reference, children } = element;
  const call = client.call(reference, 'Component.GetExtents', '(iiii)', 'u', [WINDOW_COORDINATES]);
  const extents = await optional<Awaited<typeof call> | undefined>(call, undefined);
  if (!extents) return void stackPages.add(element);
  const [[x, y, width, height]] = extents;
  // An empty label or list has no height either, and is there.
  const isBox = children.length > 0 && element.description.role === 'generic';
  if (isBox ? width <= 0 || height <= 0 : width <= 0 && height <= 0) return hide(element);

  const pages = children.filter((child) => stackPages.has(child));
  if (pages.length < 2) return;
  const middle = [x + (width >> 1), y + (height >> 1), WINDOW_COORDINATES] as const;
  const [hit] = await client.call(reference, 'Component.GetAccessibleAtPoint', '(so)', 'iiu', [...middle]);
  const current = pages.find((page) => inside(page).some(({ id }) => id === hit.join('')));
  for (const page of pages) if (current && page !== current) hide(page);
}

function markUnplaced(element: Draft): void {
  element.unplaced = true;
  element.children.forEach(markUnplaced);
}

function hide(element: Draft): void {
  element.hidden = true;
  element.children.forEach(hide);
}
