/** Reads a typed time of day. Like a day, it is accepted if every reading of its words gives the same time. */
import { lettersOf, plainCharacters } from './characters.js';
import { timeWords, type TimeWord } from './time-words.js';
import { dayPeriods, timeOf } from './times.js';
import { agreed, combinations, splitAtNumbers } from './vocabulary.js';

interface Clock {
  /** As typed, since a zero before it says that it counts to 24. */
  readonly hour: string;
  readonly minute: number;
}

const LONGEST_TIME = 60;
/** On a 12-hour clock, people leave out PM after these as often as AM after the later ones. */
const NEEDS_PERIOD = /^[1-6]$/;

/** Undefined for text that is no time, could be either of two, or has seconds, which a value cannot hold. */
export function parseTime(text: string, locale: string): string | undefined {
  const plain = plainCharacters(text);
  if (plain.length > LONGEST_TIME || /[^\p{L}\p{M}\d :.,'་॰\u05f3\u05f4-]/u.test(plain)) return undefined;
  const { numbers, gaps } = splitAtNumbers(plain);
  // Punctuation by itself belongs between numbers. Elsewhere it is a sign, or something is missing.
  const [before, after] = [gaps[0]!, gaps.at(-1)!];
  if (numbers.length > 3 || (before && !lettersOf(before)) || (/[^.]/.test(after) && !lettersOf(after)))
    return undefined;
  const wordsByGap = gaps.map((gap) => (lettersOf(gap) ? timeWords(locale).readings(gap) : [[]]));
  const readings = combinations(wordsByGap).flatMap((words) => timesOf(numbers, words, locale));
  return agreed(readings);
}

function timesOf(numbers: readonly string[], words: readonly TimeWord[][], locale: string): string[] {
  const isMisplaced = words.some((gap, count) => gap.some((word) => word.kind === 'unit' && word.after > count));
  const [part, ...more] = words.flat().filter((word) => word.kind === 'period' || word.kind === 'instant');
  if (isMisplaced || more.length > 0) return [];
  if (numbers.length === 0) return part?.kind === 'instant' ? [timeOf(part.hour * 60)] : [];

  const clock = clockOf(numbers, words);
  if (!clock) return [];
  if (part?.kind === 'instant' && clock.minute > 0) return [];
  const typed = Number(clock.hour);
  if (!part) {
    const isAmbiguous = NEEDS_PERIOD.test(clock.hour) && dayPeriods(locale) !== undefined;
    return isAmbiguous ? [] : [timeOf(typed * 60 + clock.minute)];
  }
  const allowed = part.kind === 'instant' ? [part.hour] : part.hours;
  const candidates = typed > 12 ? [typed] : [typed % 12, (typed % 12) + 12];
  return candidates.filter((hour) => allowed.includes(hour)).map((hour) => timeOf(hour * 60 + clock.minute));
}

function clockOf(numbers: readonly string[], words: readonly TimeWord[][]): Clock | undefined {
  const runTogether = numbers.length === 1 ? /^(\d\d?)(\d\d)$/.exec(numbers[0]!) : undefined;
  const [hour = '', minute, second = '0'] = runTogether?.slice(1) ?? numbers;
  if (hour.length > 2 || Number(hour) > 23 || !/^00?$/.test(second)) return undefined;
  const isHalfPast = words.flat().some(({ kind }) => kind === 'half-past');
  if (minute === undefined) return { hour, minute: isHalfPast ? 30 : 0 };
  // `2.5` may be two and a half, and `9:3` unfinished. After a unit, as in `9時3分`, one digit is all there is.
  const isWhole = minute.length === 2 || (minute.length === 1 && words[1]!.length > 0);
  return isWhole && !isHalfPast && Number(minute) <= 59 ? { hour, minute: Number(minute) } : undefined;
}
