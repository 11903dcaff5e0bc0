import { isEmpty, overlaps, union, type PhysicalRect } from './geometry.js';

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
    const partner = this.#partnerFor(rect);
    if (partner) {
      this.#rects.splice(this.#rects.indexOf(partner), 1);
      this.add(union(partner, rect));
    } else {
      this.#rects.push(rect);
    }
  }

  /** Returns the rectangles and empties the region. */
  take(): PhysicalRect[] {
    return this.#rects.splice(0);
  }

  #partnerFor(rect: PhysicalRect): PhysicalRect | undefined {
    const near = this.#rects.find((other) => overlaps(other, rect) || wasteOfMerging(other, rect) <= COST_OF_A_RECT);
    if (near || this.#rects.length < MAX_RECTS) return near;
    return this.#rects.reduce((a, b) => (wasteOfMerging(a, rect) <= wasteOfMerging(b, rect) ? a : b));
  }
}
