import { MullionError } from '../../core/errors.js';
import { isCssColor } from '../render/css-color.js';

/** The CSS colour for each token. */
export interface ThemeColors {
  /** The window's background. */
  readonly window: string;
  /** The background of text fields and of unchecked boxes. */
  readonly field: string;
  readonly popup: string;
  /** A surface that stands out from the window, and one that recedes. */
  readonly card: string;
  readonly sidebar: string;
  readonly text: string;
  readonly textMuted: string;
  readonly textDisabled: string;
  /** The face of buttons and combo boxes. */
  readonly control: string;
  readonly controlHover: string;
  readonly controlPressed: string;
  readonly controlDisabled: string;
  /** The outline of buttons, which only high-contrast themes show. */
  readonly controlBorder: string;
  /** Translucent, to lie over any surface under a flat button or a row. */
  readonly hover: string;
  readonly pressed: string;
  readonly border: string;
  /** The outline of things that nothing else marks as a control, such as an unchecked box. */
  readonly borderStrong: string;
  readonly accent: string;
  readonly accentHover: string;
  readonly accentPressed: string;
  /** Text and marks on an accent background. */
  readonly onAccent: string;
  /** Drawn behind selected text, which keeps its colour. */
  readonly selection: string;
  readonly focusRing: string;
  /** The groove of a slider. */
  readonly track: string;
  /** This and the next three are for text and icons on any surface. */
  readonly link: string;
  readonly danger: string;
  readonly warning: string;
  readonly success: string;
  /** The face of a button that destroys something, and its text. */
  readonly destructive: string;
  readonly onDestructive: string;
  /** Translucent, over the window while a dialog is open. */
  readonly scrim: string;
}

/** The name of a theme's colour. What is drawn with one changes with the theme. */
export type ColorToken = keyof ThemeColors;

/** A theme token, or any CSS colour. */
export type Color = ColorToken | (string & {});

/** More tokens will come, so make a theme with `defineTheme`. */
export interface Theme {
  readonly colors: ThemeColors;
  /** Families with commas between them, best first, as fontconfig knows them. */
  readonly fontFamily: string;
  readonly fontSize: number;
  /** The corner radius of controls. */
  readonly radius: number;
}

export function resolveColor({ colors }: Theme, color: Color): string {
  const css = Object.hasOwn(colors, color) ? colors[color as ColorToken] : color;
  if (typeof css === 'string' && isCssColor(css)) return css;
  throw new MullionError(
    'invalid-argument',
    `"${css}" is not a colour. Use a CSS colour, or one of the tokens ${Object.keys(colors).join(', ')}.`,
  );
}
