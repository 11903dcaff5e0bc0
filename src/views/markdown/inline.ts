import type { Token } from 'markdown-it';
import { flatten, type FlatSpans, type Span } from '../text/spans.js';
import type { Picture } from './document.js';

export const MONOSPACE = 'monospace';

/** The address to load an image from, or undefined if it may not be loaded. */
export type ImageRule = (written: string) => string | undefined;

/**
 * Text, cut wherever images come between. An image that may not be loaded gives its description instead, so with a
 * rule that allows none there is one piece at most.
 */
export function piecesOf(tokens: readonly Token[], allow: ImageRule): (FlatSpans | Picture[])[] {
  const pieces: (FlatSpans | Picture[])[] = [];
  const depth: Record<string, number> = { strong: 0, em: 0, s: 0 };
  let spans: Span[] = [];
  let link: { readonly url: string; readonly text: Span[] } | undefined;

  const add = (text: string, style?: Omit<Span, 'text'>): void => {
    const { strong, em, s } = depth;
    const emphasis = {
      ...(strong && { fontWeight: 700 }),
      ...(em && { italic: true }),
      ...(s && { strikethrough: true }),
    };
    // The space after an image would indent the line.
    const shown = pieces.length > 0 && spans.length === 0 ? text.trimStart() : text;
    if (!shown) return;
    if (link?.text.length === 0) spans.push(link);
    (link?.text ?? spans).push({ text: shown, ...emphasis, ...style });
  };
  const endText = (): void => {
    const flat = flatten(spans);
    if (flat.text.trim()) pieces.push(flat);
    [spans, link] = [[], link && { url: link.url, text: [] }];
  };
  const addImage = (token: Token): void => {
    const [source, description] = [allow(String(token.attrGet('src') ?? '')), plainText(token.children ?? [])];
    if (source === undefined) return add(description || 'Image', { italic: true });
    endText();
    const [last, picture] = [pieces.at(-1), { source, description, url: link?.url }];
    if (Array.isArray(last)) last.push(picture);
    else pieces.push([picture]);
  };

  const addReference = (token: Token): void => {
    const raised = { text: token.content, url: String(token.attrGet('href')), underline: false, superscript: true };
    spans.push(raised);
    // A link that it stands in goes on after it.
    link &&= { url: link.url, text: [] };
  };

  for (const token of tokens) {
    const { type, tag, nesting, content } = token;
    if (type === 'link_open') link = { url: String(token.attrGet('href') ?? ''), text: [] };
    else if (type === 'link_close') link = undefined;
    else if (type === 'image') addImage(token);
    else if (type === 'footnote_ref') addReference(token);
    else if (type === 'code_inline') add(content, { fontFamily: MONOSPACE, background: 'hover' });
    else if (nesting !== 0) depth[tag]! += nesting;
    else add(textOf(token));
  }
  endText();
  return pieces;
}

function textOf({ type, content, children }: Token): string {
  return type === 'softbreak' ? ' ' : type === 'hardbreak' ? '\n' : children ? plainText(children) : content;
}

function plainText(tokens: readonly Token[]): string {
  const words = tokens.filter(({ type }) => type !== 'footnote_ref');
  return words.map(textOf).join('');
}
