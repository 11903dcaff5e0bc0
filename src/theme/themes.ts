import { MullionError } from '../../core/errors.js';
import { resolveColor, type Theme } from './theme.js';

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
    danger: '#c01c28',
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
    danger: '#ff8a85',
  },
};

export type ThemeChoice = 'light' | 'dark' | Theme;

export function resolveTheme(choice: ThemeChoice): Theme {
  if (choice === 'light') return lightTheme;
  if (choice === 'dark') return darkTheme;
  const { colors, fontFamily, fontSize, radius } = { ...choice };
  const complete = colors && Object.keys(lightTheme.colors).every((token) => token in colors);
  if (!complete || typeof fontFamily !== 'string' || !(fontSize >= 1 && fontSize <= 1000) || !(radius >= 0)) {
    throw new MullionError(
      'invalid-argument',
      'A theme must be "light", "dark", or a copy of lightTheme or darkTheme with valid changes.',
    );
  }
  for (const token of Object.keys(colors)) resolveColor(choice, token);
  return choice;
}
