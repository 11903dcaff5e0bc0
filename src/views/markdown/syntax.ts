/** markdown-it, and the limits that keep it quick. */
import createParser, { type Env, type Token } from 'markdown-it';
import { MullionError } from '../../../core/errors.js';
import { footnoteSyntax } from './footnotes.js';

export const LIMITS = { characters: 2_000_000, lines: 100_000, paragraph: 50_000, depth: 32, columns: 100 } as const;
/** Each of that many lines may be a list item with a paragraph. */
const MOST_TOKENS = 6 * LIMITS.lines;

export function refusal(what: string, limit: number): MullionError {
  const message = `This document cannot be shown: it has more than ${limit.toLocaleString('en')} ${what}.`;
  return new MullionError('invalid-argument', message);
}

export const tooDeep = (): MullionError => refusal('lists and quotes inside one another', LIMITS.depth);

const parser = createParser({ html: false, linkify: true }).use(footnoteSyntax);
parser.validateLink = (url): boolean => !/^\s*(javascript|vbscript):/i.test(url);
// File names such as README.md would otherwise pass for domains.
parser.linkify.set({ fuzzyLink: false });
parser.block.ruler.before('table', 'limits', (state) => {
  // A list and its item are a level each.
  if (state.level > 2 * LIMITS.depth) throw tooDeep();
  if (state.tokens.length > MOST_TOKENS) throw refusal('blocks', LIMITS.lines);
  return false;
});

/** With no byte order mark, and a line feed at the end of each line. Throws for a text that is too long. */
export function normalized(source: string): string {
  if (source.length > LIMITS.characters) throw refusal('characters', LIMITS.characters);
  const text = source
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\0', '\uFFFD');
  let parts = 0;
  for (const _ of text.matchAll(/[\n|]/g))
    if (++parts > LIMITS.lines) throw refusal('lines and table cells', LIMITS.lines);
  return text;
}

/** The blocks of a `normalized` text, with the text in them not yet parsed. `env` gets the link definitions. */
export function blockTokens(text: string, env: Env): Token[] {
  const tokens: Token[] = [];
  parser.block.parse(text, parser, env, tokens);
  const isLong = (content: string): boolean => content.length > LIMITS.paragraph;
  for (const { type, content } of tokens) {
    if (type !== 'inline' || !isLong(content)) continue;
    const withoutImageData = content.replace(/(!\[[^[\]]*\]\(data:image\/)[\w+/=;,%.-]*(?=\))/g, '$1');
    if (isLong(withoutImageData)) throw refusal('characters in one paragraph', LIMITS.paragraph);
  }
  return tokens;
}

export function inlineTokens(source: string, env: Env): Token[] {
  return parser.parseInline(source, env)[0]?.children ?? [];
}

export function unescaped(text: string): string {
  return parser.utils.unescapeAll(text);
}
