import type { LogicalSize } from '../../../../core/geometry.js';
import type { Element } from './tree.js';
import { numbersIn, pixelsOf } from './values.js';

/** What a browser gives an image with no size. */
export const DEFAULT_SIZE: LogicalSize = { width: 300, height: 150 };

export function viewBoxOf({ attributes }: Element): LogicalSize | undefined {
  const [, , width = 0, height = 0] = numbersIn(attributes.get('viewBox'));
  return width > 0 && height > 0 ? { width, height } : undefined;
}

/** A percentage is no size, since an image has nothing around it. */
export function statedSize({ attributes }: Element): Partial<LogicalSize> {
  const em = pixelsOf(attributes.get('font-size'));
  const side = (name: string): number | undefined => {
    const length = pixelsOf(attributes.get(name), em) ?? 0;
    return length > 0 && Number.isFinite(length) ? length : undefined;
  };
  return { width: side('width'), height: side('height') };
}

/** The sides that are left open follow the proportions of `content`. */
export function completeSize({ width, height }: Partial<LogicalSize>, content: LogicalSize): LogicalSize {
  const ratio = content.width / content.height;
  if (width) return { width, height: height ?? width / ratio };
  const tall = height ?? Math.min(DEFAULT_SIZE.height, DEFAULT_SIZE.width / ratio);
  return { width: tall * ratio, height: tall };
}
