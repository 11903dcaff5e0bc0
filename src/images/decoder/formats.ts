import { MullionError } from '../../../core/errors.js';

export type RasterFormat = 'PNG' | 'JPEG' | 'WebP' | 'GIF';

/** Skia reads more formats than these, PDF among them, so the content is checked whatever the file is called. */
const SIGNATURES: readonly (readonly [RasterFormat, RegExp])[] = [
  ['PNG', /^\x89PNG/],
  ['JPEG', /^\xff\xd8\xff/],
  ['WebP', /^RIFF....WEBP/s],
  ['GIF', /^GIF8[79]a/],
];

export function formatOf(bytes: Buffer): RasterFormat | undefined {
  const start = bytes.toString('latin1', 0, 12);
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

export function unknownFormat(): MullionError {
  return new MullionError('unsupported', 'it is not a PNG, JPEG, WebP, GIF or SVG image.');
}
