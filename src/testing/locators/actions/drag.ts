import type { Query } from '../query.js';
import { type ElementPoint, reach } from '../reach.js';
import type { Attempts } from '../retry.js';
import type { PointOptions } from './click.js';

/** For `locator.dragTo`: where to press, and where to let go. */
export interface DragToOptions extends PointOptions {
  /** Where on the target to let go. */
  readonly targetPosition?: ElementPoint;
}

const DRAG_STEPS = 8;
/** Logical pixels: more than any toolkit needs to tell a drag from a click. */
const DRAG_THRESHOLD = 16;

export async function drag(attempts: Attempts, source: Query, target: Query, options: DragToOptions): Promise<void> {
  const { driver } = source;
  const aim = { position: options.targetPosition, passive: true };
  const { point: goal } = await reach(attempts, target, aim);
  const { element, point: grip } = await reach(attempts, source, options);
  const pointer = driver.pointerOf(element);
  const between = (from: ElementPoint, to: ElementPoint, part: number): ElementPoint => ({
    x: from.x + (to.x - from.x) * Math.min(1, part),
    y: from.y + (to.y - from.y) * Math.min(1, part),
  });
  const distance = Math.hypot(goal.x - grip.x, goal.y - grip.y);
  const start = between(grip, goal, (DRAG_THRESHOLD * driver.scaleOf(element)) / distance);
  await pointer.move(grip.x, grip.y);
  await pointer.down();
  try {
    // At once, since a press that rests is a long press, which puts a GTK slider into its fine mode.
    await pointer.move(start.x, start.y);
    // Bringing the source into sight, or starting the drag, may have moved the target.
    const { point: end } = await reach(attempts, target, aim);
    // A target answers each move before it takes a drop, so the last is made twice.
    for (let step = 1; step <= DRAG_STEPS + 1; step++) {
      const { x, y } = between(start, end, step / DRAG_STEPS);
      await pointer.move(x, y);
      await driver.pause(20);
      await attempts.until('the program to follow the drag', () => true);
    }
  } finally {
    await pointer.up();
  }
}
