/** Inkscape's arrowheads take their line's colour and turn round at its start. resvg gets a copy that does so. */
import { allElements, copyOf, elementsById, inherited, type Element } from './tree.js';
import { numbersIn, pixelsOf } from './values.js';

const SHAPES = new Set(['path', 'line', 'polyline', 'polygon']);
const PLACES = ['marker-start', 'marker-mid', 'marker-end'];

interface Use {
  readonly fill: string;
  readonly stroke: string;
  readonly reversed: boolean;
}

export function specialiseMarkers(root: Element): void {
  const byId = elementsById(root);
  const copies = new Map<string, string>();
  for (const shape of allElements(root).filter(({ name }) => SHAPES.has(name))) {
    for (const place of PLACES) {
      const id = /^url\(#(.*)\)$/.exec(inherited(shape, place) ?? '')?.[1];
      const marker = byId.get(id);
      if (marker?.name !== 'marker') continue;
      const use = {
        fill: inherited(shape, 'fill') ?? 'black',
        stroke: inherited(shape, 'stroke') ?? 'none',
        reversed: place === 'marker-start' && marker.attributes.get('orient') === 'auto-start-reverse',
      };
      const key = JSON.stringify([id, use]);
      if (!copies.has(key)) {
        copies.set(key, `mullion-marker-${copies.size}`);
        addCopy(marker, copies.get(key)!, use);
      }
      shape.attributes.set(place, `url(#${copies.get(key)})`);
    }
  }
}

function addCopy(marker: Element, id: string, { fill, stroke, reversed }: Use): void {
  const copy = copyOf(marker, marker.parent);
  for (const { attributes } of allElements(copy)) {
    for (const [name, value] of attributes) {
      if (value === 'context-fill') attributes.set(name, fill);
      if (value === 'context-stroke') attributes.set(name, stroke);
    }
  }
  copy.attributes.set('id', id);
  if (copy.attributes.get('orient') === 'auto-start-reverse') copy.attributes.set('orient', 'auto');
  if (reversed) reverse(copy);
  marker.parent!.children.push(copy);
}

function reverse(marker: Element): void {
  const { attributes, children } = marker;
  const x = pixelsOf(attributes.get('refX')) ?? 0;
  const y = pixelsOf(attributes.get('refY')) ?? 0;
  const rotation = new Map([['transform', `rotate(180 ${x} ${y})`]]);
  marker.children = [{ name: 'g', attributes: rotation, children, parent: marker }];
  // The box that clips the content must rotate with it.
  const [left = 0, top = 0, width, height] = numbersIn(attributes.get('viewBox'));
  if (width && height) attributes.set('viewBox', `${2 * x - left - width} ${2 * y - top - height} ${width} ${height}`);
  else attributes.set('overflow', 'visible');
}
