import { formatOf } from './formats.js';
import type { Limits, OpenImage } from './protocol.js';
import { openRaster } from './raster.js';

/** The content alone says what kind of image it is. */
export async function openImage(data: Uint8Array, limits: Limits): Promise<OpenImage> {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const format = formatOf(bytes);
  if (format) return openRaster(bytes, format, limits);
  const { openSvg } = await import('./svg/open.js');
  return openSvg(bytes, limits);
}
