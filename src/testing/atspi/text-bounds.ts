import { intersect, isEmpty, type PhysicalRect } from '../../../core/geometry.js';
import type { BusElement } from './bus-element.js';
import { type AtspiClient, optional } from './client.js';
import { coordinatesOf, type Ruler } from './placement.js';

/** Where the element's text is drawn, or its whole place if the program does not tell. */
export async function textBoundsOf(client: AtspiClient, ruler: Ruler, element: BusElement): Promise<PhysicalRect> {
  const bounds = await ruler.boundsOf(element);
  const length = [...(element.rawText ?? '')].length;
  if (length === 0) return bounds;
  const range = [0, length, coordinatesOf(element)] as const;
  const call = client.call(element.reference, 'Text.GetRangeExtents', 'iiii', 'iiu', [...range]);
  const [x, y, width, height] = await optional(call, [0, 0, 0, 0]);
  const extents = await ruler.extentsOf(element);
  const ratio = bounds.width / extents.width;
  const text = {
    x: bounds.x + (x - extents.x) * ratio,
    y: bounds.y + (y - extents.y) * ratio,
    width: width * ratio,
    height: height * ratio,
  };
  return extents.width > 0 && !isEmpty(intersect(text, bounds)) ? intersect(text, bounds) : bounds;
}
