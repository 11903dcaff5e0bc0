/** The least and the greatest of the values. With nothing but gaps, the first is above the second. */
export function extentOf(lists: readonly Float64Array[]): [least: number, greatest: number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index]!;
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
  }
  return [least, greatest];
}

/**
 * The indices to draw a line through, as runs between gaps. Of the points in one column of pixels it keeps the first,
 * the lowest, the highest and the last, which cover the same pixels as all of them. A gap within a column is too narrow
 * to see, and is bridged. It takes one pass.
 */
export function reduceLine(values: Float64Array, columnOf: (index: number) => number): number[][] {
  const runs: number[][] = [];
  let [column, first, lowest, highest, last] = [NaN, -1, -1, -1, -1];
  const keep = (): void => {
    if (first >= 0) runs.at(-1)!.push(...new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), last]));
  };
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    if (Number.isNaN(value)) continue;
    const here = columnOf(index);
    if (here !== column) {
      keep();
      if (first < 0 || last < index - 1) runs.push([]);
      column = here;
      first = lowest = highest = index;
    } else if (value < values[lowest]!) lowest = index;
    else if (value > values[highest]!) highest = index;
    last = index;
  }
  keep();
  return runs;
}

export interface Band {
  /** Where each value starts. Without it, at 0. */
  readonly from?: Float64Array;
  readonly to: Float64Array;
}

/** Positive values pile up from 0, and negative ones down. */
export function stack(lists: readonly Float64Array[]): Band[] {
  const length = lists[0]?.length ?? 0;
  const [above, below] = [new Float64Array(length), new Float64Array(length)];
  return lists.map((values) => {
    const [from, to] = [new Float64Array(length).fill(NaN), new Float64Array(length).fill(NaN)];
    for (let index = 0; index < length; index++) {
      const value = values[index]!;
      if (Number.isNaN(value)) continue;
      const pile = value < 0 ? below : above;
      from[index] = pile[index]!;
      to[index] = pile[index]! += value;
    }
    return { from, to };
  });
}
