import { readDataUrl } from '../../data-url.js';
import { allElements, type Element } from './tree.js';

const PICTURES = new Set(['image', 'feImage']);

/** A file that resvg can read, and its media type. */
export interface Embedded {
  readonly type: string;
  readonly bytes: Buffer;
}

/**
 * resvg opens any file that an `href` names, so only two kinds stay: an id in this document, and a picture in a `data:`
 * address, which `embed` checks. Nothing that runs later may add an `href`.
 */
export function confineLinks(root: Element, embed: (bytes: Buffer) => Embedded | undefined): void {
  const elements = allElements(root);
  const ids = new Set(elements.map(({ attributes }) => attributes.get('id')));
  for (const { name, attributes } of elements) {
    const link = attributes.get('href')?.trim();
    if (link === undefined) continue;
    attributes.delete('href');
    // To resvg, a picture's id that leads nowhere is the path of a file.
    const isSafeId = !PICTURES.has(name) || (name === 'feImage' && !link.includes('/') && ids.has(link.slice(1)));
    if (link.startsWith('#') && isSafeId) {
      attributes.set('href', link);
    } else if (PICTURES.has(name) && /^data:[^,]*,\s*\S/i.test(link)) {
      const picture = embed(readDataUrl(link));
      if (picture) attributes.set('href', `data:${picture.type};base64,${picture.bytes.toString('base64')}`);
    }
  }
}
