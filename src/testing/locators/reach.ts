/** Gets an element to where a user could act on it: in sight, at rest, enabled, and with nothing over it. */
import { isComboBox } from '../../../a11y/roles.js';
import { containsPoint, intersect, isEmpty, type PhysicalRect, type Point, sameRect } from '../../../core/geometry.js';
import { around, type Driver, type Element, holdsFocus, inside, isInPopup, rootOf } from './driver.js';
import type { Query } from './query.js';
import { type Attempts, notYet } from './retry.js';
import { panesAround, scrollToMiddle, scrollToward, viewportOf } from './scrolling.js';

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
  /** Whether a disabled, blocked or covered element will do. */
  readonly passive?: boolean;
  /** Whether the point must be free of other windows all the same. */
  readonly uncovered?: boolean;
}

const EDGES = ['bottom', 'top', 'bottom', 'middle'] as const;
const REST_MILLISECONDS = 35;
/** Where else to try, in parts of the element's size. A link that wraps has nothing in the middle of its box. */
const OTHER_SPOTS = [0.25, 0.75, 0.5].flatMap((y) => [0.5, 0.8, 0.2, 0.97, 0.03].map((x) => ({ x, y })));

export function reach(attempts: Attempts, query: Query, options: ReachOptions = {}): Promise<Reached> {
  const approach = approacher(query, options);
  return attempts.until(`${query} to be ready`, async (root) => approach(await find(query, root)));
}

/** For an action that can do without the pointer. It gives no point for an element that has no known place. */
export function reachOrFind(attempts: Attempts, query: Query): Promise<Pick<Reached, 'element'> & Partial<Reached>> {
  const approach = approacher(query, {});
  return attempts.until(`${query} to be ready`, async (root) => {
    const element = await find(query, root);
    if (!element.unplaced && !(await isDrawnByItsLabel(query.driver, element))) return approach(element);
    assertUsable(element);
    return { element };
  });
}

/** A page may shrink a check box to nothing, and draw one of its own. */
async function isDrawnByItsLabel(driver: Driver, element: Element): Promise<boolean> {
  if (!element.inPage || element.description.checked === undefined || !element.description.focusable) return false;
  const { width, height } = await driver.boundsOf(element);
  return Math.max(width, height) <= 2 * driver.scaleOf(element);
}

/** Each call is one attempt, which may scroll for the next. */
function approacher(query: Query, options: ReachOptions): (element: Element) => Promise<Reached> {
  const { position, passive, uncovered = !passive } = options;
  const { driver } = query;
  const covers = new Set<string>();
  const edges = [...EDGES];
  return async (element) => {
    if (!passive) assertUsable(element);
    const bounds = await driver.boundsOf(element);
    if (isEmpty(bounds)) notYet('it has no size.');
    const view = await viewportOf(driver, element);
    const seen = view ? intersect(bounds, view) : bounds;
    const scale = driver.scaleOf(element);
    const aim = position
      ? { x: bounds.x + position.x * scale, y: bounds.y + position.y * scale }
      : hotspot(element, seen);
    const mostlySeen = !view || seen.height * 2 >= Math.min(bounds.height, view.height);
    if (isEmpty(seen) || !mostlySeen || (view && !containsPoint(view, aim))) {
      await scrollToward(driver, element);
      notYet('it is out of sight.');
    }
    await driver.pause(REST_MILLISECONDS);
    if (!sameRect(bounds, await driver.boundsOf(element))) notYet('it is moving.');
    const cover = uncovered ? await coverAt(driver, element, aim) : undefined;
    if (!cover) return { element, bounds, point: aim };

    const point = position || !element.inPage ? undefined : await freeSpot(driver, element, seen);
    if (point) return { element, bounds, point };
    // A page may have a bar that stays at its top or bottom, or a box of its own that scrolls.
    const edge = element.inPage ? edges.shift() : undefined;
    if (edge === 'middle') await scrollToMiddle(driver, element);
    else if (edge) await driver.scrollIntoView(element, edge);
    covers.add(cover);
    return notYet(`${[...covers].join(' or ')} covers it.`);
  };
}

/** What is scrolled away counts as hidden in GTK 3 and Qt, and does not exist yet in a virtual list. */
export async function find(query: Query, root: Element): Promise<Element> {
  const showing = query.atMostOne(root);
  if (showing) return showing;
  const { driver } = query;
  const hasMore = inside(root).some(({ unread }) => unread === 'out-of-sight');
  const [element, ...others] = query.all(hasMore ? await driver.read({ whole: true }) : root, () => true);
  if (!element || others.length > 0) notYet('nothing matches.');
  if (panesAround(element).length > 0 && !element.inPage) await scrollToward(driver, element);
  notYet('it is hidden.');
}

/** The modal dialog that has the user's attention, if any. */
export function modalIn(root: Element): Element | undefined {
  const modals = inside(root).filter(
    // GTK 4 calls a dialog a window. A popup has no name.
    ({ description: { modal, role }, hidden, name }) =>
      modal && !hidden && (/dialog/.test(role) || (role === 'window' && name)),
  );
  return modals.findLast(holdsFocus) ?? modals.at(-1);
}

export function assertUsable(element: Element): void {
  if (element.description.disabled) notYet('it is disabled.');
  const modal = modalIn(rootOf(element));
  const chain = [element, ...around(element)];
  const inPopup = chain.some(({ description: { role } }) => role === 'menu' || role === 'option');
  // A page's dialog does not block the browser.
  const isApart = modal?.inPage && !element.inPage;
  if (modal && !chain.includes(modal) && !inPopup && !isApart)
    notYet(`the modal dialog "${modal.name}" is in its way.`);
}

async function coverAt(driver: Driver, element: Element, point: Point<'physical'>): Promise<string | undefined> {
  if (!isInPopup(element)) {
    for (const part of inside(rootOf(element)).filter(isOpenPopupPart)) {
      if (containsPoint(await driver.boundsOf(part), point)) return 'an open menu';
    }
  }
  return driver.coverAt?.(element, point);
}

function isOpenPopupPart(element: Element): boolean {
  const { description, hidden, inPage, unplaced } = element;
  if (hidden || inPage || unplaced) return false;
  if (description.role.startsWith('menuitem')) return isInPopup(element);
  const isOpen = (outer: Element): boolean => isComboBox(outer) && Boolean(outer.description.expanded);
  return description.role === 'listbox' && around(element).some(isOpen);
}

async function freeSpot(driver: Driver, element: Element, seen: PhysicalRect): Promise<Point<'physical'> | undefined> {
  for (const { x, y } of OTHER_SPOTS) {
    const point = { x: seen.x + seen.width * x, y: seen.y + seen.height * y };
    if (!(await coverAt(driver, element, point))) return point;
  }
  return undefined;
}

/** Qt stretches a check box over its row, but takes clicks only on the box and its text. */
function hotspot({ description: { role } }: Element, { x, y, width, height }: PhysicalRect): Point<'physical'> {
  const across = role === 'checkbox' || role === 'radio' ? Math.min(width, height) : width;
  return { x: x + across / 2, y: y + height / 2 };
}
