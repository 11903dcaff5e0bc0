import { setTimeout as sleep } from 'node:timers/promises';
import { childrenOf } from '../../../a11y/atspi/children.js';
import type { Entry } from '../../../a11y/entry.js';
import type { AccessibleNode, AccessibleRequest } from '../../../a11y/node.js';
import { Scene } from '../../../a11y/scene.js';
import { readOnce } from '../../../a11y/walk.js';
import type { PlatformWindow } from '../../../backends/contract.js';
import type { HeadlessBackend } from '../../../backends/headless/backend.js';
import { MullionError } from '../../../core/errors.js';
import {
  coveringPixels,
  intersect,
  isEmpty,
  type LogicalRect,
  type PhysicalRect,
  translate,
} from '../../../core/geometry.js';
import { BYTES_PER_PIXEL } from '../../../core/pixels.js';
import type { App } from '../../app/contract.js';
import type { Window } from '../../app/window.js';
import { Keyboard } from '../input/keyboard.js';
import { Pointer } from '../input/pointer.js';
import { InputQueue } from '../input/queue.js';
import type { Driver, Element } from '../locators/driver.js';
import { notYet } from '../locators/retry.js';
import { Screenshot } from '../screenshot.js';
import { cornerOf, HeadlessDevices, surfacesOf } from './devices.js';

interface OwnElement extends Element {
  readonly node: AccessibleNode;
  readonly window: PlatformWindow | undefined;
}

const BOUNDLESS = { width: Infinity, height: Infinity };
/** Shorter pauses only move the clock. A longer one is for a wait that drags on, as for a file or a server. */
const REAL_PAUSE = 50;

const ids = new WeakMap<AccessibleNode, string>();
let lastId = 0;

/** Drives an app of this process, with no display and no bus. */
export class HeadlessDriver implements Driver {
  readonly keyboard: Keyboard;
  readonly doubleClickTime = 0;
  readonly backend: HeadlessBackend;
  readonly #app: App;
  readonly #devices: HeadlessDevices;
  readonly #queue = new InputQueue(this);
  readonly #pointers = new WeakMap<PlatformWindow, Pointer>();
  #closed = false;

  constructor(app: App) {
    this.#app = app;
    this.backend = app.backend as HeadlessBackend;
    const windows = (): PlatformWindow[] => app.windows.map(({ platform }) => platform);
    this.#devices = new HeadlessDevices(this.backend, windows, () => this.backend.settle());
    this.keyboard = new Keyboard(this.#devices.keyboard, this.#queue, () => 0);
  }

  async read(): Promise<Element> {
    await this.backend.settle();
    const windows = (this.#app.windows as readonly Window[]).filter(({ platform }) => platform.visible);
    const scene = new Scene(this.#app.name);
    for (const { accessible } of windows) scene.addWindow(accessible);
    const focus = windows.find(({ active }) => active.peek())?.focus.current?.accessible;
    const entryFor = (node: AccessibleNode): Pick<Entry, 'id' | 'node'> => {
      if (!ids.has(node)) ids.set(node, String(++lastId));
      return { id: ids.get(node)!, node };
    };
    const convert = (entry: Entry, parent: OwnElement | undefined): OwnElement => {
      const { id, node, name, help, focused, description, selected } = entry;
      const window = parent?.window ?? windows.find(({ accessible }) => accessible === node)?.platform;
      const children: OwnElement[] = [];
      const hidden = entry.hidden || entry.standIn;
      const element = {
        id,
        node,
        name,
        help,
        focused,
        description: { ...description, selected },
        hidden,
        parent,
        window,
        children,
      };
      const { count, at } = childrenOf(entry);
      for (let index = 0; index < count; index++) {
        const child = at(index);
        if (child) children.push(convert(child, element));
      }
      return element;
    };
    return convert(readOnce(scene.root, { focus, entryFor }), undefined);
  }

  async boundsOf(element: Element): Promise<PhysicalRect> {
    return toScreen(element, (element as OwnElement).node.bounds());
  }

  async textBoundsOf(element: Element): Promise<PhysicalRect> {
    const { node, description } = element as OwnElement;
    const end = description.text?.content.length;
    const text = end ? node.textGeometry?.().boundsOf({ start: 0, end }) : undefined;
    const shown = text && intersect(text, node.bounds());
    return toScreen(element, shown && !isEmpty(shown) ? shown : node.bounds());
  }

  scaleOf(element: Element): number {
    return windowOf(element).scale;
  }

  pointerOf(element: Element): Pointer {
    return this.pointerIn(windowOf(element));
  }

  pointerIn(window: PlatformWindow): Pointer {
    if (!this.#pointers.has(window))
      this.#pointers.set(window, new Pointer(this.#devices.pointerFor(window), BOUNDLESS, this.#queue));
    return this.#pointers.get(window)!;
  }

  async screenshotOf(element: Element): Promise<Screenshot> {
    await this.backend.settle();
    return this.capture(windowOf(element));
  }

  /** A window with its popups over it, on black, from the screen's corner. */
  capture(window: PlatformWindow): Screenshot {
    const layers = surfacesOf(this.backend, window).flatMap((surface) => {
      const { pixels } = this.backend.outputOf(surface);
      const { x, y } = cornerOf(surface);
      return pixels
        ? { pixels, left: Math.max(0, Math.round(x * window.scale)), top: Math.max(0, Math.round(y * window.scale)) }
        : [];
    });
    const width = Math.max(1, ...layers.map(({ left, pixels }) => left + pixels.width));
    const height = Math.max(1, ...layers.map(({ top, pixels }) => top + pixels.height));
    const bytes = new Uint8Array(width * height * BYTES_PER_PIXEL);
    for (const { pixels, left, top } of layers) {
      for (let y = 0; y < pixels.height; y++) {
        for (let x = 0; x < pixels.width; x++) {
          const [from, to] = [
            y * pixels.stride + x * BYTES_PER_PIXEL,
            ((top + y) * width + left + x) * BYTES_PER_PIXEL,
          ];
          const behind = 1 - pixels.data[from + 3]! / 255;
          for (let channel = 0; channel < 3; channel++)
            bytes[to + channel] = pixels.data[from + channel]! + bytes[to + channel]! * behind;
        }
      }
    }
    return new Screenshot({ width, height, bytes, format: 'BGRX' });
  }

  focus(element: Element): Promise<boolean> {
    if (!windowOf(element).focused) windowOf(element).focus();
    return this.#perform(element, { type: 'focus' });
  }

  scrollIntoView(element: Element): Promise<boolean> {
    return this.#perform(element, { type: 'scroll-into-view' });
  }

  async pause(milliseconds: number): Promise<void> {
    await this.backend.advance(milliseconds);
    if (milliseconds >= REAL_PAUSE) await sleep(milliseconds);
  }

  assertRunning(): void {
    this.assertOpen();
  }

  assertOpen(): void {
    if (this.#closed) throw new MullionError('invalid-state', 'The app is closed.');
  }

  context(): string[] {
    return [];
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    this.keyboard.close();
    this.#devices.close();
    await this.#app.close();
  }

  async #perform(element: Element, request: AccessibleRequest): Promise<boolean> {
    const accepted = (element as OwnElement).node.perform?.(request) === true;
    await this.backend.settle();
    return accepted;
  }
}

function windowOf(element: Element): PlatformWindow {
  const { window } = element as OwnElement;
  return window && !window.closed ? window : notYet('its window has closed.');
}

function toScreen(element: Element, rect: LogicalRect): PhysicalRect {
  const window = windowOf(element);
  const { x, y } = cornerOf(window);
  return coveringPixels(translate(rect, x, y), window.scale);
}
