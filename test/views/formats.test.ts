import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { addDays, dateOf } from '../../src/views/formats/days.js';
import { editableDay } from '../../src/views/formats/format-day.js';
import { formatNumber, parseNumber } from '../../src/views/formats/numbers.js';
import { parseDay } from '../../src/views/formats/parse-day.js';
import { parseTime } from '../../src/views/formats/parse-time.js';
import { formatTime, timeOf } from '../../src/views/formats/times.js';

// The century of a short year depends on the date.
beforeAll(() => vi.useFakeTimers({ toFake: ['Date'], now: new Date(2026, 5, 15, 12) }));
afterAll(() => vi.useRealTimers());

const REFUSED = undefined;

test.each([
  ['en-US', '1,250', 1250],
  ['en-US', '1,234.56', 1234.56],
  ['en-US', ' +1 234.5 ', 1234.5],
  ['en-US', '.5', 0.5],
  ['en-US', '5.', 5],
  ['en-US', '−3', -3],
  ['en-US', '1.5e3', 1500],
  ['en-US', '1.250', 1.25],
  ['en-US', '1.234,56', 1234.56],
  ['en-US', '1,5', REFUSED],
  ['en-US', '1,25', REFUSED],
  ['en-US', '0,250', REFUSED],
  ['en-US', '1,2500', REFUSED],
  ['en-US', '12 34', REFUSED],
  ['en-US', '1,234 567', REFUSED],
  ['en-US', '1.2.3', REFUSED],
  ['en-US', '10²', REFUSED],
  ['en-US', '1½', REFUSED],
  ['en-US', '1/2', REFUSED],
  ['en-US', '0x10', REFUSED],
  ['en-US', '5-', REFUSED],
  ['en-US', '+-5', REFUSED],
  ['en-US', '(5)', REFUSED],
  ['en-US', '15%', REFUSED],
  ['en-US', '$5', REFUSED],
  ['en-US', 'Infinity', REFUSED],
  ['en-US', '1e999', REFUSED],
  ['en-US', '1e-999', REFUSED],
  ['en-US', '9007199254740993', REFUSED],
  ['en-US', '.', REFUSED],
  ['en-US', '-', REFUSED],
  ['en-US', '', REFUSED],
  ['en-IN', '12,34,567.5', 1234567.5],
  ['en-IN', '1,234,567', 1234567],
  ['de-DE', '1.234,56', 1234.56],
  ['de-DE', '1.250', 1250],
  ['de-DE', '1,250', 1.25],
  ['de-DE', '1.5', 1.5],
  ['de-DE', '0.125', 0.125],
  ['de-DE', '1.23,4', REFUSED],
  ['de-CH', "1'234.5", 1234.5],
  ['de-CH', '1’234.5', 1234.5],
  ['de-CH', '1,5', 1.5],
  ['de-CH', '1,250', REFUSED],
  ['de-AT', '1.234,5', 1234.5],
  ['fr-FR', '1 234,56', 1234.56],
  ['fr-FR', '1\u202f234,56', 1234.56],
  ['fr-FR', '1 234.56', 1234.56],
  ['fr-FR', '1.234.567', 1234567],
  ['fr-FR', '1.250', REFUSED],
  ['es-ES', '1.250', 1250],
  ['sv-SE', '-1,5', -1.5],
  ['ar-EG', '١٬٢٣٤٫٥', 1234.5],
  ['ar-EG', '١.٥', 1.5],
  ['ar-EG', '١،٥', 1.5],
  ['ar-EG', '1,234.5', 1234.5],
  ['ar-EG', '١,٢٥٠', REFUSED],
  ['fa-IR', '-۱۲٫۵', -12.5],
  ['fa-IR', '١٢', 12],
  ['hi-IN', '१२,३४५.६', 12345.6],
  ['th-TH', '๑๒.๕', 12.5],
  ['ja-JP', 'ー１、２３４。５', -1234.5],
  ['zh-CN', '二〇二五', 2025],
  ['zh-CN', '二十', REFUSED],
  ['es-CO', "1'250.000", REFUSED],
  ['de-DE', '1 250.000', REFUSED],
  ['de-DE', '12,-', 12],
  ['de-CH', '12.–', 12],
  ['ur-PK', '۱۲٫۵', 12.5],
  ['en-US', '12\t500', REFUSED],
])('in %s the number %j is %s', (locale, text, expected) => {
  expect(parseNumber(text, locale)).toBe(expected);
});

const MARCH_4 = '2025-03-04';

test.each([
  ...['3/4/25', '03-04-2025', '3.4.2025', '2025-03-04', '20250304', '03042025', '030425'].map((text) => [
    'en-US',
    text,
    MARCH_4,
  ]),
  ...['March 4, 2025', 'mar 4th 2025', '4 March 2025', '4-Mar-25', '04MAR2025', "Tue, Mar. 4, '25"].map((text) => [
    'en-US',
    text,
    MARCH_4,
  ]),
  ['en-US', 'Sept 1, 2025', '2025-09-01'],
  ['en-US', '3/4/85', '1985-03-04'],
  ['en-US', 'Tomorrow', '2026-06-16'],
  ['en-US', '3/4/50', REFUSED],
  ['en-US', '3/4/202', REFUSED],
  ['en-US', '3/4', REFUSED],
  ['en-US', 'March 2025', REFUSED],
  ['en-US', '13/4/2025', REFUSED],
  ['en-US', '2/29/2025', REFUSED],
  ['en-US', 'Monday, March 4, 2025', REFUSED],
  ['en-US', 'March 4, 2025 BC', REFUSED],
  ['en-US', '3 or 4, 2025', REFUSED],
  ['en-US', '3/4/2025 2:30 PM', REFUSED],
  ['en-GB', '4/3/25', MARCH_4],
  ['en-GB', 'the 4th of March 2025', MARCH_4],
  ['en-GB', '04/03, 14', REFUSED],
  ['en-CA', '04/03/2025', REFUSED],
  ['en-CA', '25/12/2025', '2025-12-25'],
  ['en-CA', '12/11/25', REFUSED],
  ['de-DE', '4.3.25', MARCH_4],
  ['de-DE', 'Di., 4. Marz 2025', MARCH_4],
  ['de-DE', '4 March 2025', MARCH_4],
  ['fr-FR', '1er fevrier 2025', '2025-02-01'],
  ['fr-FR', '4 jui 2025', REFUSED],
  ['es-ES', 'mar, 4 mar 2025', MARCH_4],
  // Each `mar` is a month and a weekday, which gives millions of readings.
  ['es-ES', Array(4).fill('mar'.repeat(6)).join('1'), REFUSED],
  ['pt-BR', '1º de março de 2025', '2025-03-01'],
  ['fi-FI', '4. mar 2025', '2025-11-04'],
  ['sv-SE', '250304', MARCH_4],
  ['ru-RU', '4 марта 2025 года', MARCH_4],
  ['tr-TR', '4 ARALIK 2025', '2025-12-04'],
  ['vi-VN', 'ngày 4 tháng 3 năm 2025', MARCH_4],
  ['hi-IN', 'कल', REFUSED],
  ['ar-EG', '٢٠٢٥/٣/٤', MARCH_4],
  ['ar-SA', '١٤٤٦/٩/٤', MARCH_4],
  ['ar-SA', '٤ رمضان ١٤٤٦ هـ', MARCH_4],
  ['fa-IR', '۱۴۰۳/۱۲/۱۴', MARCH_4],
  ['fa-IR', '14 اسفند 1403', MARCH_4],
  ['fa-IR', '1403/12/30', '2025-03-20'],
  ['fa-IR', '1404/12/30', REFUSED],
  ['fa-IR', '2025/03/04', MARCH_4],
  ['th-TH', '4/3/2568', MARCH_4],
  ['th-TH', '4 มี.ค. 68', MARCH_4],
  ['th-TH', '4/3/2025', MARCH_4],
  ['th-TH', '29/2/2567', '2024-02-29'],
  ['th-TH', '4/3/25', REFUSED],
  ['ja-JP', '２０２５年３月４日', MARCH_4],
  ['ja-JP', '2025年3月4日(火)', MARCH_4],
  ['ja-JP', '25/3/4', MARCH_4],
  ['ja-JP', '令和7年3月4日', MARCH_4],
  ['ja-JP', 'R7.3.4', MARCH_4],
  ['ja-JP', '令和元年5月1日', '2019-05-01'],
  ['ja-JP', '昭和45年3月4日', '1970-03-04'],
  ['ja-JP', '平成31年5月1日', REFUSED],
  ['ja-JP', '10月11日12', REFUSED],
  ['zh-CN', '2025年3月4号', MARCH_4],
  ['zh-TW', '114/3/4', MARCH_4],
  ['zh-TW', '民國99年3月4日', '2010-03-04'],
  ['zh-TW', '99/3/4', REFUSED],
  ['en-GB', '10-12 March', REFUSED],
  ['en-US', 'March 4-15', REFUSED],
  ['en-US', 'Mar-04-25', '2025-03-04'],
  ['de-DE', '24.-26. Dez', REFUSED],
  ['en-GB', '6 Mar, 14', REFUSED],
  ['hu-HU', 'febr. 23. 14', REFUSED],
  ['en-ZA', '04/03/25', REFUSED],
  ['vi-VN', 'tháng 3 ngày 4 năm 2025', '2025-03-04'],
  ['zh-CN', '25.3.4', '2025-03-04'],
  ['zh-CN', '二〇二五年十二月二十四日', '2025-12-24'],
  ['en-US', 'Tues, March 4, 2025', '2025-03-04'],
  ['de-DE', '4. Mrz 2025', '2025-03-04'],
  ['pl-PL', '4 III 2025', '2025-03-04'],
  ['nl-NL', "4-3-'25", '2025-03-04'],
  ['hi-IN', '4 फरवरी 2025', '2025-02-04'],
  ['hi-IN', '4 सितम्बर 2025', '2025-09-04'],
  ['bn-BD', '২৬শে মার্চ ২০২৫', '2025-03-26'],
  ['th-TH', 'วันที่ 4 มีนาคม 2568', '2025-03-04'],
  ['ar-EG', '4 ابريل 2025', '2025-04-04'],
  ['fa-IR', '14 دي 1403', '2025-01-03'],
  ['ko-KR', '25년 3월 4일', MARCH_4],
])('in %s the day %j is %s', (locale, text, expected) => {
  expect(parseDay(text, locale)).toBe(expected);
});

test("a field's limits settle a century that is in doubt, and no other", () => {
  const past = { min: '1900-01-01', max: '2026-06-15' };
  const future = { min: '2026-06-15', max: '9999-12-31' };
  expect(parseDay('3/4/50', 'en-US', past)).toBe('1950-03-04');
  expect(parseDay('3/4/50', 'en-US', future)).toBe('2050-03-04');
  expect(parseDay('3/4/25', 'en-US', future)).toBe(MARCH_4);
});

test.each([
  ...['2:30p', '2:30 PM', '2.30 p.m.', '230pm', '1430', '14:30', '14:30:00', '14:30 pm'].map((text) => [
    'en-US',
    text,
    '14:30',
  ]),
  ['en-US', '2pm', '14:00'],
  ['en-US', '12:05 am', '00:05'],
  ['en-US', '12:05', '12:05'],
  ['en-US', '02:30', '02:30'],
  ['en-US', '930', '09:30'],
  ['en-US', 'noon', '12:00'],
  ['en-US', '12 midnight', '00:00'],
  ['en-US', '9 at night', '21:00'],
  ['en-US', '2:30', REFUSED],
  ['en-US', '14:30 am', REFUSED],
  ['en-US', '14:30:15', REFUSED],
  ['en-US', '14:30 UTC', REFUSED],
  ['en-US', '9.5', REFUSED],
  ['en-US', '14:', REFUSED],
  ['en-US', '-14:30', REFUSED],
  ['en-US', '24:00', REFUSED],
  ['en-US', '9:60', REFUSED],
  ['en-US', '15 min', REFUSED],
  ['en-GB', '2:30', '02:30'],
  ['en-GB', '2.30pm', '14:30'],
  ['fr-FR', '14h30', '14:30'],
  ['fr-FR', '14 h', '14:00'],
  ['fr-FR', 'minuit', '00:00'],
  ['de-DE', '14:30 Uhr', '14:30'],
  ['de-DE', '14 Uhr 30', '14:30'],
  ['de-DE', '8 Uhr abends', '20:00'],
  ['de-DE', 'halb 3', REFUSED],
  ['nl-NL', '14u30', '14:30'],
  ['sv-SE', 'kl. 14.30', '14:30'],
  ['es-MX', '2:30 de la tarde', '14:30'],
  ['pt-BR', '14h30min', '14:30'],
  ['ar-EG', '٢:٣٠ م', '14:30'],
  ['th-TH', '14.30 น.', '14:30'],
  ['ja-JP', '14時30分', '14:30'],
  ['ja-JP', '午後２時半', '14:30'],
  ['ja-JP', '9時5分', '09:05'],
  ['ja-JP', '15分', REFUSED],
  ['zh-CN', '下午2点30分', '14:30'],
  ['zh-CN', '晚上8点', '20:00'],
  ['vi-VN', '8h30p', '08:30'],
  ['vi-VN', '8g30ph', '08:30'],
  ['fr-FR', 'à 12h30', '12:30'],
  ['fr-FR', '9h-12h', REFUSED],
  ['fr-FR', '9h à 11h', REFUSED],
  ['fr-FR', '9h 11h', REFUSED],
  ['de-DE', '9-12 Uhr', REFUSED],
  ['es-ES', '9 a 11', REFUSED],
  ['en-US', '10-12pm', REFUSED],
  ['ru-RU', '14-30', '14:30'],
  ['ru-RU', 'в 14 часов', '14:00'],
  ['ru-RU', '11 вечера', '23:00'],
  ['ru-RU', '3 утра', '03:00'],
  ['zh-CN', '早上9点', '09:00'],
  ['zh-CN', '中午1点', '13:00'],
  ['zh-CN', '晚上12点', '00:00'],
  ['zh-CN', '下午三点半', '15:30'],
  ['ja-JP', '夜11時', '23:00'],
  ['ja-JP', '夜1時', '01:00'],
  ['ko-KR', '새벽 2시', '02:00'],
  ['es-ES', '8 de la tarde', '20:00'],
  ['es-ES', '1 de la mañana', '01:00'],
  ['es-ES', 'a la 1 de la noche', '01:00'],
  ['pt-BR', '2 da manhã', '02:00'],
  ['de-DE', '11 Uhr nachts', '23:00'],
  ['de-DE', '10 Uhr morgens', '10:00'],
  ['ar-EG', '2:30 مساء', '14:30'],
  ['en-US', 'at 5 in the evening', '17:00'],
  ['en-US', '2 at night', '02:00'],
  ['ko-KR', '오후 2시 30분', '14:30'],
])('in %s the time %j is %s', (locale, text, expected) => {
  expect(parseTime(text, locale)).toBe(expected);
});

const LOCALES =
  `en-US en-GB en-CA en-IN en-ZA de-DE de-CH fr-FR fr-CA es-ES es-MX pt-BR it-IT nl-NL sv-SE da-DK fi-FI pl-PL
  cs-CZ hu-HU lt-LT ru-RU uk-UA el-GR tr-TR he-IL ar-EG ar-SA fa-IR hi-IN bn-BD my-MM th-TH vi-VN id-ID ja-JP ko-KR zh-CN
  zh-TW`.split(/\s+/);

const WHOLE_DAYS = [{}, { dateStyle: 'medium' }, { dateStyle: 'long' }, { dateStyle: 'full' }];
const OTHER_DAYS = [
  { dateStyle: 'short' },
  { year: '2-digit', month: 'short', day: 'numeric' },
  { weekday: 'short', year: 'numeric', month: 'short', day: 'numeric' },
  { era: 'short', year: 'numeric', month: 'long', day: 'numeric' },
  { year: 'numeric', month: 'narrow', day: 'numeric' },
  { dateStyle: 'short', timeStyle: 'short' },
];
const PARTS_OF_DAYS = [
  { year: 'numeric', month: 'long' },
  { month: 'long', day: 'numeric' },
  { weekday: 'short', month: 'short', day: 'numeric' },
  { month: '2-digit', day: '2-digit' },
];
const WHOLE_TIMES = [{ timeStyle: 'short' }, { timeStyle: 'medium' }, { timeStyle: 'short', hour12: true }];
const OTHER_TIMES = [
  { timeStyle: 'long' },
  { timeStyle: 'full' },
  ...['h11', 'h12', 'h23', 'h24'].map((hourCycle) => ({ hour: '2-digit', minute: '2-digit', hourCycle })),
  ...['narrow', 'short', 'long'].map((dayPeriod) => ({ hour: 'numeric', minute: '2-digit', hour12: true, dayPeriod })),
];
const EXACT = { maximumSignificantDigits: 21 };
const WHOLE_NUMBERS = [EXACT, { ...EXACT, useGrouping: 'always', signDisplay: 'always' }];
const OTHER_NUMBERS = [
  { style: 'percent' },
  { style: 'currency', currency: 'EUR', currencySign: 'accounting' },
  { style: 'unit', unit: 'meter' },
  ...['scientific', 'engineering', 'compact'].map((notation) => ({ notation })),
  ...['latn', 'arab', 'deva', 'fullwide', 'hanidec'].map((numberingSystem) => ({ numberingSystem })),
].map((style) => ({ ...EXACT, ...style }));

const daysFrom = (first, count) => fc.integer({ min: 0, max: count }).map((offset) => addDays(first, offset));
const minutes = fc.integer({ min: 0, max: 1439 });
const amounts = fc
  .tuple(fc.maxSafeInteger(), fc.integer({ min: 1, max: 15 }), fc.integer({ min: 0, max: 4 }))
  .map(([number, digits, decimals]) => Number(`${number % 10 ** digits}e-${decimals}`));
const check = (values, holds) => fc.assert(fc.property(values, holds), { seed: 14, numRuns: 40 });

describe.each(LOCALES)('%s', (locale) => {
  const dateWriters = (styles) => styles.map((style) => new Intl.DateTimeFormat(locale, { ...style, timeZone: 'UTC' }));
  const numberWriters = (styles) => styles.map((style) => new Intl.NumberFormat(locale, style));

  test('what a field shows reads back', () => {
    const anyDay = fc.oneof(daysFrom('0001-01-01', 3_652_058), daysFrom('1900-01-01', 73_000));
    check(anyDay, (day) => void expect(parseDay(editableDay(day, locale), locale)).toBe(day));
    check(minutes.map(timeOf), (time) => void expect(parseTime(formatTime(time, locale), locale)).toBe(time));
    const anyNumber = fc.oneof(amounts, fc.double({ min: -1e30, max: 1e30, noNaN: true }));
    check(anyNumber, (number) => void expect(parseNumber(formatNumber(number, locale), locale)).toBe(number));
  });

  test('what Intl writes in its usual styles is read right', () => {
    for (const { format } of dateWriters(WHOLE_DAYS))
      check(daysFrom('1900-01-01', 73_000), (day) => void expect(parseDay(format(dateOf(day)), locale)).toBe(day));
    for (const { format } of dateWriters(WHOLE_TIMES))
      check(minutes, (count) => void expect(parseTime(format(count * 60_000), locale)).toBe(timeOf(count)));
    for (const { format } of numberWriters(WHOLE_NUMBERS))
      check(amounts, (number) => void expect(parseNumber(format(number), locale)).toBe(number));
  });

  test('what Intl writes in any other style is read right or refused', () => {
    // Two digits cannot tell 1925 from 2025, so these are the years that share them with no likely one.
    const days = daysFrom('1937-04-01', 50_000).filter((day) => day < '2075');
    for (const { format } of dateWriters(OTHER_DAYS))
      check(days, (day) => void expect([day, REFUSED]).toContain(parseDay(format(dateOf(day)), locale)));
    for (const { format } of dateWriters(PARTS_OF_DAYS))
      check(days, (day) => void expect(parseDay(format(dateOf(day)), locale)).toBe(REFUSED));
    for (const { format } of dateWriters(OTHER_TIMES))
      check(
        minutes,
        (count) => void expect([timeOf(count), REFUSED]).toContain(parseTime(format(count * 60_000), locale)),
      );
    for (const { format } of numberWriters(OTHER_NUMBERS))
      check(amounts, (number) => void expect([number, REFUSED]).toContain(parseNumber(format(number), locale)));
  });
});
