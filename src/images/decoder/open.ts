import { Canvas, Image, ImageData } from 'skia-canvas';
import { MullionError } from '../../../core/errors.js';
import type { PhysicalSize } from '../../../core/geometry.js';
import { GifFrames } from './gif.js';
import type { ImageInfo } from './protocol.js';

export interface OpenImage {
  readonly info: ImageInfo;
  /** RGBA, not premultiplied. */
  draw(size: PhysicalSize, frame: number): Uint8Array;
  close(): void;
}

type Format = 'PNG' | 'JPEG' | 'WebP' | 'GIF' | 'SVG';

/** Skia reads more formats than these, PDF among them, so the content is checked whatever the file is called. */
const SIGNATURES: readonly (readonly [Format, RegExp])[] = [
  ['PNG', /^\x89PNG/],
  ['JPEG', /^\xff\xd8\xff/],
  ['WebP', /^RIFF....WEBP/s],
  ['GIF', /^GIF8[79]a/],
  ['SVG', /^(\xef\xbb\xbf)?\s*(?=<).*<svg[\s>]/s],
];

/** Reads only as far as the size, until something is drawn. */
export function openImage(data: Uint8Array, maxPixels: number): OpenImage {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const format = formatOf(bytes);
  if (!format) throw new MullionError('unsupported', 'it is not a PNG, JPEG, WebP, GIF or SVG image.');
  if (format === 'SVG') checkEmbeddedImages(bytes, maxPixels);
  const image = parse(bytes, format);
  const [width, height] = [Math.ceil(image.width), Math.ceil(image.height)];
  if (format !== 'SVG') checkPixels(image, maxPixels);
  const gif = format === 'GIF' ? animationOf(bytes, image) : undefined;
  return {
    info: { width, height, vector: format === 'SVG', delays: gif?.delays ?? [], plays: gif?.plays ?? 1 },
    draw: (size, frame) => resample(gif ? new ImageData(wrap(gif.pixelsOf(frame)), width, height) : image, size),
    close: () => image.dispose(),
  };
}

function formatOf(bytes: Buffer): Format | undefined {
  const start = bytes.toString('latin1', 0, 8192);
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

function parse(bytes: Buffer, format: Format): Image {
  try {
    const image = new Image(bytes);
    if (image.width > 0 && image.height > 0) return image;
  } catch {
    // Skia does not say what is wrong.
  }
  throw new MullionError('damaged', `it is a damaged or empty ${format} image.`);
}

function checkPixels({ width, height }: Image, maxPixels: number): void {
  if (width * height <= maxPixels) return;
  throw new MullionError('denied', `at ${width} × ${height} it is over the ${maxPixels} pixels of assets.maxPixels.`);
}

function checkEmbeddedImages(svg: Buffer, maxPixels: number): void {
  for (const [, encoded] of svg.toString('latin1').matchAll(/;base64,([^"')<]*)/g)) {
    const bytes = Buffer.from(encoded!.replace(/&#\w+;/g, ''), 'base64');
    const format = formatOf(bytes);
    if (!format || format === 'SVG') continue;
    const image = parse(bytes, format);
    checkPixels(image, maxPixels);
    image.dispose();
  }
}

/** Skia is more forgiving than the reader of frames, and shows the first frame of what that one refuses. */
function animationOf(bytes: Buffer, { width, height }: Image): GifFrames | undefined {
  try {
    const gif = new GifFrames(bytes);
    return gif.delays.length > 1 && gif.width === width && gif.height === height ? gif : undefined;
  } catch {
    return undefined;
  }
}

function wrap({ buffer, byteOffset, length }: Uint8Array): Uint8ClampedArray {
  return new Uint8ClampedArray(buffer, byteOffset, length);
}

function resample(source: Image | ImageData, { width, height }: PhysicalSize): Uint8Array {
  const canvas = new Canvas(width, height, { gpu: false });
  try {
    const context = canvas.getContext('2d');
    context.imageSmoothingEnabled = width !== source.width || height !== source.height;
    context.imageSmoothingQuality = 'high';
    context.drawImage(source, 0, 0, width, height);
    return canvas.toBufferSync('raw');
  } finally {
    canvas.dispose();
  }
}
