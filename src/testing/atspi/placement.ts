/** Where an object is on the screen. Toolkits count in different units, and on Wayland none knows its window's place. */
import type { PhysicalRect } from '../../../core/geometry.js';
import type { DisplayServer } from '../display-server.js';
import { type Element, windowOf } from '../locators/driver.js';
import { notYet } from '../locators/retry.js';
import type { Session } from '../processes/session.js';
import type { BusElement } from './read-tree.js';

export type Extents = readonly [x: number, y: number, width: number, height: number];

export interface Placement extends Pick<DisplayServer, 'windowRects'> {
  readonly scale: number;
  readonly session: Session;
}

export function isOnX11({ session }: Placement): boolean {
  return session.env.XDG_SESSION_TYPE === 'x11';
}

/** GTK 4 puts everything at the screen's origin, on X11 too, and is right only within its window. GTK 3 is "gtk". */
export function countsFromWindow({ application }: BusElement): boolean {
  return application.toolkit === 'GTK';
}

/** GTK's position for what is not on screen. */
const NOWHERE = -(2 ** 30);

export async function toScreen(
  placement: Placement,
  element: BusElement,
  [x, y, width, height]: Extents,
  extentsOf: (element: Element) => Promise<Extents>,
): Promise<PhysicalRect> {
  if (x < NOWHERE) return { x: 0, y: 0, width: 0, height: 0 };
  const { pid, toolkit } = element.application;
  if (isOnX11(placement) && !countsFromWindow(element)) {
    const factor = toolkit === 'Qt' ? placement.scale : 1;
    return { x: x * factor, y: y * factor, width: width * factor, height: height * factor };
  }

  // X11 places windows in pixels of the screen.
  const scale = isOnX11(placement) ? 1 : placement.scale;
  const placed = (await placement.windowRects()).filter((each) => each.pid === pid);
  const own = windowOf(element);
  const titled = (window: Element): typeof placed => placed.filter(({ title }) => title === window.name);
  // A popup counts from the corner of the window that opened it.
  const front = placed.find(({ focused }) => focused) ?? placed[0];
  const window = titled(own).length > 0 ? own : (own.parent?.children.find(({ name }) => name === front?.title) ?? own);
  const { rect } =
    titled(window).find(({ focused }) => focused === window.description.active) ??
    titled(window)[0] ??
    front ??
    notYet('its window is not on the screen.');

  const [left, top, across, down] = await extentsOf(window);
  const unit = [Math.ceil(scale), scale].find((each) => across / each >= rect.width - 1 && toolkit === 'Mullion') ?? 1;
  // The compositor leaves out the shadow that a window draws around itself.
  const margin = { x: (across / unit - rect.width) / 2, y: (down / unit - rect.height) / 2 };
  if (margin.x < -1 || margin.x > 60 || margin.y > 60) notYet('its window has yet to take its size.');
  return {
    x: (rect.x + (x - left) / unit - margin.x) * scale,
    y: (rect.y + (y - top) / unit - margin.y) * scale,
    width: (width / unit) * scale,
    height: (height / unit) * scale,
  };
}
