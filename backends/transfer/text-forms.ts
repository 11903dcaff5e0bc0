export const PLAIN_TEXT = 'text/plain';
export const UTF8_TEXT = 'text/plain;charset=utf-8';

/** The names under which we offer text. X11 programs ask by the last three, through Xwayland too. */
export const TEXT_NAMES = [UTF8_TEXT, PLAIN_TEXT, 'UTF8_STRING', 'TEXT', 'STRING'];

// Best first. Plain `text/plain` comes late because GTK escapes all but ASCII in it.
const PREFERENCE = [/^UTF8_STRING$/, /^text\/plain; *charset="?utf-?8"?$/i, /^text\/plain *;/i, /^text\/plain$/i];
const ANY_TEXT = [...PREFERENCE, /^STRING$/, /^TEXT$/];

export function isTextName(name: string): boolean {
  return name === 'COMPOUND_TEXT' || ANY_TEXT.some((pattern) => pattern.test(name));
}

/** The names among `offered` that give plain text, best first. */
export function textNamesIn(offered: readonly string[]): string[] {
  return [...new Set(ANY_TEXT.flatMap((pattern) => offered.filter((name) => pattern.test(name))))];
}

/** X11's `STRING` is Latin-1. */
export function encodeLatin1(text: string): Uint8Array {
  return Buffer.from(text.replace(/[\u0100-\u{10ffff}]/gu, '?'), 'latin1');
}

/** Goes by a byte order mark, then by the charset in `name`, and then tries UTF-8 before Latin-1. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const text = decode(bytes, name);
  // Some programs send a C string's end.
  return text.endsWith('\0') ? text.slice(0, -1) : text;
}

function decode(bytes: Uint8Array, name: string): string {
  // Firefox has sent HTML as UTF-16.
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  const declared = name === 'UTF8_STRING' ? 'utf-8' : /charset="?([\w-]+)/i.exec(name)?.[1];
  try {
    return new TextDecoder(declared ?? 'utf-8', { fatal: !declared, ignoreBOM: true }).decode(bytes);
  } catch {
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  }
}
