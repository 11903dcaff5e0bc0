import { describe, expect, test } from 'vitest';
import {
  button,
  column,
  each,
  label,
  scrollView,
  showAlert,
  showConfirm,
  showDialog,
  showToast,
  signal,
  tabs,
  textField,
  virtualList,
} from '../../src/index.js';
import { show } from './harness.js';

const SIZE = { width: 480, height: 320 };
const numbers = (length) => Array.from({ length }, (_, index) => index);

async function showRows(onPress) {
  const [items, scrollY] = [signal(numbers(30)), signal(0)];
  const remove = (item) => (items.value = items.value.filter((other) => other !== item));
  const rows = each({ items }, ({ value }) => button({ label: `Row ${value}`, onPress: () => onPress(value, remove) }));
  const ui = await show(scrollView({ scrollY }, column({}, rows)), SIZE);
  return { ui, scrollY };
}

describe('when the focused control goes', () => {
  test('its neighbour has the focus, and the view stays where it was', async () => {
    const { ui, scrollY } = await showRows((item, remove) => remove(item));
    ui.press('Shift+Tab', 'Shift+Tab', 'Enter');
    expect(ui.focused()).toBe('button Row 29');
    ui.press('Enter');
    expect(ui.focused()).toBe('button Row 27');
    expect(scrollY.value).toBeGreaterThan(500);
  });

  test('a button that disables itself hands on to the next', async () => {
    const done = signal(false);
    const send = button({ label: 'Send', disabled: done, onPress: () => (done.value = true) });
    const ui = await show(column({}, [button({ label: 'First' }), send, button({ label: 'Next' })]));
    ui.press('Tab', 'Enter');
    expect(ui.focused()).toBe('button Next');
  });

  test('after a dialog that it opened, its neighbour has the focus', async () => {
    const { ui } = await showRows(async (item, remove) => {
      if (await showConfirm(ui.window, { title: 'Remove?' })) remove(item);
    });
    ui.press('Shift+Tab', 'Shift+Tab', 'Enter', 'Enter');
    await expect.poll(() => ui.names('button')).not.toContain('Row 28');
    expect(ui.focused()).toBe('button Row 29');
  });
});

describe('dialogs', () => {
  const form = () => column({}, [button({ label: 'First' }), textField({ label: 'Name' }), button({ label: 'Last' })]);

  test('one that follows another gives the focus back to where the first took it', async () => {
    const ui = await show(form(), SIZE);
    ui.press('Tab');
    const abort = new AbortController();
    void showAlert(ui.window, { title: 'One', signal: abort.signal });
    await ui.settle();
    abort.abort();
    void showAlert(ui.window, { title: 'Two' });
    ui.press('Escape');
    expect(ui.focused()).toBe('textbox Name');
  });

  test('so does one that outlasts the dialog under it', async () => {
    const ui = await show(form(), SIZE);
    ui.press('Tab');
    const abort = new AbortController();
    void showAlert(ui.window, { title: 'One', signal: abort.signal });
    await ui.settle();
    void showAlert(ui.window, { title: 'Two' });
    await ui.settle();
    abort.abort();
    ui.press('Escape');
    expect(ui.focused()).toBe('textbox Name');
  });

  const buttons = [
    { label: 'Cancel', value: 'cancel' },
    { label: 'Go', value: 'go', default: true },
  ];

  test.each([
    ['has no control', () => label({ text: 'Sure?' })],
    ['is a list that has no use for Enter', () => virtualList({ label: 'Fruit', items: ['Fig'], height: 80 })],
  ])('Enter presses the default button when the content %s', async (_, content) => {
    const ui = await show(form(), SIZE);
    const answer = showDialog(ui.window, { title: 'Ask', content, buttons });
    ui.press('Enter', 'Escape');
    expect(await answer).toBe('go');
  });

  test('one with no control at all holds the focus itself', async () => {
    const ui = await show(form(), SIZE);
    void showDialog(ui.window, { title: 'Working', content: label({ text: 'A moment' }) });
    expect(ui.focused()).toBe('dialog Working');
  });
});

test('a click on a toast leaves the focus in the field', async () => {
  const ui = await show(
    column({}, [button({ label: 'A' }), textField({ label: 'Name' }), button({ label: 'B' })]),
    SIZE,
  );
  ui.press('Tab');
  showToast(ui.window, { text: 'Saved' });
  ui.click(ui.find('button', 'Dismiss'));
  expect([ui.names('status'), ui.focused()]).toEqual([[], 'textbox Name']);
});

test.each([
  ['a scroll view', () => scrollView({}, column({ height: 2000 }, button({ label: 'Inside' })))],
  ['a list', () => virtualList({ label: 'Rows', items: numbers(100) })],
  ['a multi-line field', () => textField({ label: 'Notes', multiline: true })],
])('Control+Page Down changes tabs from inside %s', async (_, content) => {
  const value = signal('one');
  const pages = [
    { id: 'one', label: 'One', content },
    { id: 'two', label: 'Two', content: () => label({ text: 'Second' }) },
  ];
  const ui = await show(tabs({ label: 'Pages', tabs: pages, value }), SIZE);
  ui.press('Tab', 'Control+PageDown');
  expect(value.value).toBe('two');
});

test('the tab strip stays a Tab stop when the tab that shows is disabled', async () => {
  const content = () => button({ label: 'Inside' });
  const pages = [
    { id: 'one', label: 'One', content, disabled: true },
    { id: 'two', label: 'Two', content },
  ];
  const ui = await show(tabs({ label: 'Pages', tabs: pages, value: 'one' }), SIZE);
  expect(ui.focused()).toBe('tab Two');
});
