import { withDeadline } from '../../core/deadline.js';
import type { Dispatcher } from '../../core/dispatcher.js';
import { MullionError } from '../../core/errors.js';
import { rectOfSize, type LogicalPoint } from '../../core/geometry.js';
import type { Modifiers } from '../../core/input.js';
import { allocatePixels, BYTES_PER_PIXEL, copyPixels } from '../../core/pixels.js';
import type { BaseSurface } from '../base-surface.js';
import type { DragImage, DragOptions, DropAction } from './contract.js';
import { chooseAction, DROP_ACTIONS } from './incoming-drag.js';
import { TransferSource } from './source.js';
import { checkWaitOptions } from './wait.js';

const DEFAULT_PATIENCE = 60_000;
const MAX_IMAGE_SIDE = 1024;

/** Where the pointer is during a drag. */
export interface DragPointer {
  readonly surface: BaseSurface;
  readonly position: LogicalPoint;
  readonly modifiers: Modifiers;
  readonly time: number;
}

/** How a backend carries out one drag. Where the display moves the drag itself, the pointer is never heard of. */
export interface DragDriver {
  move?(pointer: DragPointer): void;
  release?(pointer: DragPointer): void;
  /** Called once, however the drag ended. If it has not been dropped, this cancels it. */
  end(): void;
}

/** A drag that the app started. */
export class OutgoingDrag {
  readonly source: TransferSource;
  readonly actions: readonly DropAction[];
  readonly image: Required<DragImage> | undefined;
  readonly result: Promise<DropAction | undefined>;
  readonly #patience: number;
  readonly #signal: AbortSignal | undefined;
  #driver: DragDriver | undefined;
  #phase: 'moving' | 'dropped' | 'ended' = 'moving';
  #resolve!: (outcome: DropAction | undefined) => void;
  #reject!: (error: unknown) => void;

  constructor(options: DragOptions, dispatcher: Dispatcher) {
    const { content, actions = ['copy'], image, signal, timeout = DEFAULT_PATIENCE } = options ?? {};
    this.source = new TransferSource(content, dispatcher);
    if (!(Array.isArray(actions) && actions.length > 0 && actions.every((each) => DROP_ACTIONS.includes(each)))) {
      throw new MullionError('invalid-argument', 'A drag\'s actions must be an array of "copy", "move" or both.');
    }
    checkWaitOptions({ signal, timeout });
    this.actions = DROP_ACTIONS.filter((action) => actions.includes(action));
    this.image = image === undefined ? undefined : copyImage(image);
    this.#patience = timeout;
    this.#signal = signal;
    this.result = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  /** Whether the drag still has the pointer. */
  get moving(): boolean {
    return this.#phase === 'moving';
  }

  get ended(): boolean {
    return this.#phase === 'ended';
  }

  start(open: (drag: OutgoingDrag) => DragDriver): void {
    if (this.#signal?.aborted) return this.finish(undefined);
    this.#driver = open(this);
    if (this.ended) this.#driver.end();
    else this.#signal?.addEventListener('abort', this.cancel);
  }

  /** The action that the user's keys ask for. */
  actionFor({ shift, control }: Modifiers): DropAction | undefined {
    return chooseAction(this.actions, shift && !control ? 'move' : 'copy');
  }

  move(pointer: DragPointer): void {
    this.#driver?.move?.(pointer);
  }

  /** A display that runs drags itself keeps the release from us, so seeing one means that it refused this drag. */
  release(pointer: DragPointer): void {
    if (!this.#driver?.release) return this.cancel();
    this.notifyDropped();
    this.#driver.release(pointer);
  }

  readonly cancel = (): void => {
    if (this.moving) this.finish(undefined);
  };

  /** The user has let go, and the receiver has yet to answer. */
  notifyDropped(): void {
    if (!this.moving) return;
    this.#phase = 'dropped';
    const deadline = { milliseconds: this.#patience, waitingFor: 'the program that received the drop' };
    withDeadline(this.result, deadline).catch((error: unknown) => this.fail(error));
  }

  /** An action that the app did not allow counts as a copy, so that it never deletes what it meant to keep. */
  finish(action: DropAction | undefined): void {
    this.#resolve(action && (this.actions.includes(action) ? action : 'copy'));
    this.#end();
  }

  fail(error: unknown): void {
    this.#reject(error);
    this.#end();
  }

  #end(): void {
    if (this.ended) return;
    this.#phase = 'ended';
    this.#signal?.removeEventListener('abort', this.cancel);
    this.#driver?.end();
  }
}

function copyImage(image: DragImage): Required<DragImage> {
  const { pixels, hotspot = { x: 0, y: 0 } } = image ?? {};
  const fits = (side: number): boolean => Number.isInteger(side) && side >= 1 && side <= MAX_IMAGE_SIDE;
  const rowBytes = pixels?.width * BYTES_PER_PIXEL;
  const valid =
    pixels?.data instanceof Uint8Array &&
    fits(pixels.width) &&
    fits(pixels.height) &&
    pixels.stride >= rowBytes &&
    pixels.data.length >= pixels.stride * (pixels.height - 1) + rowBytes;
  if (!valid) {
    const rule = `A drag's image needs pixels with data, a stride, and a width and height from 1 to ${MAX_IMAGE_SIDE}.`;
    throw new MullionError('invalid-argument', rule);
  }
  if (![hotspot?.x, hotspot?.y].every((value) => Math.abs(value) <= MAX_IMAGE_SIDE)) {
    throw new MullionError('invalid-argument', `A drag's hotspot must have an x and a y within ${MAX_IMAGE_SIDE}.`);
  }
  const copy = allocatePixels(pixels);
  copyPixels(pixels, rectOfSize(pixels), copy);
  return { pixels: copy, hotspot: { x: hotspot.x, y: hotspot.y } };
}
