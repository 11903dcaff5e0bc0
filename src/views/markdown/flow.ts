import { LruCache } from '../../../core/lru-cache.js';
import { lastIndexWhere } from '../../text/search.js';
import type { Block, Document } from './document.js';
import type { SetBlock, Typesetter } from './typesetter.js';

/** How many blocks keep their layout. The others keep only their height. */
const KEPT_BLOCKS = 1000;

/** A document's blocks, one under another at one width. Each height is a guess until it is corrected. */
export class Flow {
  readonly document: Document;
  readonly typesetter: Typesetter;
  readonly #heights: Float64Array;
  /** Where each block's gap starts, and last the end. They hold up to the index `#summed`. */
  readonly #starts: Float64Array;
  #summed = 0;
  readonly #set = new LruCache<SetBlock>(KEPT_BLOCKS);

  constructor(document: Document, typesetter: Typesetter) {
    [this.document, this.typesetter] = [document, typesetter];
    this.#heights = Float64Array.from(document.blocks, (block) => typesetter.estimate(block));
    this.#starts = new Float64Array(document.blocks.length + 1);
  }

  get height(): number {
    return this.#startOf(this.#heights.length);
  }

  gapOf({ gap }: Block): number {
    return Math.round(gap * this.typesetter.line);
  }

  topOf(block: Block): number {
    return this.#startOf(block.index) + this.gapOf(block);
  }

  heightOf({ index }: Block): number {
    return this.#heights[index]!;
  }

  /** A gap belongs to the block under it. */
  blockAt(y: number): Block {
    return this.document.blocks[lastIndexWhere(this.#heights.length, (index) => this.#startOf(index) <= y)]!;
  }

  /** Lays a block out, and moves nothing. */
  set(block: Block): SetBlock {
    return this.#set.obtain(String(block.index), () => this.typesetter.set(block));
  }

  correct({ index }: Block, height: number): void {
    if (this.#heights[index] === height) return;
    this.#heights[index] = height;
    this.#summed = Math.min(this.#summed, index);
  }

  #startOf(index: number): number {
    for (let at = this.#summed; at < index; at = ++this.#summed) {
      this.#starts[at + 1] = this.#starts[at]! + this.gapOf(this.document.blocks[at]!) + this.#heights[at]!;
    }
    return this.#starts[index]!;
  }
}
