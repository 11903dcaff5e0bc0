import { MullionError } from '../../core/errors.js';
import { isCssColor } from '../render/css-color.js';

export interface ThemeColors {
  /** The window's background. */
  readonly window: string;
  /** The background of text fields and of unchecked boxes. */
  readonly field: string;
  readonly popup: string;
  readonly text: string;
  readonly textMuted: string;
  readonly textDisabled: string;
  /** The face of buttons and combo boxes. */
  readonly control: string;
  readonly controlHover: string;
  readonly controlPressed: string;
  readonly controlDisabled: string;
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
  readonly danger: string;
}

export type ColorToken = keyof ThemeColors;

/** A theme token, or any CSS colour. */
export type Color = ColorToken | (string & {});

/** More tokens will come, so make a theme by spreading `lightTheme` or `darkTheme`. */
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
