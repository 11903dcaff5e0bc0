import { gunzipSync } from 'node:zlib';
import { MullionError } from '../../../../core/errors.js';
import { decodeText, detectEncoding } from '../../../../services/storage/text.js';

/** The text of a file that starts as XML does, whether compressed or not. */
export function xmlTextOf(file: Buffer, maxBytes: number): string | undefined {
  const bytes = file[0] === 0x1f && file[1] === 0x8b ? decompress(file, maxBytes) : file;
  const start = bytes.toString('latin1', 0, 8192).replaceAll('\0', '');
  if (!/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*</.test(start)) return undefined;
  if (detectEncoding(bytes) !== 'utf-8') return decodeWide(bytes);
  const declared = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)/.exec(start)?.[1];
  // Programs that write a string to a file leave "UTF-16" in the declaration of what is now UTF-8.
  if (declared && !/^utf-?(8|16|32)/i.test(declared)) return decodeLegacy(bytes, declared);
  try {
    return decodeText(bytes);
  } catch {
    return decodeLegacy(bytes, 'windows-1252');
  }
}

function decompress(bytes: Buffer, maxBytes: number): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: Math.min(Math.floor(maxBytes), 2 ** 31) });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') {
      throw new MullionError('denied', `decompressed, it is over the ${maxBytes} bytes of assets.maxBytes.`);
    }
    throw new MullionError('damaged', `it is a ${code === 'Z_BUF_ERROR' ? 'truncated' : 'damaged'} gzip file.`);
  }
}

function decodeWide(bytes: Buffer): string {
  try {
    return decodeText(bytes);
  } catch {
    throw new MullionError('damaged', `it is not valid ${detectEncoding(bytes).toUpperCase()}.`);
  }
}

function decodeLegacy(bytes: Buffer, encoding: string): string {
  try {
    // Unless it streams, Node reads Windows-1252 as Latin-1: https://github.com/nodejs/node/issues/56542
    return new TextDecoder(encoding).decode(bytes, { stream: true });
  } catch {
    throw new MullionError('unsupported', `its encoding, ${encoding}, is not known.`);
  }
}
