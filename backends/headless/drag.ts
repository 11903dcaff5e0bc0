import { containsPoint, rectOfSize } from '../../core/geometry.js';
import type { BaseSurface } from '../base-surface.js';
import type { DropAction } from '../transfer/contract.js';
import { chooseAction, type IncomingDrag } from '../transfer/incoming-drag.js';
import type { DragDriver, DragPointer, OutgoingDrag } from '../transfer/outgoing-drag.js';

/** A drag is over whichever surface the pointer's events are sent to, while they lie within it. */
export class HeadlessDrag implements DragDriver {
  readonly #drag: OutgoingDrag;
  #surface: BaseSurface | undefined;
  #visit: IncomingDrag | undefined;
  #action: DropAction | undefined;

  constructor(drag: OutgoingDrag) {
    this.#drag = drag;
  }

  move({ surface, position, modifiers }: DragPointer): void {
    const drag = this.#drag;
    const under = containsPoint(rectOfSize(surface.size), position) ? surface : undefined;
    if (under !== this.#surface) {
      this.#visit?.leave();
      this.#surface = under;
      this.#visit = under?.drags.receive(drag.source);
    }
    this.#action = chooseAction(this.#visit?.over(position, drag.actions) ?? [], drag.actionFor(modifiers));
  }

  release(): void {
    if (!this.#visit) return this.#drag.finish(undefined);
    void this.#visit.drop(this.#action).then((taken) => this.#drag.finish(taken ? this.#action : undefined));
  }

  end(): void {
    this.#visit?.leave();
  }
}
