import { intersect, sameRect, type LogicalRect } from '../../core/geometry.js';
import type { GlyphRun } from '../text/glyph-run.js';
import type { Context } from './skia.js';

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
  readonly run: GlyphRun;
  /** Where the run's baseline starts. */
  readonly originX: number;
  readonly originY: number;
  /** The baseline points down. */
  readonly vertical: boolean;
}

/** Anything else. It is rasterised whole and then copied, for the reason that `shapes.ts` gives. */
export interface PictureOp extends OpBase {
  readonly kind: 'picture';
  /** Pictures of one size, colour and key look the same. */
  readonly key: unknown;
  /** Draws in logical pixels from the picture's top left corner. */
  readonly draw: (context: Context) => void;
  /** Its pixels are not kept, so it is drawn anew each time. */
  readonly fleeting?: boolean;
}

export type Op = BoxOp | IconOp | TextOp | PictureOp;

// Keeps the comparison linear. A match that is missed only costs a repaint.
const LOOK_AHEAD = 64;

export function visibleBounds(op: Op): LogicalRect {
  return op.clip ? intersect(op, op.clip) : op;
}

/**
 * `changed` is the ops of either list that the other lacks; what is left is the same ops in the same order. `ops` is
 * `after` with those taken from `before`, so that what was cached for them stays.
 */
export function reconcileOps(
  before: readonly Op[],
  after: readonly Op[],
): { ops: readonly Op[]; changed: readonly Op[] } {
  if (before.length === 0) return { ops: after, changed: after };
  const ops = [...after];
  const changed: Op[] = [];
  let next = 0;
  for (const op of before) {
    const limit = Math.min(after.length, next + LOOK_AHEAD);
    let match = next;
    while (match < limit && !sameOp(op, after[match]!)) match++;
    if (match === limit) {
      changed.push(op);
    } else {
      changed.push(...after.slice(next, match));
      ops[match] = op;
      next = match + 1;
    }
  }
  return { ops, changed: changed.concat(after.slice(next)) };
}

function sameOp(a: Op, b: Op): boolean {
  const sameClip = a.clip && b.clip ? sameRect(a.clip, b.clip) : a.clip === b.clip;
  return (
    sameClip &&
    (Object.keys(a) as (keyof Op)[]).every((key) => key === 'clip' || (key as string) === 'draw' || a[key] === b[key])
  );
}
