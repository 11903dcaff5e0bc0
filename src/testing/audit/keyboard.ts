/**
 * Finds what a keyboard cannot reach or leave:
 *
 * 1. Press Tab until the focus comes to a stop for the second time. Where Tab does not move it, try Control+Tab.
 * 2. If that is not where it started, it has gone into a loop with no way back: a trap.
 * 3. A control that was never a stop is unreachable, unless arrow keys or a shortcut lead to it.
 */
import type { Role } from '../../../a11y/node.js';
import { around, type Driver, type Element, inside } from '../locators/driver.js';
import { happens } from '../locators/retry.js';
import { finding, type Finding, isControl } from './finding.js';

/** One Tab stop each, with arrow keys inside. */
const COMPOSITES: readonly Role[] = [
  'radiogroup',
  'tablist',
  'toolbar',
  'listbox',
  'list',
  'tree',
  'table',
  'grid',
  'treegrid',
];
const MOVE_MILLISECONDS = 1500;
const MOST_STOPS = 1000;

/** `elements` are those to report on, and `neighbours` all that share the keyboard with them. */
export async function findKeyboardFaults(
  driver: Driver,
  root: Element,
  elements: readonly Element[],
  neighbours: readonly Element[],
): Promise<Finding[]> {
  const stops: Element[] = [];
  let current = focusIn(root) ?? (await move(driver, 'Tab', undefined));
  const placeOf = (element: Element | undefined): number => stops.findIndex(({ id }) => id === element?.id);
  while (current && placeOf(current) < 0 && stops.length < MOST_STOPS) {
    stops.push(current);
    current = (await move(driver, 'Tab', current)) ?? (await move(driver, 'Control+Tab', current)) ?? current;
  }

  const reached = new Set(stops.flatMap((stop) => [stop, ...around(stop).filter(sharesItsStop)]).map(({ id }) => id));
  for (const stop of stops.filter(
    ({ description, parent }) => description.role === 'button' && parent?.description.role === 'group',
  )) {
    const isLeftOut = ({ id, description }: Element): boolean => description.role === 'button' && !reached.has(id);
    if (stop.parent!.children.some(isLeftOut)) await followArrows(driver, stop, reached);
  }
  const isBeside = (radio: Element, stop: Element): boolean =>
    stop.description.role === 'radio' && stop.parent?.id === radio.parent?.id;
  const isReached = (element: Element): boolean =>
    reached.has(element.id) ||
    Boolean(element.description.shortcut) ||
    isStepper(element) ||
    around(element).some(
      (outer) => outer.description.role.startsWith('menu') || (sharesItsStop(outer) && reached.has(outer.id)),
    ) ||
    (element.description.role === 'radio' && stops.some((stop) => isBeside(element, stop)));
  const isMissed = (element: Element): boolean =>
    isControl(element) && !element.description.disabled && !isReached(element);

  const loop = stops.slice(Math.max(0, placeOf(current)));
  // Tab may never come back to the first stop for a good reason, as when that is a container or a row.
  const leftBehind = stops.slice(0, -loop.length).some((stop) => isControl(stop) && !around(stop).some(sharesItsStop));
  if (leftBehind || (loop.length === 1 && neighbours.some((each) => isMissed(each) && each.description.focusable))) {
    const others = loop.length > 1 ? ` with ${loop.length - 1} more` : '';
    // What lies beyond a trap cannot be judged.
    return [finding('keyboard-trap', loop[0]!, `keeps the focus${others}. Let Tab or Control+Tab leave it.`)];
  }
  return elements
    .filter(isMissed)
    .map((element) => finding('unreachable', element, 'is never reached by Tab. Make it focusable.'));
}

/** A group of buttons may be one stop, but no role says so. */
async function followArrows(driver: Driver, stop: Element, reached: Set<string>): Promise<void> {
  for (const chord of ['ArrowRight', 'ArrowLeft']) {
    await driver.focus(stop);
    await happens(driver, MOVE_MILLISECONDS, (root) => focusIn(root)?.id === stop.id);
    for (
      let at = await move(driver, chord, stop);
      at && !reached.has(at.id) && at.parent?.id === stop.parent?.id;
      at = await move(driver, chord, at)
    ) {
      reached.add(at.id);
    }
  }
}

/** The buttons beside a spin button do what its arrow keys do. */
function isStepper(element: Element): boolean {
  const siblings = element.parent?.children ?? [];
  const at = siblings.indexOf(element);
  const near = siblings.slice(Math.max(0, at - 2), at + 3);
  return element.description.role === 'button' && near.some(({ description }) => description.role === 'spinbutton');
}

function sharesItsStop(element: Element): boolean {
  return COMPOSITES.includes(element.description.role) || isControl(element);
}

function focusIn(root: Element): Element | undefined {
  return inside(root).findLast(({ focused }) => focused);
}

async function move(driver: Driver, chord: string, from: Element | undefined): Promise<Element | undefined> {
  await driver.keyboard.press(chord);
  let to: Element | undefined;
  const moved = await happens(
    driver,
    MOVE_MILLISECONDS,
    (root) => (to = focusIn(root)) !== undefined && to.id !== from?.id,
  );
  return moved ? to : undefined;
}
