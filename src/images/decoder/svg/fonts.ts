/** resvg knows no aliases, and would read every installed font. Fontconfig chooses, and resvg gets those files only. */
import { matchFonts, type InstalledFont } from '../../../text/font-match.js';
import type { FontQuery } from '../../../text/font.js';
import { localeLanguages } from '../../../text/scripts.js';
import { readTables } from '../../../text/sfnt.js';
import { easeFallback, REPLACEMENT } from './fallback.js';
import { allElements, elementsById, type Element } from './tree.js';

const DEFAULT_FONT: FontQuery = { family: 'serif', weight: 400, italic: false };
const WEIGHTS = new Map(Object.entries({ normal: 400, bold: 700, bolder: 700, lighter: 200 }));
const INVISIBLE = /[\p{Control}\p{Default_Ignorable_Code_Point}]/u;
const TEXT_ELEMENTS = new Set(['text', 'tspan', 'textPath', 'a']);

const matches = new Map<string, InstalledFont[]>();
const usable = new Map<string, boolean>();

/** Names an installed family in place of each list of families, and gives the files that the text needs. */
export function chooseFonts(root: Element): string[] {
  const elements = allElements(root);
  if (!elements.some(({ name }) => name === 'text')) return [];
  if ((root.attributes.get('font-family') ?? 'inherit') === 'inherit') {
    root.attributes.set('font-family', DEFAULT_FONT.family);
  }
  const primaries = new Set<string>();
  const fallbacks = new Set<string>();
  const borrowed = new Set<string>();
  const missing = new Set<string>();
  for (const { font, characters } of textByFont(root)) {
    const primary = bestFont({ ...font, family: installedFamily(font.family) });
    if (primary) primaries.add(primary.file!);
    for (const character of characters) {
      if (INVISIBLE.test(character) || primary?.covers(character.codePointAt(0)!)) continue;
      const fallback = bestFont(font, character);
      if (fallback) {
        fallbacks.add(fallback.file!);
        borrowed.add(character);
      } else {
        missing.add(character);
        characters.add(REPLACEMENT);
      }
    }
  }
  for (const text of elements.filter(({ name }) => name === 'text')) easeFallback(text, borrowed, missing);
  for (const { attributes } of elements) {
    const family = attributes.get('font-family');
    if (family && family !== 'inherit') attributes.set('font-family', installedFamily(family));
  }
  // resvg falls back on the first file that has a character.
  return [...new Set([...fallbacks, ...primaries])];
}

interface Text {
  readonly font: FontQuery;
  readonly characters: Set<string>;
  readonly visited: Set<Element>;
}

/** What a `use` shows inherits its font from there. */
function textByFont(root: Element): Text[] {
  const byId = elementsById(root);
  const texts = new Map<string, Text>();
  const queue = [{ element: root, outer: DEFAULT_FONT }];
  for (const { element, outer } of queue) {
    const font = fontOf(element, outer);
    const key = JSON.stringify(font);
    const text = texts.get(key) ?? { font, characters: new Set(), visited: new Set() };
    texts.set(key, text);
    if (text.visited.has(element)) continue;
    text.visited.add(element);
    const used = element.name === 'use' && byId.get(element.attributes.get('href')?.slice(1));
    for (const child of used ? [used] : element.children) {
      if (typeof child !== 'string') queue.push({ element: child, outer: font });
      else if (TEXT_ELEMENTS.has(element.name)) for (const character of child) text.characters.add(character);
    }
  }
  return [...texts.values()].filter(({ characters }) => characters.size > 0);
}

function fontOf({ attributes }: Element, outer: FontQuery): FontQuery {
  const own = (name: string): string => attributes.get(name)?.replace(/^inherit$/, '') ?? '';
  const weight = own('font-weight');
  const style = own('font-style');
  return {
    family: own('font-family') || outer.family,
    weight: WEIGHTS.get(weight) ?? (Number(weight) || outer.weight),
    italic: style ? style !== 'normal' : outer.italic,
  };
}

function installedFamily(family: string): string {
  return bestFont({ ...DEFAULT_FONT, family })?.family ?? family;
}

function bestFont(query: FontQuery, character?: string): InstalledFont | undefined {
  const key = JSON.stringify(query);
  if (!matches.has(key)) matches.set(key, matchFonts(query, localeLanguages(process.env)[0]!, true));
  return matches.get(key)!.find((font) => (!character || font.covers(character.codePointAt(0)!)) && hasOutlines(font));
}

/** resvg draws no bitmap, colour or Type 1 font. */
function hasOutlines({ file = '', index }: InstalledFont): boolean {
  if (usable.has(file)) return usable.get(file)!;
  try {
    const tables = readTables({ data: file, index }, () => false);
    usable.set(file, ['glyf', 'CFF ', 'CFF2'].some((tag) => tables.has(tag)) && !tables.has('COLR'));
  } catch {
    usable.set(file, false);
  }
  return usable.get(file)!;
}
