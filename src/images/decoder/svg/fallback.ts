/**
 * resvg shapes a whole line in each font that it needs, and mixes the results only if they have as many glyphs. It also
 * stops at the first character that no font has. So the text is written in a way that lets its fallback succeed.
 */
import { allElements, type Element } from './tree.js';

export const REPLACEMENT = '\ufffd';

const LIGATURE = /f(?=[filt])/g;
const POSITIONS = ['x', 'y', 'dx', 'dy', 'rotate'];

/** `borrowed` are the characters that come from a fallback font, and `missing` those that no font has. */
export function easeFallback(text: Element, borrowed: ReadonlySet<string>, missing: ReadonlySet<string>): void {
  const parts = allElements(text);
  const characters = parts.flatMap(({ children }) =>
    children.flatMap((child) => (typeof child === 'string' ? [...child] : [])),
  );
  const mixesFonts =
    characters.some((character) => borrowed.has(character) || missing.has(character)) ||
    parts.slice(1).some(({ attributes }) => attributes.has('font-family'));
  if (!mixesFonts) return;
  // A list of positions has one for each character, so none may be added.
  const placesLetters = parts.some(({ attributes }) =>
    POSITIONS.some((name) => /\S[\s,]+\S/.test(attributes.get(name) ?? '')),
  );
  const rewrite = (written: string): string => {
    const drawable = Array.from(written, (character) => (missing.has(character) ? REPLACEMENT : character)).join('');
    return placesLetters ? drawable : drawable.replace(LIGATURE, 'f\u200c');
  };
  for (const part of parts) {
    part.children = part.children.map((child) => (typeof child === 'string' ? rewrite(child) : child));
  }
}
