/**
 * From 4.10, GTK tells a control's place as the sum of its ancestors' offsets. That leaves out each ancestor's padding,
 * and counts a stack's page twice. So:
 *
 * 1. Go down from the window, and add up the offsets again.
 * 2. Pass over the offset of a child that fills its parent.
 * 3. The room that a parent's children leave is the most that its padding can be. Half of it is the best guess.
 */
import { around, type Element } from '../locators/driver.js';

export interface Extents {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** One axis of a place that is known only roughly. */
export interface Estimate {
  readonly least: number;
  readonly likely: number;
  readonly most: number;
}

export interface RoughPlace {
  readonly x: Estimate;
  readonly y: Estimate;
}

interface Room {
  /** Between the children's end and the parent's. */
  readonly after: number;
  /** What the padding would be if it were the same on both sides. */
  readonly padding: number;
}

/** Logical pixels. More room than this is likelier a box that its children do not fill. */
const MOST_PADDING = { alone: 12, withOtherAxis: 64 };
const NO_ROOM: Room = { after: 0, padding: 0 };

/** From the corner of the window's border. */
export async function placeInWindow(
  element: Element,
  extentsOf: (element: Element) => Promise<Extents>,
): Promise<RoughPlace> {
  const path = [...around(element).reverse(), element];
  const steps = await Promise.all(path.slice(1).map((child) => stepTo(child, extentsOf)));
  const total = (axis: 'x' | 'y'): Estimate => {
    const sum = (part: keyof Estimate): number => steps.reduce((all, step) => all + step[axis][part], 0);
    return { least: sum('least'), likely: sum('likely'), most: sum('most') };
  };
  return { x: total('x'), y: total('y') };
}

async function stepTo(child: Element, extentsOf: (element: Element) => Promise<Extents>): Promise<RoughPlace> {
  const parent = child.parent!;
  const outer = await extentsOf(parent);
  const inner = await extentsOf(child);
  const offset = { x: inner.x - outer.x, y: inner.y - outer.y };
  // A window alone tells its padding, as a negative place.
  if (!parent.parent?.parent) return { x: exactly(offset.x - outer.x), y: exactly(offset.y - outer.y) };
  const fillsParent = inner.width === outer.width && inner.height === outer.height;
  if (fillsParent && parent.children.length === 1) return { x: exactly(0), y: exactly(0) };

  const siblings = await Promise.all(parent.children.filter(({ hidden }) => !hidden).map(extentsOf));
  const boxes = siblings.filter((box) => box.width > 0 && box.height > 0 && box.height <= outer.height);
  const across = roomIn(outer, boxes, 'x', 'width');
  const down = inner.height > outer.height ? NO_ROOM : roomIn(outer, boxes, 'y', 'height');
  return { x: estimate(offset.x, across, down), y: estimate(offset.y, down, across) };
}

function roomIn(outer: Extents, boxes: readonly Extents[], axis: 'x' | 'y', size: 'width' | 'height'): Room {
  if (boxes.length === 0) return NO_ROOM;
  const before = Math.min(...boxes.map((box) => box[axis] - outer[axis]));
  const end = Math.max(...boxes.map((box) => box[axis] - outer[axis] + box[size]));
  const after = Math.max(0, outer[size] - end);
  return { after, padding: Math.max(0, after - Math.max(0, before)) / 2 };
}

function estimate(offset: number, room: Room, otherAxis: Room): Estimate {
  const lesser = Math.min(room.padding, otherAxis.padding);
  const agreed = lesser <= MOST_PADDING.withOtherAxis ? lesser : 0;
  const isLikely = room.padding <= MOST_PADDING.alone + agreed;
  return { least: offset, likely: offset + (isLikely ? room.padding : agreed), most: offset + room.after };
}

function exactly(offset: number): Estimate {
  return { least: offset, likely: offset, most: offset };
}
