import { inflate, rectOfSize, type LogicalPoint } from '../../../core/geometry.js';
import type { Cursor } from '../../../core/input.js';
import { Layer, NO_EFFECTS, type LayerEffects } from '../../render/layer.js';
import { turnAndScale } from '../../render/matrix.js';
import { Painter } from '../../render/painter.js';
import type { ViewNode } from './node.js';
import type { BaseStyle } from './style.js';
import type { Tracked } from './tracker.js';

const UNMOVED: LogicalPoint = { x: 0, y: 0 };
export const RING_WIDTH = 2;
/** How far a ring that is drawn outside a view reaches. */
export const RING_REACH = 3;

/** A view's part in painting. It records what the view looks like, and the layer works out what changed. */
export class Picture {
  readonly layer = new Layer();
  cursor: Cursor | undefined;
  readonly #view: ViewNode;
  #recorded: Tracked<void> | undefined;
  #shift = UNMOVED;

  constructor(view: ViewNode) {
    this.#view = view;
  }

  readonly invalidate = (): void => {
    this.forget();
    this.#view.host?.schedule('paint', this.#view);
  };

  forget(): void {
    this.#recorded?.release();
    this.#recorded = undefined;
  }

  record(): void {
    if (!this.#view.box.placed) return;
    this.#recorded ??= this.#view.track(() => this.#record(), this.invalidate, undefined, 'paint');
  }

  position(): void {
    const { x, y } = this.#view.box.frame;
    this.layer.setOffset({ x: x + this.#shift.x, y: y + this.#shift.y });
  }

  #record(): void {
    const view = this.#view;
    const { spec, style } = view;
    const { background, shadow, border, borderWidth, radius = 0, translateX = 0, translateY = 0 } = style;
    const rect = rectOfSize(view.size);
    const resolve = (color: string): string => view.resolveColor(color);
    const [under, over] = [new Painter(resolve), new Painter(resolve)];

    if (background || shadow) under.box(rect, { fill: background, shadow, radius });
    spec.paint?.(under, view);
    if (border) over.box(rect, { border, borderWidth, radius });
    spec.paintOver?.(over, view);
    if (spec.focusable && spec.ring !== 'none' && view.focusVisible) {
      const reach = spec.ring === 'inside' ? 0 : RING_REACH;
      const round = (style.radius ?? Math.min(view.theme.radius, 4)) + reach;
      over.box(inflate(rect, reach), { border: 'focusRing', borderWidth: RING_WIDTH, radius: round });
    }
    if (view.window.outlines.value) over.box(rect, { border: view.shown.length > 0 ? '#e01b2490' : '#26a26990' });

    this.cursor = style.cursor;
    this.layer.setOps(under.ops, over.ops);
    this.layer.setEffects(effectsOf(style, view));
    this.#shift = translateX || translateY ? { x: view.rtl ? -translateX : translateX, y: translateY } : UNMOVED;
    this.position();
  }
}

function effectsOf(
  { clip, cached, radius = 0, opacity = 1, rotate = 0, scale = 1 }: BaseStyle,
  view: ViewNode,
): LayerEffects {
  const transformed = rotate % 360 !== 0 || scale !== 1;
  if (!clip && !cached && opacity === 1 && !transformed) return NO_EFFECTS;
  const { width, height } = view.size;
  return {
    clip: clip ? { x: 0, y: 0, width, height, radius } : undefined,
    cached,
    opacity: scale === 0 ? 0 : opacity,
    matrix: transformed && scale !== 0 ? turnAndScale(rotate, scale, { x: width / 2, y: height / 2 }) : undefined,
  };
}
