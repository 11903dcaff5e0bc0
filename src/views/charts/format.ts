import { LruCache } from '../../../core/lru-cache.js';

export type Format = (value: number) => string;

const [MINUTE, DAY] = [60_000, 86_400_000];
// Making a formatter takes far longer than drawing a small chart.
const formats = new LruCache<Format>(64);

function numbers(locale: string, options: object): Format {
  const all: object = { useGrouping: 'min2', signDisplay: 'negative', ...options };
  return formats.obtain(`number ${locale} ${JSON.stringify(options)}`, () => new Intl.NumberFormat(locale, all).format);
}

function dates(locale: string, options: Intl.DateTimeFormatOptions): Format {
  const key = `date ${locale} ${JSON.stringify(options)}`;
  return formats.obtain(key, () => new Intl.DateTimeFormat(locale, options).format);
}

const isExtreme = (size: number): boolean => size >= 1e15 || (size > 0 && size < 1e-5);

/** Two decimals, or three significant digits where that says more. */
export function valueFormat(locale: string): Format {
  const plain = { maximumFractionDigits: 2, maximumSignificantDigits: 3, roundingPriority: 'morePrecision' };
  const [usual, scientific] = [numbers(locale, plain), numbers(locale, { notation: 'scientific' })];
  return (value) => (isExtreme(Math.abs(value)) ? scientific : usual)(value);
}

export function percentFormat(locale: string): Format {
  return numbers(locale, { style: 'percent', maximumFractionDigits: 1 });
}

/** As short as it can be while every tick is exact. */
export function tickFormat(locale: string, ticks: readonly number[]): Format {
  const largest = Math.max(...ticks.map(Math.abs));
  const step = Math.abs((ticks[1] ?? 0) - ticks[0]!);
  const notation = isExtreme(largest) ? 'scientific' : largest >= 1e4 && step >= largest / 100 ? 'compact' : 'standard';
  const format = numbers(locale, { notation, maximumSignificantDigits: 14 });
  return (value) => (value === 0 ? numbers(locale, {}) : format)(value);
}

/** With the time of day only if some of the dates have one. */
export function dateFormat(locale: string, times: Float64Array): Format {
  const sample = [...times.subarray(0, 50)].map((time) => new Date(time));
  const isMidnight = (date: Date): boolean => date.getHours() + date.getMinutes() + date.getSeconds() === 0;
  if (sample.every(isMidnight)) return dates(locale, { dateStyle: 'medium' });
  if (sample.every((date) => date.getTime() % DAY === 0))
    return dates(locale, { dateStyle: 'medium', timeZone: 'UTC' });
  const timeStyle = sample.some((date) => date.getTime() % MINUTE !== 0) ? 'medium' : 'short';
  return dates(locale, times.at(-1)! - times[0]! < DAY ? { timeStyle } : { dateStyle: 'medium', timeStyle });
}

/** Names the unit that the ticks step by, or the larger one that a tick begins. */
export function dateTickFormat(locale: string, ticks: readonly number[]): Format {
  const step = (ticks[1] ?? Infinity) - ticks[0]!;
  return (time) => {
    const date = new Date(time);
    const clock = { hour: 'numeric', minute: '2-digit' } as const;
    if (step < 1000) return dates(locale, { minute: '2-digit', second: '2-digit', fractionalSecondDigits: 3 })(time);
    if (step < MINUTE || date.getSeconds() > 0) return dates(locale, { ...clock, second: '2-digit' })(time);
    if (date.getHours() + date.getMinutes() > 0) return dates(locale, clock)(time);
    if (step < 27 * DAY || date.getDate() > 1) return dates(locale, { month: 'short', day: 'numeric' })(time);
    return dates(locale, date.getMonth() > 0 ? { month: 'short' } : { year: 'numeric' })(time);
  };
}
