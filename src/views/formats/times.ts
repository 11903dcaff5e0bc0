/** Times are `HH:MM`. They have no time zone, and sort as text. */
import { demand } from '../base/props.js';
import { pad } from './days.js';
import { dateFormat } from './intl-cache.js';

const CLOCK = { hour: 'numeric', minute: '2-digit' } as const;

export function checkTime<Time extends string | undefined>(time: Time): Time {
  demand(
    time === undefined || /^([01]\d|2[0-3]):[0-5]\d$/.test(time),
    'A time must be HH:MM, from 00:00 to 23:59',
    time,
  );
  return time;
}

export function minutesOf(time: string): number {
  return Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
}

/** It goes round at midnight. */
export function timeOf(minutes: number): string {
  const inDay = ((minutes % 1440) + 1440) % 1440;
  return `${pad(Math.floor(inDay / 60))}:${pad(inDay % 60)}`;
}

export function formatTime(time: string, locale: string): string {
  return dateFormat(locale, CLOCK)
    .format(minutesOf(time) * 60_000)
    .replaceAll('\u202f', ' ');
}

/** The locale's words for before and after noon, or undefined where it counts to 24. */
export function dayPeriods(locale: string): readonly [string, string] | undefined {
  const format = dateFormat(locale, CLOCK);
  const [am, pm] = [9, 15].map(
    (hour) => format.formatToParts(hour * 3_600_000).find(({ type }) => type === 'dayPeriod')?.value,
  );
  return am && pm ? [am, pm] : undefined;
}
