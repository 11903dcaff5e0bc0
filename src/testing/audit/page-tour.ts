/**
 * Judges a web page, whose whole tree is there wherever it is scrolled:
 *
 * 1. Scroll to the top, so that the outcome does not depend on where the page was. Judge names and targets there.
 * 2. Measure all the text that is in sight.
 * 3. Scroll to the first text that is left, and go on from 2. If something covers it, try the window's other edge.
 */
import { isEmpty, type PhysicalRect } from '../../../core/geometry.js';
import { around, type Element, inside } from '../locators/driver.js';
import { checkNames } from './names.js';
import { PageContrast } from './page-contrast.js';
import { boxAround, type Layout, layoutOf, scrollToTop } from './page-scroll.js';
import type { Survey } from './survey.js';
import { checkTargets, isTarget } from './targets.js';

/** Logical pixels. Text for screen readers alone is clipped to a box of one. */
const CLIPPED = 2.5;
/** Or else it is put at least so far to the left. */
const FAR_OFF = 5000;

/** `home` is where the page's elements are now. */
export async function tourPage(
  survey: Survey,
  page: Element,
  elements: readonly Element[],
  home: Layout,
): Promise<void> {
  const { driver, tally, isPassive } = survey;
  checkNames(tally, elements);
  if (!tally.wants('small-target') && !tally.wants('low-contrast')) return;

  const hasMoved = !isPassive && (await scrollToTop(survey, page, home));
  const layout = hasMoved ? await layoutOf(survey, [page, ...inside(page)]) : home;
  const frame = layout.get(page)!;
  const scale = driver.scaleOf(page);
  const isClipped = ({ width, height }: PhysicalRect): boolean => Math.max(width, height) <= CLIPPED * scale;
  const isDrawn = (element: Element): boolean => {
    const bounds = layout.get(element)!;
    const isOff = bounds.x + bounds.width <= frame.x - FAR_OFF * scale;
    if (isEmpty(bounds)) return true;
    if (isClipped(bounds) || (isOff && boxAround(element, layout) === page)) return false;
    const outer = around(element).flatMap((each) => layout.get(each) ?? []);
    return !outer.some((rect) => !isEmpty(rect) && isClipped(rect));
  };
  const drawn = elements.filter(isDrawn);

  const hasPlace = (element: Element): boolean => !isEmpty(layout.get(element)!);
  for (const element of drawn.filter((each) => isTarget(each) && !hasPlace(each)))
    tally.skip('small-target', element, 'no-place');
  const targets = drawn
    .filter((each) => isTarget(each) && hasPlace(each))
    .map((element) => {
      const box = boxAround(element, layout);
      return { element, bounds: layout.get(element)!, layer: box === page ? undefined : box };
    });
  checkTargets(driver, tally, targets);
  if (tally.wants('low-contrast')) await new PageContrast(survey, page, drawn).run();
}
