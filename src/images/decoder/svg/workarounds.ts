/** Where resvg departs from the specification on ordinary files, the document is changed to mean the same to both. */
import { allElements, elementsById, inherited, type Element } from './tree.js';

const GROUP_EFFECTS = ['opacity', 'filter', 'mask', 'clip-path', 'transform'];

export function workAroundResvg(root: Element): void {
  const byId = elementsById(root);
  const ids = new Set<string | undefined>();
  for (const element of allElements(root)) {
    const { name, attributes } = element;
    // The first element with an id owns it, and resvg takes the last.
    if (ids.has(attributes.get('id'))) attributes.delete('id');
    ids.add(attributes.get('id'));
    // Markers have their own colours by now. What a `use` shows inherits those of its context.
    if (attributes.get('fill') === 'context-fill') attributes.delete('fill');
    if (attributes.get('stroke') === 'context-stroke') attributes.delete('stroke');
    if (attributes.has('color')) restateCurrentColor(element);
    // A filter that is not there does nothing, and resvg hides its element.
    const filter = /^url\(#([^)]+)\)$/.exec(attributes.get('filter') ?? '')?.[1];
    if (filter && !byId.has(filter)) attributes.delete('filter');
    if (name === 'svg') moveEffectsToGroup(element);
  }
}

/** resvg takes the colour from where `currentColor` is written, and not from the element that inherits it. */
function restateCurrentColor(element: Element): void {
  for (const paint of ['fill', 'stroke']) {
    if (inherited(element, paint) === 'currentColor') element.attributes.set(paint, 'currentColor');
  }
}

/** On a nested `svg`, which the root becomes, resvg applies them twice. */
function moveEffectsToGroup(svg: Element): void {
  const effects = [...svg.attributes].filter(([name]) => GROUP_EFFECTS.includes(name));
  if (effects.length === 0) return;
  for (const [name] of effects) svg.attributes.delete(name);
  const { parent } = svg;
  const group = { name: 'g', attributes: new Map(effects), parent: parent ?? svg };
  if (parent) parent.children[parent.children.indexOf(svg)] = { ...group, children: [svg] };
  else svg.children = [{ ...group, children: svg.children }];
}
