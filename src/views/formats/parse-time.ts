/** Reads a typed time of day. Like a day, it is accepted if every reading of its words gives the same time. */
import { lettersOf, plainCharacters, withHanNumbers } from './characters.js';
import { timeWords, type TimeWord } from './time-words.js';
import { dayPeriods, timeOf } from './times.js';
import { agreed, combinations, splitAtNumbers } from './vocabulary.js';

interface Clock {
  /** As typed, since a zero before it says that it counts to 24. */
  readonly hour: string;
  readonly minute: number;
}

const LONGEST_TIME = 60;
/** In hours. */
const PERIOD_SLACK = 3;
/** On a 12-hour clock, people leave out PM after these as often as AM after the later ones. */
const NEEDS_PERIOD = /^[1-6]$/;

/** Undefined for text that is no time, could be either of two, or has seconds, which a value cannot hold. */
export function parseTime(text: string, locale: string): string | undefined {
  if (text.length > LONGEST_TIME) return undefined;
  const plain = withHanNumbers(plainCharacters(text));
  if (/[^\p{L}\p{M}\d :.,'་॰\u05f3\u05f4-]/u.test(plain)) return undefined;
  const { numbers, gaps } = splitAtNumbers(plain);
  if (numbers.length > 3 || hasLoosePunctuation(gaps) || mayBeRange(plain, gaps)) return undefined;
  const wordsByGap = gaps.map((gap) => (lettersOf(gap) ? timeWords(locale).readings(gap) : [[]]));
  const readings = combinations(wordsByGap).flatMap((words) => timesOf(numbers, words, locale));
  return agreed(readings);
}

/** Punctuation by itself belongs between numbers. Elsewhere it is a sign, or something is missing. */
function hasLoosePunctuation(gaps: readonly string[]): boolean {
  const before = gaps[0]!;
  const after = gaps.at(-1)!.replace(/^\.$/, '');
  return [before, after].some((gap) => gap !== '' && !lettersOf(gap));
}

/** `14-30` is a time in Russia, but `9-12` is from nine to twelve. */
function mayBeRange(text: string, gaps: readonly string[]): boolean {
  return gaps.slice(1, -1).some((gap) => gap.includes('-')) && !/^\d\d?-(00|2[5-9]|[3-5]\d)$/.test(text);
}

function isInPlace(word: TimeWord, numbersBefore: number, numbers: number): boolean {
  if (word.kind === 'lead') return numbersBefore === 0;
  if (word.kind === 'unit') return numbersBefore >= word.after;
  return numbersBefore === 0 || numbersBefore === numbers;
}

/** People stretch a part of the day some hours past CLDR's limits. None crosses noon, and only night midnight. */
function hoursIn(candidates: readonly number[], period: readonly number[]): number[] {
  const exact = candidates.filter((hour) => period.includes(hour));
  if (exact.length > 0 || period.length >= 12) return exact;
  const isMorning = period.every((hour) => hour > 0 && hour < 12) && period.some((hour) => hour >= 6);
  if (isMorning) return candidates.filter((hour) => hour > 0 && hour < 12);
  // Hours are counted from noon, so that night is in one piece and noon is its two ends.
  const fromNoon = (hour: number): number => (hour + 12) % 24;
  const isNight = !period.some((hour) => hour >= 12 && hour <= 18);
  const possible = isNight ? candidates : candidates.filter((hour) => hour >= 12);
  return possible.filter((hour) => period.some((each) => Math.abs(fromNoon(each) - fromNoon(hour)) <= PERIOD_SLACK));
}

function timesOf(numbers: readonly string[], words: readonly TimeWord[][], locale: string): string[] {
  const isMisplaced = words.some((gap, count) => gap.some((word) => !isInPlace(word, count, numbers.length)));
  // Two, as in `9h 11h`, are two times.
  const hourUnits = words.filter((gap) => gap.some((word) => word.kind === 'unit' && word.after === 1));
  const [part, ...more] = words.flat().filter((word) => word.kind === 'period' || word.kind === 'instant');
  if (isMisplaced || hourUnits.length > 1 || more.length > 0) return [];
  if (numbers.length === 0) return part?.kind === 'instant' ? [timeOf(part.hour * 60)] : [];

  const clock = clockOf(numbers, words);
  if (!clock) return [];
  if (part?.kind === 'instant' && clock.minute > 0) return [];
  const typed = Number(clock.hour);
  if (!part) {
    const isAmbiguous = NEEDS_PERIOD.test(clock.hour) && dayPeriods(locale) !== undefined;
    return isAmbiguous ? [] : [timeOf(typed * 60 + clock.minute)];
  }
  const candidates = typed > 12 ? [typed] : [typed % 12, (typed % 12) + 12];
  const hours =
    part.kind === 'instant' ? candidates.filter((hour) => hour === part.hour) : hoursIn(candidates, part.hours);
  return hours.map((hour) => timeOf(hour * 60 + clock.minute));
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
