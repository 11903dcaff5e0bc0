import { batch, signal } from '@preact/signals-core';
import type { TextRange } from '../../../a11y/node.js';
import type { Clipboard } from '../../../backends/transfer/contract.js';
import { clamp, inflate, translate, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import type { TextPosition } from '../../text/text-layout.js';
import { offerText } from '../text/editing-clipboard.js';
import { reveal } from '../base/coordinates.js';
import type { SpanLink } from '../text/spans.js';
import type { Leaf } from './document.js';
import type { Page } from './page.js';

export interface Place extends TextPosition {
  /** The leaf's index. */
  readonly leaf: number;
}

export const placeIn = (leaf: number, offset = 0): Place => ({ leaf, offset, upstream: false });
export const compare = (a: Place, b: Place): number => a.leaf - b.leaf || a.offset - b.offset;

/** The caret and the selection, which runs across blocks. */
export class Selection {
  readonly #page: Page;
  readonly #ends = signal<{ readonly anchor: Place; readonly caret: Place } | undefined>(undefined);
  /** Tab has stopped at the link that starts at the caret. */
  readonly onLink = signal(false);

  constructor(page: Page) {
    this.#page = page;
  }

  /** Until the user puts it somewhere, the caret is at the top of what is in sight. */
  get caret(): Place {
    const { document, firstInSight } = this.#page;
    const top = (): Place => placeIn(document.value.blocks[firstInSight.value]?.leaves[0]!.index ?? 0);
    return this.within(this.#ends.value?.caret ?? top());
  }

  get anchor(): Place {
    return this.#ends.value ? this.within(this.#ends.value.anchor) : this.caret;
  }

  get placed(): boolean {
    return this.#ends.value !== undefined;
  }

  get ordered(): [start: Place, end: Place] {
    return [this.anchor, this.caret].sort(compare) as [Place, Place];
  }

  get empty(): boolean {
    return compare(this.anchor, this.caret) === 0;
  }

  /** Blocks have a line feed or a blank line between them, and cells a tab. */
  get text(): string {
    const [start, end] = this.ordered;
    const leaves = this.#page.document.value.leaves.slice(start.leaf, end.leaf + 1);
    const parts = leaves.map((leaf, at) => {
      const [before, range] = [leaves[at - 1]?.block, this.rangeIn(leaf)!];
      const text = leaf.content.text.slice(range.start, range.end);
      if (!before || before === leaf.block) return before ? `\t${text}` : text;
      if (before.kind === 'code' && !before.closes) return before.separator + text;
      return text || leaf.block.kind === 'row' ? (leaf.block.gap > 0.5 ? '\n\n' : '\n') + text : '';
    });
    return parts.join('');
  }

  /** The text may have changed since a place was chosen. */
  within({ leaf, offset, upstream }: Place): Place {
    const { leaves } = this.#page.document.value;
    const { index, content } = leaves[clamp(leaf, 0, leaves.length - 1)]!;
    return { leaf: index, offset: clamp(leaf > index ? Infinity : offset, 0, content.text.length), upstream };
  }

  leafOf({ leaf }: Place): Leaf {
    return this.#page.document.value.leaves[leaf]!;
  }

  rangeIn({ index, content }: Leaf): TextRange | undefined {
    const [start, end] = this.ordered;
    if (index < start.leaf || index > end.leaf) return undefined;
    return {
      start: index === start.leaf ? start.offset : 0,
      end: index === end.leaf ? end.offset : content.text.length,
    };
  }

  linkAt(place: Place): SpanLink | undefined {
    return this.leafOf(place).content.links.find(({ start, end }) => start <= place.offset && place.offset < end);
  }

  select(anchor: Place | undefined, caret = anchor, onLink = false): void {
    batch(() => {
      this.#ends.value = anchor && caret && { anchor, caret };
      this.onLink.value = onLink;
    });
  }

  selectAll(): void {
    this.select(placeIn(0), this.within(placeIn(Infinity)));
  }

  copy(to: Clipboard = this.#page.view.window.clipboard): void {
    if (!this.empty && to.supported) offerText(this.#page.view, to, this.text);
  }

  /** In the view's coordinates. Where a block has no text, it is all of the block. */
  rectOf(place: Place): LogicalRect {
    const leaf = this.leafOf(place);
    if (this.#page.embeds.stands(leaf.block)) return this.#page.boundsOf(leaf.block);
    const { layout, rect } = this.#page.leaf(leaf);
    return translate(layout.caretAt(place), rect.x, rect.y);
  }

  reveal(place: Place = this.caret): void {
    const [page, { block }] = [this.#page, this.leafOf(place)];
    // The first time may aim at a guess, and has the blocks there laid out.
    for (let attempt = 0; attempt < 2; attempt++) reveal(page.view, this.rectOf(place));
    if (block.kind !== 'row') return;
    const [{ x, width }, { inner }] = [inflate(this.rectOf(place), 16), page.view];
    page.shift(block, Math.min(0, x - inner.x) || Math.max(0, x + width - inner.x - inner.width));
  }

  /** The leaf at a point of the view or nearest to it, and the point in that leaf's own coordinates. */
  leafNear({ x, y }: LogicalPoint, block = this.#page.flow.blockAt(y - this.#page.view.inner.y)): [Leaf, LogicalPoint] {
    const distanceTo = (leaf: Leaf): number => {
      const { rect } = this.#page.leaf(leaf);
      return Math.max(rect.x - x, x - rect.x - rect.width);
    };
    const leaf = block.leaves.reduce((best, each) => (distanceTo(each) < distanceTo(best) ? each : best));
    const { rect } = this.#page.leaf(leaf);
    return [leaf, { x: x - rect.x, y: y - rect.y }];
  }

  placeNear(point: LogicalPoint): Place {
    const [leaf, inside] = this.leafNear(point);
    const { layout } = this.#page.leaf(leaf);
    const beyond = leaf.block.kind !== 'row' && (inside.y < 0 || inside.y > layout.height);
    if (beyond) return this.within(placeIn(leaf.index, inside.y < 0 ? 0 : Infinity));
    return { leaf: leaf.index, ...layout.positionNear(inside) };
  }

  linkUnder(point: LogicalPoint): SpanLink | undefined {
    const [leaf, inside] = this.leafNear(point);
    const offset = this.#page.leaf(leaf).layout.offsetUnder(inside);
    return offset === undefined ? undefined : this.linkAt(placeIn(leaf.index, offset));
  }
}
