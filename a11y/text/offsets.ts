declare const unit: unique symbol;

/** An offset as AT-SPI counts it. A plain number is one in UTF-16 units, which differs after an emoji. */
export type CodePointOffset = number & { readonly [unit]: 'code point' };

const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/g;

export function countCodePoints(text: string): CodePointOffset {
  return (text.length - (text.match(SURROGATE_PAIR)?.length ?? 0)) as CodePointOffset;
}

export function toCodePoints(text: string, offset: number): CodePointOffset {
  return countCodePoints(text.slice(0, Math.max(0, offset)));
}

/** Undefined for an offset outside the text. Its end is inside. */
export function toUtf16(text: string, offset: CodePointOffset): number | undefined {
  let result: number = offset;
  for (const { index } of text.matchAll(SURROGATE_PAIR)) {
    if (index >= result) break;
    result++;
  }
  return result >= 0 && result <= text.length ? result : undefined;
}

export function splitsPair(text: string, offset: number): boolean {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff;
}
