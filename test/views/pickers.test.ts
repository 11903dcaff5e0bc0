import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { calendar, column, datePicker, scrollPicker, signal, timePicker } from '../../src/index.js';
import { addDays, formatDay, formatTime, parseDay, parseTime, timeOf } from '../../src/views/pickers/dates.js';
import { mullionError } from '../support.js';
import { show } from './harness.js';

const inLocale = (locale, view) => show(column({ padding: 10 }, view), { width: 400, height: 400, app: { locale } });

test.each(['en-US', 'en-GB', 'de-DE', 'ja-JP', 'ko-KR', 'zh-CN', 'ar-EG', 'fa-IR', 'hi-IN', 'th-TH', 'fr-CA'])(
  '%s reads back the dates and times that it shows',
  (locale) => {
    const property = fc.property(fc.integer({ min: -40_000, max: 40_000 }), (offset) => {
      const [day, time] = [addDays('2000-01-01', offset), timeOf(offset)];
      expect([
        parseDay(formatDay(day, locale), locale),
        parseDay(day, locale),
        parseTime(formatTime(time, locale), locale),
      ]).toEqual([day, day, time]);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  },
);

describe('a calendar', () => {
  test.each([
    ['en-US', 'Sunday'],
    ['de-DE', 'Montag'],
  ])('starts the week in %s on %s', async (locale, first) => {
    const ui = await inLocale(locale, calendar({ label: 'Day', value: '2024-01-31' }));
    expect(ui.names('option')[0]).toMatch(first);
  });

  test('moves by day, week and month within its limits, and picks', async () => {
    const value = signal('2024-01-31');
    const ui = await inLocale('en-US', calendar({ label: 'Day', value, max: '2024-03-10', autofocus: true }));
    const trail = ['PageDown', 'ArrowRight', 'Home', 'ArrowDown', 'PageDown'].map(
      (key) => (ui.press(key), ui.focused().replace(/^.*?, /, '')),
    );
    expect([trail, value.value]).toEqual([
      ['February 29, 2024', 'March 1, 2024', 'February 25, 2024', 'March 3, 2024', 'March 10, 2024'],
      '2024-01-31',
    ]);
    ui.press('Enter');
    ui.click(ui.find('option', 'Monday, March 11, 2024'));
    expect([value.value, ui.state('button', 'Next month').disabled]).toEqual(['2024-03-10', true]);
  });

  test('zooms out to months and years, and back in', async () => {
    const value = signal('2024-01-31');
    const ui = await inLocale('en-US', calendar({ label: 'Day', value }));
    for (const [role, name] of [
      ['button', 'January 2024'],
      ['button', '2024'],
      ['option', '2021'],
      ['option', 'June 2021'],
      ['option', 'Tuesday, June 15, 2021'],
    ])
      ui.click(ui.find(role, name));
    expect(value.value).toBe('2021-06-15');
  });

  test('refuses a day that does not exist', () => {
    expect(() => calendar({ label: 'Day', value: '2023-02-29' })).toThrow(mullionError('invalid-argument', /real day/));
  });
});

test('a date picker is typed, stepped and picked, and says what is wrong', async () => {
  const value = signal(undefined);
  const ui = await inLocale('en-GB', datePicker({ label: 'Due', value }));
  ui.type('31/2/2024');
  ui.press('Enter');
  expect([value.value, ui.state('textbox').invalid]).toEqual([undefined, true]);
  ui.press('Control+a');
  ui.type('1/2/2024');
  ui.press('ArrowUp', 'Alt+ArrowDown', 'ArrowDown', 'Enter');
  expect([value.value, ui.state('textbox').text.content, ui.focused(), ui.popups()]).toEqual([
    '2024-02-09',
    '09/02/2024',
    'textbox Due',
    [],
  ]);
  ui.press('Control+a', 'Backspace');
  expect(value.value).toBeUndefined();
});

test('a time picker has wheels for the 12-hour clock', async () => {
  const value = signal('14:30');
  const ui = await inLocale('en-US', timePicker({ label: 'At', value, minuteStep: 15 }));
  ui.click(ui.find('button', 'Choose a time'));
  ui.press('ArrowDown', 'Tab', 'ArrowDown', 'Tab', 'ArrowUp', 'Tab');
  expect([value.value, ui.focused()]).toEqual(['03:45', 'spinbutton Hour']);
  ui.press('Escape');
  expect([ui.state('textbox').text.content, ui.focused()]).toEqual(['3:45 AM', 'textbox At']);
});

test('a scroll picker snaps to an option that can be chosen', async () => {
  const value = signal('a');
  const ui = await inLocale(
    'en-US',
    scrollPicker({ label: 'Letter', value, options: ['a', 'b', { value: 'c', label: 'c', disabled: true }, 'd', 'e'] }),
  );
  ui.drag(ui.find('spinbutton'), 0, -40);
  expect(value.value).toBe('b');
  await ui.advance(400);
  ui.wheel(ui.find('spinbutton'), 48);
  expect(ui.state('spinbutton').value.text).toBe('d');
});
