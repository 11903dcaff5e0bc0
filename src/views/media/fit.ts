import type { ImageData } from 'skia-canvas';
import { intersect, type LogicalRect, type LogicalSize } from '../../../core/geometry.js';
import type { Painter } from '../../render/painter.js';
import type { ViewNode } from '../base/node.js';
import { checked, oneOf, type Prop } from '../base/props.js';
import type { ContentSize } from '../base/spec.js';

/** `contain` shows all of a picture, `cover` crops it to leave no gap, and `fill` stretches it. */
export type Fit = 'contain' | 'cover' | 'fill';

export function fitProp(fit: Prop<Fit> = 'contain'): () => Fit {
  return checked(fit, (value) => oneOf(value, ['contain', 'cover', 'fill'], 'fit'));
}

/** Where the whole picture goes. With `cover`, that is more than the room. */
export function fitted(natural: LogicalSize, room: LogicalRect, fit: Fit): LogicalRect {
  if (fit === 'fill') return room;
  const factor = Math[fit === 'cover' ? 'max' : 'min'](room.width / natural.width, room.height / natural.height);
  const [width, height] = [wholePixels(natural.width * factor), wholePixels(natural.height * factor)];
  const [x, y] = [room.x + Math.round((room.width - width) / 2), room.y + Math.round((room.height - height) / 2)];
  return { x, y, width, height };
}

export function wholePixels(length: number): number {
  return Math.max(1, Math.round(length));
}

/** A picture keeps its proportions: the side that the app left open follows the other. */
export function measurePicture(natural: LogicalSize, room: number, view: ViewNode): ContentSize {
  const { box } = view;
  const { height, maxHeight } = box.placement;
  const padding = box.insets.top + box.insets.bottom;
  const ratio = natural.width / natural.height;
  const tallest = Math.max(0, (typeof height === 'number' ? height : maxHeight) - padding);
  const own = Math.min(room, typeof height === 'number' ? Infinity : natural.width, wholePixels(tallest * ratio));
  return { width: own, height: wholePixels((takesRoom(view, room) ? room : own) / ratio), minHeight: 0 };
}

/** Whether the view will be as wide as the room that it is measured in, whatever its own width. */
export function takesRoom({ box: { placement } }: ViewNode, room: number): boolean {
  return (placement.width !== 'shrink' || placement.alignX === 'stretch') && Number.isFinite(room);
}

/** Paints the part of `whole` that lies within the view's padding and rounded corners. */
export function paintPicture(
  painter: Painter,
  view: ViewNode,
  whole: LogicalRect,
  key: object,
  pixels: () => ImageData,
  fleeting = false,
): void {
  const shown = intersect(whole, view.inner);
  const [{ radius = 0 }, size] = [view.style, view.size];
  const look = `${identityOf(key)} ${radius} ${Object.values(whole)} ${size.width} ${size.height}`;
  painter[fleeting ? 'fleetingPicture' : 'picture'](shown, look, (context) => {
    const bitmap = pixels();
    context.translate(-shown.x, -shown.y);
    if (radius > 0) {
      context.beginPath();
      context.roundRect(0, 0, size.width, size.height, radius);
      context.clip();
    }
    // Smoothing is most of the cost, and does nothing where each pixel lands on one.
    const { a, b, d } = context.getTransform();
    const unscaled =
      b === 0 && Math.abs(whole.width * a - bitmap.width) + Math.abs(whole.height * d - bitmap.height) < 0.01;
    context.imageSmoothingEnabled = !unscaled;
    context.imageSmoothingQuality = 'low';
    context.drawImage(bitmap, whole.x, whole.y, whole.width, whole.height);
  });
}

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

function identityOf(key: object): number {
  if (!identities.has(key)) identities.set(key, nextIdentity++);
  return identities.get(key)!;
}
