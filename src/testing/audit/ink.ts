/**
 * WCAG 2's contrast of the text in a picture:
 *
 * 1. The background is the commonest colour. On a gradient or photograph, it is the median of each part.
 * 2. The text's colour is that of the pixel furthest from it, made up for anti-aliasing.
 * 3. Where a page names a colour and the pixels bear it out, that colour counts, since it is exact.
 */
import { clamp } from '../../../core/geometry.js';
import { BYTES_PER_PIXEL } from '../../../core/pixels.js';
import type { Screenshot } from '../screenshot.js';
import type { Color, TextStyle } from './probe.js';

export interface Ink {
  readonly ratio: number;
  /** Whether anything at all is drawn on the background. */
  readonly isDrawn: boolean;
  /** Whether the text and its background both have the colours that the page names. */
  readonly isAsNamed: boolean;
}

interface Shade {
  readonly color: Color;
  readonly luminance: number;
  readonly count: number;
}

/** Text is anti-aliased, so that even its strongest pixel may have only so much of its colour. */
const COVERAGE = { assumed: 0.9, least: 0.8, leastWhenThin: 0.55, most: 1.1 };
/** The part of the pixels that a plain background has at least. */
const PLAIN = 0.4;
/** Of 255, for each channel. */
const SAME = 6;
const LINEAR = Array.from({ length: 256 }, (_, channel) => linear(channel));

export function inkIn(picture: Screenshot, style?: TextStyle): Ink {
  const shades = shadesIn(picture);
  const commonest = shades.reduce((best, shade) => (shade.count > best.count ? shade : best));
  const isPlain = commonest.count >= picture.width * picture.height * PLAIN;
  const background = (isPlain ? commonest : quantileOf(shades, 0.5)).color;
  const extremes = [shades[0]!.color, shades.at(-1)!.color];
  const isDrawn = extremes.some((color) => !isSame(color, background));
  const measured = Math.max(...extremes.map((color) => ratioOf(background, atFullStrength(color, background))));
  const named = style?.color;
  if (!named) return { ratio: measured, isDrawn, isAsNamed: false };

  const isThin = (style.points ?? 0) < 11 || style.words.length < 4;
  const least = isThin ? COVERAGE.leastWhenThin : COVERAGE.least;
  const coverage = Math.max(...extremes.map((color) => coverageOf(color, background, named)));
  if (!isPlain) {
    const isBorneOut = coverage >= least && shades.some(({ color }) => isNear(color, named, background, 1 - least));
    return { ratio: isBorneOut ? worstRatioIn(picture, named) : measured, isDrawn, isAsNamed: false };
  }
  const exact = ratioOf(background, named);
  // An outline or a shadow may do what the colour does not.
  const isBorneOut = isDrawn && coverage >= least && coverage <= COVERAGE.most && measured < exact * 1.6;
  const isAsNamed = isBorneOut && style.background !== undefined && isSame(style.background, background);
  return { ratio: isBorneOut ? exact : measured, isDrawn, isAsNamed };
}

/** Whether the page gives its text the very colour that is at the picture's corner. */
export function blendsIn(picture: Screenshot, { color }: TextStyle): boolean {
  return color !== undefined && isSame(color, picture.pixelAt(0, 0));
}

/** The darkest comes first. */
function shadesIn({ data }: Screenshot): Shade[] {
  const counts = new Map<number, number>();
  for (let at = 0; at < data.length; at += BYTES_PER_PIXEL) {
    const packed = (data[at]! << 16) | (data[at + 1]! << 8) | data[at + 2]!;
    counts.set(packed, (counts.get(packed) ?? 0) + 1);
  }
  const shades = [...counts].map(([packed, count]) => {
    const color = [packed >> 16, (packed >> 8) & 255, packed & 255];
    return { color, luminance: luminanceOf(color), count };
  });
  return shades.sort((a, b) => a.luminance - b.luminance);
}

function quantileOf(shades: readonly Shade[], part: number): Shade {
  let left = shades.reduce((sum, { count }) => sum + count, 0) * part;
  for (const shade of shades) {
    left -= shade.count;
    if (left <= 0) return shade;
  }
  return shades[0]!;
}

function worstRatioIn(picture: Screenshot, text: Color): number {
  const { height } = picture;
  const parts = Math.max(1, Math.floor(picture.width / (height * 2)));
  const width = picture.width / parts;
  const ratios = Array.from({ length: parts }, (_, index) => {
    const shades = shadesIn(picture.crop({ x: index * width, y: 0, width, height }));
    // The text's own pixels would draw the median toward it.
    const furthestFirst = shades.sort((a, b) => ratioOf(b.color, text) - ratioOf(a.color, text));
    return ratioOf(quantileOf(furthestFirst, 1 / 3).color, text);
  });
  return Math.min(...ratios);
}

/** How far the colour lies on the way from the background to the text's. */
function coverageOf(color: Color, background: Color, text: Color): number {
  let along = 0;
  let length = 0;
  for (let channel = 0; channel < 3; channel++) {
    const way = text[channel]! - background[channel]!;
    along += (color[channel]! - background[channel]!) * way;
    length += way * way;
  }
  return length > 0 ? along / length : 0;
}

function isNear(color: Color, text: Color, background: Color, part: number): boolean {
  return distance(color, text) <= distance(background, text) * part + SAME;
}

function isSame(a: Color, b: Color): boolean {
  return distance(a, b) <= SAME;
}

function distance(a: Color, b: Color): number {
  return Math.max(...[0, 1, 2].map((channel) => Math.abs(a[channel]! - b[channel]!)));
}

function atFullStrength(color: Color, background: Color): Color {
  return color.map((channel, at) => clamp(background[at]! + (channel - background[at]!) / COVERAGE.assumed, 0, 255));
}

function ratioOf(a: Color, b: Color): number {
  const ratio = (luminanceOf(a) + 0.05) / (luminanceOf(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

function luminanceOf(color: Color): number {
  const [red = 0, green = 0, blue = 0] = color.map((channel) => LINEAR[channel] ?? linear(channel));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function linear(channel: number): number {
  const part = channel / 255;
  return part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4;
}
