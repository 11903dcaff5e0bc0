/** Gets an element to where a user could act on it: in sight, at rest, enabled, or focused. */
import { containsPoint, intersect, isEmpty, type PhysicalRect, type Point, sameRect } from '../../../core/geometry.js';
import { around, type Driver, type Element, holdsFocus, inside, rootOf, windowOf } from './driver.js';
import type { Query } from './query.js';
import { type Attempts, notYet } from './retry.js';

/** Logical pixels from an element's top left corner. */
export interface ElementPoint {
  readonly x: number;
  readonly y: number;
}

export interface Reached {
  readonly element: Element;
  readonly bounds: PhysicalRect;
  readonly point: Point<'physical'>;
}

export interface ReachOptions {
  readonly position?: ElementPoint;
  /** Whether a disabled or blocked element will do. */
  readonly passive?: boolean;
}

const REST_MILLISECONDS = 35;

export function reach(attempts: Attempts, query: Query, { position, passive }: ReachOptions = {}): Promise<Reached> {
  const { driver } = query;
  return attempts.until(`${query} to be ready`, async (root) => {
    const element = query.atMostOne(root) ?? (await reveal(query, root));
    if (!passive) assertUsable(element);
    const bounds = await driver.boundsOf(element);
    if (isEmpty(bounds)) notYet('it has no size.');
    const view = await viewportOf(driver, element);
    const seen = view ? intersect(bounds, view) : bounds;
    const scale = driver.scaleOf(element);
    const point = position
      ? { x: bounds.x + position.x * scale, y: bounds.y + position.y * scale }
      : hotspot(element, seen);
    const mostlySeen = !view || seen.height * 2 >= Math.min(bounds.height, view.height);
    if (isEmpty(seen) || !mostlySeen || (view && !containsPoint(view, point))) {
      if (!(await driver.scrollIntoView(element))) await wheelToward(driver, element, bounds);
      notYet('it is out of sight.');
    }
    await driver.pause(REST_MILLISECONDS);
    if (!sameRect(bounds, await driver.boundsOf(element))) notYet('it is moving.');
    return { element, bounds, point };
  });
}

export async function giveFocus(attempts: Attempts, query: Query): Promise<void> {
  let asked: string | undefined;
  await attempts.until(`${query} to have the focus`, async (root) => {
    const element = query.atMostOne(root) ?? (await reveal(query, root));
    // A container is asked once: whatever it hands the focus to will do.
    if (holdsFocus(element)) return;
    assertUsable(element);
    if (asked !== element.id && (await query.driver.focus(element))) asked = element.id;
    notYet(asked ? 'it has not taken the focus. Is its window in front?' : 'it refuses the focus.');
  });
}

/** The part of the screen that the element can show in. Undefined in a popup, which reaches out of its window. */
export async function viewportOf(driver: Driver, element: Element): Promise<PhysicalRect | undefined> {
  const clips = clipsAround(element);
  const rects = await Promise.all(clips.map((clip) => driver.boundsOf(clip)));
  return rects.length > 0 ? rects.reduce(intersect) : undefined;
}

/** The modal dialog that has the user's attention, if any. */
export function modalIn(root: Element): Element | undefined {
  const modals = inside(root).filter(
    ({ description, hidden }) => description.modal && !hidden && /dialog/.test(description.role),
  );
  return modals.findLast(holdsFocus) ?? modals.at(-1);
}

function clipsAround(element: Element): Element[] {
  const outer = around(element);
  const popup = outer.findIndex(({ description: { role } }) => role === 'menu' || role === 'combobox');
  return (popup < 0 ? outer : outer.slice(0, popup)).filter((each) => scrolls(each) || each === windowOf(element));
}

function scrolls({ description: { role } }: Element): boolean {
  return ['scrollpane', 'listbox', 'tree', 'table', 'grid', 'treegrid'].includes(role);
}

function assertUsable(element: Element): void {
  if (element.description.disabled) notYet('it is disabled.');
  const modal = modalIn(rootOf(element));
  const chain = [element, ...around(element)];
  const inPopup = chain.some(({ description: { role } }) => role === 'menu' || role === 'option');
  if (modal && !chain.includes(modal) && !inPopup) notYet(`the modal dialog "${modal.name}" is in its way.`);
}

/** Qt stretches a check box over its row, but takes clicks only on the box and its text. */
function hotspot({ description: { role } }: Element, { x, y, width, height }: PhysicalRect): Point<'physical'> {
  const across = role === 'checkbox' || role === 'radio' ? Math.min(width, height) : width;
  return { x: x + across / 2, y: y + height / 2 };
}

/** What is scrolled away counts as hidden in GTK, and does not exist yet in a virtual list. */
async function reveal(query: Query, root: Element): Promise<never> {
  const [element, ...others] = query.all(root, () => true);
  if (!element || others.length > 0) notYet('nothing matches.');
  const { driver } = query;
  if (clipsAround(element).some((clip) => scrolls(clip) && !clip.hidden) && !(await driver.scrollIntoView(element))) {
    await wheelToward(driver, element, await driver.boundsOf(element));
  }
  notYet('it is hidden.');
}

async function wheelToward(driver: Driver, element: Element, bounds: PhysicalRect): Promise<void> {
  for (const pane of clipsAround(element).filter((clip) => scrolls(clip) && !clip.hidden)) {
    const whole = await driver.boundsOf(pane);
    const view = intersect(whole, (await viewportOf(driver, pane)) ?? whole);
    if (isEmpty(view)) continue;
    const pages = (middle: number, start: number, length: number): number =>
      middle >= start && middle < start + length ? 0 : (middle - start - length / 2) / length;
    const [across, down] = isEmpty(bounds)
      ? [0, pagesByOrder(pane, element)]
      : [
          pages(bounds.x + bounds.width / 2, view.x, view.width),
          pages(bounds.y + bounds.height / 2, view.y, view.height),
        ];
    if (across === 0 && down === 0) continue;
    const notches = (distance: number): number =>
      Math.sign(distance) * Math.min(15, Math.ceil(Math.abs(distance) * 1.5));
    const pointer = driver.pointerOf(pane);
    // In the margin, since the wheel would change a slider or a combo box, and is slow over a GTK scroll bar.
    await pointer.move(view.x + 3 * driver.scaleOf(pane), view.y + view.height / 2);
    return pointer.wheel(notches(across), notches(down));
  }
}

/** GTK gives no place for what is out of sight, so its order among what shows has to tell. */
function pagesByOrder(pane: Element, element: Element): number {
  const leaves = inside(pane).filter(
    (each) => each === element || (each.children.length === 0 && each.description.role !== 'scrollbar'),
  );
  const shown = leaves.flatMap((each, index) => (each.hidden ? [] : index));
  const [at, first = 0, last = 0] = [leaves.indexOf(element), shown[0], shown.at(-1)];
  return (Math.max(0, at - last) - Math.max(0, first - at)) / Math.max(1, shown.length);
}
