import { describe, expect, test } from 'vitest';
import { calendar, column, datePicker, scrollPicker, signal, timePicker } from '../../src/index.js';
import { mullionError } from '../support.js';
import { show } from './harness.js';

const inLocale = (locale, view) => show(column({ padding: 10 }, view), { width: 400, height: 400, app: { locale } });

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

  test('has the months of the Persian calendar in Iran, and still gives a Gregorian day', async () => {
    const value = signal('2025-03-04');
    const ui = await inLocale('fa-IR', calendar({ label: 'Day', value, autofocus: true }));
    expect(ui.names('button')[1]).toBe('۱۴۰۳ اسفند');
    // The month starts on Wednesday, 19 February, and the week on Saturday.
    expect(ui.names('option')[4]).toMatch(/اسفند ۱,/);
    ui.press('PageDown', 'Enter');
    expect(value.value).toBe('2025-04-03');
    ui.click(ui.find('button', '۱۴۰۴ فروردین'));
    expect(ui.names('option').at(0)).toBe('۱۴۰۴ فروردین');
    expect(ui.names('option').at(-1)).toBe('۱۴۰۴ اسفند');
  });

  test.each(['0001-01-01', '9999-12-31'])('shows %s in any calendar', async (value) => {
    for (const locale of ['en-US', 'th-TH', 'fa-IR']) {
      const ui = await inLocale(locale, calendar({ label: 'Day', value, autofocus: true }));
      ui.press('PageUp', 'PageDown', 'ArrowRight');
      expect(ui.focused()).toMatch(/^option ./);
    }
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
