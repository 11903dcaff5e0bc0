/** What of an element is in sight, and how to bring the rest there. */
import { intersect, isEmpty, type PhysicalRect } from '../../../core/geometry.js';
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

/** Asks the program, or else turns the wheel. It may take several calls. */
export async function scrollToward(driver: Driver, element: Element): Promise<void> {
  if (await driver.scrollIntoView(element)) return;
  const bounds = await driver.boundsOf(element);
  for (const pane of panesAround(element)) {
    const whole = await driver.boundsOf(pane);
    const view = intersect(whole, (await viewportOf(driver, pane)) ?? whole);
    if (isEmpty(view)) continue;
    const across = isEmpty(bounds) ? 0 : pagesTo(bounds.x + bounds.width / 2, view.x, view.width);
    const down = isEmpty(bounds)
      ? pagesByOrder(pane, element)
      : pagesTo(bounds.y + bounds.height / 2, view.y, view.height);
    if (across === 0 && down === 0) continue;
    const pointer = driver.pointerOf(pane);
    // In the margin, since the wheel would change a slider or a combo box, and is slow over a GTK scroll bar.
    await pointer.move(view.x + 3 * driver.scaleOf(pane), view.y + view.height / 2);
    return pointer.wheel(notchesFor(across), notchesFor(down));
  }
}

function clipsAround(element: Element): Element[] {
  const outer = around(element);
  // A page draws its own menus, within itself.
  const popup = outer.findIndex((each) => (each.inPage ? each.description.role === 'combobox' : isPopup(each)));
  // The list of a <select> has the place of its closed box.
  if (element.inPage && popup >= 0) return [];
  return (popup < 0 ? outer : outer.slice(0, popup)).filter((each) => scrolls(each) || each === windowOf(element));
}

function scrolls({ description: { role }, inPage }: Element): boolean {
  // No role tells which boxes of a page scroll, and what a table holds may lie outside it.
  return inPage ? role === 'document' || role === 'listbox' : SCROLLING_ROLES.includes(role);
}

function pagesTo(middle: number, start: number, length: number): number {
  return middle >= start && middle < start + length ? 0 : (middle - start - length / 2) / length;
}

function notchesFor(pages: number): number {
  return Math.sign(pages) * Math.min(MOST_NOTCHES, Math.ceil(Math.abs(pages) * 1.5));
}

/** GTK 3 gives no place for what is out of sight, so its order among what shows has to tell. */
function pagesByOrder(pane: Element, element: Element): number {
  const leaves = inside(pane).filter(
    (each) => each === element || (each.children.length === 0 && each.description.role !== 'scrollbar'),
  );
  const shown = leaves.flatMap((each, index) => (each.hidden ? [] : index));
  const at = leaves.indexOf(element);
  const below = Math.max(0, at - (shown.at(-1) ?? 0));
  const above = Math.max(0, (shown[0] ?? 0) - at);
  return (below - above) / Math.max(1, shown.length);
}
