import { describe, expect, test } from 'vitest';
import * as mullion from '../../src/index.js';
import { mullionError } from '../support.js';
import { show } from './harness.js';

const views = { ...mullion };
const { button, column, numberField, signal, textField, validateForm } = views;
const SIZE = { width: 400, height: 400 };
const OPTIONS = { options: ['One', 'Two'] };
const messagesIn = (ui) => ui.names('label').filter((name) => name.endsWith('.'));

test.each([
  ['textField', {}, ' ', 'a', 'Fill in this field.'],
  ['searchField', {}, '', 'a', 'Fill in this field.'],
  ['passwordField', {}, '', ' ', 'Fill in this field.'],
  ['emailField', {}, '', 'a@example.org', 'Fill in this field.'],
  ['emailField', {}, 'a', 'a@example.org', 'Enter an address such as name@example.org.'],
  ['datePicker', {}, undefined, '2025-03-04', 'Enter a date.'],
  ['datePicker', { min: '2025-03-04' }, '2025-03-03', '2025-03-04', 'Enter a date from 03/04/2025.'],
  ['timePicker', {}, undefined, '00:00', 'Enter a time.'],
  ['checkBox', {}, false, true, 'Tick this box to go on.'],
  ['fileButton', { kind: 'folder' }, [], ['/a'], 'Choose a folder.'],
  ['radioGroup', OPTIONS, undefined, 'One', 'Choose an option.'],
  ['comboBox', OPTIONS, 'Gone', 'One', 'Choose an option.'],
  ['choiceButtons', OPTIONS, undefined, 'Two', 'Choose an option.'],
  ['multiComboBox', OPTIONS, [], ['One'], 'Choose at least one option.'],
  ['multiChoiceButtons', OPTIONS, [], ['One'], 'Choose at least one option.'],
])('a required %s with %j is not valid with %j, and is with %j', async (name, props, wrong, right, message) => {
  const value = signal(wrong);
  const field = views[name]({ label: 'It', required: true, value, ...props });
  expect(field.valid.value).toBe(false);
  const form = column({}, [button({ label: 'First' }), field]);
  const ui = await show(form, SIZE);
  expect(messagesIn(ui)).toEqual([]);

  expect(validateForm(form)).toBe(false);
  expect(messagesIn(ui)).toEqual([message]);
  expect(field.focused).toBe(true);

  value.value = right;
  expect(field.valid.value).toBe(true);
  expect(messagesIn(ui)).toEqual([]);
  expect(validateForm(form)).toBe(true);

  // A form that is cleared after it was sent starts again without messages.
  value.value = wrong;
  ui.click(ui.find('button', 'First'));
  if (name !== 'emailField') expect(messagesIn(ui)).toEqual([]);
});

test.each(['textField', 'emailField', 'numberField', 'slider', 'stepper', 'datePicker', 'scrollPicker', 'comboBox'])(
  "the app's error makes a %s not valid",
  (name) => {
    const error = signal(undefined);
    const field = views[name]({ label: 'It', error, ...OPTIONS });
    expect(field.valid.value).toBe(true);
    error.value = 'Taken.';
    expect(field.valid.value).toBe(false);
  },
);

test.each(['checkBox', 'toggleSwitch'])('a %s that is not required is valid', (name) => {
  expect(views[name]({ label: 'It' }).valid.value).toBe(true);
});

describe('validateForm', () => {
  test('shows every message, and brings the first into sight with the focus', async () => {
    const first = textField({ label: 'Name', required: true });
    const form = column({}, [first, views.spacer({ height: 900 }), numberField({ label: 'Age', autofocus: true })]);
    const ui = await show(views.scrollView({}, form), SIZE);
    ui.type('x');
    expect(first.bounds.y).toBeLessThan(0);
    expect(validateForm(form)).toBe(false);
    expect(ui.focused()).toBe('textbox Name');
    expect(ui.state('spinbutton').invalid).toBe(true);
    expect(first.bounds.y).toBeGreaterThanOrEqual(0);
  });

  test('passes over what the user cannot change', async () => {
    const required = { label: 'It', required: true };
    const form = column({}, [
      textField({ ...required, visible: false }),
      textField({ ...required, readOnly: true }),
      column({ disabled: true }, textField(required)),
      views.progressBar({ label: 'Upload', error: 'It failed.' }),
    ]);
    await show(form, SIZE);
    expect(validateForm(form)).toBe(true);
  });

  test.each([
    ['numberField', { min: 1 }, 0, 1],
    ['stepper', { max: 5 }, 9, 5],
    ['slider', { max: 5 }, 9, 5],
    ['scrollPicker', OPTIONS, undefined, 'One'],
  ])('gives the app the value that a %s shows', async (name, props, given, shown) => {
    const value = signal(given);
    const field = views[name]({ label: 'It', value, ...props });
    await show(field, SIZE);
    expect(validateForm(field)).toBe(true);
    expect(value.value).toBe(shown);
  });

  test('does not pass a form that is in no window', () => {
    expect(() => validateForm(column({}, textField({ label: 'It' })))).toThrow(mullionError('invalid-state', /window/));
    expect(() => validateForm([])).toThrow(mullionError('invalid-argument', /form must be a view/));
  });
});

test("a dialog's button that validates leaves it open until its fields are valid", async () => {
  const ui = await show(column({}), SIZE);
  const answer = views.showDialog(ui.window, {
    title: 'Rename',
    content: textField({ label: 'Name', required: true }),
    buttons: [{ label: 'OK', value: 'ok', default: true, validates: true }],
  });
  await ui.settle();
  ui.click(ui.find('button', 'OK'));
  expect(ui.focused()).toBe('textbox Name');
  ui.press('a', 'Enter');
  expect(await answer).toBe('ok');
});

test.each([{ width: 'fill' }, { minWidth: 300 }, { height: 60 }, { padding: 10 }, { labelPosition: 'hidden' }])(
  'a required check box with %j is as large as any other',
  async (props) => {
    const boxes = [true, undefined].map((required) => views.checkBox({ label: 'Terms', required, ...props }));
    await show(column({}, boxes), SIZE);
    expect({ ...boxes[0].bounds, y: 0 }).toEqual({ ...boxes[1].bounds, y: 0 });
  },
);
