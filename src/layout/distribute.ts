/**
 * Shares a length among things in a line.
 *
 * 1. What has no portion gets its natural length, and what has one gets its minimum.
 * 2. If that is too much, the former give way toward their minimums, each by how much it can.
 * 3. Otherwise the portions share the rest. One that breaks a limit is held to it, and the others share again.
 */
import { clamp } from '../../core/geometry.js';
import { gapsBetween, largest, offsetFor, sum, type Justify, type Span } from './layout.js';

export interface Claim {
  readonly natural: number;
  /** A function, because finding a minimum width means another layout. */
  readonly min: () => number;
  readonly max: number;
  readonly portion: number;
}

/** The least room in which everything gets its natural length. */
export function naturalLength(claims: readonly Claim[]): number {
  const perPortion = largest(claims, ({ natural, portion }) => (portion ? natural / portion : 0));
  return Math.ceil(
    sum(claims, ({ natural, portion, max }) => (portion ? Math.min(max, perPortion * portion) : natural)),
  );
}

export function distribute(claims: readonly Claim[], room: number): number[] {
  const lengths = claims.map(({ natural, min, portion }) => (portion ? min() : natural));
  const excess = sum(lengths, Number) - room;
  if (excess > 0) {
    const slack = claims.map(({ natural, min, portion }) => (portion ? 0 : Math.max(0, natural - min())));
    const share = Math.min(1, excess / (sum(slack, Number) || 1));
    return toWholePixels(lengths.map((length, index) => length - slack[index]! * share));
  }

  let open = [...claims.keys()].filter((index) => claims[index]!.portion > 0);
  let left = sum(open, (index) => lengths[index]!) - excess;
  while (open.length > 0) {
    const perPortion = left / sum(open, (index) => claims[index]!.portion);
    const breach = (index: number): number => {
      const wanted = perPortion * claims[index]!.portion;
      return clamp(wanted, lengths[index]!, claims[index]!.max) - wanted;
    };
    const direction = Math.sign(sum(open, breach));
    const settled = new Set(open.filter((index) => direction === 0 || Math.sign(breach(index)) === direction));
    for (const index of settled) left -= lengths[index] = perPortion * claims[index]!.portion + breach(index);
    open = open.filter((index) => !settled.has(index));
  }
  return toWholePixels(lengths);
}

/** Rounds the edges rather than the lengths, so that the total stays the same. */
export function toWholePixels(lengths: readonly number[]): number[] {
  let edge = 0;
  return lengths.map((length) => -Math.round(edge) + Math.round((edge += length)));
}

/** Sets lengths one after another in `room`. */
export function lineUp(lengths: readonly number[], room: number, spacing: number, justify: Justify): Span[] {
  const count = lengths.length;
  const free = Math.max(0, room - sum(lengths, Number) - gapsBetween(count, spacing));
  let [edge, between] = [0, 0];
  if (justify === 'space-between') between = free / Math.max(1, count - 1);
  else if (justify === 'space-around') edge = (between = free / count) / 2;
  else if (justify === 'space-evenly') edge = between = free / (count + 1);
  else edge = offsetFor(justify, free);
  return lengths.map((length) => {
    const start = Math.round(edge);
    edge += length + spacing + between;
    return { start, length };
  });
}
