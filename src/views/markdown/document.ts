/** A parsed document: a tree for screen readers, whose ends are a flat list of blocks for layout. */
import type { FlatSpans } from '../text/spans.js';
import type { Flowchart } from './mermaid/flowchart.js';

export type Align = 'start' | 'left' | 'center' | 'right';

export interface Picture {
  readonly source: string;
  readonly description: string;
  /** The address that it links to. */
  readonly url?: string;
}

/** One stretch of text that the caret moves in: a paragraph, a heading, some code or a cell. */
export interface Leaf {
  readonly index: number;
  readonly block: Block;
  readonly align: Align;
  /** Parsed when it is first read. */
  readonly content: FlatSpans;
  /** False if it has no reference to a footnote, which is known without parsing it. */
  readonly mayCite: boolean;
}

export type Marker =
  | { readonly kind: 'bullet' }
  | { readonly kind: 'number'; readonly text: string }
  | { readonly kind: 'task'; readonly done: boolean };

export interface Group {
  readonly kind: 'document' | 'quote' | 'list' | 'item' | 'table';
  /** Its place among the document's groups. */
  readonly index: number;
  readonly parent: Group | undefined;
  readonly children: (Group | Block)[];
  /** Its first and last block. */
  readonly first: number;
  last: number;
  marker?: Marker;
  /** For a list: the length of its longest number. */
  digits?: number;
  /** For a list: it holds the footnotes. */
  isFootnotes?: boolean;
}

export type BlockKind =
  | { readonly kind: 'paragraph' | 'rule' }
  | { readonly kind: 'heading'; readonly level: number }
  /** Long code is several blocks, so that only a part of it need be laid out. */
  | { readonly kind: 'code'; readonly opens: boolean; readonly closes: boolean; readonly separator: string }
  | { readonly kind: 'row'; readonly header: boolean }
  | { readonly kind: 'pictures'; readonly pictures: readonly Picture[] }
  | { readonly kind: 'diagram'; readonly chart: Flowchart; readonly source: string };

export type Block = BlockKind & {
  readonly index: number;
  readonly parent: Group;
  /** At least one. That of a block with no text is empty. */
  readonly leaves: Leaf[];
  /** The space above it, in lines. */
  readonly gap: number;
  /** The length of its source, and the lines in that, from which its height is guessed. */
  readonly length: number;
  readonly lines: number;
};

export interface Document {
  readonly root: Group;
  readonly groups: readonly Group[];
  /** At least one of each. */
  readonly blocks: readonly Block[];
  readonly leaves: readonly Leaf[];
  /** The items of the list at the end, in the order of their numbers. */
  readonly footnotes: readonly Group[];
  readonly length: number;
}

export function isGroup(node: Group | Block): node is Group {
  return 'children' in node;
}

/** The quotes and list items that a block is in, from the outside in. */
export function indentsOf(block: Block): Group[] {
  const groups: Group[] = [];
  for (let group: Group | undefined = block.parent; group; group = group.parent) {
    if (group.kind === 'quote' || group.kind === 'item') groups.unshift(group);
  }
  return groups;
}

export function isInFootnote(block: Block): boolean {
  return indentsOf(block)[0]?.parent?.isFootnotes ?? false;
}

/** The heading that `#name` leads to. Names are made as GitHub makes them. */
export function headingNamed({ blocks }: Document, name: string): Block | undefined {
  const seen = new Map<string, number>();
  return blocks.find(({ kind, leaves }) => {
    if (kind !== 'heading') return false;
    const plain = leaves[0]!.content.text.toLowerCase().replace(/[^\p{L}\p{M}\p{N}_ -]/gu, '');
    const slug = plain.replaceAll(' ', '-');
    const repeats = seen.get(slug) ?? 0;
    seen.set(slug, repeats + 1);
    return (repeats ? `${slug}-${repeats}` : slug) === name.toLowerCase();
  });
}
