import type { Element } from '../locators/driver.js';

/** In the units of its axis, from the start. */
export interface Position {
  readonly current: number;
  readonly end: number;
}

/** One direction in which one pane of a toolkit scrolls. */
export interface Axis {
  /** The latest reading of the tree. */
  readonly root: Element;
  readonly position: Position;
  /** Takes its position from a reading. */
  locate(root: Element): Promise<void>;
  /** How much of it shows at once. */
  length(): Promise<number>;
  moveTo(position: number): Promise<void>;
  /** The position nearest to this one at which as much as possible of the element is in sight. */
  positionFor(element: Element): Promise<number>;
}
