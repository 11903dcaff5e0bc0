import { Priority, type Dispatcher, type Source } from '../core/dispatcher.js';
import { Emitter, type Unsubscribe } from '../core/emitter.js';
import { MullionError } from '../core/errors.js';
import {
  coveringPixels,
  intersect,
  isEmpty,
  rectOfSize,
  sameSize,
  toPhysicalSize,
  type LogicalPoint,
  type LogicalSize,
  type PhysicalRect,
  type PhysicalSize,
} from '../core/geometry.js';
import { GestureRecognizer } from '../core/gesture-recognizer.js';
import { GESTURE_NAMES, type GestureEvent } from '../core/gestures.js';
import type { Cursor, InputEvent, PointerButtonEvent, PointerMoveEvent, TouchEvent } from '../core/input.js';
import type { PixelBuffer } from '../core/pixels.js';
import { ClickCounter, type UncountedButtonEvent } from './click-counter.js';
import type { PlatformPopup, PlatformWindowEvents, PopupOptions, Surface } from './contract.js';
import { TouchPointer } from './touch-pointer.js';
import type { DragOptions, DropAction, DropTarget } from './transfer/contract.js';
import { SurfaceDrags, type SurfaceDragDriver } from './transfer/surface-drags.js';
import { checkCursor, checkPopup } from './validate.js';

export interface DrawTarget {
  readonly pixels: PixelBuffer;
  /** Whether `pixels` holds the last frame that was presented. */
  readonly retained: boolean;
}

/** The part of a surface that a backend writes. The base classes do the checks, events and frame scheduling. */
export interface SurfaceDriver extends SurfaceDragDriver {
  readonly screenPosition: LogicalPoint | undefined;
  /** A buffer to draw in, or undefined while the display can take no frame. Call `notifyReady` when it can again. */
  acquire(size: PhysicalSize): DrawTarget | undefined;
  /** Shows the buffer last acquired. `damage` is not empty and lies within it. */
  present(damage: readonly PhysicalRect[]): void;
  /** Called after each frame event, presented or not, for a driver that paces frames by itself. */
  afterFrame?(wantsAnother: boolean): void;
  setCursor(cursor: Cursor): void;
  openPopup(options: Required<PopupOptions>): PlatformPopup;
  destroy(): void;
}

const TOUCH_EVENTS = ['touch', 'touchstart', 'touchmove', 'touchend', 'touchcancel'] as const;

/** Methods named `notify…` are for the driver, to report what the display did. */
export abstract class BaseSurface implements Surface {
  readonly drags: SurfaceDrags;
  protected abstract readonly driver: SurfaceDriver;
  protected readonly events: Emitter<PlatformWindowEvents>;
  protected readonly dispatcher: Dispatcher;
  protected readonly gestures: GestureRecognizer;
  readonly #clicks = new ClickCounter();
  readonly #touchPointer = new TouchPointer();
  readonly #popups = new Map<PlatformPopup, { dismissable: boolean }>();
  #size: LogicalSize;
  #scale: number;
  #cursor: Cursor = 'default';
  #lastPointer: Omit<PointerMoveEvent, 'type'> | undefined;
  #closed = false;
  #destroyed = false;
  #frameWanted = true;
  #contentLost = true;
  #frameSource: Source | undefined;

  constructor(dispatcher: Dispatcher, size: LogicalSize, scale: number) {
    this.dispatcher = dispatcher;
    this.events = new Emitter(dispatcher);
    this.gestures = new GestureRecognizer(dispatcher, (gesture) => this.notifyGesture(gesture));
    this.drags = new SurfaceDrags(this, dispatcher, () => this.driver);
    this.#size = { width: size.width, height: size.height };
    this.#scale = scale;
  }

  abstract get visible(): boolean;

  get size(): LogicalSize {
    return this.#size;
  }

  get scale(): number {
    return this.#scale;
  }

  get closed(): boolean {
    return this.#closed;
  }

  get cursor(): Cursor {
    return this.#cursor;
  }

  get screenPosition(): LogicalPoint | undefined {
    return this.driver.screenPosition;
  }

  on<Name extends keyof PlatformWindowEvents>(
    name: Name,
    listener: (event: PlatformWindowEvents[Name]) => unknown,
  ): Unsubscribe {
    return this.events.on(name, listener);
  }

  requestFrame(): void {
    this.#frameWanted = true;
    this.notifyReady();
  }

  setCursor(cursor: Cursor): void {
    this.checkOpen();
    checkCursor(cursor);
    if (cursor === this.#cursor) return;
    this.#cursor = cursor;
    this.driver.setCursor(cursor);
  }

  openPopup({ size, anchor, side = 'below', dismissable = true }: PopupOptions): PlatformPopup {
    this.checkOpen();
    const options = { size, anchor, side, dismissable };
    checkPopup(options, this.#scale);
    if (!this.visible) throw new MullionError('invalid-state', 'Show the window before opening a popup on it.');
    const popup = this.driver.openPopup(options);
    this.#popups.set(popup, { dismissable });
    popup.on('close', () => this.#popups.delete(popup));
    return popup;
  }

  setDropTarget(target: DropTarget | undefined): void {
    this.checkOpen();
    this.drags.setTarget(target);
  }

  async startDrag(options: DragOptions): Promise<DropAction | undefined> {
    this.checkOpen();
    return this.drags.start(options);
  }

  close(): void {
    this.#closed = true;
    this.closePopups('all');
    // A popup's listener may have closed our parent, which then finished this call's work ahead of its own.
    if (this.#destroyed) return;
    this.#destroyed = true;
    this.gestures.cancel();
    this.drags.withdraw();
    this.#frameSource?.remove();
    this.driver.destroy();
    this.events.emit('close', undefined);
  }

  /** The display may be able to take a frame now. */
  notifyReady(): void {
    if (!this.#frameWanted || this.#closed) return;
    this.#frameSource ??= this.dispatcher.addIdle(() => this.#runFrame(), { priority: Priority.paint });
  }

  notifyResize(size: LogicalSize, scale: number = this.#scale): void {
    if (this.#closed || (sameSize(size, this.#size) && scale === this.#scale)) return;
    this.#size = { width: size.width, height: size.height };
    this.#scale = scale;
    this.notifyContentLost();
    this.events.emit('resize', this.#size);
  }

  /** The display needs every pixel again. */
  notifyContentLost(): void {
    this.#contentLost = true;
    this.requestFrame();
  }

  notifyInput(event: Exclude<InputEvent, PointerButtonEvent> | UncountedButtonEvent, fromTouch = false): void {
    if (this.#closed || !this.admits(event.type) || this.drags.intercept(event)) return;
    const counted = 'button' in event ? this.#clicks.count(event) : event;
    if ('position' in counted) this.#lastPointer = counted.type === 'pointerleave' ? undefined : counted;
    this.events.emit('input', counted);
    this.events.emit(counted.type, counted);
    if (!fromTouch) this.#recognize(counted);
  }

  /** The display has taken over the drag in progress, and will not report its end. */
  notifyPointerTaken(): void {
    this.gestures.cancel();
    if (!this.#lastPointer) return;
    const { position, modifiers, time } = this.#lastPointer;
    this.notifyInput({ type: 'pointerleave', position, modifiers, time });
  }

  notifyTouch(event: TouchEvent): void {
    if (this.#closed || !this.admits(event.type)) return;
    const wanted = TOUCH_EVENTS.some((name) => this.events.hasListeners(name));
    for (const emulated of this.#touchPointer.translate(event, !wanted)) this.notifyInput(emulated, true);
    this.events.emit('touch', event);
    this.events.emit(event.type, event);
    this.#recognize(event);
  }

  /** Drivers call this only for what the display recognised by itself, on a touchpad. */
  notifyGesture(gesture: GestureEvent): void {
    const ending = 'phase' in gesture && (gesture.phase === 'end' || gesture.phase === 'cancel');
    if (ending || this.admits('pointermove')) this.events.emit(gesture.type, gesture);
  }

  /** Whether input of this type may reach the listeners now. */
  protected admits(_type: (InputEvent | TouchEvent)['type']): boolean {
    return true;
  }

  /** Newest first, which Wayland insists on. */
  protected closePopups(which: 'all' | 'dismissable'): void {
    for (const [popup, { dismissable }] of [...this.#popups].reverse()) {
      if (which === 'all' || dismissable) popup.close();
    }
  }

  protected checkOpen(): void {
    if (this.#closed) throw new MullionError('invalid-state', 'This window is closed. Open a new one.');
  }

  #recognize(event: InputEvent | TouchEvent): void {
    const wanted = this.gestures.active || GESTURE_NAMES.some((name) => this.events.hasListeners(name));
    if (wanted && this.visible) this.gestures.handle(event);
  }

  #runFrame(): void {
    this.#frameSource = undefined;
    const target = this.visible ? this.driver.acquire(toPhysicalSize(this.#size, this.#scale)) : undefined;
    if (!target) return;

    const { pixels } = target;
    const whole = rectOfSize(pixels);
    const fresh = this.#contentLost || !target.retained;
    const damage: PhysicalRect[] = [];
    let listening = true;
    const present = (rects: readonly PhysicalRect[] = [whole]): void => {
      if (!listening) throw new MullionError('invalid-state', "Call present before the frame's listener returns.");
      for (const { x, y, width, height } of rects) {
        const rect = intersect(coveringPixels({ x, y, width, height }, 1), whole);
        if (Number.isNaN(rect.width + rect.height)) {
          throw new MullionError('invalid-argument', 'Damage must be rectangles with x, y, width and height.');
        }
        if (!isEmpty(rect)) damage.push(rect);
      }
    };

    this.#frameWanted = false;
    this.#contentLost = false;
    this.events.emit('frame', { pixels, scale: this.#scale, fresh, time: this.dispatcher.now(), present });
    listening = false;
    // A listener may have hidden, closed or resized the surface. A resize has already asked for the next frame.
    if (damage.length === 0 || !this.visible || this.#contentLost) this.#contentLost ||= fresh || damage.length > 0;
    else this.driver.present(fresh ? [whole] : damage);
    if (!this.#closed) this.driver.afterFrame?.(this.#frameWanted);
  }
}
