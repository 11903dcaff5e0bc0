import { setTimeout as sleep } from 'node:timers/promises';
import { BusError } from '../../../core/dbus/errors.js';
import { MullionError } from '../../../core/errors.js';
import type { PhysicalRect } from '../../../core/geometry.js';
import type { AtspiClient } from '../../testing/atspi/client.js';
import type { Application, BusElement } from '../../testing/atspi/bus-element.js';
import { coordinatesOf } from '../../testing/atspi/placement.js';
import { TreeReader } from '../../testing/atspi/read-tree.js';
import type { Keyboard } from '../../testing/input/keyboard.js';
import { type Driver, type Element, NotYet } from '../../testing/locators/driver.js';

function refuse(): never {
  throw new MullionError('unsupported', 'A program that is only inspected is sent no input, and is not photographed.');
}

/** Reads one program on a desktop that is someone's own, and never acts on it. */
export class Observer implements Driver {
  readonly #client: AtspiClient;
  readonly #application: Application;
  readonly doubleClickTime = 0;
  readonly textBoundsOf = refuse;
  readonly pointerOf = refuse;
  readonly screenshotOf = refuse;
  readonly focus = refuse;
  readonly scrollIntoView = refuse;

  constructor(client: AtspiClient, application: Application) {
    this.#client = client;
    this.#application = application;
  }

  get keyboard(): Keyboard {
    return refuse();
  }

  async read(): Promise<Element> {
    const children: Element[] = [];
    const blank = { id: '', name: '', help: '', hidden: false, focused: false, parent: undefined };
    const root: Element = { ...blank, description: { role: 'generic' }, children };
    children.push(...(await new TreeReader(this.#client, this.#application).windows(root).catch(retryIfChanged)));
    return root;
  }

  async boundsOf(element: Element): Promise<PhysicalRect> {
    const own = element as BusElement;
    // Firefox gives its document no place.
    if (own.application.toolkit === 'Gecko' && own.inPage && !own.parent?.inPage) return this.boundsOf(own.parent!);
    const [[x, y, width, height]] = await this.#client
      .call(own.reference, 'Component.GetExtents', '(iiii)', 'u', [coordinatesOf(own)])
      .catch(retryIfChanged);
    return { x, y, width, height };
  }

  scaleOf(): number {
    return 1;
  }

  pause(milliseconds: number): Promise<void> {
    return sleep(milliseconds);
  }

  assertRunning(): void {}

  context(): string[] {
    return [];
  }
}

function retryIfChanged(error: unknown): never {
  if (!(error instanceof BusError)) throw error;
  if (error.code === 'unavailable') throw new MullionError('unavailable', 'The program has ended.', { cause: error });
  throw new NotYet(`the program could not be read. ${error.message}`);
}
