/** The YAML between two lines of `---` at the start of a document. */
import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { sum } from '../../layout/layout.js';
import { LIMITS } from './syntax.js';

export interface Field {
  readonly name: string;
  readonly value: string;
}

export interface FrontMatter {
  readonly source: string;
  /** None if it is not valid, or too large for a table. */
  readonly fields: readonly Field[] | undefined;
  /** The document after it. */
  readonly rest: string;
}

const OPENING = /^---[ \t]*\n/;
const CLOSING = /^(?:---|\.\.\.)[ \t]*$/m;
const FIRST_CONTENT = /^[ \t]*([^\s#].*)/m;
const STARTS_MAPPING = /^(?:\{|(?![-*+] |[>|![`<]).*?:(?:\s|$))/;

let yaml: typeof Yaml | undefined;
/** An edit further down leaves the front matter as it was. */
let last: Omit<FrontMatter, 'rest'> | undefined;

/** Takes a text whose lines end with line feeds. One that only starts with a rule has no front matter. */
export function findFrontMatter(text: string): FrontMatter | undefined {
  const opening = OPENING.exec(text);
  if (!opening) return undefined;
  const after = text.slice(opening[0].length);
  const closing = CLOSING.exec(after);
  if (!closing) return undefined;
  const source = after.slice(0, closing.index);
  if (!STARTS_MAPPING.test(FIRST_CONTENT.exec(source)?.[1] ?? '')) return undefined;
  // A blank line follows a rule more often than it opens front matter, and YAML would take a heading for a comment.
  const mayBeProse = /^[ \t]*\n/.test(source);
  if (mayBeProse && /^#{1,6} /m.test(source)) return undefined;
  if (last?.source !== source) last = { source, fields: fieldsOf(source) };
  const hasParagraphs = /\n[ \t]*\n/.test(source);
  if (!last.fields && (mayBeProse || hasParagraphs)) return undefined;
  return { ...last, rest: after.slice(closing.index + closing[0].length) };
}

function fieldsOf(source: string): Field[] | undefined {
  if (source.length > LIMITS.paragraph) return undefined;
  yaml ??= createRequire(import.meta.url)('yaml') as typeof Yaml;
  const { isAlias, isMap, isNode, isScalar, isSeq, parseDocument } = yaml;
  // With this schema every value stays as it is written: 1.10 is not 1.1.
  const document = parseDocument(source, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  const { contents, errors } = document;
  if (errors.length > 0 || !isMap(contents)) return undefined;
  if (contents.items.length === 0 || contents.items.length > LIMITS.columns) return undefined;

  const textOf = (node: unknown): string => {
    const named = isAlias(node) ? node.resolve(document) : node;
    if (isScalar(named)) return String(named.value ?? '').trimEnd();
    if (isSeq(node) && node.items.every((item) => isScalar(item))) return node.items.map(textOf).join('\n');
    return isNode(node) && node.range ? excerpt(source, node.range) : '';
  };
  const fields = contents.items.map(({ key, value }) => ({ name: textOf(key), value: textOf(value) }));
  // Aliases can repeat a long value.
  const length = sum(fields, ({ name, value }) => name.length + value.length);
  return length > LIMITS.paragraph ? undefined : fields;
}

/** A nested value as it is written, without the indent that all its lines share. */
function excerpt(source: string, [start, end]: Yaml.Range): string {
  const before = source.slice(source.lastIndexOf('\n', start) + 1, start);
  const indent = before.trim() ? 0 : before.length;
  const written = source.slice(start, end).trimEnd();
  return written.replace(new RegExp(`\\n {0,${indent}}`, 'g'), '\n');
}
