/**
 * Footnotes, by the rules of GitHub's cmark-gfm.
 *
 * 1. The definitions are taken out of the text, wherever they stand. Of two with one label, the first counts.
 * 2. Each is numbered by the first reference to it. One that nothing refers to is left out.
 * 3. They follow the text as a list, each with a link back to every reference.
 *
 * A reference is a link to `#fn:2`, and the way back to the third of them a link to `#fnref:2:3`. No heading can have
 * such a name.
 */
import type { MarkdownIt, StateInline, Token } from 'markdown-it';
import definitionRules from 'markdown-it-footnote';
import type { SpanLink } from '../text/spans.js';
import type { Document, Leaf } from './document.js';

/** By label. A footnote has the number 0 until something refers to it. */
export type FootnoteNumbers = Map<string, number>;

export interface Footnote {
  readonly tokens: readonly Token[];
  /** Markdown, for the end of its text. */
  readonly backLinks: string;
}

/** Where a link leads. */
export interface Destination {
  readonly leaf: Leaf;
  readonly link?: SpanLink;
}

const REFERENCE = /\[\^([^\]\s]{1,999})\]/y;
const TO_FOOTNOTE = /^#fn:(\d+)$/;
const TO_REFERENCE = /^#fnref:(\d+):(\d+)$/;
/** The selector keeps it from being drawn as an emoji. */
const BACK = '↩\uFE0E';
const RAISED_DIGITS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const MOST_BACK_LINKS = 100;

const keyOf = (label: string): string => label.toLowerCase().toUpperCase();

/** The plug-in's own references mind case, and count each time that they are parsed. GitHub has no `^[inline]` ones. */
export function footnoteSyntax(parser: MarkdownIt): void {
  parser.use(definitionRules).disable(['footnote_inline', 'footnote_tail']);
  parser.inline.ruler.at('footnote_ref', readReference);
}

function readReference(state: StateInline, silent: boolean): boolean {
  const numbers = state.env.footnoteNumbers as FootnoteNumbers | undefined;
  // A silent pass looks for the end of a link's text, and would take this for a link inside the link.
  if (!numbers || silent) return false;
  REFERENCE.lastIndex = state.pos;
  const key = keyOf(REFERENCE.exec(state.src)?.[1] ?? '');
  if (!numbers.has(key) || REFERENCE.lastIndex > state.posMax) return false;
  const token = state.push('footnote_ref', '', 0);
  token.info = key;
  token.content = `[${numbers.get(key)}]`;
  token.attrSet('href', `#fn:${numbers.get(key)}`);
  state.pos = REFERENCE.lastIndex;
  return true;
}

/** Parts the blocks into text and footnotes, and fills in `numbers`, which `parseInline` must be using. */
export function splitFootnotes(
  tokens: readonly Token[],
  numbers: FootnoteNumbers,
  parseInline: (source: string) => Token[],
): { text: readonly Token[]; footnotes: Footnote[] } {
  const text: Token[] = [];
  const definitions = new Map<string, Token[]>();
  const open = [text];
  for (const token of tokens) {
    if (token.type === 'footnote_reference_open') {
      const key = keyOf(String(token.meta?.label));
      const definition: Token[] = [];
      if (!definitions.has(key)) definitions.set(key, definition);
      numbers.set(key, 0);
      open.push(definition);
    } else if (token.type === 'footnote_reference_close') open.pop();
    else open.at(-1)!.push(token);
  }
  if (definitions.size === 0) return { text, footnotes: [] };

  const references = new Map<Token, string[]>();
  for (const token of tokens) {
    if (token.type !== 'inline' || !token.content.includes('[^')) continue;
    const found = parseInline(token.content).filter(({ type }) => type === 'footnote_ref');
    references.set(
      token,
      found.map(({ info }) => info),
    );
  }
  const used = [...new Set([...references.values()].flat())];
  used.forEach((key, index) => numbers.set(key, index + 1));

  const counts = new Map<string, number>();
  for (const token of [...text, ...used.flatMap((key) => definitions.get(key)!)]) {
    for (const key of references.get(token) ?? []) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  const footnotes = used.map((key, index) => ({
    tokens: definitions.get(key)!,
    backLinks: backLinks(index + 1, counts.get(key) ?? 0),
  }));
  return { text, footnotes };
}

function backLinks(number: number, count: number): string {
  const links = Array.from({ length: Math.min(count, MOST_BACK_LINKS) }, (_, index) => {
    const raised = String(index + 1).replace(/\d/g, (digit) => RAISED_DIGITS.charAt(Number(digit)));
    return `[${BACK}${index > 0 ? raised : ''}](#fnref:${number}:${index + 1})`;
  });
  return links.join(' ');
}

/** The start of a footnote, or a reference to one. */
export function footnoteDestination({ blocks, leaves, footnotes }: Document, url: string): Destination | undefined {
  const item = footnotes[Number(TO_FOOTNOTE.exec(url)?.[1]) - 1];
  if (item) return { leaf: blocks[item.first]!.leaves[0]! };
  const [, number, wanted] = TO_REFERENCE.exec(url) ?? [];
  if (!number) return undefined;
  let seen = 0;
  for (const leaf of leaves) {
    if (!leaf.mayCite) continue;
    for (const link of leaf.content.links) {
      if (link.url === `#fn:${number}` && ++seen === Number(wanted)) return { leaf, link };
    }
  }
  return undefined;
}

/** What a screen reader calls a link whose own text is only a number or an arrow. */
export function footnoteLinkName(url: string, text: string): string | undefined {
  const footnote = TO_FOOTNOTE.exec(url)?.[1];
  if (footnote && text === `[${footnote}]`) return `Footnote ${footnote}`;
  const [, number, nth] = TO_REFERENCE.exec(url) ?? [];
  if (!number || !text.startsWith(BACK)) return undefined;
  return `Back to reference ${number}${nth === '1' ? '' : `-${nth}`}`;
}
