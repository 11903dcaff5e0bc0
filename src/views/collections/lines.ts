import { lastIndexWhere } from '../../text/search.js';

/** How items fall into lines of a list or a grid. */
export interface Lines {
  readonly count: number;
  readonly columns: number;
  /** The first item of a line. The line after the last starts at the number of items. */
  startOf(line: number): number;
  lineOf(index: number): number;
}

/** A group starts a new line. With one column it does so anyway, and no item needs to be looked at. */
export function linesOf(items: number, columns: number, startsGroup?: (index: number) => boolean): Lines {
  if (columns === 1 || !startsGroup) {
    return {
      count: Math.ceil(items / columns),
      columns,
      startOf: (line) => Math.min(items, line * columns),
      lineOf: (index) => Math.floor(index / columns),
    };
  }
  const starts: number[] = [];
  for (let index = 0; index < items; index++) {
    if (index === 0 || index - starts.at(-1)! === columns || startsGroup(index)) starts.push(index);
  }
  return {
    count: starts.length,
    columns,
    startOf: (line) => starts[line] ?? items,
    lineOf: (index) => lastIndexWhere(starts.length, (line) => starts[line]! <= index),
  };
}
