import { type LogicalRect, overlaps, type PhysicalRect, toLogicalRect } from '../../../core/geometry.js';
import { type BusElement, isEarlyGtk4 } from '../atspi/bus-element.js';
import { around, type Driver, type Element } from '../locators/driver.js';
import { isControl, tagOf } from './kinds.js';
import type { Tally } from './tally.js';

export interface Target {
  readonly element: Element;
  readonly bounds: PhysicalRect;
  /** What scrolls it. Targets that scroll apart are neighbours only by chance. */
  readonly layer: Element | undefined;
}

/** WCAG 2.2's least size, in logical pixels. A smaller target passes if a circle this wide around it is free. */
const ENOUGH = 24;
/** No free space makes up for being smaller than this both ways. */
const TINY = 14;
/** The size that browsers give a check box or radio button, which WCAG excuses. */
const BROWSER_BOX = { least: 11.5, most: 16.5 };

export function isTarget(element: Element): boolean {
  return isControl(element) && !element.description.disabled && !isInText(element);
}

export function checkTargets(driver: Driver, tally: Tally, given: readonly Target[]): void {
  const targets = given.map((each) => ({ ...each, rect: toLogicalRect(each.bounds, driver.scaleOf(each.element)) }));
  for (const { element, rect, layer } of targets) {
    if (Math.min(rect.width, rect.height) >= ENOUGH - 0.5 || isSizedByBrowser(element, rect)) {
      tally.judge('small-target', element);
      continue;
    }
    const near = targets.filter((other) => other.layer === layer && distance(rect, other.rect) < ENOUGH / 2 - 0.5);
    // In a page, what overlaps it is a bar that stays, or the box of a link that wraps.
    const beside = near.filter((other) => !element.inPage || !overlaps(shrunk(rect), other.rect));
    const isCrowded = beside.some((other) => areApart(element, other.element));
    if (!isCrowded && Math.max(rect.width, rect.height) >= TINY) tally.judge('small-target', element);
    else if (leavesOutPadding(element)) tally.skip('small-target', element, 'no-place');
    else tally.judge('small-target', element, problemOf(rect, isCrowded));
  }
}

function problemOf({ width, height }: LogicalRect, isCrowded: boolean): string {
  const otherwise = isCrowded ? ', or leave more room around it' : '';
  return `is ${Math.round(width)}×${Math.round(height)}. Make it ${ENOUGH}×${ENOUGH}${otherwise}.`;
}

function areApart(a: Element, b: Element): boolean {
  return a !== b && !around(a).includes(b) && !around(b).includes(a);
}

function isInText({ description, parent, inPage }: Element): boolean {
  if (description.role !== 'link' || !parent) return false;
  if (!inPage) return Boolean(parent.description.text);
  // It may be wrapped, as the number of a footnote is.
  const isWrapped = parent.children.length === 1 && (parent as BusElement).attributes.display === 'inline';
  const holders = (isWrapped ? [parent, parent.parent] : [parent]) as BusElement[];
  return holders.some(({ rawText }) => /\p{L}/u.test(rawText ?? ''));
}

function isSizedByBrowser(element: Element, { width, height }: LogicalRect): boolean {
  const tag = tagOf(element);
  if (tag === 'option') return true;
  if (tag !== 'input') return false;
  const { role } = element.description;
  const isBox = role === 'checkbox' || role === 'radio';
  return isBox && Math.min(width, height) >= BROWSER_BOX.least && Math.max(width, height) <= BROWSER_BOX.most;
}

function leavesOutPadding(element: Element): boolean {
  const { application } = element as Partial<BusElement>;
  return application !== undefined && isEarlyGtk4(application) && !element.inPage;
}

/** Chromium rounds boxes outward, so that those that touch overlap. */
function shrunk({ x, y, width, height }: LogicalRect): LogicalRect {
  return { x: x + 2, y: y + 2, width: width - 4, height: height - 4 };
}

/** From the middle of one rectangle to the edge of another. */
function distance(from: LogicalRect, to: LogicalRect): number {
  const x = from.x + from.width / 2;
  const y = from.y + from.height / 2;
  return Math.hypot(Math.max(to.x - x, 0, x - to.x - to.width), Math.max(to.y - y, 0, y - to.y - to.height));
}
