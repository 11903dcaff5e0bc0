import { describe, expect, test } from 'vitest';
import { connectTo, shareDesktop } from './x11/harness.js';

const MODIFIER_KEYS = new Set(['Shift', 'Control', 'Alt', 'AltGraph', 'CapsLock', 'NumLock']);

/** Keys are named by their place. `last` describes the last press of a key that is no modifier. */
const CASES = [
  {
    name: 'US',
    layout: 'us',
    keys: 'KeyY ShiftLeft+KeyY ShiftLeft+Digit2 Space Enter',
    text: 'yY@ ',
    last: { key: 'Enter' },
  },
  { name: 'German', layout: 'de', keys: 'Minus Semicolon KeyY', text: 'ßöz', last: { key: 'z', code: 'KeyY' } },
  { name: 'French', layout: 'fr', keys: 'KeyQ Digit2 ShiftLeft+Digit2', text: 'aé2', last: { code: 'Digit2' } },
  { name: 'Russian', layout: 'ru', keys: 'KeyA ShiftLeft+KeyA', text: 'фФ', last: { key: 'Ф', code: 'KeyA' } },
  {
    name: 'AltGr',
    layout: 'de',
    keys: 'AltRight+KeyQ AltRight+KeyE',
    text: '@€',
    last: { modifiers: { altGraph: true, alt: false, control: false } },
  },
  {
    name: 'dead keys',
    layout: 'de',
    keys: 'Equal KeyE Backquote ShiftLeft+KeyA',
    text: 'éÂ',
    last: { composing: true },
  },
  {
    name: 'a dead key that fits nothing',
    layout: 'de',
    keys: 'Backquote KeyQ KeyQ',
    text: '^qq',
    last: { composing: false },
  },
  {
    name: 'Compose',
    layout: 'us',
    options: 'compose:ralt',
    keys: 'AltRight KeyO KeyC AltRight ShiftLeft+Quote KeyU',
    text: '©ü',
    last: { composing: true },
  },
  {
    name: 'Caps Lock',
    layout: 'de',
    keys: 'CapsLock KeyA Semicolon Digit1 ShiftLeft+KeyA CapsLock KeyB CapsLock KeyC',
    text: 'AÖ1abC',
    last: { modifiers: { capsLock: true, shift: false } },
  },
  {
    name: 'the keypad without Num Lock',
    layout: 'us',
    keys: 'NumpadAdd Numpad4',
    text: '+',
    last: { key: 'ArrowLeft', code: 'Numpad4' },
  },
  {
    name: 'the keypad with Num Lock',
    layout: 'de',
    keys: 'NumLock Numpad4 NumpadDecimal Numpad0 NumpadEnter',
    text: '4,0',
    last: { key: 'Enter', code: 'NumpadEnter', modifiers: { numLock: true } },
  },
  {
    name: 'a key that switches layouts',
    layout: 'us,ru',
    options: 'grp:caps_toggle',
    keys: 'KeyA CapsLock KeyA CapsLock KeyA',
    text: 'aфa',
    last: { key: 'a' },
  },
  {
    name: 'a shortcut under Russian alone',
    layout: 'ru',
    keys: 'ControlLeft+KeyC',
    text: '',
    last: { key: 'с', shortcutKey: 'c', modifiers: { control: true } },
  },
  {
    name: 'a shortcut under Greek with AZERTY',
    layout: 'gr,fr',
    keys: 'ControlLeft+KeyW',
    text: '',
    last: { shortcutKey: 'z' },
  },
  {
    name: 'a shortcut under Dvorak',
    layout: 'us(dvorak)',
    keys: 'ControlLeft+KeyI',
    text: '',
    last: { shortcutKey: 'c' },
  },
];

describe.each(['x11', 'wayland'])('on %s', (display) => {
  const shared = shareDesktop({ display });

  async function open(layout, options) {
    const { keyboard, env } = shared.desktop;
    await keyboard.setLayout(layout, { options });
    const backend = await connectTo(env, { backend: display });
    const events = [];
    const openWindow = async () => {
      const window = backend.createWindow({ title: 'Keys', size: { width: 200, height: 100 } });
      window.on('frame', (frame) => frame.present());
      window.on('input', (event) => 'key' in event && events.push(event));
      window.show();
      await expect.poll(() => window.focused).toBe(true);
      return window;
    };
    /** The presses since the last call. A function key marks the end, since keys arrive in order. */
    const presses = async () => {
      await keyboard.press('F9');
      await expect.poll(() => events.at(-1)).toMatchObject({ type: 'keyup', key: 'F9' });
      return events.splice(0).filter(({ type, key }) => type === 'keydown' && key !== 'F9' && !MODIFIER_KEYS.has(key));
    };
    return { keyboard, events, presses, openWindow, window: await openWindow() };
  }

  const textOf = (presses) => presses.map(({ text }) => text).join('');

  test.each(CASES)('$name', async ({ layout, options, keys, text, last }) => {
    const { keyboard, presses } = await open(layout, options);
    await keyboard.press(...keys.split(' '));
    const seen = await presses();
    expect(textOf(seen)).toBe(text);
    expect(seen.at(-1)).toMatchObject({ repeat: false, ...last });
  });

  test('a new layout applies from the very next key', async () => {
    const { keyboard, presses } = await open('us');
    for (const [layout, text] of Object.entries({ de: 'z', ru: 'н', us: 'y' })) {
      await keyboard.setLayout(layout);
      await keyboard.press('KeyY');
      expect(textOf(await presses())).toBe(text);
    }
  });

  test('characters that a tool puts on spare keys arrive', async () => {
    const { keyboard, presses } = await open('us');
    await keyboard.type('aé日🎉');
    expect(textOf(await presses())).toBe('aé日🎉');
  });

  test('a lock set before the window opened applies, and an accent does not follow the focus', async () => {
    const { keyboard, presses, events, openWindow } = await open('de');
    await keyboard.press('CapsLock', 'Equal');
    await expect.poll(() => events.at(-1)).toMatchObject({ type: 'keyup', key: 'Dead' });
    await openWindow();
    await keyboard.press('KeyE');
    expect(textOf(await presses())).toBe('E');
  });

  test('a held key repeats with the flag set and no releases between, and a second press is no repeat', async () => {
    const { keyboard, presses, events } = await open('us');
    await keyboard.down('KeyA');
    await expect.poll(() => events.length).toBeGreaterThan(3);
    await keyboard.up('KeyA');
    await keyboard.press('KeyA');
    await expect.poll(() => events.filter(({ type }) => type === 'keyup')).toHaveLength(2);
    const story = events.map(({ type, repeat }) => (repeat ? 'repeat' : type)).join(' ');
    expect(story).toMatch(/^keydown (repeat ){3,}keyup keydown keyup$/);
    expect(textOf(await presses())).toMatch(/^a{5,}$/);
  });

  test('a key released in another program is not a repeat when it is pressed here again', async () => {
    const { keyboard, presses, window } = await open('us');
    await keyboard.down('KeyA');
    const other = (await connectTo(shared.desktop.env)).createWindow({ title: 'Other', size: window.size });
    other.on('frame', (frame) => frame.present());
    other.show();
    await expect.poll(() => [other.focused, window.focused]).toEqual([true, false]);
    await keyboard.up('KeyA');
    other.close();
    await expect.poll(() => window.focused).toBe(true);
    await keyboard.press('KeyA');
    expect((await presses()).at(-1)).toMatchObject({ key: 'a', repeat: false });
  });
});
