import { Resvg, type ResvgRenderOptions } from '@resvg/resvg-js';
import { messageOf, MullionError } from '../../../../core/errors.js';
import { inflate, rectOfSize, union, type LogicalSize, type PhysicalSize } from '../../../../core/geometry.js';
import { withMemoryLimit } from '../../../../native/memory-limit.js';
import { localeLanguages } from '../../../text/scripts.js';
import { cull } from './cull.js';
import { DEFAULT_FONT_SIZE } from './values.js';

const MAX_MEMORY = 2 ** 31;
/** In pixels: a canvas that costs little, the most to spend on filters, and the largest. */
const CHEAP_CANVAS = 4_000_000;
const FILTER_CANVAS = 8_000_000;
const LARGEST_CANVAS = 64_000_000;
const SHARE_OF_SPREAD = 0.6;

/** A document that names no file, and the fonts that its text needs. */
export interface Drawing {
  readonly xml: string;
  readonly size: LogicalSize;
  readonly fontFiles: string[];
  /** How many times larger than the shapes the region of a filter may be. */
  readonly filterSpread: number;
}

/** RGBA, not premultiplied. */
export function render(drawing: Drawing, size: PhysicalSize): Uint8Array {
  return withMemoryLimit(MAX_MEMORY, () => {
    const { width, height } = size;
    const options = { crop: { left: 0, top: 0, right: width, bottom: height } };
    let tree = load(stretched(drawing, size), drawing, options);
    if (areaOf(canvasFor(tree, size, 1)) > Math.max(CHEAP_CANVAS, 2 * areaOf(size))) {
      const near = inflate<'logical'>({ x: 0, y: 0, width, height }, Math.min(width, height) / 2);
      tree = load(cull(tree.toString(), near), drawing, options);
    }
    // On a canvas with room for it, the whole of a vast filter region would be computed.
    const roomy = canvasFor(tree, size, drawing.filterSpread);
    const canvas = areaOf(roomy) <= FILTER_CANVAS ? roomy : canvasFor(tree, size, 1);
    const bounds = tree.getBBox();
    if (bounds && areaOf(canvas) <= LARGEST_CANVAS) tree.cropByBBox(Object.assign(bounds, { x: 0, y: 0 }, canvas));
    return unpremultiply(tree.render().pixels);
  });
}

/** How far the shapes reach to the right and down. */
export function reachOf(drawing: Drawing): LogicalSize {
  const bounds = withMemoryLimit(MAX_MEMORY, () => load(stretched(drawing, drawing.size), drawing).getBBox());
  return bounds ? { width: bounds.x + bounds.width, height: bounds.y + bounds.height } : { width: 0, height: 0 };
}

/** The same picture, with outlines in place of text. */
export function outlined(drawing: Drawing): string {
  return withMemoryLimit(MAX_MEMORY, () => load(drawing.xml, drawing).toString());
}

function load(xml: string, { fontFiles }: Drawing, options: ResvgRenderOptions = {}): Resvg {
  const language = localeLanguages(process.env)[0]!;
  const font = { loadSystemFonts: false, fontFiles, defaultFontSize: DEFAULT_FONT_SIZE };
  try {
    return new Resvg(xml, { ...options, font, languages: [language, language.split('-')[0]!], logLevel: 'off' });
  } catch (error) {
    throw new MullionError('damaged', `it is an SVG image that cannot be drawn (${messageOf(error)}).`);
  }
}

/** resvg itself scales both ways alike. */
function stretched({ xml, size }: Drawing, { width, height }: LogicalSize | PhysicalSize): string {
  const group = `<g transform="scale(${width / size.width} ${height / size.height})">${xml}</g>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${group}</svg>`;
}

/**
 * resvg cuts each layer, such as a clipped or translucent group, at twice the canvas's size from the corner of the
 * layer around it, and aborts if nothing is left. So the canvas is made over half as large as all the shapes together.
 */
function canvasFor(tree: Resvg, size: PhysicalSize, factor: number): PhysicalSize {
  const all = union(rectOfSize(size), tree.getBBox() ?? rectOfSize(size));
  const side = (own: number, spread: number): number => Math.max(own, Math.ceil(SHARE_OF_SPREAD * factor * spread) + 4);
  return { width: side(size.width, all.width), height: side(size.height, all.height) };
}

function areaOf({ width, height }: PhysicalSize): number {
  return width * height;
}

function unpremultiply(pixels: Uint8Array): Uint8Array {
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = pixels[at + 3]!;
    if (alpha === 0 || alpha === 255) continue;
    for (let channel = at; channel < at + 3; channel++) {
      pixels[channel] = Math.min(255, Math.round((pixels[channel]! * 255) / alpha));
    }
  }
  return pixels;
}
