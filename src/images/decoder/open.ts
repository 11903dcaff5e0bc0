import { messageOf, MullionError } from '../../../core/errors.js';
import { formatOf } from './formats.js';
import type { Limits, OpenImage } from './protocol.js';
import { openRaster } from './raster.js';

/** The content alone says what kind of image it is. */
export async function openImage(data: Uint8Array, limits: Limits): Promise<OpenImage> {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const format = formatOf(bytes);
  if (format) return openRaster(bytes, format, limits);
  const { openSvg } = await import('./svg/open.js').catch((error: unknown) => {
    const remedy = 'Run "npm install" on this machine';
    throw new MullionError(
      'missing-library',
      `@resvg/resvg-js did not load. ${remedy} (${messageOf(error).split('\n')[0]}).`,
    );
  });
  return openSvg(bytes, limits);
}
