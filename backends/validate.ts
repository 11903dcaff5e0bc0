import { MullionError } from '../core/errors.js';
import type { LogicalPoint, LogicalSize } from '../core/geometry.js';
import { BYTES_PER_PIXEL, type PixelBuffer } from '../core/pixels.js';
import type { PopupOptions } from './contract.js';
import { CURSORS } from './cursor-names.js';

/** The longest side of a surface in physical pixels. X11 coordinates are 16-bit, and this square is already 1 GB. */
export const MAX_SURFACE_SIDE = 16384;

export function checkSize(what: string, size: LogicalSize, scale: number): void {
  const limit = Math.floor(MAX_SURFACE_SIDE / scale);
  const fits = (side: unknown): boolean => typeof side === 'number' && side >= 1 && side <= limit;
  if (fits(size?.width) && fits(size?.height)) return;
  throw new MullionError(
    'invalid-argument',
    `${what} must have a width and height from 1 to ${limit}, not ${size?.width} × ${size?.height}.`,
  );
}

export function checkSizeLimits(min: LogicalSize | undefined, max: LogicalSize | undefined, scale: number): void {
  if (min) checkSize('minSize', min, scale);
  if (max) checkSize('maxSize', max, scale);
  if (min && max && (min.width > max.width || min.height > max.height)) {
    throw new MullionError(
      'invalid-argument',
      `minSize (${min.width} × ${min.height}) must fit within maxSize (${max.width} × ${max.height}).`,
    );
  }
}

export function checkCursor(cursor: string): void {
  if (CURSORS.includes(cursor)) return;
  throw new MullionError('invalid-argument', `There is no cursor "${cursor}". Use one of: ${CURSORS.join(', ')}.`);
}

export function checkFlag(name: string, flag: boolean): void {
  if (typeof flag === 'boolean') return;
  throw new MullionError('invalid-argument', `${name} must be true or false, not a value of type ${typeof flag}.`);
}

const MAX_COORDINATE = 2 ** 15 - 1;

export function checkPoint(what: string, point: LogicalPoint, scale: number): void {
  const limit = Math.floor(MAX_COORDINATE / scale);
  if ([point?.x, point?.y].every((value) => typeof value === 'number' && Math.abs(value) <= limit)) return;
  const rule = `${what} must have an x and y from -${limit} to ${limit}`;
  throw new MullionError('invalid-argument', `${rule}, not ${point?.x}, ${point?.y}.`);
}

const EDGES = ['n', 'e', 's', 'w', 'ne', 'nw', 'se', 'sw'];

export function checkEdge(edge: string): void {
  if (EDGES.includes(edge)) return;
  throw new MullionError('invalid-argument', `There is no edge "${edge}". Use one of: ${EDGES.join(', ')}.`);
}

export function checkToken(token: string): void {
  if (typeof token === 'string' && /^[^\0]{0,1000}$/.test(token)) return;
  throw new MullionError('invalid-argument', 'An activation token must be a string of up to 1000 characters, no NUL.');
}

const MAX_ICON_SIDE = 1024;

export function checkIcon(images: readonly PixelBuffer[]): void {
  const isImage = (image: PixelBuffer): boolean =>
    [image?.width, image?.height].every((side) => Number.isInteger(side) && side >= 1 && side <= MAX_ICON_SIDE) &&
    Number.isInteger(image.stride) &&
    image.stride >= image.width * BYTES_PER_PIXEL &&
    image.data?.length >= image.stride * (image.height - 1) + image.width * BYTES_PER_PIXEL;
  if (Array.isArray(images) && images.every(isImage)) return;
  const rule = `An icon must be an array of { width, height, stride, data }, at most ${MAX_ICON_SIDE} pixels a side`;
  throw new MullionError('invalid-argument', `${rule}, with four bytes of data for each pixel.`);
}

const SIDES = ['below', 'above', 'left', 'right'];

export function checkPopup({ size, anchor, side }: Required<PopupOptions>, scale: number): void {
  checkSize("A popup's size", size, scale);
  const numbers = [anchor?.x, anchor?.y, anchor?.width, anchor?.height];
  if (!numbers.every(Number.isFinite) || anchor.width < 0 || anchor.height < 0) {
    const rule = "A popup's anchor must be a rectangle with x, y, width and height";
    throw new MullionError('invalid-argument', `${rule}, not ${numbers.map(String).join(', ')}.`);
  }
  if (!SIDES.includes(side)) {
    throw new MullionError('invalid-argument', `A popup's side must be one of ${SIDES.join(', ')}, not "${side}".`);
  }
}

// A Wayland message holds 4,096 bytes, and a UTF-16 unit takes up to three.
const MAX_TITLE_UNITS = 1000;

/** A title that every protocol can carry: one line, no NUL, no broken surrogate, and not too long. */
export function displayTitle(title: string): string {
  if (typeof title !== 'string') {
    throw new MullionError('invalid-argument', `A window's title must be a string, not ${typeof title}.`);
  }
  return title
    .slice(0, MAX_TITLE_UNITS)
    .replace(/\p{Cc}/gu, ' ')
    .replace(/\p{Cs}/gu, '\uFFFD');
}

export const MIN_SCALE = 0.5;
export const MAX_SCALE = 8;

export function checkScale(what: string, scale: number, written: string = String(scale)): void {
  if (typeof scale === 'number' && scale >= MIN_SCALE && scale <= MAX_SCALE) return;
  throw new MullionError(
    'invalid-argument',
    `${what} must be a number from ${MIN_SCALE} to ${MAX_SCALE}, such as 1.5, not ${written}.`,
  );
}
