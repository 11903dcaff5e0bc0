import { MullionError } from '../../../core/errors.js';

/** A BMP is read only inside an SVG, where office programs put them. */
export type RasterFormat = 'PNG' | 'JPEG' | 'WebP' | 'GIF' | 'BMP';

/** Skia reads more formats than these, PDF among them, so the content is checked whatever the file is called. */
const SIGNATURES: readonly (readonly [RasterFormat, RegExp])[] = [
  ['PNG', /^\x89PNG/],
  ['JPEG', /^\xff\xd8\xff/],
  ['WebP', /^RIFF....WEBP/s],
  ['GIF', /^GIF8[79]a/],
];

const EXIF = 0xe1;
const HUFFMAN_FRAMES = [0xc0, 0xc1, 0xc2];
/** The orientation tag with a value from 2 to 8, in either byte order. */
const ROTATED = /0112000300000001000[2-8]|12010300010000000[2-8]00/;

export function formatOf(bytes: Buffer): RasterFormat | undefined {
  const start = bytes.toString('latin1', 0, 12);
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

export function isBmp(bytes: Buffer): boolean {
  return bytes.length > 26 && bytes.toString('latin1', 0, 2) === 'BM';
}

/** Whether it is grey or in three colours, in the usual coding, and has no EXIF orientation that rotates it. */
export function isPlainJpeg(bytes: Buffer): boolean {
  for (let at = 2; at + 10 < bytes.length && bytes[at] === 0xff;) {
    const marker = bytes[at + 1]!;
    const end = at + 2 + bytes.readUInt16BE(at + 2);
    if (marker === EXIF && ROTATED.test(bytes.toString('hex', at, end))) return false;
    if (HUFFMAN_FRAMES.includes(marker)) return bytes[at + 4] === 8 && [1, 3].includes(bytes[at + 9]!);
    at = end;
  }
  return false;
}

export function unknownFormat(): MullionError {
  return new MullionError('unsupported', 'it is not a PNG, JPEG, WebP, GIF or SVG image.');
}
