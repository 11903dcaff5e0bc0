/**
 * Skia draws as much of a file as there is, and does not say that the rest is missing. So each format's structure is
 * followed to its end. Bytes after that end do not matter, and neither does a missing end mark after whole pixels.
 */
import { crc32, inflateSync } from 'node:zlib';
import type { RasterFormat } from './formats.js';

type Decode = (file: Buffer) => Uint8Array;

export function isComplete(bytes: Buffer, format: RasterFormat, decode: Decode): boolean {
  if (format === 'PNG') return isCompletePng(bytes);
  if (format === 'JPEG') return isCompleteJpeg(bytes, decode);
  if (format === 'GIF') return isCompleteGif(bytes);
  if (format === 'BMP') return bytes.readUInt32LE(2) <= bytes.length;
  return isCompleteWebp(bytes);
}

function isCompletePng(bytes: Buffer): boolean {
  const data: Buffer[] = [];
  let intact = true;
  for (let at = 8; at + 8 <= bytes.length;) {
    const type = bytes.toString('latin1', at + 4, at + 8);
    const end = at + 8 + bytes.readUInt32BE(at);
    if (type === 'IEND' && intact) return data.length > 0;
    if (type === 'IDAT') {
      data.push(bytes.subarray(at + 8, end));
      intact &&= end + 4 <= bytes.length && crc32(bytes.subarray(at + 4, end)) === bytes.readUInt32BE(end);
    }
    at = end + 4;
  }
  if (!intact) return false;
  // A pixel takes up to 8 bytes, and each row of each interlaced pass one more.
  const mostBytes = (8 * bytes.readUInt32BE(16) + 7) * bytes.readUInt32BE(20);
  try {
    return inflateSync(Buffer.concat(data), { maxOutputLength: Math.min(mostBytes, 2 ** 31) }).length > 0;
  } catch {
    return false;
  }
}

const PROGRESSIVE_FRAME = 0xc2;
const END_OF_IMAGE = 0xd9;
const START_OF_SCAN = 0xda;

function isCompleteJpeg(bytes: Buffer, decode: Decode): boolean {
  const seen = new Set<number>();
  // How many coefficients the scans of a progressive file have yet to give in full.
  let unfinished = 0;
  for (let at = 2; at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(0xff, at + 1)) {
    const marker = bytes[at + 1]!;
    if (marker === END_OF_IMAGE) return seen.has(START_OF_SCAN);
    const hasLength = marker >= 0xc0 && marker !== 0xff && (marker < 0xd0 || marker > 0xd8);
    if (!hasLength) continue;
    if (at + 4 > bytes.length) return false;
    seen.add(marker);
    if (marker === PROGRESSIVE_FRAME) unfinished = 64 * (bytes[at + 9] ?? 0);
    if (marker === START_OF_SCAN) unfinished -= coefficientsFinishedBy(bytes.subarray(at + 4));
    // This passes over a thumbnail, which has an end mark of its own.
    at += 1 + bytes.readUInt16BE(at + 2);
  }
  if (!seen.has(START_OF_SCAN) || unfinished > 0) return false;
  // Some cameras write no end mark. If all the pixels are there, more data changes none of them.
  const data = bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
  const followedBy = (filler: number): Uint8Array =>
    decode(Buffer.concat([data, Buffer.alloc(256, filler), Buffer.of(0xff, END_OF_IMAGE)]));
  return Buffer.compare(followedBy(0x00), followedBy(0xb5)) === 0;
}

function coefficientsFinishedBy(scanHeader: Buffer): number {
  const [components = 0] = scanHeader;
  const [first = 0, last = 0, bits = 1] = scanHeader.subarray(1 + 2 * components);
  return (bits & 0xf) === 0 ? components * (last - first + 1) : 0;
}

const EXTENSION = 0x21;
const FRAME = 0x2c;
const TRAILER = 0x3b;

function isCompleteGif(bytes: Buffer): boolean {
  const paletteLength = (flags = 0): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  let at = 13 + paletteLength(bytes[10]);
  let endsInFrame = false;
  while (bytes[at] === EXTENSION || bytes[at] === FRAME) {
    endsInFrame = bytes[at] === FRAME;
    at += endsInFrame ? 11 + paletteLength(bytes[at + 9]) : 2;
    while (bytes[at]) at += 1 + bytes[at]!;
    if (at >= bytes.length) return false;
    at++;
  }
  // A download that stopped in a file of its full size leaves zeros.
  const isPadded = at < bytes.length && bytes.subarray(at - 3).every((byte) => byte === 0);
  return bytes[at] === TRAILER || (endsInFrame && !isPadded) || hasStrayBytes(bytes, at);
}

/** Some encoders leave bytes between the blocks, which decoders pass over. */
function hasStrayBytes(bytes: Buffer, at: number): boolean {
  return at < bytes.length && bytes.at(-1) === TRAILER;
}

function isCompleteWebp(bytes: Buffer): boolean {
  const end = 8 + bytes.readUInt32LE(4);
  for (let at = 12; at < end;) {
    if (at + 8 > bytes.length) return false;
    const length = bytes.readUInt32LE(at + 4);
    if (at + 8 + length > bytes.length) return false;
    at += 8 + length + (length % 2);
  }
  return true;
}
