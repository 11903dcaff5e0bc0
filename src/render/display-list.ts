import { intersect, sameRect, type LogicalRect } from '../../core/geometry.js';
import type { Typeface } from '../text/typeface.js';

/** Every op is flat, so two can be compared field by field, and draws nothing outside its `x`, `y`, `width`, `height`. */
interface OpBase extends LogicalRect {
  /** A valid CSS colour. */
  readonly color: string;
  /** What part of the op shows. */
  readonly clip: LogicalRect | undefined;
}

export interface BoxOp extends OpBase {
  readonly kind: 'box';
  readonly radius: number;
  /** Draws only a band this wide along the inside of the edge. At 0 the box is filled. */
  readonly border: number;
}

export interface IconOp extends OpBase {
  readonly kind: 'icon';
  /** SVG path data on a 16 × 16 grid, stroked 2 wide. */
  readonly path: string;
}

export interface TextOp extends OpBase {
  readonly kind: 'text';
  readonly text: string;
  readonly typeface: Typeface;
  readonly fontSize: number;
  readonly originX: number;
  readonly baseline: number;
}

export type Op = BoxOp | IconOp | TextOp;

export function visibleBounds(op: Op): LogicalRect {
  return op.clip ? intersect(op, op.clip) : op;
}

/** The ops of either list that the other lacks. What is left is the same ops in the same order. */
export function changedOps(before: readonly Op[], after: readonly Op[]): Op[] {
  const changed: Op[] = [];
  let next = 0;
  for (const op of before) {
    let match = next;
    while (match < after.length && !sameOp(op, after[match]!)) match++;
    if (match === after.length) {
      changed.push(op);
    } else {
      changed.push(...after.slice(next, match));
      next = match + 1;
    }
  }
  return changed.concat(after.slice(next));
}

function sameOp(a: Op, b: Op): boolean {
  const sameClip = a.clip && b.clip ? sameRect(a.clip, b.clip) : a.clip === b.clip;
  return sameClip && (Object.keys(a) as (keyof Op)[]).every((key) => key === 'clip' || a[key] === b[key]);
}
