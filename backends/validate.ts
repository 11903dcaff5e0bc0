import { MullionError } from '../core/errors.js';
import type { LogicalSize } from '../core/geometry.js';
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
