/** Compound Text, which is ISO 2022: escape sequences say which character set each half of the byte range is in. */

import { TextDecoder } from 'node:util';

/** Reads a run of bytes, given with their top bits set. */
type Charset = (bytes: Buffer) => string;

const decoders = new Map<string, TextDecoder | undefined>();

function decode(encoding: string, bytes: Uint8Array): string {
  if (!decoders.has(encoding)) {
    try {
      decoders.set(encoding, new TextDecoder(encoding));
    } catch {
      decoders.set(encoding, undefined);
    }
  }
  return decoders.get(encoding)?.decode(bytes) ?? '\uFFFD';
}

/** The decoders are the web's, which give look-alikes for a few characters. Each pair is theirs, then the standard's. */
function charset(encoding: string, corrections = '', lead: readonly number[] = [], width = 1): Charset {
  return (bytes) => {
    let text = '';
    for (let at = 0; at < bytes.length; at += width) {
      const character = decode(encoding, Uint8Array.of(...lead, ...bytes.subarray(at, at + width)));
      const index = corrections.indexOf(character);
      text += index >= 0 && index % 2 === 0 ? corrections[index + 1] : character;
    }
    return text;
  };
}

const ascii: Charset = (bytes) => bytes.toString('ascii');
const latin1: Charset = (bytes) => bytes.toString('latin1');
const unknown: Charset = () => '\uFFFD';

/** By the kind of set, and the last byte of the sequence that names it. */
const CHARSETS: Record<string, Charset> = {
  '94 B': ascii,
  '94 J': (bytes) => ascii(bytes).replaceAll('\\', '¥').replaceAll('~', '‾'),
  '94 I': charset('euc-jp', '', [0x8e]),
  '96 A': latin1,
  ...Object.fromEntries(
    Object.entries({ B: 2, C: 3, D: 4, F: 7, G: 6, H: 8, L: 5, M: 9, T: 11, V: 10, Y: 13, _: 14, b: 15 }).map(
      ([final, part]) => [`96 ${final}`, charset(`iso-8859-${part}`)],
    ),
  ),
  '$ A': charset('gbk', '·・—―', [], 2),
  '$ B': charset('euc-jp', '～〜∥‖－−￠¢￡£￢¬', [], 2),
  '$ C': charset('euc-kr', '', [], 2),
  '$ D': charset('euc-jp', '', [0x8f], 2),
};

const ESCAPE = '\x1B';
const END_OF_UTF8 = `${ESCAPE}%@`;
const END_OF_NAME = '\x02';

export function decodeCompoundText(bytes: Buffer): string {
  const source = bytes.toString('latin1');
  let [left, right] = [ascii, latin1];
  let text = '';
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const found = pattern.exec(source.slice(at));
    at += found?.[0].length ?? 0;
    return found;
  };
  const read = (set: Charset, run: string): string =>
    set(Buffer.from(Buffer.from(run, 'latin1').map((byte) => byte | 0x80)));

  while (at < source.length) {
    let found: RegExpExecArray | null;
    if (source[at] !== ESCAPE) {
      if ((found = take(/^[!-~]+/))) text += read(left, found[0]);
      else if ((found = take(/^[\xA0-\xFF]+/))) text += read(right, found[0]);
      // What is left is a space, a control character, or a change of direction, which Unicode does without.
      else if (!take(/^\x9B\d?\]/)) text += source[at++];
      continue;
    }
    at++;
    if (take(/^%G/)) {
      const closing = source.indexOf(END_OF_UTF8, at);
      const end = closing < 0 ? source.length : closing;
      text += bytes.toString('utf8', at, end);
      at = end + END_OF_UTF8.length;
    } else if (take(/^%\/[0-4][\x80-\xFF]{2}/)) {
      // A segment that names its own encoding, such as "big5-0" or "microsoft-cp1251".
      const end = at + (bytes[at - 2]! - 0x80) * 0x80 + bytes[at - 1]! - 0x80;
      const name = source.slice(at, end).split(END_OF_NAME, 1)[0]!;
      text += decode(name.replace(/^microsoft-|-0$/gi, ''), bytes.subarray(at + name.length + 1, end));
      at = end;
    } else if ((found = take(/^(\$?)([()-])([0-~])/))) {
      const [, wide, half, final] = found;
      const set = CHARSETS[`${wide || (half === '-' ? 96 : 94)} ${final}`] ?? unknown;
      if (half === '(') left = set;
      else right = set;
    } else take(/^[ -/]*[0-~]/);
  }
  return text;
}
