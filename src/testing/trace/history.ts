import type { Picture, Step } from './step.js';

/** A long test keeps how it began, and what led to its end. */
const FIRST_STEPS = 10;
const LAST_STEPS = 190;
const MOST_PICTURE_BYTES = 12 * 2 ** 20;

/** The steps of a trace, within its limits. */
export class History {
  readonly steps: Step[] = [];
  /** How many there have been. */
  count = 0;

  add(step: Step): void {
    if (step.number) return;
    step.number = ++this.count;
    this.steps.push(step);
    if (this.steps.length > FIRST_STEPS + LAST_STEPS) {
      const [leftOut] = this.steps.splice(FIRST_STEPS, 1);
      this.steps[FIRST_STEPS - 1]!.speechEnd ??= leftOut!.speechStart;
    }
    this.dropOldPictures();
  }

  dropOldPictures(): void {
    const kept = new Set<Picture>();
    let bytes = 0;
    for (const { scene } of this.steps.toReversed()) {
      if (!scene?.picture || kept.has(scene.picture)) continue;
      bytes += scene.picture.png.length;
      if (bytes <= MOST_PICTURE_BYTES) {
        kept.add(scene.picture);
        continue;
      }
      scene.picture = undefined;
      scene.isDropped = true;
    }
  }
}
