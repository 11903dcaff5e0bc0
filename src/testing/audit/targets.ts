import { intersect, isEmpty, type LogicalRect, toLogicalRect } from '../../../core/geometry.js';
import { around, type Driver, type Element } from '../locators/driver.js';
import { viewportOf } from '../locators/scrolling.js';
import { finding, type Finding, isControl } from './finding.js';

/** WCAG 2.2's least size, in logical pixels. A smaller target passes if a circle this wide around it is free. */
const ENOUGH = 24;
/** No free space makes up for being smaller than this both ways. */
const TINY = 14;

export async function findSmallTargets(driver: Driver, elements: readonly Element[]): Promise<Finding[]> {
  const targets: { element: Element; rect: LogicalRect }[] = [];
  for (const element of elements.filter((each) => isControl(each) && !each.description.disabled && !isInText(each))) {
    const bounds = await driver.boundsOf(element);
    if (isEmpty(intersect(bounds, (await viewportOf(driver, element)) ?? bounds))) continue;
    targets.push({ element, rect: toLogicalRect(bounds, driver.scaleOf(element)) });
  }
  return targets.flatMap(({ element, rect }) => {
    if (Math.min(rect.width, rect.height) >= ENOUGH - 0.5) return [];
    const isApart = (other: Element): boolean =>
      other !== element && !around(element).includes(other) && !around(other).includes(element);
    const crowded = targets.some((other) => isApart(other.element) && distance(rect, other.rect) < ENOUGH / 2 - 0.5);
    if (!crowded && Math.max(rect.width, rect.height) >= TINY) return [];
    const size = `${Math.round(rect.width)}×${Math.round(rect.height)}`;
    return finding(
      'small-target',
      element,
      `is ${size}. Make it ${ENOUGH}×${ENOUGH}${crowded ? ', or leave more room around it' : ''}.`,
    );
  });
}

function isInText({ description, parent }: Element): boolean {
  return description.role === 'link' && Boolean(parent?.description.text);
}

/** From the middle of one rectangle to the edge of another. */
function distance(from: LogicalRect, to: LogicalRect): number {
  const [x, y] = [from.x + from.width / 2, from.y + from.height / 2];
  return Math.hypot(Math.max(to.x - x, 0, x - to.x - to.width), Math.max(to.y - y, 0, y - to.y - to.height));
}
