// Turns the bytes of a text file into text, and that text into the same bytes.
import { isUtf8 } from 'node:buffer';

export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'Windows-1252';

/**
 * Bytes 0x80 to 0x9F, the only ones where Windows-1252 differs from ISO-8859-1. The five that it leaves undefined stand
 * for themselves, so any bytes come back as they were. Node 20's TextDecoder takes the one encoding for the other.
 */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const IN_TABLE = new RegExp(`[${WINDOWS_1252}]`, 'g');
const BEYOND_WINDOWS_1252 = new RegExp(`[^\\0-\\x7f\\xa0-\\xff${WINDOWS_1252}]`);

/** What is not Unicode is taken for Windows-1252. */
export function detectEncoding(bytes: Buffer): Encoding {
  const start = bytes.toString('hex', 0, 3);
  if (start.startsWith('fffe')) return 'UTF-16LE';
  if (start.startsWith('feff')) return 'UTF-16BE';
  if (start === 'efbbbf') return 'UTF-8';
  if (bytes.includes(0)) return unmarkedUtf16(bytes) ?? 'Windows-1252';
  return isUtf8(bytes) ? 'UTF-8' : 'Windows-1252';
}

/** A byte order mark stays, as U+FEFF. */
export function decode(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'Windows-1252') {
    return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  }
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch (cause) {
    throw new Error(`It starts as ${encoding} text, but a part of it is damaged or in another encoding.`, { cause });
  }
}

export function canEncode(text: string, encoding: Encoding): boolean {
  return encoding !== 'Windows-1252' || !BEYOND_WINDOWS_1252.test(text);
}

export function encode(text: string, encoding: Encoding): Buffer {
  if (!canEncode(text, encoding)) throw new Error(`The text has characters that ${encoding} lacks.`);
  if (encoding === 'UTF-8') return Buffer.from(text);
  if (encoding === 'UTF-16LE') return Buffer.from(text, 'utf16le');
  if (encoding === 'UTF-16BE') return Buffer.from(text, 'utf16le').swap16();
  const bytes = text.replace(IN_TABLE, (character) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(character)));
  return Buffer.from(bytes, 'latin1');
}

/** With no byte order mark, UTF-16 is told only where most of its start is printable ASCII. */
function unmarkedUtf16(bytes: Buffer): Encoding | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  return (['UTF-16LE', 'UTF-16BE'] as const).find((encoding) => {
    const start = new TextDecoder(encoding).decode(bytes.subarray(0, 4096));
    return start.replace(/[^\t\n\r -~]/g, '').length > start.length / 2;
  });
}
