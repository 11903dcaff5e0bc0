import { MullionError } from '../../core/errors.js';
import { accentColors, colorsFrom } from './palette.js';
import { resolveColor, type Theme, type ThemeColors } from './theme.js';

export const lightTheme: Theme = {
  fontFamily: 'Adwaita Sans, Cantarell, Noto Sans, sans-serif',
  fontSize: 14.5,
  radius: 7,
  colors: {
    window: '#f7f7f8',
    field: '#ffffff',
    popup: '#ffffff',
    text: '#232329',
    textMuted: '#62626c',
    textDisabled: '#9d9da6',
    control: '#e8e8eb',
    controlHover: '#dedee2',
    controlPressed: '#c9c9cf',
    controlDisabled: '#efeff1',
    border: '#cfcfd5',
    borderStrong: '#8a8a94',
    accent: '#1c6bd0',
    accentHover: '#185fba',
    accentPressed: '#144f9c',
    onAccent: '#ffffff',
    selection: '#bcd6f7',
    focusRing: '#3f86e0',
    track: '#d6d6db',
    card: '#ffffff',
    sidebar: '#ededef',
    controlBorder: 'transparent',
    hover: '#00000c10',
    pressed: '#00000c22',
    link: '#1a63c2',
    danger: '#c01c28',
    warning: '#8f5400',
    success: '#14753f',
    destructive: '#cf222e',
    onDestructive: '#ffffff',
    scrim: '#00000048',
  },
};

export const darkTheme: Theme = {
  ...lightTheme,
  colors: {
    window: '#232327',
    field: '#1a1a1d',
    popup: '#303035',
    text: '#f3f3f5',
    textMuted: '#ababb4',
    textDisabled: '#707079',
    control: '#3a3a40',
    controlHover: '#45454c',
    controlPressed: '#575760',
    controlDisabled: '#2b2b30',
    border: '#4a4a52',
    borderStrong: '#85858f',
    accent: '#2a72d4',
    accentHover: '#2566c0',
    accentPressed: '#1d549f',
    onAccent: '#ffffff',
    selection: '#27507f',
    focusRing: '#78aeed',
    track: '#47474e',
    card: '#303035',
    sidebar: '#2a2a2f',
    controlBorder: 'transparent',
    hover: '#ffffff14',
    pressed: '#ffffff28',
    link: '#81b5f5',
    danger: '#ff8a85',
    warning: '#f5c35b',
    success: '#78dba0',
    destructive: '#c4262e',
    onDestructive: '#ffffff',
    scrim: '#00000080',
  },
};

// The last four take their main colours from the colour schemes of those names.
const PALETTES = {
  'high-contrast-light': ['#ffffff', '#ffffff', '#ffffff', '#000000', '#0044b3', '#a3000f', '#6b3d00', '#00592b'],
  'high-contrast-dark': ['#000000', '#000000', '#0d0d0d', '#ffffff', '#8cc4ff', '#ff9e99', '#ffd75e', '#7df0ab'],
  'tokyo-night': ['#1a1b26', '#16161e', '#24283b', '#c0caf5', '#7aa2f7', '#f7768e', '#e0af68', '#9ece6a'],
  nord: ['#2e3440', '#272c36', '#3b4252', '#eceff4', '#88c0d0', '#bf616a', '#ebcb8b', '#a3be8c'],
  dracula: ['#282a36', '#21222c', '#343746', '#f8f8f2', '#bd93f9', '#ff5555', '#f1fa8c', '#50fa7b'],
  catppuccin: ['#1e1e2e', '#181825', '#313244', '#cdd6f4', '#cba6f7', '#f38ba8', '#f9e2af', '#a6e3a1'],
} as const;

/** One of the built-in themes. */
export type ThemeName = 'light' | 'dark' | keyof typeof PALETTES;
/** A built-in theme's name, or a theme from `defineTheme`. */
export type ThemeChoice = ThemeName | Theme;

/** Every built-in theme, as for a menu of them. */
export const themeNames: readonly ThemeName[] = ['light', 'dark', ...(Object.keys(PALETTES) as ThemeName[])];

/** For `defineTheme`: what differs from a base theme. */
export interface ThemeDefinition extends Partial<Omit<Theme, 'colors'>> {
  /** Gives whatever is left out. Default: `light`. */
  readonly base?: ThemeChoice;
  /** Sets the accent, and the hover, selection, focus and link colours that go with it. */
  readonly accent?: string;
  readonly colors?: Partial<ThemeColors>;
}

const known = new Map<string, Theme>([
  ['light', lightTheme],
  ['dark', darkTheme],
]);

/** With nothing but a `base`, it gives that built-in theme. */
export function defineTheme({ base = 'light', accent, colors, ...rest }: ThemeDefinition): Theme {
  const start = resolveTheme(base);
  for (const token of Object.keys(colors ?? {})) {
    if (!Object.hasOwn(start.colors, token)) throw invalid(`"${token}" is not a colour token.`);
  }
  const surfaces = { ...start.colors, ...colors };
  const accents = accent === undefined ? {} : accentColors(accent, surfaces);
  const { fontFamily = start.fontFamily, fontSize = start.fontSize, radius = start.radius } = rest;
  return resolveTheme({ fontFamily, fontSize, radius, colors: { ...surfaces, ...accents, ...colors } });
}

export function resolveTheme(choice: ThemeChoice): Theme {
  if (typeof choice === 'string') return known.get(choice) ?? fromPalette(choice);
  const { colors, fontFamily, fontSize, radius } = { ...choice };
  const complete = colors && Object.keys(lightTheme.colors).every((token) => token in colors);
  if (!complete || typeof fontFamily !== 'string' || !(fontSize >= 1 && fontSize <= 1000) || !(radius >= 0)) {
    throw invalid(
      'A theme needs every colour, a font family, a font size from 1 to 1000 and a radius. Use defineTheme.',
    );
  }
  for (const token of Object.keys(colors)) resolveColor(choice, token);
  return choice;
}

function fromPalette(name: string): Theme {
  if (!Object.hasOwn(PALETTES, name))
    throw invalid(`There is no theme "${name}". Use one of ${themeNames.join(', ')}.`);
  const [window, field, card, text, accent, danger, warning, success] = PALETTES[name as keyof typeof PALETTES];
  const palette = { window, field, card, text, accent, danger, warning, success };
  const theme = { ...lightTheme, colors: colorsFrom(palette, name.startsWith('high-contrast') ? 7 : 4.5) };
  known.set(name, theme);
  return theme;
}

function invalid(message: string): MullionError {
  return new MullionError('invalid-argument', message);
}
