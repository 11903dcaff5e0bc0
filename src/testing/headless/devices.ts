/** A keyboard and a mouse for the headless backend, which deliver events as a display would. */
import type { PlatformWindow, Surface } from '../../../backends/contract.js';
import type { HeadlessBackend } from '../../../backends/headless/backend.js';
import { Keyboard } from '../../../backends/keyboard/keyboard.js';
import { containsPoint, type LogicalPoint } from '../../../core/geometry.js';
import { type PointerButton, WHEEL_NOTCH } from '../../../core/input.js';
import type { KeyboardDevice, KeyboardState, PointerDevice } from '../display-server.js';

type PointerDetail =
  | { type: 'pointermove' | 'pointerleave' }
  | { type: 'pointerdown' | 'pointerup'; button: PointerButton }
  | { type: 'wheel'; deltaX: number; deltaY: number };

/** Added to the time of each new click, so that only one with a `count` is a double click. */
const CLICK_GAP = 1000;

export class HeadlessDevices {
  readonly keyboard: KeyboardDevice;
  readonly #backend: HeadlessBackend;
  readonly #keys = new Keyboard({ LANG: 'C.UTF-8' });
  readonly #settle: () => Promise<void>;
  #skew = 0;

  constructor(backend: HeadlessBackend, windows: () => readonly PlatformWindow[], settle: () => Promise<void>) {
    this.#backend = backend;
    this.#settle = settle;
    const setState = (state: KeyboardState): void => this.#keys.updateState({ ...state, layout: state.group });
    this.keyboard = {
      setKeymap: async ({ text }) => this.#keys.setKeymapText(text),
      setState: async (state) => setState(state),
      send: async (transitions) => {
        for (const { keycode, down, state } of transitions) {
          const event = this.#keys.translate({ keycode, pressed: down, repeat: false, time: this.#time });
          setState(state);
          const window = windows().find(({ focused }) => focused);
          if (window) backend.sendInput(window, event);
          await settle();
        }
      },
    };
  }

  /** Headless windows lie on one another, so each has a pointer of its own. It counts from the screen's corner. */
  pointerFor(window: PlatformWindow): PointerDevice {
    let at: LogicalPoint = { x: 0, y: 0 };
    let over: Surface | undefined;
    let buttonsDown = 0;
    const send = async (detail: PointerDetail): Promise<void> => {
      if (over && !over.closed) {
        const { x, y } = cornerOf(over);
        const place = { position: { x: at.x - x, y: at.y - y }, modifiers: this.#keys.modifiers, time: this.#time };
        this.#backend.sendInput(over, { ...detail, ...place });
      }
      await this.#settle();
    };
    const aim = async (): Promise<void> => {
      // A press holds the pointer until its release, unless its popup closes first.
      if ((buttonsDown > 0 && !over?.closed) || window.closed) return;
      const covers = (each: Surface): boolean => containsPoint({ ...cornerOf(each), ...each.size }, at);
      const surface = surfacesOf(this.#backend, window).findLast(covers);
      if (surface !== over) await send({ type: 'pointerleave' });
      over = surface;
    };
    return {
      move: async (x, y) => {
        at = { x: x / window.scale, y: y / window.scale };
        await aim();
        await send({ type: 'pointermove' });
      },
      send: async (transitions) => {
        if (buttonsDown === 0) this.#skew += CLICK_GAP;
        for (const { button, down } of transitions) {
          await aim();
          if (down && over && !window.closed && !window.focused) {
            window.focus();
            await this.#settle();
          }
          buttonsDown = Math.max(0, buttonsDown + (down ? 1 : -1));
          await send({ type: down ? 'pointerdown' : 'pointerup', button });
        }
      },
      wheel: (axis, direction) => {
        const distance = direction * WHEEL_NOTCH;
        return send({ type: 'wheel', deltaX: axis === 'x' ? distance : 0, deltaY: axis === 'y' ? distance : 0 });
      },
    };
  }

  close(): void {
    this.#keys.close();
  }

  get #time(): number {
    return Math.round(this.#backend.dispatcher.now()) + this.#skew;
  }
}

/** A window and its popups, from the bottom. */
export function surfacesOf(backend: HeadlessBackend, surface: Surface): Surface[] {
  return [surface, ...backend.outputOf(surface).popups.flatMap((popup) => surfacesOf(backend, popup))];
}

export function cornerOf({ screenPosition }: Surface): LogicalPoint {
  return screenPosition ?? { x: 0, y: 0 };
}
