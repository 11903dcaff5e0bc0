import { createRequire } from 'node:module';
import type { Bidi } from 'bidi-js';

export type TextDirection = 'ltr' | 'rtl';

/** `auto` follows a paragraph's first letter. With none, `auto` is left to right and `auto-rtl` right to left. */
export type DirectionChoice = TextDirection | 'auto' | 'auto-rtl';

export interface BidiLevels {
  readonly base: number;
  /** For each UTF-16 unit. Undefined when all are at `base`. */
  readonly levels: Uint8Array | undefined;
}

// The blocks that Unicode sets aside for right-to-left scripts, and the controls that open right-to-left text.
const MAY_BE_RTL =
  /[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC\u200F\u202B\u202E\u2067\u{10800}-\u{10FFF}\u{1E800}-\u{1EFFF}]/u;
const STAND_INS: Record<string, string> = {
  R: '\u05D0',
  AL: '\u0627',
  EN: '0',
  AN: '\u0660',
  ET: '%',
  NSM: '\u0300',
  BN: '\u00AD',
  ON: '!',
};

let library: Bidi | undefined;

export function resolveLevels(text: string, direction: DirectionChoice): BidiLevels {
  if ((direction === 'ltr' || direction === 'auto') && !MAY_BE_RTL.test(text)) return { base: 0, levels: undefined };
  const bidi = (library ??= (createRequire(import.meta.url)('bidi-js') as () => Bidi)());
  // bidi-js takes each half of a surrogate pair for a Latin letter, so it gets two characters of the right class.
  const plain = text.replace(/[\u{10000}-\u{10FFFF}]/gu, (each) =>
    (STAND_INS[bidi.getBidiCharTypeName(each)] ?? 'a').repeat(2),
  );
  if (direction === 'auto-rtl') {
    direction = plain.split('').some((each) => /^(L|R|AL)$/.test(bidi.getBidiCharTypeName(each))) ? 'auto' : 'rtl';
  }
  const { levels, paragraphs } = bidi.getEmbeddingLevels(plain, direction);
  return { base: paragraphs[0]?.level ?? Number(direction === 'rtl'), levels };
}

/** Rule L2 of the bidirectional algorithm: puts the parts of one line in order from left to right. */
export function reorder<Part extends { readonly level: number }>(parts: readonly Part[]): Part[] {
  const ordered = [...parts];
  for (let level = parts.reduce((highest, part) => Math.max(highest, part.level), 0); level > 0; level--) {
    for (let start = 0; start < ordered.length; start++) {
      let end = start;
      while (end < ordered.length && ordered[end]!.level >= level) end++;
      for (let left = start, right = end - 1; left < right; left++, right--) {
        [ordered[left], ordered[right]] = [ordered[right]!, ordered[left]!];
      }
      start = end;
    }
  }
  return ordered;
}
