import { isEmpty, overlaps, subtract, union, type PhysicalRect } from './geometry.js';

// Each rectangle has a fixed cost to paint and present, about that of this many pixels.
const COST_OF_A_RECT = 32 * 32;
const MAX_RECTS = 16;

function area(rect: PhysicalRect): number {
  return rect.width * rect.height;
}

function wasteOfMerging(a: PhysicalRect, b: PhysicalRect): number {
  return area(union(a, b)) - area(a) - area(b);
}

/** Damage: a few rectangles that do not overlap and together cover everything added. */
export class Region {
  #rects: PhysicalRect[] = [];

  get isEmpty(): boolean {
    return this.#rects.length === 0;
  }

  add(rect: PhysicalRect): void {
    if (isEmpty(rect)) return;
    const crossed = this.#rects.find((other) => overlaps(other, rect));
    if (!crossed || wasteOfMerging(crossed, rect) <= COST_OF_A_RECT || this.#rects.length > MAX_RECTS / 2)
      return this.#merge(rect);
    // Two long strips that cross would merge into all that they span.
    for (const part of subtract(rect, crossed)) this.add(part);
  }

  /** Returns the rectangles and empties the region. */
  take(): PhysicalRect[] {
    return this.#rects.splice(0);
  }

  #merge(rect: PhysicalRect): void {
    const partner = this.#partnerFor(rect);
    if (!partner) return void this.#rects.push(rect);
    this.#rects.splice(this.#rects.indexOf(partner), 1);
    this.#merge(union(partner, rect));
  }

  #partnerFor(rect: PhysicalRect): PhysicalRect | undefined {
    const near = this.#rects.find((other) => overlaps(other, rect) || wasteOfMerging(other, rect) <= COST_OF_A_RECT);
    if (near || this.#rects.length < MAX_RECTS) return near;
    return this.#rects.reduce((a, b) => (wasteOfMerging(a, rect) <= wasteOfMerging(b, rect) ? a : b));
  }
}
