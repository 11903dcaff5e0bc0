import { promisify } from 'node:util';
import { crc32, deflate } from 'node:zlib';
import { BYTES_PER_PIXEL } from '../../../core/pixels.js';
import type { Screenshot } from '../screenshot.js';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const BITS_PER_CHANNEL = 8;
const COLOUR_WITH_ALPHA = 6;

/** Not by Skia, whose loading would stall the test. zlib works on another thread. */
export async function encodePng({ width, height, data }: Screenshot): Promise<Buffer> {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  header.set([BITS_PER_CHANNEL, COLOUR_WITH_ALPHA], 8);
  const stride = width * BYTES_PER_PIXEL;
  // Each row starts with its filter, which is 0 for none.
  const rows = Buffer.alloc((stride + 1) * height);
  for (let row = 0; row < height; row++)
    rows.set(data.subarray(row * stride, (row + 1) * stride), row * (stride + 1) + 1);
  const packed = await promisify(deflate)(rows, { chunkSize: 2 ** 20 });
  return Buffer.concat([SIGNATURE, chunk('IHDR', header), chunk('IDAT', packed), chunk('IEND', Buffer.alloc(0))]);
}

function chunk(type: string, content: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), content]);
  return Buffer.concat([uint32(content.length), body, uint32(crc32(body))]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
