/** The last index below `length` at which `holds` is true, or 0. It must be true up to some index and false after. */
export function lastIndexWhere(length: number, holds: (index: number) => boolean): number {
  let low = 0;
  for (let high = length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (holds(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}
