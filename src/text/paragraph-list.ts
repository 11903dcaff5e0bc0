import type { Paragraph } from './paragraph.js';

/** What adds up from one paragraph to the next. */
interface Totals {
  readonly length: number;
  readonly height: number;
  readonly lineCount: number;
}

interface Block extends Totals {
  readonly paragraphs: readonly Paragraph[];
  readonly width: number;
}

/** A paragraph, and the totals of all before it. */
export interface PlacedParagraph {
  readonly paragraph: Paragraph;
  readonly index: number;
  readonly before: Totals;
}

const BLOCK_SIZE = 128;

/** An immutable list in blocks, so that finding or replacing a paragraph of a long text touches few of the others. */
export class ParagraphList implements Totals {
  static readonly empty = new ParagraphList([]);
  readonly length: number;
  readonly height: number;
  readonly lineCount: number;
  readonly width: number;
  readonly #blocks: readonly Block[];

  private constructor(blocks: readonly Block[]) {
    this.#blocks = blocks;
    ({ length: this.length, height: this.height, lineCount: this.lineCount, width: this.width } = sum(blocks));
  }

  /** The paragraph in which a total reaches `value`, or else the nearest. The list must not be empty. */
  find(total: keyof Totals, value: number): PlacedParagraph {
    const before = { length: 0, height: 0, lineCount: 0 };
    const skip = (parts: readonly Totals[]): number => {
      let nth = 0;
      for (; nth < parts.length - 1 && before[total] + parts[nth]![total] <= value; nth++) {
        const { length, height, lineCount } = parts[nth]!;
        before.length += length;
        before.height += height;
        before.lineCount += lineCount;
      }
      return nth;
    };
    const block = skip(this.#blocks);
    const { paragraphs } = this.#blocks[block]!;
    const nth = skip(paragraphs);
    let index = nth;
    for (let earlier = 0; earlier < block; earlier++) index += this.#blocks[earlier]!.paragraphs.length;
    return { paragraph: paragraphs[nth]!, index, before };
  }

  map(change: (paragraph: Paragraph) => Paragraph): ParagraphList {
    return new ParagraphList(this.#blocks.map(({ paragraphs }) => blockOf(paragraphs.map(change))));
  }

  /** Puts `inserted` in place of the paragraphs from `first` up to `last`. */
  replace(first: number, last: number, inserted: readonly Paragraph[]): ParagraphList {
    const [earlier, later]: [Block[], Block[]] = [[], []];
    const [head, tail]: [Paragraph[], Paragraph[]] = [[], []];
    let start = 0;
    for (const block of this.#blocks) {
      const end = start + block.paragraphs.length;
      if (end <= first) earlier.push(block);
      else if (start >= last) later.push(block);
      else {
        head.push(...block.paragraphs.slice(0, Math.max(0, first - start)));
        tail.push(...block.paragraphs.slice(last - start));
      }
      start = end;
    }
    const changed = head.concat(inserted, tail);
    // Even shares, so that adding to a full block does not leave a trail of tiny ones.
    const share = Math.ceil(changed.length / Math.ceil(changed.length / BLOCK_SIZE));
    for (let at = 0; at < changed.length; at += share) earlier.push(blockOf(changed.slice(at, at + share)));
    return new ParagraphList(earlier.concat(later));
  }
}

function blockOf(paragraphs: readonly Paragraph[]): Block {
  return { ...sum(paragraphs), paragraphs };
}

function sum(parts: readonly (Totals & { readonly width: number })[]): Totals & { width: number } {
  const total = { length: 0, height: 0, lineCount: 0, width: 0 };
  for (const { length, height, lineCount, width } of parts) {
    total.length += length;
    total.height += height;
    total.lineCount += lineCount;
    total.width = Math.max(total.width, width);
  }
  return total;
}
