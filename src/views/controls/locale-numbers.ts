const formats = new Map<string, Intl.NumberFormat>();

export function formatNumber(value: number, locale: string): string {
  // The first Intl formatter takes some 20 ms to make, which is long for a window that is starting.
  if (/^en(-(US|GB))?$/.test(locale) && /^-?[\d.]{1,20}$/.test(String(value))) return String(value);
  if (!formats.has(locale))
    formats.set(locale, new Intl.NumberFormat(locale, { useGrouping: false, maximumFractionDigits: 20 }));
  return formats.get(locale)!.format(value);
}

/** With ASCII in place of the locale's own digits, and no direction marks. */
export function asciiDigits(text: string, locale: string): string {
  const digits = [...formatNumber(9_876_543_210, locale)].toReversed();
  const plain = text.normalize('NFKC').replace(/[\u061c\u200e\u200f]/g, '');
  return plain.replace(/\p{Nd}/gu, (digit) => (digits.includes(digit) ? String(digits.indexOf(digit)) : digit));
}

/** Group separators are refused, since `1.000` would mean two things. */
export function parseNumber(text: string, locale: string): number | undefined {
  const point = formatNumber(0.5, locale).replace(/\p{Nd}/gu, '');
  if (point !== '.' && /\.\d{3}$/.test(text.trim())) return undefined;
  const plain = asciiDigits(text, locale).trim().replace(point, '.').replace('−', '-');
  return /^[-+]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : undefined;
}
