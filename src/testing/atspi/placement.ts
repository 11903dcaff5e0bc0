/** Where an object is on the screen. Toolkits count in different units, and on Wayland none knows its window's place. */
import { containsPoint, type PhysicalRect, type Point } from '../../../core/geometry.js';
import type { DisplayServer, PlacedWindow } from '../display-server.js';
import { around, type Element, windowOf } from '../locators/driver.js';
import { notYet } from '../locators/retry.js';
import type { Session } from '../processes/session.js';
import { type BusElement, isEarlyGtk4, isEmbedded, isGtk4 } from './bus-element.js';
import type { AtspiClient } from './client.js';
import { type Extents, placeInWindow } from './gtk4-bounds.js';

export interface Placement extends Pick<DisplayServer, 'windowRects' | 'windowAt'> {
  readonly scale: number;
  readonly session: Session;
}

const SCREEN_COORDINATES = 0;
const WINDOW_COORDINATES = 1;
/** GTK's position for what is not on screen. */
const NOWHERE = -(2 ** 30);
const NO_PLACE: PhysicalRect = { x: 0, y: 0, width: 0, height: 0 };
/** Logical pixels: a window's shadow is less, and its own border is less. */
const MOST = { shadow: 60, border: 12 };

export function isOnX11({ session }: Placement): boolean {
  return session.env.XDG_SESSION_TYPE === 'x11';
}

/** GTK 4 puts everything at the screen's origin, on X11 too, and is right only within its window. */
export function coordinatesOf(element: BusElement): number {
  return isGtk4(element.application) || isEmbedded(element) ? WINDOW_COORDINATES : SCREEN_COORDINATES;
}

/** Measures objects at one moment, and asks for each only once. */
export class Ruler {
  readonly #placement: Placement;
  readonly #client: AtspiClient;
  readonly #extents = new Map<Element, Promise<Extents>>();
  #windows: Promise<PlacedWindow[]> | undefined;

  constructor(placement: Placement, client: AtspiClient) {
    this.#placement = placement;
    this.#client = client;
  }

  /** In the program's own units. */
  readonly extentsOf = (element: Element): Promise<Extents> => {
    if (!this.#extents.has(element)) this.#extents.set(element, this.#ask(element as BusElement));
    return this.#extents.get(element)!;
  };

  async boundsOf(element: BusElement): Promise<PhysicalRect> {
    const { application } = element;
    if (element.unplaced) notYet('its program does not tell where it is.');
    const host = hostOf(element);
    if (host) return this.#inHost(element, host);
    const extents = await this.extentsOf(element);
    if (extents.x < NOWHERE || extents.width < 0) return NO_PLACE;
    if (isOnX11(this.#placement) && !isGtk4(application)) {
      return scaled(extents, ['Qt', 'Chromium'].includes(application.toolkit) ? this.#placement.scale : 1);
    }
    if (!isRough(element)) return this.#fromWindow(element, extents);
    const { x, y } = await placeInWindow(element, this.extentsOf);
    return this.#fromCorner(element, { x: x.likely, y: y.likely });
  }

  async mayMiss(element: BusElement, point: Point<'physical'>): Promise<boolean> {
    if (!isRough(element)) return false;
    const { x, y } = await placeInWindow(element, this.extentsOf);
    const least = await this.#fromCorner(element, { x: x.least, y: y.least });
    const most = await this.#fromCorner(element, { x: x.most, y: y.most });
    return !containsPoint(least, point) || !containsPoint(most, point);
  }

  /** A point of the screen, in the units that the program counts for the element. */
  async toProgram(element: BusElement, point: Point<'physical'>): Promise<Pick<Extents, 'x' | 'y'>> {
    const bounds = await this.boundsOf(element);
    const extents = await this.extentsOf(element);
    const ratio = extents.width / bounds.width;
    const factor = this.pointFactorOf(element);
    const x = extents.x + (point.x - bounds.x) * ratio;
    const y = extents.y + (point.y - bounds.y) * ratio;
    return { x: x * factor, y: y * factor };
  }

  /** On Wayland, Firefox gives an object's place in logical pixels, and counts points and text in those of the screen. */
  pointFactorOf({ application }: BusElement): number {
    return application.toolkit === 'Gecko' && !isOnX11(this.#placement) ? this.#placement.scale : 1;
  }

  async #ask(element: BusElement): Promise<Extents> {
    // Firefox gives its document no place.
    if (element.application.toolkit === 'Gecko' && isPageRoot(element)) return this.extentsOf(element.parent!);
    const call = this.#client.call(element.reference, 'Component.GetExtents', '(iiii)', 'u', [coordinatesOf(element)]);
    const [[x, y, width, height]] = await call;
    return { x, y, width, height };
  }

  async #inHost(element: BusElement, host: BusElement): Promise<PhysicalRect> {
    const frame = await this.boundsOf(host);
    if (!element.parent?.inPage) return frame;
    const top = await this.extentsOf(around(element).find(({ parent }) => parent === host)!);
    // WebKit counts from the view's corner, and its topmost box scrolls with the page.
    const page = isEmbedded(element) ? { ...top, x: 0, y: 0 } : top;
    const { x, y, width, height } = await this.extentsOf(element);
    if (page.width <= 0 || width < 0) return NO_PLACE;
    // A scroll bar may or may not count in the page's width.
    const { scale } = this.#placement;
    const ratio = nearest(frame.width / page.width, [1, scale, Math.ceil(scale), scale / Math.ceil(scale)]);
    const rect = scaled({ x: x - page.x, y: y - page.y, width, height }, ratio);
    return { ...rect, x: frame.x + rect.x, y: frame.y + rect.y };
  }

  async #fromCorner(element: BusElement, { x, y }: Pick<Extents, 'x' | 'y'>): Promise<PhysicalRect> {
    const window = await this.extentsOf(windowOf(element));
    return this.#fromWindow(element, { ...(await this.extentsOf(element)), x: window.x + x, y: window.y + y });
  }

  async #fromWindow(element: BusElement, { x, y, width, height }: Extents): Promise<PhysicalRect> {
    const { application } = element;
    // X11 places windows in pixels of the screen.
    const scale = isOnX11(this.#placement) ? 1 : this.#placement.scale;
    this.#windows ??= this.#placement.windowRects();
    const placed = (await this.#windows).filter(({ pid }) => pid === application.pid);
    const own = windowOf(element);
    const front = placed.find(({ focused }) => focused) ?? placed[0] ?? notYet('its window is not on the screen.');
    // A popup counts from the corner of the window that opened it.
    const opener = own.parent?.children.find(({ name }) => name === front.title);
    const window = placeOf(own, placed) ? own : (opener ?? own);
    const { rect } = placeOf(window, placed) ?? front;

    const outer = await this.extentsOf(window);
    const fits = (unit: number): boolean => outer.width / unit >= rect.width - 1;
    const unit = application.toolkit === 'Mullion' ? ([Math.ceil(scale), scale].find(fits) ?? 1) : 1;
    // The compositor leaves out the shadow that a window draws around itself, and an early GTK 4 its border.
    const margin = { x: (outer.width / unit - rect.width) / 2, y: (outer.height / unit - rect.height) / 2 };
    const leastMargin = isEarlyGtk4(application) ? -MOST.border : -1;
    if (margin.x < leastMargin || margin.x > MOST.shadow || margin.y > MOST.shadow) {
      notYet('its window has yet to take its size.');
    }
    const inWindow = scaled({ x: x - outer.x, y: y - outer.y, width, height }, 1 / unit);
    return scaled({ ...inWindow, x: rect.x + inWindow.x - margin.x, y: rect.y + inWindow.y - margin.y }, scale);
  }
}

/** The display's record of a window of the tree, among those of its program. */
export function placeOf(window: Element, placed: readonly PlacedWindow[]): PlacedWindow | undefined {
  const titled = placed.filter(({ title }) => title === window.name);
  return titled.find(({ focused }) => focused === window.description.active) ?? titled[0];
}

function isPageRoot({ inPage, parent }: Element): boolean {
  return Boolean(inPage) && !parent?.inPage;
}

function isRough({ application, inPage }: BusElement): boolean {
  return isGtk4(application) && !isEarlyGtk4(application) && !inPage;
}

/** What holds a page that counts in units of its own, as Chromium's and WebKit's do. */
function hostOf(element: BusElement): BusElement | undefined {
  const { application } = element;
  const isHost = (each: BusElement): boolean => !each.inPage && !isEmbedded(each);
  if (isHost(element) || application.toolkit === 'Gecko') return undefined;
  return (around(element) as BusElement[]).find(isHost);
}

function scaled({ x, y, width, height }: Extents, factor: number): PhysicalRect {
  return { x: x * factor, y: y * factor, width: width * factor, height: height * factor };
}

function nearest(value: number, choices: readonly number[]): number {
  return choices.reduce((best, each) => (Math.abs(each - value) < Math.abs(best - value) ? each : best));
}
