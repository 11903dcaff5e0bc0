import { formatColor, mixColors, parseColor } from '../render/css-color.js';

/** WCAG's relative luminance of a CSS colour, from 0 for black to 1 for white. */
export function luminance(color: string): number {
  const [red, green, blue] = parseColor(color);
  const linear = (byte: number): number => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
}

/** WCAG's contrast ratio, from 1 to 21. A translucent `color` counts as it looks over `background`. */
export function contrastRatio(color: string, background: string): number {
  const [red, green, blue, alpha] = parseColor(color);
  const [a, b] = [luminance(mixColors(background, formatColor([red, green, blue, 1]), alpha)), luminance(background)];
  return (Math.max(a, b) + 0.05) / (Math.min(a, b) + 0.05);
}

/** Black or white, whichever reads better on `background`. */
export function readableOn(background: string): string {
  return contrastRatio('#ffffff', background) >= contrastRatio('#000000', background) ? '#ffffff' : '#000000';
}

/** `color`, made as little darker or lighter as it takes to reach `ratio` on `background`, or to come nearest. */
export function withContrast(color: string, background: string, ratio = 4.5): string {
  const extreme = readableOn(background);
  for (let step = 0; step < 50; step++) {
    const candidate = mixColors(color, extreme, step / 50);
    if (contrastRatio(candidate, background) >= ratio) return candidate;
  }
  return extreme;
}
