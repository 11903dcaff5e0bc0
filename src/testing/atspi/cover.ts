/** What lies over an element: another window, or another part of its web page. */
import { setTimeout as sleep } from 'node:timers/promises';
import { formatLine } from '../../../a11y/format.js';
import type { Reference } from '../../../a11y/atspi/references.js';
import type { Point } from '../../../core/geometry.js';
import { around, type Element, inside, isInPopup, rootOf, windowOf } from '../locators/driver.js';
import type { BusElement } from './bus-element.js';
import { type AtspiClient, optional } from './client.js';
import { coordinatesOf, placeOf, type Placement, type Ruler } from './placement.js';

/** A page may draw its own box over one of these, in the label, which takes the click for it. */
const DRAWN_OVER = ['checkbox', 'radio', 'switch'];

/** A browser may not hit these, which are boxes around what it hits. */
const ONLY_LAYOUT = ['generic', 'row', 'rowgroup', 'label', 'list', 'table', 'form', 'group'];
const HIT_TEST_MILLISECONDS = 100;

export async function windowOver(
  placement: Placement,
  element: BusElement,
  point: Point<'physical'>,
): Promise<string | undefined> {
  // A popup is above every window, and the window manager does not know of it.
  if (isInPopup(element) && !element.inPage) return undefined;
  const top = await placement.windowAt(point);
  if (!top) return undefined;
  const { pid } = element.application;
  const placed = (await placement.windowRects()).filter((window) => window.pid === pid);
  const own = placeOf(windowOf(element), placed);
  const modal = placed.find(({ modalFor }) => own && modalFor === own.id);
  if (modal) return `the modal dialog ${JSON.stringify(modal.title)}`;
  // A sandbox hides which process a window belongs to, and a dialog may have no title. Then nothing is sure.
  const isOther = top.pid === pid ? own && top.isManaged && top.id !== own.id : placed.length > 0 && top.pid !== 0;
  if (!isOther || element.description.role === 'option') return undefined;
  return top.title ? `the window ${JSON.stringify(top.title)}` : 'another window';
}

export async function partOver(
  client: AtspiClient,
  ruler: Ruler,
  element: BusElement,
  point: Point<'physical'>,
): Promise<string | undefined> {
  const outer = around(element);
  // The list of a <select> is a window of the browser's.
  if (!element.parent?.inPage || outer.some(({ description }) => description.role === 'combobox')) return undefined;
  const hit = await hitTest(client, ruler, element, point);
  if (isWithin(hit, element)) return undefined;
  const isOwnLabel = (each: Element): boolean =>
    each.description.role === 'label' && (outer.includes(each) || each.wholeText === element.name);
  if (isDrawnOver(element) && (outer.includes(hit) || [hit, ...around(hit)].some(isOwnLabel))) return undefined;
  if (outer.includes(hit) && ONLY_LAYOUT.includes(element.description.role) && !element.description.text)
    return undefined;
  const named = [hit, ...around(hit)].find(({ name, wholeText }) => name || wholeText) ?? hit;
  return outer.includes(named) ? 'something else in the page' : formatLine(named).slice(0, 200);
}

/** Whether a check box may be drawn by something else, which may or may not take the click for it. */
export async function isOverdrawn(
  client: AtspiClient,
  ruler: Ruler,
  element: BusElement,
  point: Point<'physical'>,
): Promise<boolean> {
  return isDrawnOver(element) && !isWithin(await hitTest(client, ruler, element, point), element);
}

function isDrawnOver({ inPage, description }: Element): boolean {
  return Boolean(inPage) && DRAWN_OVER.includes(description.role);
}

function isWithin(inner: Element, outer: Element): boolean {
  return inner === outer || around(inner).includes(outer);
}

async function hitTest(
  client: AtspiClient,
  ruler: Ruler,
  element: BusElement,
  point: Point<'physical'>,
): Promise<Element> {
  const { x, y } = await ruler.toProgram(element, point);
  const known = new Map(inside(rootOf(element)).map((each) => [each.id, each as BusElement]));
  const page = around(element).findLast(({ inPage }) => inPage) as BusElement;
  const body = [Math.floor(x), Math.floor(y), coordinatesOf(element)] as const;
  const ask = async (of: Reference): Promise<Reference> =>
    (await optional(client.call(of, 'Component.GetAccessibleAtPoint', '(so)', 'iiu', [...body]), [of]))[0];
  // Chromium answers with a guess, and asks the page for the next time. Nothing tells when the page has answered.
  if (element.application.toolkit === 'Chromium') {
    await ask(page.reference);
    await sleep(HIT_TEST_MILLISECONDS);
  }
  for (let at = page; ;) {
    const found = await ask(at.reference);
    const next = known.get(found.join('')) ?? known.get(await parentIdOf(client, found));
    if (!next || !around(next).includes(at)) return at;
    at = next;
  }
}

/** A run of text is not in the tree that was read. */
async function parentIdOf(client: AtspiClient, reference: Reference): Promise<string> {
  if (reference[1].endsWith('/null')) return '';
  return ((await optional(client.get(reference, 'Accessible.Parent'), [])) as string[]).join('');
}
