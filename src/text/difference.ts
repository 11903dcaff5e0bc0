/** How many units two texts share at their starts, and how many more at their ends. */
export function sharedEnds(a: string, b: string): { prefix: number; suffix: number } {
  const shortest = Math.min(a.length, b.length);
  const prefix = longest(shortest, (from, to) => a.slice(from, to) === b.slice(from, to));
  const suffix = longest(
    shortest - prefix,
    (from, to) => a.slice(a.length - to, a.length - from) === b.slice(b.length - to, b.length - from),
  );
  return { prefix, suffix };
}

// Comparing slices runs at the speed of memory, which a loop over characters is far from.
function longest(limit: number, same: (from: number, to: number) => boolean): number {
  let known = 0;
  for (let step = 1 << 16; step > 0; step >>= 2) {
    while (known + step <= limit && same(known, known + step)) known += step;
  }
  return known;
}
