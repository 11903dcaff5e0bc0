import { describe, expect, test } from 'vitest';
import {
  button,
  checkBox,
  choiceButtons,
  column,
  comboBox,
  computed,
  expander,
  fileButton,
  label,
  link,
  multiChoiceButtons,
  multiComboBox,
  numberField,
  progressBar,
  radioGroup,
  signal,
  slider,
  spinner,
  stepper,
  textField,
  toggleButton,
  toggleSwitch,
} from '../../src/index.js';
import { mullionError } from '../support.js';
import { show } from './harness.js';

const inColumn = (views, options = {}) =>
  show(column({ padding: 10, spacing: 8 }, views), { width: 400, height: 300, ...options });
const OPTIONS = ['Chile', { value: 'jp', label: 'Japan', disabled: true }, 'Kenya', 'Korea'];

describe('a button', () => {
  test('is pressed by a click, Space, Enter and a screen reader, and not by a press that leaves it', async () => {
    let presses = 0;
    const ui = await inColumn(button({ label: 'Go', onPress: () => presses++ }));
    ui.drag(ui.find('button', 'Go'), 200, 100);
    ui.click(ui.find('button'), { button: 'secondary' });
    expect(presses).toBe(0);
    ui.click(ui.find('button'));
    ui.press('Space', 'Enter');
    ui.find('button').perform({ type: 'activate' });
    expect(presses).toBe(4);
  });

  test('does nothing while disabled', async () => {
    const ui = await inColumn(
      button({ label: 'Go', disabled: true, shortcut: 'Control+G', onPress: () => expect.unreachable() }),
    );
    ui.click(ui.find('button'));
    ui.press('Control+g');
    expect([ui.find('button').perform({ type: 'activate' }), ui.state('button').disabled]).toEqual([false, true]);
  });

  test('takes Enter from a field as the default, and its shortcut from anywhere', async () => {
    const log = [];
    const ui = await inColumn([
      textField({ label: 'Name' }),
      button({ label: 'OK', default: true, onPress: () => log.push('ok') }),
      button({ label: 'Save', shortcut: 'Control+S', onPress: () => log.push('save') }),
    ]);
    ui.press('Enter', 'Control+s', 'Control+Shift+S');
    expect(log).toEqual(['ok', 'save']);
  });

  test('with any content is named by its label, and with a hidden one has it as a tooltip', async () => {
    const ui = await inColumn([
      button({ label: 'Open' }, label({ text: 'Anything' })),
      button({ label: 'Refresh', icon: 'refresh', labelHidden: true }),
    ]);
    expect(ui.names('button')).toEqual(['Open', 'Refresh']);
    ui.hover(ui.find('button', 'Refresh'));
    await ui.advance(700);
    expect([ui.names('tooltip'), ui.popups().length]).toEqual([['Refresh'], 1]);
    ui.press('Escape');
    expect(ui.popups()).toEqual([]);
  });

  test('needs a label', () => {
    expect(() => button({ label: ' ' })).toThrow(mullionError('invalid-argument', /button needs a label/));
  });
});

test.each([
  ['checkbox', checkBox, 'checked'],
  ['switch', toggleSwitch, 'checked'],
  ['button', toggleButton, 'pressed'],
  ['button', (props) => expander(props, label({ text: 'Inside' })), 'expanded'],
])('%s %# toggles, binds both ways, and tells only of the user', async (role, make, state) => {
  const [value, changes] = [signal(false), []];
  const ui = await inColumn(make({ label: 'It', value, onChange: (on) => changes.push(on) }));
  ui.click(ui.find(role, 'It'));
  expect([value.value, ui.state(role)[state]]).toEqual([true, true]);
  ui.press('Space');
  value.value = true;
  expect([changes, ui.state(role)[state]]).toEqual([[true, false], true]);
});

test('a computed value only asks, and a mixed box asks to be on', async () => {
  const changes = [];
  const ui = await inColumn([
    checkBox({ label: 'Fixed', value: computed(() => false), onChange: (on) => changes.push(on) }),
    checkBox({ label: 'Some', value: true, mixed: true, onChange: (on) => changes.push(on) }),
  ]);
  ui.press('Space', 'Tab', 'Space');
  expect([changes, ui.state('checkbox', 'Fixed').checked, ui.state('checkbox', 'Some').checked]).toEqual([
    [true, true],
    false,
    'mixed',
  ]);
});

test.each([radioGroup, choiceButtons])('%o is one Tab stop whose arrows choose, wrap and skip', async (make) => {
  const value = signal('Kenya');
  const ui = await inColumn([
    button({ label: 'Before' }),
    make({ label: 'Country', options: OPTIONS, value }),
    button({ label: 'After' }),
  ]);
  const trail = ['Tab', 'ArrowLeft', 'ArrowUp', 'Tab', 'Shift+Tab', 'Shift+Tab'].map(
    (key) => (ui.press(key), ui.focused()),
  );
  expect(trail).toEqual(['radio Kenya', 'radio Chile', 'radio Korea', 'button After', 'radio Korea', 'button Before']);
  ui.click(ui.find('radio', 'Japan'));
  expect([value.value, ui.state('radio', 'Korea').checked, ui.names('radiogroup')]).toEqual([
    'Korea',
    true,
    ['Country'],
  ]);
});

test('choice buttons can take several, in the order of the options', async () => {
  const value = signal(['Korea']);
  const ui = await inColumn(multiChoiceButtons({ label: 'Countries', options: OPTIONS, value }));
  ui.press('Home', 'Space');
  expect([value.value, ui.state('button', 'Kenya').pressed]).toEqual([['Chile', 'Korea'], false]);
});

describe('a slider', () => {
  test('steps by keys without drift, and stops at its ends', async () => {
    const value = signal(0);
    const ui = await inColumn(
      slider({ label: 'Level', value, min: -1, max: 1, step: 0.1, format: (level) => `${level} dB` }),
    );
    const trail = ['ArrowRight', 'ArrowUp', 'ArrowUp', 'PageUp', 'Home', 'ArrowLeft'].map(
      (key) => (ui.press(key), value.value),
    );
    expect([trail, ui.state('slider').value.text]).toEqual([[0.1, 0.2, 0.3, 1, -1, -1], '-1 dB']);
  });

  test.each([
    [{}, 500, 0],
    [{ direction: 'rtl' }, -500, 0],
    [{ orientation: 'vertical' }, 0, -500],
  ])('%j is dragged to its maximum, beyond its own edge', async (props, dx, dy) => {
    const value = signal(20);
    const ui = await inColumn(slider({ label: 'Level', value, ...props }));
    ui.click(ui.find('slider'));
    expect(value.value).toBe(50);
    ui.drag(ui.find('slider'), dx, dy);
    expect(value.value).toBe(100);
  });

  test('refuses limits that make no sense', () => {
    expect(() => slider({ label: 'Level', min: 5, max: 1 })).toThrow(mullionError('invalid-argument', /min and max/));
  });
});

describe('a combo box', () => {
  test('chooses by arrows and letters while closed', async () => {
    const value = signal('Chile');
    const ui = await inColumn(comboBox({ label: 'Country', options: OPTIONS, value }));
    expect(['ArrowDown', 'ArrowDown', 'ArrowDown', 'c'].map((key) => (ui.press(key), value.value))).toEqual([
      'Kenya',
      'Korea',
      'Korea',
      'Chile',
    ]);
    expect(ui.popups()).toEqual([]);
  });

  test('opens a popup below, where Escape keeps the value and Enter or a click changes it', async () => {
    const value = signal('Chile');
    const ui = await inColumn(comboBox({ label: 'Country', options: OPTIONS, value }));
    const box = ui.find('combobox').bounds();
    ui.press('Space', 'ArrowDown');
    expect([ui.focused(), ui.popups()[0].position.y, ui.popups()[0].size.width]).toEqual([
      'option Kenya',
      box.y + box.height + 4,
      box.width,
    ]);
    ui.press('Escape');
    expect([value.value, ui.focused()]).toEqual(['Chile', 'combobox Country']);
    ui.press('Alt+ArrowDown', 'End', 'Enter');
    expect(value.value).toBe('Korea');
    ui.click(ui.find('combobox'));
    ui.click(ui.find('option', 'Japan'));
    ui.click(ui.find('option', 'Kenya'));
    expect([value.value, ui.popups()]).toEqual(['Kenya', []]);
  });

  test('closes on a press elsewhere, which does nothing else', async () => {
    const ui = await inColumn([
      button({ label: 'Other', onPress: () => expect.unreachable() }),
      comboBox({ label: 'Country', options: OPTIONS }),
    ]);
    ui.click(ui.find('combobox'));
    ui.click(ui.find('button'));
    expect([ui.popups(), ui.state('combobox').expanded]).toEqual([[], false]);
  });

  test('scrolls a long list to the chosen option', async () => {
    const ui = await inColumn(
      comboBox({ label: 'Year', options: Array.from({ length: 2000 }, (_, year) => `${year}`), value: '1500' }),
    );
    ui.press('Space');
    const [{ y }, popup] = [ui.find('option', '1500').bounds(), ui.popups()[0]];
    expect(y - popup.position.y).toSatisfy((top) => top >= 0 && top < popup.size.height);
  });

  test('for several choices stays open', async () => {
    const value = signal([]);
    const ui = await inColumn(multiComboBox({ label: 'Countries', options: OPTIONS, value }));
    ui.press('ArrowDown', 'End', 'Space', 'Home', 'Space');
    expect([value.value, ui.popups().length]).toEqual([['Chile', 'Korea'], 1]);
  });
});

describe('a number field', () => {
  test("reads the locale's numbers, and keeps what is wrong with a message", async () => {
    const value = signal(1.5);
    const ui = await inColumn(
      [numberField({ label: 'Weight', value, min: 0, max: 10, step: 0.5 }), button({ label: 'Next' })],
      { app: { locale: 'de-DE' } },
    );
    const field = () => ui.state('spinbutton');
    expect(field().text.content).toBe('1,5');
    ui.press('Control+a');
    ui.type('2,50');
    expect([value.value, field().text.content]).toEqual([2.5, '2,50']);
    ui.type('x');
    ui.press('Tab');
    expect([value.value, field().text.content, field().invalid]).toEqual([1.5, '2,50x', true]);
    expect(ui.names('label')).toContain('Enter a number from 0 to 10.');
    ui.press('Shift+Tab', 'ArrowUp');
    expect([value.value, field().text.content, field().invalid]).toEqual([2, '2', undefined]);
  });

  test('shares its value with its slider, and its buttons repeat while held', async () => {
    const value = signal(0);
    const ui = await inColumn(numberField({ label: 'Opacity', value, min: 0, max: 100, slider: true }));
    ui.click(ui.find('slider'));
    expect(ui.state('spinbutton').text.content).toBe('50');
    const { x, y, width } = ui.find('spinbutton').bounds();
    const plus = { x: x + width + 50, y: y + 15 };
    ui.pointer('pointerdown', plus, { button: 'primary' });
    await ui.advance(600);
    ui.pointer('pointerup', plus, { button: 'primary' });
    await ui.advance(600);
    expect(value.value).toBe(55);
  });
});

test('a stepper steps by keys and by its buttons', async () => {
  const value = signal(2);
  const ui = await inColumn(stepper({ label: 'Guests', value, min: 1, max: 3 }));
  ui.press('ArrowUp', 'ArrowUp');
  expect(ui.state('spinbutton', 'Guests').value).toMatchObject({ current: 3, text: '3' });
  const { x, y } = ui.find('spinbutton').bounds();
  ui.click({ x: x + 10, y: y + 10 });
  expect(value.value).toBe(2);
});

test('a link and a file button use the services', async () => {
  const [opened, answers, paths] = [[], [['/tmp/a b.txt'], []], signal([])];
  const services = {
    launcher: { open: async (url) => opened.push(url) },
    files: { open: async () => answers.shift() },
  };
  const ui = await inColumn(
    [link({ label: 'Site', url: 'https://example.org' }), fileButton({ label: 'File', value: paths })],
    { app: { services } },
  );
  ui.press('Enter', 'Tab', 'Space');
  await ui.settle();
  ui.press('Space');
  await ui.settle();
  expect([opened, paths.value, answers, ui.focused()]).toEqual([
    ['https://example.org'],
    ['/tmp/a b.txt'],
    [],
    'button File: a b.txt',
  ]);
});

test('progress has a value, or is busy and moves only while shown', async () => {
  const [value, visible] = [signal(0.25), signal(false)];
  const ui = await inColumn([progressBar({ label: 'Copy', value }), spinner({ label: 'Wait', visible })]);
  const framesIn = async (time) => -ui.output().frameCount + (await ui.advance(time), ui.output().frameCount);
  expect([ui.state('progressbar', 'Copy').value.current, await framesIn(500)]).toEqual([25, 0]);
  visible.value = true;
  expect(await framesIn(500)).toBeGreaterThan(10);
  visible.value = false;
  await ui.advance(50);
  expect(await framesIn(500)).toBe(0);
  value.value = undefined;
  expect(ui.state('progressbar')).toMatchObject({ busy: true, value: undefined });
});
