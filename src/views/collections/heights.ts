import { lastIndexWhere } from '../../text/search.js';

/**
 * The tops of lines of which only a few have been measured. The rest count as the estimate. The differences from it
 * are kept in a sparse Fenwick tree, so a million lines cost nothing until they are seen.
 */
export class Heights {
  readonly count: number;
  readonly estimate: number;
  readonly #differences = new Map<number, number>();
  readonly #sums = new Map<number, number>();

  constructor(count: number, estimate: number) {
    this.count = count;
    this.estimate = estimate;
  }

  get total(): number {
    return this.topOf(this.count);
  }

  heightOf(line: number): number {
    return this.estimate + (this.#differences.get(line) ?? 0);
  }

  set(line: number, height: number): void {
    const change = height - this.heightOf(line);
    if (change === 0) return;
    this.#differences.set(line, height - this.estimate);
    for (let node = line + 1; node <= this.count; node += node & -node)
      this.#sums.set(node, (this.#sums.get(node) ?? 0) + change);
  }

  topOf(line: number): number {
    let top = line * this.estimate;
    for (let node = this.#sums.size > 0 ? line : 0; node > 0; node -= node & -node) top += this.#sums.get(node) ?? 0;
    return top;
  }

  lineAt(y: number): number {
    return lastIndexWhere(this.count, (line) => this.topOf(line) <= y);
  }
}
