/** What of an element is in sight, and how to bring the rest there. */
import { clamp, intersect, isEmpty, type PhysicalRect } from '../../../core/geometry.js';
import { around, type Driver, type Element, inside, isPopup, windowOf } from './driver.js';

const SCROLLING_ROLES = ['scrollpane', 'listbox', 'tree', 'table', 'grid', 'treegrid'];
const MOST_NOTCHES = 15;

/** The part of the screen that the element can show in. Undefined in a popup, which reaches out of its window. */
export async function viewportOf(driver: Driver, element: Element): Promise<PhysicalRect | undefined> {
  const clips = clipsAround(element);
  const rects = await Promise.all(clips.map((clip) => driver.boundsOf(clip)));
  return rects.length > 0 ? rects.reduce(intersect) : undefined;
}

/** What can scroll the element now, the nearest first. */
export function panesAround(element: Element): Element[] {
  return clipsAround(element).filter((clip) => scrolls(clip) && !clip.hidden);
}

/** Asks the program, or else sets a scroll bar or turns the wheel. It may take several calls. */
export async function scrollToward(driver: Driver, element: Element): Promise<void> {
  if (await driver.scrollIntoView(element)) return;
  let goal = element;
  for (const pane of clipsAround(element).filter(scrolls)) {
    const whole = await driver.boundsOf(pane);
    const view = intersect(whole, (await viewportOf(driver, pane)) ?? whole);
    // A pane within a pane has to show first.
    if (pane.hidden || isEmpty(view)) {
      goal = pane;
      continue;
    }
    const bounds = await driver.boundsOf(goal);
    const across = isEmpty(bounds) ? 0 : pagesTo(bounds.x + bounds.width / 2, view.x, view.width);
    const down = isEmpty(bounds)
      ? await pagesByOrder(driver, pane, goal)
      : pagesTo(bounds.y + bounds.height / 2, view.y, view.height);
    if (across === 0 && down === 0) continue;
    const scrolled = across === 0 ? await setBar(driver, pane, down * view.height) : 'refused';
    if (scrolled === 'moved') return;
    if (scrolled === 'at-its-end') continue;
    const pointer = driver.pointerOf(pane);
    // In the margin, since the wheel would change a slider or a combo box, and is slow over a GTK scroll bar.
    await pointer.move(view.x + 3 * driver.scaleOf(pane), view.y + view.height / 2);
    return pointer.wheel(notchesFor(across), notchesFor(down));
  }
}

/** Of its page's window. WebKit scrolls to no edge what is in the window already, even under a bar. */
export async function scrollToMiddle(driver: Driver, element: Element): Promise<void> {
  const frame = await driver.boundsOf(around(element).findLast(({ inPage }) => inPage) ?? element);
  const { y } = await driver.boundsOf(element);
  await driver.probe?.().shift?.(element, { x: 0, y: frame.y + frame.height / 2 - y });
}

export function barsOf(pane: Element): Element[] {
  // Qt keeps each in a box, and GTK 4 the value in a part of it.
  const near = pane.children.flatMap((child) => (child.description.role === 'generic' ? child.children : child));
  const bars = near.filter(({ description }) => description.role === 'scrollbar');
  return bars.flatMap((bar) => [bar, ...bar.children].findLast(({ description }) => description.value) ?? []);
}

/** Something in a pane's margin may take the wheel for itself. */
async function setBar(driver: Driver, pane: Element, pixels: number): Promise<'moved' | 'at-its-end' | 'refused'> {
  const bar = barsOf(pane).at(-1);
  if (!bar || !driver.probe) return 'refused';
  const { width, height } = await driver.boundsOf(bar);
  const { current, min, max } = bar.description.value!;
  const value = clamp(current + pixels / driver.scaleOf(pane), min, max);
  if (width > height || min === max) return 'refused';
  if (value === current) return 'at-its-end';
  return (await driver.probe().setValue?.(bar, value)) ? 'moved' : 'refused';
}

function clipsAround(element: Element): Element[] {
  const outer = around(element);
  // A page draws its own menus, within itself.
  const popup = outer.findIndex((each) => (each.inPage ? each.description.role === 'combobox' : isPopup(each)));
  // The list of a <select> has the place of its closed box.
  if (element.inPage && popup >= 0) return [];
  return (popup < 0 ? outer : outer.slice(0, popup)).filter((each) => scrolls(each) || each === windowOf(element));
}

function scrolls(element: Element): boolean {
  const { role } = element.description;
  // In Qt, a window may be a pane itself.
  if (role === 'window') return barsOf(element).length > 0;
  // No role tells which boxes of a page scroll, and what a table holds may lie outside it.
  return element.inPage ? role === 'document' || role === 'listbox' : SCROLLING_ROLES.includes(role);
}

function pagesTo(middle: number, start: number, length: number): number {
  return middle >= start && middle < start + length ? 0 : (middle - start - length / 2) / length;
}

function notchesFor(pages: number): number {
  return Math.sign(pages) * Math.min(MOST_NOTCHES, Math.ceil(Math.abs(pages) * 1.5));
}

/** GTK 3 gives no place for what is out of sight, so its order among what shows has to tell. */
async function pagesByOrder(driver: Driver, pane: Element, element: Element): Promise<number> {
  const leaves = inside(pane).filter(
    (each) => each === element || (each.children.length === 0 && each.description.role !== 'scrollbar'),
  );
  // An empty box never counts as hidden, and may be all that is in sight.
  const shows = async (leaf: Element): Promise<boolean> =>
    !leaf.hidden && (leaf.description.role !== 'generic' || !isEmpty(await driver.boundsOf(leaf)));
  const showing = await Promise.all(leaves.map(shows));
  const shown = showing.flatMap((isShowing, index) => (isShowing ? index : []));
  const at = leaves.indexOf(element);
  const below = Math.max(0, at - (shown.at(-1) ?? 0));
  const above = Math.max(0, (shown[0] ?? 0) - at);
  const pages = (below - above) / Math.max(1, shown.length);
  // The leaves may differ much in height, so a long way is gone in steps.
  return Math.sign(pages) * Math.max(Math.min(Math.abs(pages), 0.8), Math.abs(pages) / 4);
}
