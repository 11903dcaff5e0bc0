/** Decodes UTF-8, UTF-16 or UTF-32, as editors save them. Throws for bytes that are none of these. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  try {
    if (!encoding.startsWith('utf-32')) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let text = '';
    for (let at = 0; at < bytes.length; at += 4)
      text += String.fromCodePoint(view.getUint32(at, encoding === 'utf-32le'));
    return text.replace(/^\ufeff/, '');
  } catch {
    throw new SyntaxError(`it is not valid ${encoding.toUpperCase()}`);
  }
}

/** By the byte-order mark, or else by the zero bytes of a first character that is ASCII. */
export function detectEncoding([a, b, c, d]: Uint8Array): string {
  if (a === 0 && b === 0 && d) return 'utf-32be';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return 'utf-16be';
  if ((a === 0xff && b === 0xfe) || (a && b === 0)) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  return 'utf-8';
}

/** Throws a `SyntaxError` that completes "… cannot be read: ", and never quotes the file. */
export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const line = position && ` at line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}`;
    throw new SyntaxError(text.trim() ? `it is not valid JSON${line ?? ''}` : 'it is empty');
  }
}
