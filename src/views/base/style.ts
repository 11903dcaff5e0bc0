import type { Cursor } from '../../../core/input.js';
import { mixColors } from '../../render/css-color.js';
import type { Gradient, Shadow } from '../../render/fills.js';
import type { FontStyle } from '../../text/font.js';
import type { Color } from '../../theme/theme.js';
import type { FrameClock } from './frame-clock.js';
import { checkMotion, Tween, type Motion } from './motion.js';
import { demand } from './props.js';

/** None of it moves the views around, apart from the font. */
export interface BaseStyle extends FontStyle {
  readonly background?: Color | Gradient;
  /** Drawn inside the view's edge. */
  readonly border?: Color;
  readonly borderWidth?: number;
  readonly radius?: number;
  readonly shadow?: Shadow;
  readonly opacity?: number;
  /** Cuts the children off at the view's edge. */
  readonly clip?: boolean;
  /** Toward the end side: to the right, or to the left in a right-to-left language. */
  readonly translateX?: number;
  readonly translateY?: number;
  /** Degrees clockwise, about the centre. */
  readonly rotate?: number;
  readonly scale?: number;
  readonly cursor?: Cursor;
  /** Keeps the view's pixels until something in it changes. It speeds up moving and fading much content, at 4 bytes a pixel. */
  readonly cached?: boolean;
  /** This and the font are inherited. */
  readonly color?: Color;
  /** How colours, radius, opacity and transforms change. Default: at once. */
  readonly transition?: Motion;
}

/** How a view looks, with variants that win while it is hovered, focused, pressed or disabled. */
export interface Style extends BaseStyle {
  readonly hover?: BaseStyle;
  /** While the focus is on the view or inside it. */
  readonly focus?: BaseStyle;
  readonly pressed?: BaseStyle;
  readonly disabled?: BaseStyle;
}

/** In a list, a later style wins. */
export type Styles = Style | false | null | undefined | readonly Styles[];

export const NO_STYLE: BaseStyle = {};
const VARIANTS = ['hover', 'focus', 'pressed', 'disabled'] as const;
export type Variant = (typeof VARIANTS)[number];

const RESTING = { radius: 0, opacity: 1, translateX: 0, translateY: 0, rotate: 0, scale: 1 } as const;
const FADING = ['background', 'border', 'color'] as const;

/** Variants win over plain values, whichever style in the list they come from. */
export function mergeStyles(styles: Styles, applies: (variant: Variant) => boolean): BaseStyle {
  const list = ([styles] as unknown[]).flat(Infinity).filter(Boolean) as Style[];
  for (const style of list) demand(typeof style === 'object', 'A style must be an object', style);
  const parts: BaseStyle[] = [...list];
  for (const variant of VARIANTS) {
    for (const style of list) if (style[variant] && applies(variant)) parts.push(style[variant]);
  }
  if (parts.length === 1) return checkStyle(parts[0]!);
  const entries = parts.flatMap((part) => Object.entries(part)).filter(([, value]) => value !== undefined);
  return checkStyle(Object.fromEntries(entries));
}

function checkStyle(style: BaseStyle): BaseStyle {
  for (const key of ['translateX', 'translateY', 'rotate', 'scale'] as const) {
    demand(Number.isFinite(style[key] ?? 0), `A style's ${key} must be a finite number`, style[key]);
  }
  for (const key of ['radius', 'borderWidth'] as const) {
    demand((style[key] ?? 0) >= 0, `A style's ${key} must be 0 or more pixels`, style[key]);
  }
  const { opacity = 1, transition } = style;
  demand(opacity >= 0 && opacity <= 1, "A style's opacity must be from 0 to 1", opacity);
  if (transition !== undefined) checkMotion(transition);
  return style;
}

/** A colour on its way to another. The tween counts the changes, and its fraction is the mix. */
class Fade {
  #tween = new Tween();
  #from = '';
  #to = '';
  #shown = '';

  toward(color: string, motion: Motion, clock: FrameClock): string {
    if (color !== this.#to) {
      [this.#from, this.#to, this.#tween] = [this.#shown, color, new Tween()];
      if (this.#from) this.#tween.toward(0, motion, clock);
    }
    const progress = this.#tween.toward(1, motion, clock);
    return (this.#shown = progress === 1 ? color : mixColors(this.#from, color, progress));
  }
}

/** What a view's style looks like while it changes. */
export class Transitions {
  readonly #tweens = new Map(Object.keys(RESTING).map((key) => [key as keyof typeof RESTING, new Tween()]));
  readonly #fades = new Map(FADING.map((key) => [key, new Fade()]));

  apply(style: BaseStyle, motion: Motion, clock: FrameClock, resolve: (color: Color) => string): BaseStyle {
    const shown: { -readonly [Key in keyof BaseStyle]: BaseStyle[Key] } = { ...style };
    for (const [key, tween] of this.#tweens) shown[key] = tween.toward(style[key] ?? RESTING[key], motion, clock);
    for (const [key, fade] of this.#fades) {
      const goal = style[key];
      if (typeof goal === 'object' || (key === 'color' && !goal)) continue;
      const color = fade.toward(goal ? resolve(goal) : 'transparent', motion, clock);
      shown[key] = color === 'transparent' && !goal ? undefined : color;
    }
    // A spring overshoots.
    return { ...shown, radius: Math.max(0, shown.radius!), opacity: Math.min(1, Math.max(0, shown.opacity!)) };
  }
}
