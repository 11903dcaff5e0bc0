import { mixColors } from '../render/css-color.js';
import { contrastRatio, luminance, readableOn, withContrast } from './contrast.js';
import type { ThemeColors } from './theme.js';

/** The few colours that give a theme its character. */
export interface Palette {
  readonly window: string;
  readonly field: string;
  readonly card: string;
  readonly text: string;
  readonly accent: string;
  readonly danger: string;
  readonly warning: string;
  readonly success: string;
}

export function isDark(colors: Pick<ThemeColors, 'window'>): boolean {
  return luminance(colors.window) < 0.18;
}

/** The colour, changed until it reads on all of the surfaces. */
function readable(color: string, surfaces: readonly string[], ratio: number): string {
  return surfaces.reduce((result, surface) => withContrast(result, surface, ratio), color);
}

export function accentColors(
  accent: string,
  surfaces: Pick<ThemeColors, 'window' | 'field' | 'card' | 'popup' | 'sidebar' | 'text'>,
  ratio = 4.5,
): Pick<ThemeColors, 'accent' | 'accentHover' | 'accentPressed' | 'onAccent' | 'selection' | 'focusRing' | 'link'> {
  const { window, field, card, popup, sidebar, text } = surfaces;
  // People expect white on a mid-tone accent, even where black would measure better.
  const onAccent = contrastRatio('#ffffff', accent) >= 3 ? '#ffffff' : '#000000';
  const face = withContrast(accent, onAccent, ratio);
  const away = readableOn(onAccent);
  return {
    accent: face,
    accentHover: mixColors(face, away, 0.1),
    accentPressed: mixColors(face, away, 0.25),
    onAccent,
    selection: withContrast(mixColors(field, accent, 0.3), text, ratio),
    focusRing: readable(accent, [window, field, card], 3),
    link: readable(accent, [window, field, card, popup, sidebar], ratio),
  };
}

/** Every token, with all text at `ratio` or better on the surfaces it is drawn on. */
export function colorsFrom(palette: Palette, ratio = 4.5): ThemeColors {
  const { window, field, card } = palette;
  const tint = (amount: number): string => mixColors(window, palette.text, amount);
  const dark = isDark(palette);
  const surfaces = { window, field, card, popup: card, sidebar: tint(0.04) };
  // From the card, which in a dark theme is the lightest surface that a button must stand out from.
  const face = (amount: number): string => mixColors(card, palette.text, amount);
  const controls = { control: face(0.09), controlHover: face(0.14), controlPressed: face(0.2) };
  const onSurfaces = (color: string): string => readable(color, [...Object.values(surfaces), controls.control], ratio);
  const text = readable(onSurfaces(palette.text), Object.values(controls), ratio);
  const strong = ratio >= 7;
  const onDestructive = dark ? '#000000' : '#ffffff';
  return {
    ...surfaces,
    ...controls,
    ...accentColors(palette.accent, { ...surfaces, text }, ratio),
    text,
    textMuted: onSurfaces(tint(0.7)),
    textDisabled: tint(strong ? 0.55 : 0.42),
    controlDisabled: tint(0.04),
    controlBorder: strong ? text : 'transparent',
    hover: mixColors('transparent', text, 0.08),
    pressed: mixColors('transparent', text, 0.16),
    border: tint(strong ? 0.6 : 0.2),
    borderStrong: strong ? text : readable(tint(0.5), [window, field], 3),
    track: tint(strong ? 0.45 : 0.2),
    danger: onSurfaces(palette.danger),
    warning: onSurfaces(palette.warning),
    success: onSurfaces(palette.success),
    destructive: withContrast(palette.danger, onDestructive, ratio),
    onDestructive,
    scrim: dark ? '#00000080' : '#00000048',
  };
}
