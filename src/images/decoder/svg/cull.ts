import { inflate, overlaps, type LogicalRect } from '../../../../core/geometry.js';
import { mapRect, type Matrix } from '../../../render/matrix.js';
import { parseSvg } from './parse.js';
import { writeXml, type Element } from './tree.js';
import { numbersIn } from './values.js';

/** Removes what lies outside `area` from a document that resvg wrote: groups, images and paths of absolute points. */
export function cull(simplified: string, area: LogicalRect): string {
  const root = parseSvg(simplified, Infinity)!;
  prune(root, [], area);
  return writeXml(root);
}

/** Says whether anything is left. `outer` holds the transforms around the element, innermost first. */
function prune(element: Element, outer: readonly Matrix[], area: LogicalRect): boolean {
  const { name, attributes } = element;
  const own = numbersIn(attributes.get('transform'));
  const matrices = own.length === 6 ? [own as unknown as Matrix, ...outer] : outer;
  if (name === 'defs') return true;
  if (name === 'path' || name === 'image') {
    const bounds = matrices.reduce((rect, matrix) => mapRect(matrix, rect), boundsOf(element));
    return overlaps(bounds, area);
  }
  element.children = element.children.filter((child) => typeof child !== 'string' && prune(child, matrices, area));
  return element.children.length > 0;
}

function boundsOf({ name, attributes }: Element): LogicalRect {
  const number = (attribute: string, otherwise = 0): number => Number(attributes.get(attribute) ?? otherwise);
  if (name === 'image') return { x: number('x'), y: number('y'), width: number('width'), height: number('height') };
  const coordinates = numbersIn(attributes.get('d'));
  const [x, right] = rangeOf(coordinates.filter((_, index) => index % 2 === 0));
  const [y, bottom] = rangeOf(coordinates.filter((_, index) => index % 2 === 1));
  return inflate({ x, y, width: right - x, height: bottom - y }, number('stroke-width', 1));
}

function rangeOf(values: readonly number[]): [least: number, most: number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}
