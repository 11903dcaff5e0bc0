/** Where a web page and its boxes are scrolled. A browser tells that only by where things are. */
import { type PhysicalRect, type Point, sameRect } from '../../../core/geometry.js';
import { around, type Element, inside } from '../locators/driver.js';
import type { Survey } from './survey.js';

export type Layout = ReadonlyMap<Element, PhysicalRect>;

const REST_MILLISECONDS = 40;
const MOST_RESTS = { toStart: 8, toStop: 50 };
/** More than any page is long. */
const FAR = 1_000_000;
/** Pixels. Browsers round. */
const SLACK = 2;

export async function layoutOf({ probe }: Survey, elements: readonly Element[]): Promise<Layout> {
  const bounds = await probe.boundsOf(elements);
  return new Map(elements.map((element, index) => [element, bounds[index]!]));
}

/** Firefox gathers places only after it is first asked for one, and frame by frame. */
export async function wholeLayoutOf(survey: Survey, page: Element): Promise<Layout> {
  const all = [page, ...inside(page)];
  const documents = all.filter(({ description, children }) => description.role === 'document' && children.length > 0);
  for (let rests = 0; rests < MOST_RESTS.toStop; rests++) {
    const layouts = await Promise.all(documents.map(({ children }) => layoutOf(survey, children.slice(0, 20))));
    if (layouts.every((layout) => [...layout.values()].some(({ width }) => width > 0))) break;
    await survey.driver.pause(REST_MILLISECONDS);
  }
  return layoutOf(survey, all);
}

/** Gives whether the element has moved. A page may glide, and Firefox tells the new place late. */
export async function scrollWith(survey: Survey, element: Element, scroll: () => Promise<unknown>): Promise<boolean> {
  const { driver, probe, camera } = survey;
  const place = async (): Promise<PhysicalRect> => (await probe.boundsOf([element]))[0]!;
  const start = await place();
  await scroll();
  let last = start;
  for (let rests = 0; rests < MOST_RESTS.toStop; rests++) {
    const before = last;
    await driver.pause(REST_MILLISECONDS);
    last = await place();
    if (sameRect(last, before) && (!sameRect(last, start) || rests >= MOST_RESTS.toStart)) break;
  }
  if (sameRect(last, start)) return false;
  camera.noteScroll();
  return true;
}

export async function scrollToTop(survey: Survey, page: Element, layout: Layout): Promise<boolean> {
  const anchor = anchorOf(page, layout);
  const frame = layout.get(page)!;
  const isAtTop = page.children.every((child) => layout.get(child)!.y >= frame.y);
  const hasMore = page.children.some((child) => reachesOut(layout.get(child)!, frame));
  if (!anchor || (isAtTop && !hasMore)) return false;
  return scrollWith(survey, anchor, async () => survey.probe.shift?.(anchor, { x: 0, y: FAR }));
}

/** Scrolls each box until its content lies where it did in `home`, and last the page. */
export async function scrollBack(survey: Survey, page: Element, home: Layout): Promise<void> {
  const boxes = [page, ...inside(page)].filter((box) => box === page || overflows(box, home));
  const anchors = new Map(boxes.map((box) => [box, anchorOf(box, home)]));
  const first = await layoutOf(survey, [...boxes, ...[...anchors.values()].filter((anchor) => anchor !== undefined)]);
  for (const box of boxes.reverse()) {
    const anchor = anchors.get(box);
    if (!anchor || (box !== page && !driftOf(anchor, box, home, first))) continue;
    const drift = driftOf(anchor, box, home, await layoutOf(survey, [box, anchor]));
    if (!drift) continue;
    await scrollWith(survey, anchor, async () => survey.probe.shift?.(anchor, drift));
    const left = driftOf(anchor, box, home, await layoutOf(survey, [box, anchor]));
    if (box !== page && left && Math.abs(left.y) > SLACK) await scrollBackRoughly(survey, box, home);
  }
}

/** Only Firefox scrolls a box inside the page to a point. The others go to its start, its end or one of its children. */
async function scrollBackRoughly(survey: Survey, box: Element, home: Layout): Promise<void> {
  const frame = home.get(box)!;
  const drawn = box.children.filter((child) => home.get(child)!.height > SLACK);
  const first = drawn[0];
  const last = drawn.at(-1);
  if (!first || !last) return;
  const go = (child: Element, edge: 'top' | 'bottom'): Promise<boolean> =>
    scrollWith(survey, child, () => survey.driver.scrollIntoView(child, edge));
  const end = home.get(last)!;
  const fromTop = (child: Element): number => Math.abs(home.get(child)!.y - frame.y);
  if (home.get(first)!.y >= frame.y) await go(first, 'bottom');
  else if (end.y + end.height <= frame.y + frame.height + SLACK) await go(last, 'top');
  else await go(drawn.toSorted((a, b) => fromTop(a) - fromTop(b))[0]!, 'top');
}

/** The nearest box that the element reaches out of. It may scroll, clip, or just let it. */
export function boxAround(element: Element, layout: Layout): Element | undefined {
  const bounds = layout.get(element)!;
  return around(element).find((box) => layout.has(box) && isBlock(box, layout) && reachesOut(bounds, layout.get(box)!));
}

export function reachesOut(rect: PhysicalRect, box: PhysicalRect): boolean {
  const isOutAcross = rect.x < box.x - SLACK || rect.x + rect.width > box.x + box.width + SLACK;
  return isOutAcross || rect.y < box.y - SLACK || rect.y + rect.height > box.y + box.height + SLACK;
}

/** A box of one line may be lower than what it holds. */
function isBlock(box: Element, layout: Layout): boolean {
  return !['label', 'link'].includes(box.description.role) && layout.get(box)!.height > SLACK;
}

function overflows(box: Element, layout: Layout): boolean {
  return isBlock(box, layout) && box.children.some((child) => reachesOut(layout.get(child)!, layout.get(box)!));
}

/** A child that moves with the box's content. One that stays in place never reaches out of it. */
function anchorOf(box: Element, layout: Layout): Element | undefined {
  const frame = layout.get(box)!;
  const drawn = box.children.filter((child) => {
    const { x, width, height } = layout.get(child)!;
    return width > SLACK && height > SLACK && x + width > 0;
  });
  return drawn.findLast((child) => reachesOut(layout.get(child)!, frame)) ?? drawn.at(-1);
}

function driftOf(anchor: Element, box: Element, home: Layout, now: Layout): Point<'physical'> | undefined {
  const along = (axis: 'x' | 'y'): number =>
    home.get(anchor)![axis] - home.get(box)![axis] - (now.get(anchor)![axis] - now.get(box)![axis]);
  const drift = { x: along('x'), y: along('y') };
  return Math.hypot(drift.x, drift.y) >= 1 ? drift : undefined;
}
