import { inflate, intersect, isEmpty, translate, type LogicalPoint, type LogicalRect } from '../../core/geometry.js';
import type { TextLayout } from '../text/text-layout.js';
import type { Color } from '../theme/theme.js';
import { visibleBounds, type Op } from './display-list.js';
import { blurReach, fillGradient, fillShadow, type Gradient, type Shadow } from './fills.js';
import type { Context } from './skia.js';
import { textOps, type TextMark } from './text-ops.js';

/** How a custom view's `drawing.box` fills, rounds, outlines and shadows a rectangle. */
export interface BoxStyle {
  readonly radius?: number;
  readonly fill?: Color | Gradient;
  readonly shadow?: Shadow;
  /** Drawn inside the box, over the fill. */
  readonly border?: Color;
  readonly borderWidth?: number;
}

/** Records what a view looks like, in the view's own coordinates. */
export class Painter {
  /** @internal */
  readonly ops: Op[] = [];
  readonly #resolve: (color: Color) => string;
  #clip: LogicalRect | undefined;

  /** @internal */
  constructor(resolve: (color: Color) => string) {
    this.#resolve = resolve;
  }

  box(rect: LogicalRect, { radius = 0, fill, shadow, border, borderWidth = 1 }: BoxStyle): void {
    if (shadow) this.#shadow(rect, radius, shadow);
    if (typeof fill === 'object') {
      const gradient = { ...fill, colors: fill.colors.map(this.#resolve) };
      this.picture(rect, JSON.stringify([radius, gradient]), (context) =>
        fillGradient(context, rect, radius, gradient),
      );
    } else if (fill && fill !== 'transparent') {
      this.#add({ kind: 'box', ...this.#common(rect, fill), radius, border: 0 });
    }
    if (border && borderWidth > 0) {
      this.#add({ kind: 'box', ...this.#common(rect, border), radius, border: borderWidth });
    }
  }

  /** Draws anything, on a 2D canvas whose origin is the corner of `rect`. It is drawn anew only when `key` changes. */
  picture(rect: LogicalRect, key: unknown, draw: (context: Context) => void): void {
    this.#add({ kind: 'picture', ...this.#common(rect, '#000'), key, draw });
  }

  /** @internal A picture that is seldom drawn twice, such as a frame of video, and so is not worth keeping. */
  fleetingPicture(rect: LogicalRect, key: unknown, draw: (context: Context) => void): void {
    this.#add({ kind: 'picture', ...this.#common(rect, '#000'), key, draw, fleeting: true });
  }

  /** The CSS colour that a token stands for. */
  color(color: Color): string {
    return this.#resolve(color);
  }

  /** `path` is SVG path data on a 16 × 16 grid, and is stroked 2 wide. */
  icon(path: string, rect: LogicalRect, color: Color): void {
    this.#add({ kind: 'icon', ...this.#common(rect, color), path });
  }

  /** `marks` colour and underline parts of the text, and move no glyph. Where they overlap, the later one wins. */
  text(layout: TextLayout, origin: LogicalPoint, color: Color, marks: readonly TextMark[] = []): void {
    const target = { clip: this.#clip, resolve: this.#resolve };
    for (const op of textOps(layout, origin, color, marks, target)) this.#add(op);
  }

  clipped(rect: LogicalRect, paint: () => void): void {
    const outer = this.#clip;
    this.#clip = outer ? intersect(outer, rect) : rect;
    try {
      paint();
    } finally {
      this.#clip = outer;
    }
  }

  #shadow(rect: LogicalRect, radius: number, { color, blur, x = 0, y = 0, spread = 0 }: Shadow): void {
    const [box, css] = [inflate(translate(rect, x, y), spread), this.#resolve(color)];
    const round = Math.max(0, radius + spread);
    this.picture(inflate(box, blurReach(blur)), `shadow ${round} ${blur} ${css}`, (context) =>
      fillShadow(context, box, round, blur, css),
    );
  }

  #common(
    { x, y, width, height }: LogicalRect,
    color: Color,
  ): Pick<Op, 'x' | 'y' | 'width' | 'height' | 'color' | 'clip'> {
    return { x, y, width, height, color: this.#resolve(color), clip: this.#clip };
  }

  #add(op: Op): void {
    if (!isEmpty(visibleBounds(op))) this.ops.push(op);
  }
}
