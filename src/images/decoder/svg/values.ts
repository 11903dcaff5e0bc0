/** Spells the values of today's CSS in the SVG 1.1 that resvg reads. */
import { formatColor, isCssColor, parseColor } from '../../../render/css-color.js';
import { splitOutside } from './css.js';

/** As in librsvg. */
export const DEFAULT_FONT_SIZE = 12;

const COLOR_PROPERTIES = new Set(['color', 'fill', 'flood-color', 'lighting-color', 'stop-color', 'stroke']);
const PAINT_KEYWORDS = /^(none|inherit|transparent|context-fill|context-stroke)$/i;
/** The forms that charts have thousands of. Skia would take a canvas for each. */
const PLAIN_COLOR =
  /^(#([\da-fA-F]{3}){1,2}|rgb\((\d+, ?){2}\d+\)|rgb\(([\d.]+%, ?){2}[\d.]+%\)|rgba\((\d+, ?){3}[\d.]+\))$/;
const VARIABLE = /var\(\s*(--[^\s,()]+)\s*(?:,((?:[^()]|\((?:[^()]|\([^()]*\))*\))*))?\)/g;
const MAX_SUBSTITUTIONS = 64;
const NUMBER_AND_UNIT = /([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)([a-z]+|%)?/gi;
const PIXELS = { px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6, pt: 96 / 72, pc: 16 };
const DEGREES = { deg: 1, rad: 180 / Math.PI, grad: 0.9, turn: 360 };
const TRANSFORM_UNITS = new Map(Object.entries({ ...PIXELS, ...DEGREES }));

/** Undefined for a percentage, and for what is no length. */
export function pixelsOf(length: string | undefined, em = DEFAULT_FONT_SIZE): number | undefined {
  const [first] = (length ?? '').matchAll(NUMBER_AND_UNIT);
  if (!first || first[0] !== length!.trim()) return undefined;
  const units = new Map(Object.entries({ ...PIXELS, em, ex: em / 2, rem: DEFAULT_FONT_SIZE }));
  const unit = units.get(first[2]?.toLowerCase() ?? 'px');
  return unit && Number(first[1]) * unit;
}

export function numbersIn(text: string | undefined): number[] {
  return Array.from((text ?? '').matchAll(NUMBER_AND_UNIT), ([, number]) => Number(number));
}

/** Empty if it needs a variable that is not set, or that refers to itself. */
export function withVariables(value: string, variables: ReadonlyMap<string, string>): string {
  let left = MAX_SUBSTITUTIONS;
  const substitute = (text: string): string =>
    text.replace(VARIABLE, (_, name: string, fallback?: string) => {
      left--;
      return left < 0 ? '' : substitute(variables.get(name) ?? fallback ?? '');
    });
  const result = substitute(value).trim();
  return left < 0 ? '' : result;
}

/** Undefined if it is invalid, so that a weaker declaration holds. */
export function plainValue(property: string, written: string): string | undefined {
  const value = written
    .replace(/url\(\s*(["']?)([^"'()]*?)\1\s*\)/gi, 'url($2)')
    .replace(/(\d*\.?\d+)rem\b/g, (_, number: string) => String(Number(number) * DEFAULT_FONT_SIZE));
  if (!value) return undefined;
  if (COLOR_PROPERTIES.has(property)) return plainPaint(property, value);
  if (property === 'transform') return plainTransform(value);
  if (property === 'font-weight' && Number(value) > 0) {
    return String(Math.min(900, Math.max(100, Math.round(Number(value) / 100) * 100)));
  }
  return value;
}

function plainPaint(property: string, value: string): string | undefined {
  if (/^currentcolor$/i.test(value)) return property === 'color' ? 'inherit' : 'currentColor';
  if (PAINT_KEYWORDS.test(value)) return value.toLowerCase();
  if (value.startsWith('url(') || PLAIN_COLOR.test(value)) return value;
  const schemes = /^light-dark\((.*)\)$/is.exec(value)?.[1];
  if (schemes) return plainPaint(property, splitOutside(schemes, ',')[0]!);
  // Skia knows no name that is spelled with "grey".
  const color = value.replace(/\s+icc-color\(.*/s, '').replace(/grey/i, 'gray');
  return isCssColor(color) ? formatColor(parseColor(color)) : undefined;
}

function plainTransform(value: string): string {
  const plain = value.replace(/\([^()]*\)/g, (list) =>
    list.replace(NUMBER_AND_UNIT, (whole, number: string, unit = '') => {
      const factor = TRANSFORM_UNITS.get((unit as string).toLowerCase());
      return factor ? String(Number(number) * factor) : whole;
    }),
  );
  return plain
    .replace(/translateX\(/g, 'translate(')
    .replace(/translateY\(/g, 'translate(0 ')
    .replace(/translate3d\(([^,]*,[^,]*),[^)]*/g, 'translate($1')
    .replace(/scaleX\(([^)]*)/g, 'scale($1 1')
    .replace(/scaleY\(/g, 'scale(1 ')
    .replace(/rotateZ\(/g, 'rotate(');
}
