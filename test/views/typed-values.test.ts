import { describe, expect, test } from 'vitest';
import {
  button,
  column,
  dataTable,
  datePicker,
  gauge,
  numberField,
  resetForm,
  signal,
  slider,
  stepper,
  timePicker,
  validateForm,
} from '../../src/index.js';
import { show } from './harness.js';

const SIZE = { width: 400, height: 400 };
const messagesIn = (ui) => ui.names('label').filter((name) => name.endsWith('.'));

/** Shows a field over a button, and types over its text. */
async function typeInto(make, props, text, locale = 'en-US') {
  const value = signal(props.value);
  const field = make({ label: 'Field', ...props, value });
  const ui = await show(column({}, [field, button({ label: 'Send' })]), { ...SIZE, app: { locale } });
  ui.press('Control+a');
  ui.type(text);
  return { ui, value, field };
}

describe.each([
  [numberField, { value: 50, max: 5000 }, '7500', 'Enter a number up to 5000.'],
  [numberField, { value: 50 }, '12abc', 'Enter a number.'],
  [numberField, { value: 50 }, '1,25', 'Write the number in the form 12,345.'],
  [numberField, { value: 50, step: 'any' }, '1.2.3', 'Write the number in the form 12,345.67.'],
  [numberField, { value: 50 }, '19.99', 'Enter a whole number, such as 19 or 20.'],
  [numberField, { value: 1, min: 0.5, step: 0.25 }, '1.6', 'Enter a number in steps of 0.25, such as 1.5 or 1.75.'],
  [numberField, { value: 2.5 }, '12x', 'Enter a number.'],
  [numberField, { value: 0, min: 1 }, '12x', 'Enter a number from 1.'],
  [numberField, { value: 1 }, '1e20', 'Enter a number up to 9007199254740991.'],
  [timePicker, { value: '08:00' }, '14:75', 'Enter a time such as 2:30 PM.'],
  [timePicker, { value: undefined }, '2:30', 'Enter a time such as 2:30 PM.'],
  [datePicker, { value: '2025-01-01' }, '3/4/20255', /^Enter a date such as 12\/31\/\d{4}\.$/],
  [datePicker, { value: '2020-01-01', max: '2024-12-31' }, '3/4/2025', 'Enter a date up to 12/31/2024.'],
])('%o with %j refuses %j', (make, props, text, message) => {
  test('and has the value from before the edit, at once and after a click elsewhere', async () => {
    const { ui, value, field } = await typeInto(make, props, text);
    expect(value.value).toBe(props.value);
    expect(field.valid.value).toBe(false);
    expect(messagesIn(ui)).toEqual([]);
    ui.click(ui.find('button', 'Send'));
    expect(value.value).toBe(props.value);
    expect(messagesIn(ui)).toHaveLength(1);
    expect(messagesIn(ui)[0]).toMatch(message);
  });
});

describe('refused text', () => {
  test('goes back to the last value that the user finished, through any number of tries', async () => {
    const { ui, value, field } = await typeInto(numberField, { value: 50, max: 5000 }, '60');
    ui.press('Enter', 'Control+a');
    ui.type('7500');
    ui.press('Tab', 'Shift+Tab', 'End', 'Backspace');
    expect(value.value).toBe(750);
    expect(field.valid.value).toBe(true);
    expect(messagesIn(ui)).toEqual([]);
    ui.type('1');
    expect(value.value).toBe(60);
  });

  test('brings back a date that was erased on the way', async () => {
    const { ui, value } = await typeInto(datePicker, { value: '2025-01-01' }, '');
    ui.press('Backspace');
    expect(value.value).toBeUndefined();
    ui.type('soon');
    expect(value.value).toBe('2025-01-01');
  });

  test('is undone in an app that stores each change later', async () => {
    const value = signal(50);
    const changes = [];
    const ui = await show(
      numberField({ label: 'Field', max: 5000, value: () => value.value, onChange: (next) => changes.push(next) }),
    );
    ui.press('Control+a');
    ui.type('7500');
    for (value.value of changes) {
      await ui.settle();
      expect(ui.state('spinbutton').text.content).toBe('7500');
    }
    expect(changes).toEqual([7, 75, 750, 50]);
  });

  test('that new limits allow is taken only when the user confirms it', async () => {
    const max = signal(5000);
    const { ui, value, field } = await typeInto(numberField, { value: 50, max }, '7500');
    ui.press('Tab');
    max.value = 6000;
    expect(messagesIn(ui)).toEqual(['Enter a number up to 6000.']);
    max.value = 10_000;
    expect(validateForm(field)).toBe(false);
    expect(messagesIn(ui)).toEqual(['Press Enter to confirm this value.']);
    expect(value.value).toBe(50);
    ui.press('Enter');
    expect(value.value).toBe(7500);
    expect(field.valid.value).toBe(true);
  });

  test('is also text that new limits leave out', async () => {
    const max = signal(5000);
    const { ui, value, field } = await typeInto(numberField, { value: 50, max }, '750');
    max.value = 100;
    expect(field.valid.value).toBe(false);
    ui.press('Tab');
    expect(value.value).toBe(50);
  });

  test("goes back past a visit to the field's menu", async () => {
    const { ui, value } = await typeInto(numberField, { value: 50, max: 5000, step: 0.01 }, '750.');
    ui.press('Shift+F10');
    expect(ui.popups()).toHaveLength(1);
    ui.press('Escape');
    expect(ui.state('spinbutton').text.content).toBe('750.');
    ui.type('x');
    expect(value.value).toBe(50);
  });

  test('goes at resetForm, in a hidden field too', async () => {
    const visible = signal(true);
    const { ui, field } = await typeInto(numberField, { value: 50, max: 5000, visible }, '7500');
    visible.value = false;
    await ui.settle();
    expect(field.valid.value).toBe(false);
    resetForm(ui.window.stage.root);
    visible.value = true;
    expect(ui.state('spinbutton').text.content).toBe('50');
    expect(field.valid.value).toBe(true);
  });

  test.each([['Tab'], ['Enter']])("is also a number that the app's onChange did not store, after %s", async (key) => {
    const value = signal(50);
    const onChange = (next) => next <= 5000 && (value.value = next);
    const field = numberField({ label: 'Field', value: () => value.value, onChange });
    const ui = await show(column({}, [field, button({ label: 'Send' })]), SIZE);
    ui.press('Control+a');
    ui.type('7500');
    ui.press(key);
    expect(messagesIn(ui)).toEqual(['“7500” was not accepted.']);
    expect(ui.state('spinbutton').text.content).toBe('750');
    ui.click(ui.find('button', 'Send'));
    expect(validateForm(field)).toBe(false);
    // The user has been told, and keeps what the field shows.
    ui.press('Enter');
    expect(validateForm(field)).toBe(true);
  });

  test('is not a number that the app is still storing, though the form waits for it', async () => {
    const value = signal(50);
    const field = numberField({ label: 'Field', value: () => value.value, onChange() {} });
    const ui = await show(column({}, [field, button({ label: 'Send' })]), SIZE);
    ui.press('Control+a', '7', 'Enter', 'Tab');
    expect(messagesIn(ui)).toEqual([]);
    expect(field.valid.value).toBe(false);
    value.value = 7;
    expect(field.valid.value).toBe(true);
  });

  test('gives way to the time that the wheels show', async () => {
    const { ui, field } = await typeInto(timePicker, { value: '08:00' }, 'late');
    ui.press('Alt+ArrowDown', 'Enter');
    expect(ui.state('textbox').text.content).toBe('8:00 AM');
    expect(field.valid.value).toBe(true);
  });
});

test.each([
  [{ step: 0.01 }, '1,234.56', 1234.56],
  [{ step: 0.1 }, '0.3', 0.3],
  [{ step: 'any' }, '19.99', 19.99],
  [{ step: 'any', min: 0, max: 1 }, '0.0000123', 0.0000123],
  [{ step: 3, min: 0, max: 10 }, '10', 10],
  [{ step: 5, min: 1 }, '11', 11],
  [{ value: 2.5 }, '2.50', 2.5],
  [{}, '-0', 0],
  [{ step: 0.01, min: Number.MIN_SAFE_INTEGER }, '19.99', 19.99],
  [{ step: 5, min: -12 }, '3', 3],
])('a number field with %j takes %j', async (props, text, expected) => {
  const { ui, value, field } = await typeInto(numberField, { value: 1, ...props }, text);
  ui.press('Enter');
  expect(value.value).toBe(expected);
  expect(field.valid.value).toBe(true);
});

test.each([
  ['5\n250', 1],
  ['12\t500', 1],
  ['1,250\r\n', 1250],
])('after %j is pasted from a spreadsheet, the value is %d', async (text, expected) => {
  const { ui, value } = await typeInto(numberField, { value: 1 }, '');
  await ui.app.clipboard.writeText(text);
  ui.press('Control+v');
  await expect.poll(() => ui.state('spinbutton').text.content).not.toBe('1');
  expect(value.value).toBe(expected);
});

describe("with step: 'any'", () => {
  test.each([
    [numberField, { value: 19.99 }, 20.99],
    [stepper, { value: 0.25 }, 1.25],
    [slider, { value: 0.205, max: 1 }, 0.215],
  ])('Up keeps the decimals of a %o', async (make, props, expected) => {
    const { ui, value } = await typeInto(make, { ...props, step: 'any' }, '');
    ui.press('ArrowUp');
    expect(value.value).toBe(expected);
  });

  test("a drag gives no more digits than a slider's length can mean", async () => {
    const { ui, value } = await typeInto(slider, { value: 0, max: 1, step: 'any' }, '');
    ui.drag(ui.find('slider'), 37, 0);
    expect(String(value.value)).toMatch(/^0\.[5-9]\d{1,2}$/);
  });
});

describe('with no locale option', () => {
  const showIn = (env, view) => show(column({}, view), { ...SIZE, app: { locale: undefined, env } });
  const textOf = (ui, role, name) => ui.state(role, name).text.content;

  test.each([
    [{ LANG: 'en_US.UTF-8', LC_TIME: 'en_GB.UTF-8', LC_NUMERIC: 'de_DE.UTF-8' }, '05/04/2025', '15:30', '1,5'],
    [{ LANG: 'de_DE.UTF-8', LC_MESSAGES: 'en_US.UTF-8' }, '05.04.2025', '15:30', '1,5'],
    [{ LANG: 'de_DE.UTF-8', LC_TIME: 'en_GB', LC_ALL: 'en_US.UTF-8' }, '04/05/2025', '3:30 PM', '1.5'],
    [{ LANG: 'de_DE@euro', LC_TIME: '', LC_NUMERIC: 'C' }, '05.04.2025', '15:30', '1.5'],
    [{ LANG: 'en_US.UTF-8', LC_TIME: 'en_DK.UTF-8' }, '2025-04-05', '15:30', '1.5'],
    [{ LANG: 'niu_NZ' }, '05/04/2025', '3:30 pm', '1.5'],
    [{ LANG: 'th_TH.UTF-8' }, '05/04/2568', '15:30', '1.5'],
    [{ LANG: 'C.UTF-8' }, '04/05/2025', '3:30 PM', '1.5'],
  ])('%j shows %s, %s and %s', async (env, day, time, number) => {
    const ui = await showIn(env, [
      datePicker({ label: 'Day', value: '2025-04-05' }),
      timePicker({ label: 'Time', value: '15:30' }),
      numberField({ label: 'Amount', value: 1.5 }),
    ]);
    expect(textOf(ui, 'textbox', 'Day')).toBe(day);
    expect(textOf(ui, 'textbox', 'Time')).toBe(time);
    expect(textOf(ui, 'spinbutton', 'Amount')).toBe(number);
  });

  test('a date is read by LC_TIME, in the script that its name asks for', async () => {
    const value = signal(undefined);
    const ui = await showIn({ LANG: 'en_US.UTF-8', LC_TIME: 'sr_RS.UTF-8@latin' }, datePicker({ label: 'Day', value }));
    ui.type('05/04/2025');
    expect(value.value).toBe('2025-04-05');
    ui.press('Control+a');
    ui.type('6. avgust 2025.');
    expect(value.value).toBe('2025-08-06');
  });

  test('a chart follows LC_NUMERIC, and a table LC_COLLATE', async () => {
    const sort = { column: 'Name', direction: 'ascending' };
    const ui = await showIn({ LANG: 'en_US.UTF-8', LC_NUMERIC: 'de_DE.UTF-8', LC_COLLATE: 'sv_SE.UTF-8' }, [
      gauge({ label: 'Load', value: 12.5, height: 100 }),
      dataTable({
        label: 'Names',
        items: ['Ärlig', 'Zorn'],
        columns: [{ label: 'Name', text: String }],
        sort,
        height: 200,
      }),
    ]);
    expect(ui.state('meter').value.text).toContain('12,5');
    expect(ui.names('gridcell')).toEqual(['Zorn', 'Ärlig']);
  });
});
