/**
 * resvg never sees the file, only a document that is written here:
 *
 * 1. The text is parsed, with its entities bounded and other namespaces left out.
 * 2. What resvg lacks of CSS and SVG 2 is spelled in SVG 1.1.
 * 3. Links to anything outside the document are removed, and embedded pictures are checked like any other.
 * 4. Fontconfig chooses the fonts.
 */
import { MullionError } from '../../../../core/errors.js';
import type { LogicalSize } from '../../../../core/geometry.js';
import { formatOf, isBmp, isPlainJpeg, unknownFormat, type RasterFormat } from '../formats.js';
import type { Limits, OpenImage } from '../protocol.js';
import { openRaster, pngOf } from '../raster.js';
import { applyDirection } from './direction.js';
import { chooseFonts } from './fonts.js';
import { confineLinks, type Embedded } from './links.js';
import { specialiseMarkers } from './markers.js';
import { applyTransformOrigins } from './origins.js';
import { parseSvg } from './parse.js';
import { outlined, reachOf, render, type Drawing } from './render.js';
import { completeSize, DEFAULT_SIZE, filterSpreadOf, statedSize, viewBoxOf } from './size.js';
import { applyStyles } from './styles.js';
import { xmlTextOf } from './text.js';
import { writeXml, type Element } from './tree.js';
import { workAroundResvg } from './workarounds.js';

const MAX_NESTING = 4;
/** The longer side at which an embedded SVG is drawn if it must become pixels. */
const FLATTENED_SIDE = 1024;

export function openSvg(bytes: Buffer, limits: Limits): OpenImage {
  const drawing = prepare(bytes, limits, 0);
  // A size in millimetres can be a rounding error over a whole number.
  const whole = (length: number): number => Math.max(1, Math.ceil(length - 1e-4));
  return {
    info: { width: whole(drawing.size.width), height: whole(drawing.size.height), vector: true, delays: [], plays: 1 },
    cost: 2 * drawing.xml.length,
    draw: (size) => render(drawing, size),
    close: () => {},
  };
}

function prepare(bytes: Buffer, limits: Limits, depth: number): Drawing {
  const text = xmlTextOf(bytes, limits.maxBytes);
  const root = text && parseSvg(text, limits.maxBytes);
  if (!root) throw unknownFormat();
  applyStyles(root);
  applyTransformOrigins(root, viewBoxOf(root) ?? completeSize(statedSize(root), DEFAULT_SIZE));
  specialiseMarkers(root);
  workAroundResvg(root);
  applyDirection(root);
  confineLinks(root, (picture) => embed(picture, limits, depth + 1));
  return sized(root, chooseFonts(root));
}

function sized(root: Element, fontFiles: string[]): Drawing {
  const { attributes } = root;
  const at = (size: LogicalSize): Drawing => {
    attributes.set('width', String(size.width)).set('height', String(size.height));
    return { xml: writeXml(root), size, fontFiles, filterSpread: filterSpreadOf(root, viewBoxOf(root) ?? size) };
  };
  // The root will be nested, where these would count.
  attributes.set('x', '0').set('y', '0').set('overflow', 'visible');
  const stated = statedSize(root);
  const viewBox = viewBoxOf(root);
  if (viewBox) return at(completeSize(stated, viewBox));
  attributes.delete('viewBox');
  const trial = at({ width: stated.width ?? DEFAULT_SIZE.width, height: stated.height ?? DEFAULT_SIZE.height });
  if (stated.width && stated.height) return trial;
  // Nothing says how large the drawing is, so its shapes do.
  const reach = reachOf(trial);
  const content = { width: stated.width ?? reach.width, height: stated.height ?? reach.height };
  const fits = content.width <= trial.size.width && content.height <= trial.size.height;
  if (fits || content.width <= 0 || content.height <= 0) return trial;
  attributes.set('viewBox', `0 0 ${content.width} ${content.height}`);
  return at(completeSize(stated, content));
}

/** What is no picture at all is left out, as a browser does. */
function embed(bytes: Buffer, limits: Limits, depth: number): Embedded | undefined {
  try {
    const format = formatOf(bytes) ?? (isBmp(bytes) ? 'BMP' : undefined);
    if (format) return embedRaster(bytes, format, limits);
    return xmlTextOf(bytes, limits.maxBytes) ? embedSvg(bytes, limits, depth) : undefined;
  } catch (error) {
    if (!(error instanceof MullionError)) throw error;
    throw new MullionError(error.code, `it holds a picture that cannot be shown: ${error.message}`);
  }
}

function embedRaster(bytes: Buffer, format: RasterFormat, limits: Limits): Embedded {
  const image = openRaster(bytes, format, limits);
  try {
    if (format === 'PNG') return { type: 'image/png', bytes };
    if (format === 'JPEG' && isPlainJpeg(bytes)) return { type: 'image/jpeg', bytes };
    // resvg reads no WebP or BMP, and not every kind of JPEG.
    return { type: 'image/png', bytes: pngOf(image.draw(image.info, 0), image.info) };
  } finally {
    image.close();
  }
}

/** In an embedded SVG, resvg leaves out text and pictures. */
function embedSvg(bytes: Buffer, limits: Limits, depth: number): Embedded {
  if (depth > MAX_NESTING) throw new MullionError('unsupported', 'it is nested too deeply.');
  const drawing = prepare(bytes, limits, depth);
  if (!drawing.xml.includes('<image')) {
    return {
      type: 'image/svg+xml',
      bytes: Buffer.from(drawing.fontFiles.length > 0 ? outlined(drawing) : drawing.xml),
    };
  }
  const { width, height } = drawing.size;
  const factor = FLATTENED_SIDE / Math.max(width, height);
  const size = { width: Math.ceil(width * factor), height: Math.ceil(height * factor) };
  return { type: 'image/png', bytes: pngOf(render(drawing, size), size) };
}
