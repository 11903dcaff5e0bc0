import { read } from '../base/props.js';
import { formatNumber, parseNumber, sampleNumber } from '../formats/numbers.js';
import type { Parsed } from './parsed-input.js';
import type { Range, RangeProps } from './range.js';

interface NumberContext {
  readonly range: Range;
  readonly props: Pick<RangeProps, 'min' | 'max'>;
  readonly locale: string;
}

/** The number as it was typed, or why the field cannot take it. It is never rounded. */
export function typedNumber(text: string, before: number, context: NumberContext): Parsed<number> {
  const { range, locale } = context;
  const { min, max, step } = range.limits;
  const value = parseNumber(text, locale);
  const isWhole = !range.isContinuous && Number.isInteger(step) && Number.isInteger(min);
  if (value === undefined && /\p{Nd}/u.test(text) && !/\p{L}/u.test(text))
    return { refusal: `Write the number in the form ${sampleNumber(locale, !isWhole)}.` };
  if (value === undefined || value < min || value > max) return { refusal: limitsMessage(value, context) };
  const nearest = range.nearest(value);
  // The app may have given a value that is off the steps, and the user may type it again.
  if (nearest === value || value === before) return { value: value + 0 };

  const other = range.nearest(nearest + (nearest < value ? step : -step));
  const neighbours = [Math.min(nearest, other), Math.max(nearest, other)].map((each) => formatNumber(each, locale));
  const rule = isWhole && step === 1 ? 'a whole number' : `a number in steps of ${formatNumber(step, locale)}`;
  return { refusal: `Enter ${rule}, such as ${neighbours.join(' or ')}.` };
}

function limitsMessage(value: number | undefined, { range, props, locale }: NumberContext): string {
  const { min, max } = range.limits;
  // A limit that the app left out is worth naming only to someone who has passed it.
  const from = read(props.min) !== undefined || (value ?? min) < min ? ` from ${formatNumber(min, locale)}` : '';
  const hasMax = read(props.max) !== undefined || (value ?? max) > max;
  return `Enter a number${from}${hasMax ? ` ${from ? 'to' : 'up to'} ${formatNumber(max, locale)}` : ''}.`;
}
