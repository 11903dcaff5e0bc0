import { setImmediate } from 'node:timers/promises';
import type { FakeClock } from '../../core/clock.js';
import { Priority } from '../../core/dispatcher.js';
import { MullionError } from '../../core/errors.js';
import type { LogicalSize } from '../../core/geometry.js';
import type { InputEvent, PointerButtonEvent } from '../../core/input.js';
import { BaseBackend } from '../base-backend.js';
import { BasePopup } from '../base-popup.js';
import type { BaseSurface } from '../base-surface.js';
import { BaseWindow, type WindowDriver } from '../base-window.js';
import type { UncountedButtonEvent } from '../click-counter.js';
import type { Backend, BackendContext, PlatformWindow, PlatformWindowOptions, Surface } from '../contract.js';
import type { SelectionDriver, SelectionName } from '../transfer/clipboard.js';
import { checkScale, checkSize } from '../validate.js';
import { memorySelection } from './selection.js';
import { HeadlessSurface, type HeadlessOutput } from './surface.js';

export type HeadlessInput = Exclude<InputEvent, PointerButtonEvent> | UncountedButtonEvent;

/** Windows in memory, on a clock that moves only when told. It never keeps the process running. */
export interface HeadlessBackend extends Backend {
  readonly name: 'headless';
  /** Resolves once no source is ready: input is handled, and what it changed is laid out and presented. */
  settle(): Promise<void>;
  /** Moves the clock, and runs each timeout and animation frame that falls due on the way. */
  advance(milliseconds: number): Promise<void>;
  outputOf(surface: Surface): HeadlessOutput;
  /** Delivers an event as a display would. */
  sendInput(surface: Surface, event: HeadlessInput): void;
  /** Changes a window's scale, as moving it to another monitor would. */
  setScale(window: PlatformWindow, scale: number): void;
}

// Far more turns than any finite amount of work takes to drain.
const MAX_TURNS = 100_000;

type Window = BaseWindow<HeadlessWindow>;

export function createHeadless(context: BackendContext, clock: FakeClock): HeadlessBackend {
  return new Headless(context, clock);
}

class Headless extends BaseBackend<Window> implements HeadlessBackend {
  readonly name = 'headless';
  readonly #clock: FakeClock;
  readonly #scale: number;

  constructor({ dispatcher, scale = 1 }: BackendContext, clock: FakeClock) {
    super(dispatcher);
    this.#clock = clock;
    this.#scale = scale;
  }

  async settle(): Promise<void> {
    for (let turn = 0; turn < MAX_TURNS; turn++) {
      await setImmediate();
      if (!this.dispatcher.busy) return;
    }
    throw new MullionError('invalid-state', 'The dispatcher never comes to rest. Remove the repeating idle source.');
  }

  async advance(milliseconds: number): Promise<void> {
    if (!(milliseconds >= 0 && Number.isFinite(milliseconds))) {
      throw new MullionError('invalid-argument', `The clock moves forward by a finite time, not by ${milliseconds}.`);
    }
    const end = this.#clock.now() + milliseconds;
    do await this.settle();
    while (this.#clock.stepToward(end));
  }

  outputOf(surface: Surface): HeadlessOutput {
    return ownSurface(surface).driver;
  }

  sendInput(surface: Surface, event: HeadlessInput): void {
    ownSurface(surface).notifyInput(event);
  }

  setScale(window: PlatformWindow, scale: number): void {
    checkScale('scale', scale);
    checkSize("A window's size", window.size, scale);
    const rescale = (surface: Surface): void => {
      ownSurface(surface).notifyResize(surface.size, scale);
      this.outputOf(surface).popups.forEach(rescale);
    };
    rescale(window);
  }

  /** Gives the keyboard to `window`. */
  activate(window: Window): void {
    for (const other of this.windows) if (other !== window) other.notifyFocus(false);
    window.notifyFocus(true);
  }

  protected makeWindow(options: PlatformWindowOptions): Window {
    return new BaseWindow(this.dispatcher, options, this.#scale, (window: Window) => new HeadlessWindow(window, this));
  }

  protected override openSelection(_name: SelectionName, onChange: () => void): SelectionDriver {
    return memorySelection(onChange);
  }

  protected setKeepAlive(): void {}

  protected disconnect(): void {}
}

class HeadlessWindow extends HeadlessSurface implements WindowDriver {
  readonly #window: Window;
  readonly #backend: Headless;

  constructor(window: Window, backend: Headless) {
    super(window, backend.dispatcher, { x: 0, y: 0 });
    this.#window = window;
    this.#backend = backend;
  }

  show(): void {
    this.focus();
  }

  hide(): void {
    this.#passFocusOn();
  }

  updateTitle(): void {}

  updateSizeLimits(): void {}

  resize(size: LogicalSize): void {
    this.#later(() => this.#window.notifyResize(size));
  }

  focus(): void {
    this.#later(() => this.#window.visible && this.#backend.activate(this.#window));
  }

  override destroy(): void {
    super.destroy();
    this.#passFocusOn();
  }

  #passFocusOn(): void {
    this.#later(() => {
      const { windows } = this.#backend;
      const next = windows.findLast(({ visible }) => visible);
      if (next && !windows.some(({ focused }) => focused)) this.#backend.activate(next);
    });
  }

  // A display answers later, never inside the call. Doing the same keeps tests honest.
  #later(answer: () => unknown): void {
    this.#backend.dispatcher.addIdle(answer, { priority: Priority.input });
  }
}

function ownSurface(surface: Surface): Pick<BaseSurface, 'notifyInput' | 'notifyResize'> & { driver: HeadlessSurface } {
  if ((surface instanceof BaseWindow || surface instanceof BasePopup) && surface.driver instanceof HeadlessSurface) {
    return surface;
  }
  throw new MullionError('invalid-argument', 'Pass a window or popup of the headless backend.');
}
