/** Moves the keyboard's focus to an element with no click. */
import { type Driver, type Element, findById, focusIn, holdsFocus, windowOf } from './driver.js';
import type { Query } from './query.js';
import { assertUsable, find } from './reach.js';
import { type Attempts, happens, notYet } from './retry.js';

const MOVE_MILLISECONDS = 1500;

export async function giveFocus(attempts: Attempts, query: Query): Promise<void> {
  const { driver } = query;
  let asked: string | undefined;
  const passed = new Set<string | undefined>();
  await attempts.until(`${query} to have the focus`, async (root) => {
    const element = await find(query, root);
    // A container is asked once: whatever it hands the focus to will do.
    if (holdsFocus(element)) return;
    assertUsable(element);
    if (asked !== element.id && (await driver.focus(element))) asked = element.id;
    if (asked) notYet('it has not taken the focus. Is its window in front?');
    if (!driver.refusesFocus?.(element)) notYet('it refuses the focus.');
    if (!windowOf(element).description.active) notYet('its window is not in front.');
    if (!(await tabTo(driver, root, element, passed))) notYet('Tab does not reach it.');
  });
}

/** Goes round the window once at most. `passed` keeps the stops so far. */
async function tabTo(driver: Driver, start: Element, goal: Element, passed: Set<string | undefined>): Promise<boolean> {
  let root = start;
  for (let stop = focusIn(root); !passed.has(stop?.id); stop = focusIn(root)) {
    passed.add(stop?.id);
    // An editor would take Tab for text.
    await driver.keyboard.press(stop?.description.text?.multiline ? 'Control+Tab' : 'Tab');
    await happens(driver, MOVE_MILLISECONDS, (now) => {
      root = now;
      const next = focusIn(now);
      return next !== undefined && next.id !== stop?.id;
    });
    const element = findById(root, goal.id);
    if (element && holdsFocus(element)) return true;
  }
  return false;
}
