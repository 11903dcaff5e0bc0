import { setMaxListeners } from 'node:events';
import { inspect } from 'node:util';
import type { Dispatcher } from '../../core/dispatcher.js';
import { MullionError } from '../../core/errors.js';
import type { LogicalPoint } from '../../core/geometry.js';
import type { DropAction, DropTarget } from './contract.js';
import { OfferReader, publicTypes, type Offer } from './offer.js';

export const DROP_ACTIONS: readonly DropAction[] = ['copy', 'move'];

/** What a target's `drop` gives if what it had accepted has gone from under the pointer. It fails with no error. */
export const DROP_MISSED = Symbol('missed');

/** `wanted` if that is possible, and else the action that destroys least. */
export function chooseAction(possible: readonly DropAction[], wanted?: DropAction): DropAction | undefined {
  return wanted && possible.includes(wanted) ? wanted : DROP_ACTIONS.find((action) => possible.includes(action));
}

/** One visit of a drag to a surface. It keeps the target's calls in order, whatever the display sends. */
export class IncomingDrag {
  readonly #dispatcher: Dispatcher;
  readonly #offer: Offer;
  readonly #types: readonly string[];
  readonly #findTarget: () => DropTarget | undefined;
  /** The target that has heard `over` and nothing since. */
  #hovered: { readonly target: DropTarget; readonly position: LogicalPoint } | undefined;
  #accepted: readonly DropAction[] = [];

  constructor(dispatcher: Dispatcher, offer: Offer, findTarget: () => DropTarget | undefined) {
    this.#dispatcher = dispatcher;
    this.#offer = offer;
    this.#types = Object.freeze(publicTypes(offer.names));
    this.#findTarget = findTarget;
  }

  /** Gives those of `actions` that the target accepts at `position`. */
  over(position: LogicalPoint, actions: readonly DropAction[]): readonly DropAction[] {
    const target = this.#findTarget();
    if (target !== this.#hovered?.target) this.leave();
    this.#accepted = [];
    if (!target) return [];
    this.#hovered = { target, position };
    this.#dispatcher.guard(() => {
      const answer = target.over({ position, types: this.#types, actions: [...actions] });
      const wanted = answer ? [answer].flat() : [];
      if (!wanted.every((action) => DROP_ACTIONS.includes(action))) {
        const rule = 'A drop target\'s over must return "copy", "move", both in an array, or undefined';
        throw new MullionError('invalid-argument', `${rule}, not ${inspect(answer, { depth: 0 })}.`);
      }
      if (this.#hovered) this.#accepted = actions.filter((action) => wanted.includes(action));
    });
    return this.#accepted;
  }

  leave(): void {
    const left = this.#hovered?.target;
    this.#hovered = undefined;
    this.#accepted = [];
    this.#dispatcher.guard(() => left?.leave?.());
  }

  /** Resolves with whether the target took the data. */
  async drop(action: DropAction | undefined): Promise<boolean> {
    const hovered = this.#hovered;
    if (!hovered || !action || !this.#accepted.includes(action) || hovered.target !== this.#findTarget()) {
      this.leave();
      return false;
    }
    this.#hovered = undefined;
    const ending = new AbortController();
    const data = new DropReader(this.#offer, ending.signal);
    try {
      const result = await hovered.target.drop({ position: hovered.position, types: this.#types, action, data });
      return result !== DROP_MISSED;
    } catch (error) {
      this.#dispatcher.reportError(error);
      return false;
    } finally {
      ending.abort(new MullionError('invalid-state', "This drop is over. Await its data inside the target's drop."));
    }
  }
}

class DropReader extends OfferReader {
  protected readonly ended: AbortSignal;
  readonly #offer: Offer;

  constructor(offer: Offer, ended: AbortSignal) {
    super();
    setMaxListeners(0, ended);
    this.#offer = offer;
    this.ended = ended;
  }

  protected async findOffer(): Promise<Offer> {
    return this.#offer;
  }
}
