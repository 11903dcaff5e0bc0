import { setImmediate } from 'node:timers/promises';
import type { FakeClock } from '../../core/clock.js';
import { MullionError } from '../../core/errors.js';
import type { InputEvent, PointerButtonEvent, TouchEvent } from '../../core/input.js';
import { BaseBackend } from '../base-backend.js';
import { BasePopup } from '../base-popup.js';
import type { BaseSurface } from '../base-surface.js';
import { BaseWindow } from '../base-window.js';
import type { UncountedButtonEvent } from '../click-counter.js';
import type {
  Backend,
  BackendContext,
  Capability,
  Monitor,
  PlatformWindow,
  PlatformWindowOptions,
  Surface,
} from '../contract.js';
import type { SelectionDriver, SelectionName } from '../transfer/clipboard.js';
import { checkScale, checkSize } from '../validate.js';
import { memorySelection } from './selection.js';
import { HeadlessSurface, SCREEN, type HeadlessOutput } from './surface.js';
import { HeadlessWindow } from './window.js';

/** An event for `sendInput`. The backend counts clicks itself. */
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
  sendTouch(surface: Surface, event: TouchEvent): void;
  /** Replaces the monitors, of which there is at first one of 1920 × 1080. */
  setMonitors(monitors: readonly Monitor[]): void;
  /** With false, windows need decorations of their own, as on GNOME. */
  setDecorates(decorates: boolean): void;
  /** Goes away, as a display that crashes would. */
  loseDisplay(): void;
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
  #decorates = true;

  constructor({ dispatcher, scale = 1 }: BackendContext, clock: FakeClock) {
    super(dispatcher);
    this.#clock = clock;
    this.#scale = scale;
    this.notifyMonitors([{ name: 'headless', bounds: SCREEN, scale, primary: true }]);
  }

  /** Portals and other programs cannot see these windows. */
  supports(capability: Capability): boolean {
    return capability !== 'portalParent' && capability !== 'activationToken';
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

  sendTouch(surface: Surface, event: TouchEvent): void {
    ownSurface(surface).notifyTouch(event);
  }

  setMonitors(monitors: readonly Monitor[]): void {
    for (const { bounds, scale } of monitors) {
      checkScale("A monitor's scale", scale);
      checkSize("A monitor's bounds", bounds, scale);
    }
    this.notifyMonitors(monitors);
    for (const window of this.windows) window.driver.applyGeometry();
  }

  setDecorates(decorates: boolean): void {
    this.#decorates = decorates;
    for (const window of this.windows) window.notifyDecorated(decorates);
  }

  loseDisplay(): void {
    this.notifyLost('loseDisplay was called.');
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

  protected makeWindow(options: PlatformWindowOptions): Window {
    return new BaseWindow(this.dispatcher, options, this.#scale, (window: Window) => {
      window.notifyDecorated(this.#decorates);
      return new HeadlessWindow(window, this);
    });
  }

  protected override openSelection(_name: SelectionName, onChange: () => void): SelectionDriver {
    return memorySelection(onChange);
  }

  protected setKeepAlive(): void {}

  protected disconnect(): void {}
}

function ownSurface(
  surface: Surface,
): Pick<BaseSurface, 'notifyInput' | 'notifyTouch' | 'notifyResize'> & { driver: HeadlessSurface } {
  if ((surface instanceof BaseWindow || surface instanceof BasePopup) && surface.driver instanceof HeadlessSurface) {
    return surface;
  }
  throw new MullionError('invalid-argument', 'Pass a window or popup of the headless backend.');
}
