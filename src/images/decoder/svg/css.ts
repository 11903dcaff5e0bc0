export interface Declaration {
  readonly property: string;
  readonly value: string;
  readonly important: boolean;
}

export interface Rule {
  readonly selector: string;
  readonly declarations: readonly Declaration[];
}

const STRING_OR_COMMENT = /("[^"\n]*"|'[^'\n]*')|\/\*.*?(?:\*\/|$)/gs;
const PUNCTUATION = /"[^"\n]*"|'[^'\n]*'|\\.|[()[\]{};,]/g;
const IMPORTANT = /!\s*important$/i;
/** An image is drawn as on a screen with a light theme. */
const MEDIA = /^@media\s*((only\s+)?screen|all|\(\s*prefers-color-scheme\s*:\s*light\s*\))$/i;

/** Cuts at each separator that is outside strings and brackets. */
export function splitOutside(text: string, separators: string): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: mark, index } of text.matchAll(PUNCTUATION)) {
    if ('([{'.includes(mark)) depth++;
    else if (')]}'.includes(mark)) depth = Math.max(0, depth - 1);
    if (depth > 0 || !separators.includes(mark)) continue;
    parts.push(text.slice(start, index).trim());
    start = index + 1;
  }
  return [...parts, text.slice(start).trim()];
}

export function parseDeclarations(text: string): Declaration[] {
  return splitOutside(withoutComments(text), ';').flatMap((part) => {
    const colon = part.indexOf(':');
    const name = part.slice(0, Math.max(0, colon)).trim();
    const written = part.slice(colon + 1);
    const value = written.replace(IMPORTANT, '').trim();
    if (!name || !value) return [];
    return { property: name.startsWith('--') ? name : name.toLowerCase(), value, important: IMPORTANT.test(written) };
  });
}

/** One rule for each selector of a list. Other at-rules than `@media`, such as `@import`, are left out. */
export function parseSheet(text: string): Rule[] {
  return splitOutside(withoutComments(text).replace(/<!--|-->/g, ''), ';}').flatMap((part) => {
    const brace = part.indexOf('{');
    if (brace < 0) return [];
    const head = part.slice(0, brace).trim();
    const body = part.slice(brace + 1);
    if (head.startsWith('@')) return MEDIA.test(head) ? parseSheet(body) : [];
    const declarations = parseDeclarations(body);
    return splitOutside(head, ',').map((selector) => ({ selector, declarations }));
  });
}

function withoutComments(text: string): string {
  return text.replace(STRING_OR_COMMENT, '$1');
}
