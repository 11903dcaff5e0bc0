/** Clicks and hovers with the real pointer, wherever the program tells the place well enough. */
import type { Point } from '../../../../core/geometry.js';
import type { ClickOptions, Pointer } from '../../input/pointer.js';
import type { WaitOptions } from '../../waiting.js';
import { around, type Driver, type Element, focusIn, inside, rootOf } from '../driver.js';
import type { Query } from '../query.js';
import { type ElementPoint, reach, reachOrFind } from '../reach.js';
import { type Attempts, happens } from '../retry.js';
import { clickWithoutPointer, operatedBy } from './without-pointer.js';

/** Where on an element the pointer goes. */
export interface PointOptions extends WaitOptions {
  /** Default: the middle of what is in sight. */
  readonly position?: ElementPoint;
}

/** For `locator.click`: the button, the place and the keys to hold. */
export interface LocatorClickOptions extends PointOptions, ClickOptions {
  /** Held during the click: `['Control']`. */
  readonly modifiers?: readonly string[];
}

/** Less than a long press. */
const PRESS_MILLISECONDS = 200;

const lastClicks = new WeakMap<Pointer, ElementPoint & { readonly time: number }>();

export async function click(attempts: Attempts, query: Query, options: LocatorClickOptions = {}): Promise<Element> {
  const { driver } = query;
  const { button = 'primary', count = 1, modifiers = [], position } = options;
  const isPlain = button === 'primary' && count === 1 && !modifiers?.length && !position;
  const { element, point } = await (isPlain ? reachOrFind(attempts, query) : reach(attempts, query, options));
  if (!point) {
    await clickWithoutPointer(attempts, query, element);
    return element;
  }
  const pointer = driver.pointerOf(element);
  await avoidDoubleClick(driver, element, point);
  const chord = modifiers?.join('+');
  if (chord) await driver.keyboard.down(chord);
  try {
    const mayMiss = isPlain && (await driver.mayMiss?.(element, point).catch(() => true));
    if (!mayMiss) await pointer.click(point.x, point.y, options);
    else if (!(await clickIfItHits(driver, element, point))) await clickWithoutPointer(attempts, query, element);
    lastClicks.set(pointer, { ...point, time: performance.now() });
  } finally {
    if (chord) await driver.keyboard.up(chord);
  }
  return element;
}

export async function hover(attempts: Attempts, query: Query, { position }: PointOptions): Promise<void> {
  const { element, point } = await reach(attempts, query, { position, passive: true, uncovered: true });
  await query.driver.pointerOf(element).move(point.x, point.y);
}

async function avoidDoubleClick(driver: Driver, element: Element, point: Point<'physical'>): Promise<void> {
  const last = lastClicks.get(driver.pointerOf(element));
  if (!last || Math.hypot(last.x - point.x, last.y - point.y) >= 10 * driver.scaleOf(element)) return;
  const tooSoon = last.time + driver.doubleClickTime - performance.now();
  if (tooSoon > 0) await driver.pause(tooSoon);
}

/** Presses, and lets go there only if the focus shows that the press has hit. To let go elsewhere is no click. */
async function clickIfItHits(driver: Driver, element: Element, point: Point<'physical'>): Promise<boolean> {
  const control = operatedBy(element);
  // A switch would take the way out for a swipe.
  if (control?.description.role === 'switch') return false;
  const pointer = driver.pointerOf(element);
  const before = focusIn(rootOf(element));
  const own = control ? [control, ...inside(control)] : [element, ...around(element), ...inside(element)];
  let taker: Element | undefined;
  await pointer.move(point.x, point.y);
  await pointer.down();
  try {
    await happens(driver, PRESS_MILLISECONDS, (root) => {
      const focus = focusIn(root);
      taker = focus?.id === before?.id ? undefined : focus;
      return taker !== undefined;
    });
    const hasHit = taker ? own.some(({ id }) => id === taker?.id) : !control || isField(control, before);
    if (!hasHit) await pointer.move(0, 0);
    return hasHit;
  } finally {
    await pointer.up();
  }
}

/** To drag out of a field that has the focus would select its text. */
function isField(control: Element, focus: Element | undefined): boolean {
  return control === focus && Boolean(control.description.text?.editable);
}
