import type { Appearance } from '../../services/appearance/contract.js';
import type { Theme } from './theme.js';
import { defineTheme } from './themes.js';

/** The theme that the desktop's settings ask for. It reads their signals. */
export function systemTheme({ dark, highContrast, accent, font }: Appearance): Theme {
  const scheme = dark.value ? 'dark' : 'light';
  const base = defineTheme({ base: highContrast.value ? `high-contrast-${scheme}` : scheme });
  return defineTheme({
    base,
    accent: highContrast.value ? undefined : accent.value,
    fontFamily: font.value && `${font.value.family}, ${base.fontFamily}`,
    fontSize: font.value?.size,
  });
}
