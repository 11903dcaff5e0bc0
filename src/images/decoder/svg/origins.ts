import type { LogicalSize } from '../../../../core/geometry.js';
import { allElements, type Element } from './tree.js';
import { numbersIn, pixelsOf } from './values.js';

const KEYWORDS = new Map(Object.entries({ left: '0%', top: '0%', center: '50%', right: '100%', bottom: '100%' }));

/** Writes `transform-origin`, which resvg lacks, into each transform. Percentages are of `viewport`. */
export function applyTransformOrigins(root: Element, viewport: LogicalSize): void {
  if (!root.attributes.has('transform-origin')) {
    // The root alone rotates about its centre, as any box on a page does.
    const [left = 0, top = 0] = numbersIn(root.attributes.get('viewBox'));
    root.attributes.set('transform-origin', `${left + viewport.width / 2} ${top + viewport.height / 2}`);
  }
  for (const { attributes } of allElements(root)) {
    const transform = attributes.get('transform');
    const origin = attributes.get('transform-origin');
    if (!transform || !origin || (attributes.get('transform-box') ?? 'view-box') !== 'view-box') continue;
    const [first = '', second = 'center'] = origin.split(/\s+/);
    const swapped = /top|bottom/.test(first) || /left|right/.test(second);
    const x = offsetOf(swapped ? second : first, viewport.width);
    const y = offsetOf(swapped ? first : second, viewport.height);
    attributes.set('transform', `translate(${x} ${y}) ${transform} translate(${-x} ${-y})`);
  }
}

function offsetOf(written: string, whole: number): number {
  const length = KEYWORDS.get(written) ?? written;
  return length.endsWith('%') ? (parseFloat(length) * whole) / 100 : (pixelsOf(length) ?? 0);
}
