/** IBus sends its objects as variants: a structure that starts with the type's name and a dictionary. */
import { variant, type Value, type Variant } from '../../core/dbus/signature.js';
import { MullionError } from '../../core/errors.js';
import type { Candidates, Preedit, PreeditSpan } from '../../core/text-input.js';
import { offsetAfterCodePoints } from '../../core/text-offsets.js';

const TEXT = '(sa{sv}sv)';
const ATTRIBUTES = '(sa{sv}av)';
const ATTRIBUTE = '(sa{sv}uuuu)';
const LOOKUP_TABLE = '(sa{sv}uubbiavav)';

const Attribute = { underline: 1, background: 3 } as const;
const DOUBLE_UNDERLINE = 2;
const HORIZONTAL = 0;
export const NUMBER_KEYS = '1234567890abcdef';

export type LookupPage = Omit<Candidates, 'heading' | 'choose'>;

function unwrap<Signature extends string>(given: Variant, signature: Signature): Value<Signature> {
  if (given.signature === signature) return given.value as Value<Signature>;
  throw new MullionError('protocol', `IBus sent "${given.signature}" in place of "${signature}".`);
}

export function ibusText(text: string): Variant {
  return variant(TEXT, ['IBusText', {}, text, variant(ATTRIBUTES, ['IBusAttrList', {}, []])]);
}

export function readText(given: Variant): string {
  return unwrap(given, TEXT)[2];
}

export function readPreedit(given: Variant, cursor: number): Preedit {
  const [, , text, list] = unwrap(given, TEXT);
  const spans = unwrap(list, ATTRIBUTES)[2].flatMap((each): PreeditSpan[] => {
    const [, , type, value, from, to] = unwrap(each, ATTRIBUTE);
    const underlined = type === Attribute.underline && value > 0;
    if (!underlined && type !== Attribute.background) return [];
    const style = underlined && value !== DOUBLE_UNDERLINE ? 'underline' : 'highlight';
    return [{ start: offsetAfterCodePoints(text, from), end: offsetAfterCodePoints(text, to), style }];
  });
  return { text, cursor: offsetAfterCodePoints(text, cursor), spans };
}

/** The table may hold several pages. The one with the cursor is shown. */
export function readLookupPage(given: Variant): LookupPage {
  const [, , pageSize, cursor, showsCursor, , orientation, candidates, labels] = unwrap(given, LOOKUP_TABLE);
  const first = cursor - (cursor % Math.max(1, pageSize));
  const items = candidates.slice(first, first + pageSize).map((candidate, nth) => ({
    label: (labels[nth] && readText(labels[nth])) || (NUMBER_KEYS[nth] ?? ''),
    text: readText(candidate),
  }));
  const selected = showsCursor && cursor - first < items.length ? cursor - first : undefined;
  return { items, selected, vertical: orientation !== HORIZONTAL };
}
