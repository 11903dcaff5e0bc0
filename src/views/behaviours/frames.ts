import { effect, untracked } from '@preact/signals-core';
import type { ViewNode } from '../base/node.js';

/** Calls `step` before each frame with the milliseconds since now, until it returns false, the view goes, or it is stopped. */
export function everyFrame(view: ViewNode, step: (elapsed: number) => boolean): () => void {
  const { clock } = view.window;
  const start = clock.now();
  let running = true;
  const dispose = effect(() => {
    const elapsed = clock.frameTime(start) - start;
    if (elapsed > 0 && running && !untracked(() => step(elapsed))) stop();
  });
  const stop = (): void => {
    running = false;
    view.offLeave(stop);
    dispose();
  };
  view.onLeave(stop);
  return stop;
}
