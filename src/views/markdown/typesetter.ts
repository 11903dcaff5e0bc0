/** Lays out one block at a time, in coordinates that start at the block's top and the document's start side. */
import type { LogicalRect } from '../../../core/geometry.js';
import { sum } from '../../layout/layout.js';
import { restyle, type Font } from '../../text/font.js';
import type { TextEngine } from '../../text/text-engine.js';
import type { TextLayout } from '../../text/text-layout.js';
import { indentsOf, isInFootnote, type Block, type Group, type Leaf } from './document.js';
import { MONOSPACE } from './inline.js';

export interface SetLeaf {
  readonly layout: TextLayout;
  /** The room for the text. */
  readonly rect: LogicalRect;
}

export interface SetBlock {
  readonly leaves: readonly SetLeaf[];
  /** What is left after the indent. A table's may be narrower or wider than that. */
  readonly box: LogicalRect;
  /** The least width at which it would look the same. */
  readonly wanted: number;
  /** Its text runs from right to left, and so it is mirrored. */
  readonly rtl: boolean;
}

export const PADDING = { code: 10, cellX: 10, cellY: 5 } as const;
const HEADING_SCALES = [1.75, 1.4, 1.18, 1, 0.93, 0.87];
const CODE_SCALE = 0.9;
const FOOTNOTE_SCALE = 0.87;
const SUPERSCRIPT_SCALE = 0.75;
const LINE_HEIGHT = 1.5;
/** How many rows decide the widths of a table's columns. */
const SAMPLED_ROWS = 60;

export class Typesetter {
  readonly width: number;
  readonly body: Font;
  readonly line: number;
  readonly #engine: TextEngine;
  readonly #columns = new Map<Group, readonly number[]>();

  constructor(engine: TextEngine, font: Font, width: number) {
    [this.#engine, this.width, this.body] = [engine, width, { ...font, lineHeight: LINE_HEIGHT }];
    this.line = engine.metrics(this.body).lineHeight;
  }

  fontOf(block: Block): Font {
    const body = this.#bodyOf(block);
    if (block.kind === 'code') return { ...body, family: MONOSPACE, size: body.size * CODE_SCALE };
    if (block.kind === 'row' && block.header) return { ...body, weight: 700 };
    if (block.kind !== 'heading') return body;
    return { ...body, weight: 700, size: body.size * HEADING_SCALES[block.level - 1]!, lineHeight: 1.3 };
  }

  /** Where each of a block's quotes and items starts, and last where its text does. They take half the width at most. */
  stopsOf(block: Block): number[] {
    const { size } = this.body;
    const steps = indentsOf(block).map(({ kind, parent }) =>
      kind === 'quote' ? size * 1.1 : size * (1.15 + 0.6 * (parent?.digits ?? 1)),
    );
    const squeeze = Math.min(1, this.width / 2 / sum(steps, (step) => step));
    const stops = [0];
    for (const step of steps) stops.push(stops.at(-1)! + Math.round(step * squeeze));
    return stops;
  }

  /** A guess that needs no text to be parsed or shaped. */
  estimate(block: Block): number {
    if (block.kind === 'pictures' || block.kind === 'diagram') return 8 * this.line;
    const room = block.kind === 'row' ? this.width / block.leaves.length : this.width;
    const lines = Math.max(block.lines, Math.ceil((block.length * this.body.size * 0.5) / room));
    if (block.kind === 'code') return Math.ceil(lines * this.line * CODE_SCALE);
    return lines * this.line + (block.kind === 'paragraph' ? 0 : 2 * PADDING.cellY + 1);
  }

  set(block: Block): SetBlock {
    const x = this.stopsOf(block).at(-1)!;
    const width = Math.max(1, this.width - x);
    if (block.kind === 'row') return this.#setRow(block, x, width);
    const code = block.kind === 'code' ? block : undefined;
    const [side, top] = [code ? PADDING.code : 0, code?.opens ? PADDING.code : 0];
    const bottom = code?.closes ? PADDING.code : block.kind === 'heading' && block.level <= 2 ? 7 : 0;
    const leaf = this.#setLeaf(block.leaves[0]!, x + side, top, width - 2 * side);
    const hasText = block.kind === 'paragraph' || block.kind === 'heading' || code;
    return {
      leaves: [leaf],
      box: { x, y: 0, width, height: block.kind === 'rule' ? 8 : top + leaf.rect.height + bottom },
      wanted: hasText ? x + leaf.layout.width + 2 * side : this.width,
      rtl: leaf.layout.line(0).direction === 'rtl',
    };
  }

  /** The number of the item that starts with `block`. */
  marker(text: string, block: Block): TextLayout {
    return this.#engine.layout(text, this.#bodyOf(block));
  }

  #bodyOf(block: Block): Font {
    return isInFootnote(block) ? { ...this.body, size: this.body.size * FOOTNOTE_SCALE } : this.body;
  }

  #layOut({ block, content }: Leaf, width: number): TextLayout {
    const base = this.fontOf(block);
    const spans = content.styled.flatMap(({ start, end, ...style }) => {
      const scale = 'superscript' in style ? SUPERSCRIPT_SCALE : style.fontFamily ? CODE_SCALE : 1;
      const font = restyle(base, { ...style, fontSize: base.size * scale });
      return font === base ? [] : { start, end, font };
    });
    return this.#engine.layout(content.text, base, width, { spans, direction: block.kind === 'code' ? 'ltr' : 'auto' });
  }

  #setLeaf(leaf: Leaf, x: number, y: number, room: number): SetLeaf {
    const width = Math.max(1, room);
    const layout = this.#layOut(leaf, width).aligned(leaf.align, width);
    return { layout, rect: { x, y, width, height: layout.height } };
  }

  #setRow(block: Block, start: number, room: number): SetBlock {
    const table = block.parent;
    if (!this.#columns.has(table)) this.#columns.set(table, this.#fitColumns(table, room - 1));
    let x = start;
    const leaves = this.#columns.get(table)!.map((width, column) => {
      x += width;
      return this.#setLeaf(
        block.leaves[column]!,
        x - width + PADDING.cellX,
        PADDING.cellY + 1,
        width - 2 * PADDING.cellX,
      );
    });
    const height = leaves.reduce((most, { rect }) => Math.max(most, rect.height), 0) + 2 * PADDING.cellY + 1;
    const corner = (table.children[0] as Block).leaves[0]!;
    return {
      leaves,
      box: { x: start, y: 0, width: x - start + 1, height: height + Number(block.index === table.last) },
      wanted: Math.min(this.width, x + 1),
      rtl: this.#layOut(corner, Infinity).line(0).direction === 'rtl',
    };
  }

  /** Each column gets what its longest word needs, and the rest of the room in proportion to what it could use. */
  #fitColumns(table: Group, room: number): number[] {
    const rows = table.children.slice(0, SAMPLED_ROWS) as Block[];
    const padding = 2 * PADDING.cellX;
    const columns = rows[0]!.leaves.map((_, column) => {
      const cells = rows.map(({ leaves }) => leaves[column]!);
      const words = cells.flatMap((cell) => cell.content.text.split(/\s+/, 100));
      const word = words.reduce((best, each) => (each.length > best.length ? each : best), '');
      const most = Math.max(...cells.map((cell) => this.#layOut(cell, Infinity).width));
      const longest = this.#engine.layout(word, { ...this.body, weight: 700 }).width * 1.1;
      // Rows beyond the sample may hold a little more.
      const spare = rows.length < table.children.length ? this.body.size * 2 : 0;
      return { least: Math.min(most, longest, 10 * this.body.size) + padding + spare, most: most + padding + spare };
    });
    const [least, most] = [sum(columns, (each) => each.least), sum(columns, (each) => each.most)];
    const share = most > least ? Math.max(0, Math.min(1, (room - least) / (most - least))) : 0;
    return columns.map((each) => Math.floor(each.least + share * (each.most - each.least)));
  }
}
