import type { Env, Token } from 'markdown-it';
import type { FlatSpans } from '../text/spans.js';
import type { Align, Block, BlockKind, Document, Group, Leaf } from './document.js';
import { splitFootnotes, type Footnote, type FootnoteNumbers } from './footnotes.js';
import { findFrontMatter, type FrontMatter } from './front-matter.js';
import { piecesOf, type ImageRule } from './inline.js';
import { parseFlowchart } from './mermaid/parse.js';
import { blockTokens, inlineTokens, LIMITS, normalized, refusal, tooDeep, unescaped } from './syntax.js';

const GROUPS: Partial<Record<string, Group['kind']>> = {
  blockquote: 'quote',
  ul: 'list',
  ol: 'list',
  li: 'item',
  table: 'table',
};
const GAPS = { usual: 0.6, tight: 0.15, heading: 1, none: 0 };
const TASK = /^\[([ xX])\](?:[ \t\n]+|$)/;
/** Up to 40 lines of code, or a part of a vast line. */
const CODE_PART = /(?:[^\n]{0,500}\n){1,40}|[^\n]{1,4000}\n?/gu;

const cites = (source: string): boolean => source.includes('[^');
const plain = (text: string) => (): FlatSpans => ({ text, styled: [], links: [] });

/** Throws for a text that is past a limit. */
export function parseDocument(source: string, allowImage: ImageRule): Document {
  const whole = normalized(source);
  const frontMatter = findFrontMatter(whole);
  const footnoteNumbers: FootnoteNumbers = new Map();
  const env: Env = { footnoteNumbers };
  const tokens = blockTokens(frontMatter?.rest ?? whole, env);
  const { text, footnotes } = splitFootnotes(tokens, footnoteNumbers, (inline) => inlineTokens(inline, env));
  const builder = new Builder(env, allowImage);
  if (frontMatter) builder.addFrontMatter(frontMatter);
  builder.takeAll(text);
  if (footnotes.length > 0) builder.addFootnotes(footnotes);
  return builder.finish(source.length);
}

/** A document of one paragraph, whose text is taken as it is. */
export function notice(text: string): Document {
  const builder = new Builder({}, () => undefined);
  builder.add({ kind: 'paragraph' }, text, plain(text));
  return builder.finish(text.length);
}

class LazyLeaf implements Leaf {
  #content: FlatSpans | (() => FlatSpans);

  constructor(
    readonly index: number,
    readonly block: Block,
    readonly align: Align,
    readonly mayCite: boolean,
    content: () => FlatSpans,
  ) {
    this.#content = content;
  }

  get content(): FlatSpans {
    return typeof this.#content === 'function' ? (this.#content = this.#content()) : this.#content;
  }
}

interface Cell {
  readonly source: string;
  readonly align: Align;
  readonly content: () => FlatSpans;
}

class Builder {
  readonly #root: Group = { kind: 'document', index: 0, parent: undefined, children: [], first: 0, last: 0 };
  readonly #groups = [this.#root];
  readonly #blocks: Block[] = [];
  readonly #leaves: Leaf[] = [];
  readonly #footnotes: Group[] = [];
  readonly #env: Env;
  readonly #allowImage: ImageRule;
  #group = this.#root;
  /** The number of the next item, in each list that is open. */
  readonly #numbers: (number | undefined)[] = [];
  #depth = 0;
  #cells: Cell[] = [];

  constructor(env: Env, allowImage: ImageRule) {
    [this.#env, this.#allowImage] = [env, allowImage];
  }

  takeAll(tokens: readonly Token[]): void {
    tokens.forEach((token, at) => this.#take(token, tokens[at - 1]));
  }

  /** A row of names over a row of values. What is no table is still shown, as code. */
  addFrontMatter({ source, fields }: FrontMatter): void {
    if (!fields) return this.#addCode(source, '');
    this.#open('table');
    for (const part of ['name', 'value'] as const) {
      this.#cells = fields.map((field) => ({ source: field[part], align: 'start', content: plain(field[part]) }));
      this.#addRow();
    }
    this.#close();
  }

  addFootnotes(footnotes: readonly Footnote[]): void {
    this.add({ kind: 'rule' }, '', plain(''), GAPS.heading);
    this.#open('list', 1);
    this.#group.isFootnotes = true;
    for (const { tokens, backLinks } of footnotes) {
      this.#open('item');
      this.#footnotes.push(this.#group);
      const ending = tokens.at(-1)?.type === 'paragraph_close' ? tokens.at(-2) : undefined;
      if (ending && backLinks) ending.content += ` ${backLinks}`;
      this.takeAll(tokens);
      if (!ending && backLinks) this.add({ kind: 'paragraph' }, backLinks, this.#textOf(backLinks));
      this.#close();
    }
    this.#close();
  }

  #take(token: Token, before: Token | undefined): void {
    const { type, tag, nesting, content } = token;
    const kind = GROUPS[tag];
    const start = tag === 'ol' ? Number(token.attrGet('start') ?? 1) : undefined;
    if (kind) return nesting > 0 ? this.#open(kind, start) : this.#close();
    if (type === 'hr') this.add({ kind: 'rule' }, '', plain(''), GAPS.heading);
    else if (type === 'fence' || type === 'code_block') this.#addCode(content, unescaped(token.info));
    else if (type === 'tr_close') this.#addRow();
    else if (type === 'inline') this.#addText(content, before!);
  }

  add(
    kind: BlockKind,
    source: string,
    content: (() => FlatSpans) | undefined,
    gap = GAPS.usual,
    mayCite = cites(source),
  ): Block {
    const [index, parent] = [this.#blocks.length, this.#group];
    const lines = kind.kind === 'code' ? source.split('\n').length : 1;
    const block: Block = { ...kind, index, parent, leaves: [], gap: index && gap, length: source.length, lines };
    this.#blocks.push(block);
    parent.children.push(block);
    if (content) this.#addLeaf(block, { source, align: 'start', content }, mayCite);
    return block;
  }

  finish(length: number): Document {
    this.#close();
    return {
      root: this.#root,
      groups: this.#groups,
      blocks: this.#blocks,
      leaves: this.#leaves,
      footnotes: this.#footnotes,
      length,
    };
  }

  #addLeaf(block: Block, { source, align, content }: Cell, mayCite = cites(source)): void {
    const leaf = new LazyLeaf(this.#leaves.length, block, align, mayCite, content);
    this.#leaves.push(leaf);
    block.leaves.push(leaf);
  }

  /** `start` is the first number of an ordered list. */
  #open(kind: Group['kind'], start?: number): void {
    const [parent, first] = [this.#group, this.#blocks.length];
    const group: Group = { kind, index: this.#groups.length, parent, children: [], first, last: first };
    if (kind === 'list') this.#numbers.push(start);
    if ((kind === 'quote' || kind === 'item') && ++this.#depth > LIMITS.depth) throw tooDeep();
    if (kind === 'item') {
      const number = this.#numbers.pop();
      this.#numbers.push(number === undefined ? undefined : number + 1);
      group.marker = number === undefined ? { kind: 'bullet' } : { kind: 'number', text: `${number}.` };
      if (number !== undefined) parent.digits = String(number).length;
    }
    parent.children.push(group);
    this.#groups.push((this.#group = group));
  }

  #close(): void {
    const group = this.#group;
    if (group.children.length === 0) this.add({ kind: 'paragraph' }, '', plain(''), this.#tightGap());
    group.last = this.#blocks.length - 1;
    if (group.kind === 'list') this.#numbers.pop();
    if (group.kind === 'quote' || group.kind === 'item') this.#depth--;
    this.#group = group.parent ?? group;
  }

  /** A tight list still stands apart from what is before it, unless that is the item which it is in. */
  #tightGap(): number {
    const list = this.#group.parent;
    return list?.first === this.#blocks.length && list.parent?.kind !== 'item' ? GAPS.usual : GAPS.tight;
  }

  #textOf(source: string): () => FlatSpans {
    const env = this.#env;
    return () => (piecesOf(inlineTokens(source, env), () => undefined)[0] as FlatSpans | undefined) ?? plain('')();
  }

  #addText(written: string, opener: Token): void {
    if (opener.tag === 'th' || opener.tag === 'td') {
      const align = /left|center|right/.exec(String(opener.attrGet('style')))?.[0] as Align | undefined;
      return void this.#cells.push({ source: written, align: align ?? 'start', content: this.#textOf(written) });
    }
    if (opener.type === 'heading_open') {
      return void this.add(
        { kind: 'heading', level: Number(opener.tag[1]) },
        written,
        this.#textOf(written),
        GAPS.heading,
      );
    }
    const { kind, children, parent } = this.#group;
    const task = kind === 'item' && children.length === 0 && !parent?.isFootnotes ? TASK.exec(written) : null;
    if (task) this.#group.marker = { kind: 'task', done: task[1] !== ' ' };
    const source = written.slice(task?.[0].length);
    const gap = opener.hidden ? this.#tightGap() : GAPS.usual;
    if (!source.includes('![')) return void this.add({ kind: 'paragraph' }, source, this.#textOf(source), gap);
    for (const piece of piecesOf(inlineTokens(source, this.#env), this.#allowImage)) {
      if (Array.isArray(piece)) this.add({ kind: 'pictures', pictures: piece }, '', plain(''), gap);
      else this.add({ kind: 'paragraph' }, piece.text, () => piece, gap, cites(source));
    }
  }

  #addRow(): void {
    const [cells, header] = [this.#cells, this.#group.children.length === 0];
    if (cells.length > LIMITS.columns) throw refusal('columns in one table', LIMITS.columns);
    const longest = cells.reduce((best, { source }) => (source.length > best.length ? source : best), '');
    const row = this.add({ kind: 'row', header }, longest, undefined, header ? GAPS.usual : GAPS.none);
    for (const cell of cells) this.#addLeaf(row, cell);
    this.#cells = [];
  }

  #addCode(source: string, info: string): void {
    const chart = /^\s*mermaid(\s|$)/i.test(info) ? parseFlowchart(source) : undefined;
    if (chart) return void this.add({ kind: 'diagram', chart, source }, '', plain(''));
    const parts = source.match(CODE_PART) ?? [''];
    parts.forEach((part, at) => {
      const [text, separator] = part.endsWith('\n') ? [part.slice(0, -1), '\n'] : [part, ''];
      const kind = { kind: 'code', opens: at === 0, closes: at === parts.length - 1, separator } as const;
      this.add(kind, text, plain(text), at === 0 ? GAPS.usual : GAPS.none);
    });
  }
}
