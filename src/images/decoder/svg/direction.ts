import { allElements, inherited, type Element } from './tree.js';

const MIRRORED: Partial<Record<string, string>> = { start: 'end', end: 'start' };
const RIGHT_TO_LEFT_EMBEDDING = '\u202b';

/** resvg sets all text from left to right, whatever its `direction`. */
export function applyDirection(root: Element): void {
  const parts = allElements(root).filter(({ name }) => name === 'text' || name === 'tspan');
  const mirrored = parts.filter((part) => inherited(part, 'direction') === 'rtl');
  // Read first, since a span inherits from a text that is about to change.
  const anchors = mirrored.map((part) => inherited(part, 'text-anchor') ?? 'start');
  for (const [index, part] of mirrored.entries()) {
    part.attributes.set('text-anchor', MIRRORED[anchors[index]!] ?? anchors[index]!);
    const [first] = part.children;
    const startsLine = part.name === 'text' || part.attributes.has('x');
    if (startsLine && typeof first === 'string' && first.trim())
      part.children[0] = RIGHT_TO_LEFT_EMBEDDING + first.trimStart();
  }
}
