import type { InterfaceFont, Look } from './contract.js';

const PIXELS_PER_POINT = 96 / 72;

// Pango's words for slant, weight and width. "Roman" is left out, as families end with it.
const PANGO_STYLE =
  /\s+(regular|normal|italic|oblique|small-caps|book|medium|thin|heavy|black|((ultra|extra|semi|demi)-?)?(light|bold|condensed|expanded))$/i;

/** Each setting from the first look that has it. */
export function mergeLooks(looks: readonly Look[]): Look {
  return Object.fromEntries(
    looks.toReversed().flatMap((look) => Object.entries(look).filter(([, v]) => v !== undefined)),
  );
}

/** Before there were settings for these, people chose them by choosing a theme. */
export function lookOfTheme(name: unknown): Look {
  if (typeof name !== 'string' || name === '') return {};
  return { dark: /dark|inverse/i.test(name), highContrast: /high-?contrast|contrasthigh/i.test(name) || undefined };
}

/** `Cantarell 11`, `Noto Sans, Bold 10.5`, `Sans 14px`. */
export function parsePangoFont(description: unknown): InterfaceFont | undefined {
  if (typeof description !== 'string') return undefined;
  const [, name, size, pixels] = /^(.*\S)\s+(\d+(?:\.\d+)?)(px)?(?:\s+@.*)?$/.exec(description.trim()) ?? [];
  let family = name ?? '';
  while (PANGO_STYLE.test(family)) family = family.replace(PANGO_STYLE, '');
  return font(family.replace(/,$/, ''), Number(size) * (pixels ? 1 : PIXELS_PER_POINT));
}

/** `Noto Sans,10,-1,5,50,…`: family, points, then pixels. */
export function parseQtFont(description: unknown): InterfaceFont | undefined {
  if (typeof description !== 'string') return undefined;
  const [family = '', points, pixels] = description.split(',');
  return font(
    family.replace(/\s*\[.*\]$/, ''),
    Number(points) > 0 ? Number(points) * PIXELS_PER_POINT : Number(pixels),
  );
}

function font(family: string, size: number): InterfaceFont | undefined {
  return family && size >= 1 && size <= 500 ? { family, size } : undefined;
}

/** From red, green and blue, each 0 to `maximum`. Anything out of range means that no colour is set. */
export function hexColor(channels: unknown, maximum: number): string | undefined {
  if (!Array.isArray(channels) || channels.length !== 3) return undefined;
  if (!channels.every((channel) => typeof channel === 'number' && channel >= 0 && channel <= maximum)) return undefined;
  return `#${Buffer.from(channels.map((channel: number) => Math.round((channel / maximum) * 255))).toString('hex')}`;
}

export function parseBoolean(text: string | undefined): boolean | undefined {
  if (/^(1|true|yes|on)$/i.test(text ?? '')) return true;
  return /^(0|false|no|off)$/i.test(text ?? '') ? false : undefined;
}

export function negate(value: unknown): boolean | undefined {
  return typeof value === 'boolean' ? !value : undefined;
}
