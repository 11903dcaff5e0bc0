import { computed, signal, untracked } from '@preact/signals-core';
import type { TextRange } from '../../../a11y/node.js';
import { translate, type LogicalPoint, type LogicalRect } from '../../../core/geometry.js';
import { NO_PREEDIT, type Preedit } from '../../../core/text-input.js';
import { graphemeAt, graphemeBoundaries } from '../../text/boundaries.js';
import { Editor, rangeOf, type EditorState } from '../../text/editor.js';
import { checkTextLength } from '../../text/font.js';
import type { Edit } from '../../text/history.js';
import { lastIndexWhere } from '../../text/search.js';
import type { TextBuffer } from '../../text/text-buffer.js';
import type { TextLayout, TextPosition } from '../../text/text-layout.js';
import { reveal } from '../base/coordinates.js';
import type { ViewNode } from '../base/node.js';
import { demand, type Binding } from '../base/props.js';
import { Scroller } from '../behaviours/scroller.js';

export interface EditableOptions {
  readonly value: Binding<string>;
  readonly multiline: boolean;
  /** A password: it has no undo, cannot be copied, and reaches screen readers as bullets. */
  readonly secret: boolean;
  /** Whether it is drawn as bullets. */
  masked(): boolean;
  readOnly(): boolean;
  /** In graphemes. */
  maxLength(): number | undefined;
  /** What a line break becomes in one line. Default: a space. */
  readonly lineBreak?: string;
  readonly align?: 'center' | 'end';
}

const BULLET = '•';
export const CARET_WIDTH = 1;

/** Text being edited in a view: its value, its layout, and the part of it that is in sight. */
export class Editable {
  readonly options: EditableOptions;
  readonly editor: Editor;
  readonly scroller: Scroller;
  /** Counts what the user does, so that the caret can stay lit meanwhile. */
  readonly activity = signal(0);
  /** Insert turns it on and off. */
  readonly overwrites = signal(false);
  readonly #view: () => ViewNode;
  readonly #buffer = computed(() => this.editor.state.value.buffer);
  /** It is drawn in place of the selection, and is no part of the value. */
  readonly #preedit = signal(NO_PREEDIT);
  /** Where each grapheme starts, and the end. Only a password needs them. */
  readonly #stops = computed(() => graphemeBoundaries(this.#buffer.value.string));
  readonly #width = computed(() => {
    const view = this.#view();
    void view.liveSize;
    return Math.max(1, view.inner.width - CARET_WIDTH);
  });
  readonly #layout = computed(() => this.#layOutShown());
  #previous: TextLayout | undefined;

  constructor(options: EditableOptions, view: () => ViewNode) {
    this.options = options;
    this.#view = view;
    this.editor = new Editor(options);
    this.scroller = new Scroller(
      {},
      {
        content: () => {
          // Wrapping a long text to no width takes seconds. Until there is one, any scroll position may be right.
          if (options.multiline && view().liveSize.width === 0) return { width: 0, height: Number.MAX_SAFE_INTEGER };
          const { width, height } = this.layout;
          return options.multiline ? { width: 0, height } : { width: width + CARET_WIDTH, height: 0 };
        },
        startsOnRight: () => this.startsOnRight,
        viewport: () => (void view().liveSize, view().inner),
      },
    );
  }

  get state(): EditorState {
    return this.editor.state.value;
  }

  get selection(): TextRange {
    return rangeOf(this.state);
  }

  get preedit(): Preedit {
    return this.#preedit.value;
  }

  /** One bullet for each grapheme. */
  get bullets(): string {
    return BULLET.repeat(this.#buffer.value.string ? this.#stops.value.length - 1 : 0);
  }

  get layout(): TextLayout {
    return this.#layout.value;
  }

  /** Where the layout's corner is in the view. */
  get origin(): LogicalPoint {
    const { x, y, width, height } = this.#view().inner;
    const { layout, scroller } = this;
    if (this.options.multiline) return { x, y: y - scroller.y };
    const overflow = Math.max(0, layout.width + CARET_WIDTH - width);
    return {
      x: x + (this.startsOnRight ? scroller.x - overflow : -scroller.x),
      y: y + Math.floor((height - layout.height) / 2),
    };
  }

  /** The caret in what is drawn. After an edit it stays beside what was typed, unless a line wraps there. */
  get position(): TextPosition {
    const { caret, upstream } = this.state;
    const offset = this.toShown(caret);
    return { offset, upstream: upstream ?? this.layout.lineOf({ offset, upstream: false }).start < offset };
  }

  /** In the view's coordinates. */
  get caretRect(): LogicalRect {
    const { text, cursor = text.length } = this.preedit;
    if (text) return this.rectAt(this.toShown(this.selection.start) + cursor, cursor > 0);
    const { offset, upstream } = this.position;
    return this.rectAt(offset, upstream);
  }

  /** What typing takes the place of: the selection, or when overwriting the next grapheme of the line. */
  get typedOver(): TextRange {
    const { selection } = this;
    const { buffer, caret } = this.state;
    if (!this.overwrites.value || selection.start < selection.end) return selection;
    return buffer.slice(caret, caret + 1) === '\n' ? selection : graphemeAt(buffer, caret);
  }

  /** The caret for an offset in what is drawn. */
  rectAt(offset: number, upstream: boolean): LogicalRect {
    const [rect, { x, y }] = [this.layout.caretAt({ offset, upstream }), this.origin];
    return { ...translate(rect, x, y), x: Math.round(rect.x + x), width: CARET_WIDTH };
  }

  get startsOnRight(): boolean {
    return !this.options.multiline && this.layout.line(0).direction === 'rtl';
  }

  /** Loads the bound value, now and whenever it changes. */
  follow(): () => void {
    return this.#view().effect('load', () => this.#load());
  }

  /** The text at another width, for measuring. */
  layOut(width: number): TextLayout {
    const view = this.#view();
    const text = this.options.masked() ? this.#composedBullets() : this.#composed();
    const direction = view.rtl ? 'auto-rtl' : 'auto';
    return (this.#previous = view.layOutText(text, width, { previous: this.#previous, direction }));
  }

  /** These two go between offsets in the text and offsets in what is drawn. */
  toShown(offset: number): number {
    return this.options.masked() ? this.toBullets(offset) : offset;
  }

  fromShown(offset: number): number {
    return this.options.masked() ? this.fromBullets(offset) : offset;
  }

  toBullets(offset: number): number {
    const stops = this.#stops.value;
    return lastIndexWhere(stops.length, (index) => stops[index]! <= offset);
  }

  fromBullets(count: number): number {
    return this.#stops.value[Math.max(0, count)] ?? this.#buffer.value.string.length;
  }

  positionAt({ x, y }: LogicalPoint): TextPosition {
    const { origin } = this;
    const { offset, upstream } = this.layout.positionNear({ x: x - origin.x, y: y - origin.y });
    return { offset: this.fromShown(offset), upstream };
  }

  /** The start of the grapheme under a point, or else of the nearest on that line. */
  offsetUnder(point: LogicalPoint): number {
    const { origin, layout } = this;
    const line = layout.lineAt(point.y - origin.y);
    const x = point.x - origin.x;
    return this.fromShown(line.offsetUnder(x) ?? Math.max(line.start, Math.min(line.offsetNear(x), line.inkEnd - 1)));
  }

  select(anchor: number, caret: number, upstream = false): void {
    this.editor.select(anchor, caret, upstream);
    this.#acted();
  }

  /** The same, but nothing scrolls. */
  selectInPlace(anchor: number, caret: number, upstream = false): void {
    this.editor.select(anchor, caret, upstream);
    this.activity.value++;
  }

  revealCaret(): void {
    const view = this.#view();
    view.host?.update();
    if (!view.host) return;
    this.scroller.reveal(this.caretRect, this.startsOnRight);
    if (view.is('focus')) reveal(view, this.caretRect);
  }

  compose(preedit: Preedit): void {
    this.#preedit.value = preedit;
    this.#acted();
  }

  /** For a view that is leaving the window, and so must not be laid out. */
  dropPreedit(): void {
    this.#preedit.value = NO_PREEDIT;
  }

  /** Takes text from the keyboard or an input method. */
  enter(text: string, kind: Edit['kind'] = 'other'): void {
    this.replace(this.typedOver, text, kind);
  }

  /** Says whether the field takes edits. */
  replace(range: TextRange, text: string, kind: Edit['kind'] = 'other'): boolean {
    return this.edit(() => this.editor.replace(range, this.#fitting(range, text), kind));
  }

  edit(change: () => void): boolean {
    if (this.options.readOnly()) return false;
    change();
    const view = this.#view();
    this.options.value.set(this.state.text, view);
    // The app may have refused the change, or rewritten it.
    view.guard(() => this.#load());
    this.#acted();
    return true;
  }

  #composed(): TextBuffer {
    const [buffer, { text }] = [this.#buffer.value, this.preedit];
    return text ? buffer.replace(this.selection.start, this.selection.end, text) : buffer;
  }

  #composedBullets(): string {
    const { text } = this.preedit;
    if (!text) return this.bullets;
    const { start, end } = this.selection;
    return this.bullets.slice(this.toBullets(end) - this.toBullets(start)) + BULLET.repeat(text.length);
  }

  #load(): void {
    const text = this.options.value.get();
    // A password of the wrong type is still a password.
    demand(typeof text === 'string', "A text field's value must be a string", typeof text);
    checkTextLength(text.length);
    untracked(() => this.editor.load(text));
  }

  #fitting({ start, end }: TextRange, inserted: string): string {
    const limit = this.options.maxLength();
    const { text } = this.state;
    checkTextLength(text.length - (end - start) + inserted.length);
    if (limit === undefined || text.length + inserted.length <= limit) return inserted;
    const [before, after] = [text.slice(0, start), text.slice(end)];
    const lengthOf = (part: string): number => (part ? graphemeBoundaries(part).length - 1 : 0);
    if (lengthOf(before + inserted + after) <= limit) return inserted;
    return inserted.slice(0, graphemeBoundaries(inserted)[Math.max(0, limit - lengthOf(before + after))]);
  }

  #acted(): void {
    this.activity.value++;
    this.revealCaret();
  }

  #layOutShown(): TextLayout {
    const width = this.#width.value;
    if (this.options.multiline) return this.layOut(width).aligned('start', width);
    const layout = this.layOut(Infinity);
    return layout.aligned(this.options.align ?? (this.#view().rtl ? 'right' : 'start'), Math.max(width, layout.width));
  }
}
