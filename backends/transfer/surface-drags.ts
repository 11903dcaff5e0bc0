import type { Dispatcher } from '../../core/dispatcher.js';
import { MullionError } from '../../core/errors.js';
import type { InputEvent, PointerButton, PointerButtonEvent } from '../../core/input.js';
import type { BaseSurface } from '../base-surface.js';
import type { UncountedButtonEvent } from '../click-counter.js';
import type { DragOptions, DropAction, DropTarget } from './contract.js';
import { IncomingDrag } from './incoming-drag.js';
import type { Offer } from './offer.js';
import { OutgoingDrag, type DragDriver, type DragPointer } from './outgoing-drag.js';

type RawInput = Exclude<InputEvent, PointerButtonEvent> | UncountedButtonEvent;

/** The part of drag and drop that a backend's surface writes. */
export interface SurfaceDragDriver {
  /** Called when the surface gains or loses its drop target. */
  setAcceptsDrops?(accepts: boolean): void;
  /** A button is held on the surface, at `pointer`. */
  startDrag(drag: OutgoingDrag, pointer: DragPointer): DragDriver;
}

interface Latest {
  readonly drag: OutgoingDrag;
  readonly button: PointerButton;
  pointer: DragPointer;
}

/** The latest drag of each backend, which has a dispatcher to itself. It takes the input of all the surfaces. */
const latest = new WeakMap<Dispatcher, Latest>();

/** One surface's part in drag and drop. */
export class SurfaceDrags {
  readonly #surface: BaseSurface;
  readonly #dispatcher: Dispatcher;
  readonly #driver: () => SurfaceDragDriver;
  #target: DropTarget | undefined;
  #visit: IncomingDrag | undefined;
  #started: OutgoingDrag | undefined;
  #pointer: DragPointer | undefined;
  #held: PointerButton | undefined;
  /** Began a drag, so the app gets no release for it. */
  #taken: PointerButton | undefined;

  constructor(surface: BaseSurface, dispatcher: Dispatcher, driver: () => SurfaceDragDriver) {
    this.#surface = surface;
    this.#dispatcher = dispatcher;
    this.#driver = driver;
  }

  setTarget(target: DropTarget | undefined): void {
    if (target !== undefined && (typeof target?.over !== 'function' || typeof target.drop !== 'function')) {
      throw new MullionError('invalid-argument', 'A drop target must be an object with the methods over and drop.');
    }
    if (target === this.#target) return;
    const had = this.#target !== undefined;
    this.#target = target;
    this.#visit?.leave();
    if (!had || !target) this.#driver().setAcceptsDrops?.(!had);
  }

  /** A drag has entered the surface. */
  receive(offer: Offer): IncomingDrag {
    this.#visit?.leave();
    const findTarget = (): DropTarget | undefined => (this.#surface.visible ? this.#target : undefined);
    return (this.#visit = new IncomingDrag(this.#dispatcher, offer, findTarget));
  }

  start(options: DragOptions): Promise<DropAction | undefined> {
    const drag = new OutgoingDrag(options, this.#dispatcher);
    const [button, pointer] = [this.#held, this.#pointer];
    if (!button || !pointer || !this.#surface.visible) {
      throw new MullionError('invalid-state', 'Start a drag while a button that was pressed in this surface is held.');
    }
    if (latest.get(this.#dispatcher)?.drag.moving)
      throw new MullionError('invalid-state', 'A drag is under way already.');
    drag.start(() => this.#driver().startDrag(drag, pointer));
    if (drag.ended) return drag.result;
    this.#started = drag;
    this.#held = undefined;
    this.#taken = button;
    this.#surface.notifyPointerTaken();
    latest.set(this.#dispatcher, { drag, button, pointer });
    return drag.result;
  }

  /** Sees each event before the app does, and returns whether a drag took it. */
  intercept(event: RawInput): boolean {
    const current = latest.get(this.#dispatcher);
    const taken = event.type === 'pointerup' && event.button === this.#taken;
    if (taken || (event.type === 'pointerdown' && event.button === this.#taken)) this.#taken = undefined;
    if (current?.drag.moving) return this.#steer(current, event);
    if (event.type === 'pointerdown') this.#held ??= event.button;
    else if (event.type === 'pointerleave' || (event.type === 'pointerup' && event.button === this.#held))
      this.#held = undefined;
    if (event.type === 'pointerdown' || event.type === 'pointermove') this.#pointer = this.#pointerOf(event);
    return taken;
  }

  /** The surface is going off screen. */
  withdraw(): void {
    this.#held = undefined;
    this.#started?.cancel();
    this.#visit?.leave();
  }

  #steer(current: Latest, event: RawInput): boolean {
    const { drag, button, pointer } = current;
    if (event.type === 'pointermove') {
      drag.move((current.pointer = this.#pointerOf(event)));
    } else if (event.type === 'pointerup' && event.button === button) {
      drag.release(this.#pointerOf(event));
    } else if (event.type === 'keydown' || event.type === 'keyup') {
      const down = event.type === 'keydown';
      // The event has the modifiers from just before it.
      const changed = event.key === 'Shift' ? { shift: down } : event.key === 'Control' && { control: down };
      if (changed) drag.move({ ...pointer, modifiers: { ...event.modifiers, ...changed } });
      if (down && event.key === 'Escape') drag.cancel();
      // The app saw these keys go down.
      return down;
    }
    return true;
  }

  #pointerOf({ position, modifiers, time }: Omit<DragPointer, 'surface'>): DragPointer {
    return { surface: this.#surface, position, modifiers, time };
  }
}
