import type { LogicalSize } from '../../../../core/geometry.js';
import { allElements, type Element } from './tree.js';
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

/** How many times larger than its shape, or than `viewport`, the largest region of a filter is. */
export function filterSpreadOf(root: Element, viewport: LogicalSize): number {
  let most = 1;
  for (const { attributes } of allElements(root).filter(({ name }) => name === 'filter')) {
    const inUserSpace = attributes.get('filterUnits') === 'userSpaceOnUse';
    const spread = (start: string, length: string, whole: number): number => {
      const share = (text = '0'): number => parseFloat(text) / (text.endsWith('%') ? 100 : inUserSpace ? whole : 1);
      const from = share(attributes.get(start));
      return Math.max(1, from + share(attributes.get(length) ?? '120%')) - Math.min(0, from) || 1;
    };
    most = Math.max(most, spread('x', 'width', viewport.width), spread('y', 'height', viewport.height));
  }
  return most;
}
