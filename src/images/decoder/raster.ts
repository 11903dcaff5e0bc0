import { Canvas, Image, ImageData } from 'skia-canvas';
import { MullionError } from '../../../core/errors.js';
import type { PhysicalSize } from '../../../core/geometry.js';
import type { RasterFormat } from './formats.js';
import { GifFrames } from './gif.js';
import type { Limits, OpenImage } from './protocol.js';
import { isComplete } from './truncation.js';

/** Decodes no pixel until something is drawn. */
export function openRaster(bytes: Buffer, format: RasterFormat, { maxPixels }: Limits): OpenImage {
  const image = parse(bytes, format);
  const { width, height } = image;
  checkPixels(image, maxPixels);
  if (!isComplete(bytes, format, (file) => resample(parse(file, format), image))) {
    throw new MullionError('damaged', `it is a truncated or damaged ${format} image.`);
  }
  const gif = format === 'GIF' ? animationOf(bytes, image) : undefined;
  return {
    info: { width, height, vector: false, delays: gif?.delays ?? [], plays: gif?.plays ?? 1 },
    cost: bytes.length + 4 * width * height,
    draw: (size, frame) => resample(gif ? new ImageData(wrap(gif.pixelsOf(frame)), width, height) : image, size),
    close: () => image.dispose(),
  };
}

function parse(bytes: Buffer, format: RasterFormat): Image {
  try {
    const image = new Image(bytes);
    if (image.width > 0 && image.height > 0) return image;
  } catch {
    // Skia does not say what is wrong.
  }
  throw new MullionError('damaged', `it is a truncated, damaged or empty ${format} image.`);
}

function checkPixels({ width, height }: Image, maxPixels: number): void {
  if (width * height <= maxPixels) return;
  throw new MullionError('denied', `at ${width} × ${height} it is over the ${maxPixels} pixels of assets.maxPixels.`);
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

export function pngOf(pixels: Uint8Array, size: PhysicalSize): Buffer {
  return resample(new ImageData(wrap(pixels), size.width, size.height), size, 'png');
}

function resample(source: Image | ImageData, { width, height }: PhysicalSize, output: 'raw' | 'png' = 'raw'): Buffer {
  const canvas = new Canvas(width, height, { gpu: false });
  try {
    const context = canvas.getContext('2d');
    context.imageSmoothingEnabled = width !== source.width || height !== source.height;
    context.imageSmoothingQuality = 'high';
    context.drawImage(source, 0, 0, width, height);
    return canvas.toBufferSync(output);
  } finally {
    canvas.dispose();
  }
}
