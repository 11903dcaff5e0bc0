import { MullionError } from '../../../core/errors.js';
import type { PointerButton } from '../../../core/input.js';
import type { PointerDevice, ScreenSize } from '../display-server.js';
import { assertOnScreen } from '../screenshot.js';
import type { InputQueue } from './queue.js';

const BUTTONS: readonly PointerButton[] = ['primary', 'middle', 'secondary', 'back', 'forward'];

/** Which button to click, and how many times. */
export interface ClickOptions {
  /** Default: `primary`. */
  readonly button?: PointerButton;
  /** 2 for a double click. Default: 1. */
  readonly count?: number;
}

/** The desktop's mouse. Positions are pixels of the screen, as in a screenshot, whatever the scale. */
export class Pointer {
  readonly #device: PointerDevice;
  readonly #screen: ScreenSize;
  readonly #queue: InputQueue;

  /** @internal */
  constructor(device: PointerDevice, screen: ScreenSize, queue: InputQueue) {
    this.#device = device;
    this.#screen = screen;
    this.#queue = queue;
  }

  move(x: number, y: number): Promise<void> {
    return this.#queue.addInput({ call: 'pointer.move', args: [x, y] }, () => this.#move(x, y));
  }

  click(x: number, y: number, options: ClickOptions = {}): Promise<void> {
    const { button = 'primary', count = 1 } = options;
    return this.#queue.addInput({ call: 'pointer.click', args: [x, y, options] }, async () => {
      assertButton(button);
      if (!Number.isInteger(count) || count < 1) {
        throw new MullionError('invalid-argument', `A click count is a whole number from 1, not ${count}.`);
      }
      await this.#queue.pace();
      await this.#move(x, y);
      // Sent together, so that a stall of this process cannot split a double click.
      await this.#device.send(Array.from({ length: count * 2 }, (_, index) => ({ button, down: index % 2 === 0 })));
    });
  }

  down(button: PointerButton = 'primary'): Promise<void> {
    return this.#setButton(button, true);
  }

  up(button: PointerButton = 'primary'): Promise<void> {
    return this.#setButton(button, false);
  }

  /** Turns the wheel, one event a notch. Positive is rightward and downward. */
  wheel(notchesX: number, notchesY: number): Promise<void> {
    return this.#queue.addInput({ call: 'pointer.wheel', args: [notchesX, notchesY] }, async () => {
      if (!Number.isInteger(notchesX) || !Number.isInteger(notchesY)) {
        throw new MullionError('invalid-argument', `A wheel turns by whole notches, not ${notchesX}, ${notchesY}.`);
      }
      await this.#turn('x', notchesX);
      await this.#turn('y', notchesY);
    });
  }

  async #move(x: number, y: number): Promise<void> {
    assertOnScreen(x, y, this.#screen);
    await this.#device.move(Math.floor(x), Math.floor(y));
  }

  async #turn(axis: 'x' | 'y', notches: number): Promise<void> {
    for (let left = Math.abs(notches); left > 0; left--) await this.#device.wheel(axis, notches > 0 ? 1 : -1);
  }

  #setButton(button: PointerButton, down: boolean): Promise<void> {
    return this.#queue.addInput({ call: down ? 'pointer.down' : 'pointer.up', args: [button] }, async () => {
      assertButton(button);
      if (down) await this.#queue.pace();
      await this.#device.send([{ button, down }]);
    });
  }
}

function assertButton(button: PointerButton): void {
  if (BUTTONS.includes(button)) return;
  throw new MullionError('invalid-argument', `There is no "${button}" button. Use one of: ${BUTTONS.join(', ')}.`);
}
