import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { KEY_CODES } from '../../../backends/keyboard/key-codes.js';
import { Keyboard } from '../../../backends/keyboard/keyboard.js';

const MASKS = { Shift: 1, CapsLock: 2, Control: 4, Alt: 8, NumLock: 16, Meta: 64, AltGraph: 128 };
const KEYCODES = new Map([...KEY_CODES].map(([keycode, code]) => [code, keycode]));

/** Compiled by libxkbcommon from the system's layout files (Debian: xkb-data). */
const keymap = (symbols) => `xkb_keymap {
  xkb_keycodes { include "evdev+aliases(qwerty)" }; xkb_types { include "complete" };
  xkb_compat { include "complete" }; xkb_symbols { include "pc+${symbols}+inet(evdev)" }; };`;

function open(symbols, { env = {}, layout = 0 } = {}) {
  const keyboard = new Keyboard(env);
  onTestFinished(() => keyboard.close());
  keyboard.setKeymapText(keymap(symbols));
  /** Presses a chord such as `Shift+KeyA`, or an X keycode. */
  const press = (chord, pressed = true) => {
    const [code, ...held] = String(chord).split('+').reverse();
    const depressed = held.reduce((mask, name) => mask | MASKS[name], 0);
    keyboard.updateState({ depressed, latched: 0, locked: 0, layout });
    return keyboard.translate({ keycode: KEYCODES.get(code) ?? Number(code), pressed, repeat: false, time: 7 });
  };
  const type = (chords) =>
    chords
      .split(' ')
      .map((chord) => press(chord).text + press(chord, false).text)
      .join('');
  return { keyboard, press, type };
}

function homeWith(name, content) {
  const home = mkdtempSync(join(tmpdir(), 'mullion-compose-'));
  onTestFinished(() => rmSync(home, { recursive: true }));
  writeFileSync(join(home, name), content);
  return home;
}

describe('keys', () => {
  test('a press carries everything that views, screen readers and input methods ask for', () => {
    expect(open('us').press('Shift+38')).toEqual({
      type: 'keydown',
      key: 'A',
      code: 'KeyA',
      shortcutKey: 'a',
      text: 'A',
      composing: false,
      repeat: false,
      modifiers: {
        shift: true,
        control: false,
        alt: false,
        meta: false,
        altGraph: false,
        capsLock: false,
        numLock: false,
      },
      time: 7,
      keysym: 0x41,
      keycode: 38,
      modifierMask: 1,
    });
  });

  test('a release types nothing', () => {
    expect(open('us').press('KeyA', false)).toMatchObject({ type: 'keyup', key: 'a', text: '' });
  });

  test("the table of codes agrees with the system's US layout", () => {
    const { press } = open('us');
    const sameName =
      /^(F\d|F1[0-2]|Arrow.*|Page.*|.*Lock|Audio.*|Media.*|Browser(?!Stop).*|Escape|Backspace|Tab|Enter|Home|End|Insert|Delete|Pause|PrintScreen|ContextMenu|Copy|Cut|Paste|Open|Undo|Find|Help|Eject|WakeUp|LaunchMail|Convert|NonConvert)$/;
    const checked = [...KEYCODES.keys()].flatMap((code) => {
      const expected =
        /^(?:Key|Digit)(.)$/.exec(code)?.[1].toLowerCase() ??
        /^(Shift|Control|Alt|Meta)(?:Left|Right)$/.exec(code)?.[1] ??
        sameName.exec(code)?.[0];
      return expected ? [[code, press(code).key, expected]] : [];
    });
    expect(checked.length).toBeGreaterThan(100);
    expect(checked.filter(([, key, expected]) => key !== expected)).toEqual([]);
  });

  test.each([
    ['us', 'Space', ' ', ' '],
    ['us', 'Enter', 'Enter', ''],
    ['us', 'Shift+Tab', 'Tab', ''],
    ['us', 'Delete', 'Delete', ''],
    ['us', 'Shift+AltLeft', 'Alt', ''],
    ['us', 'CapsLock+KeyA', 'A', 'A'],
    ['us', 'CapsLock+Shift+KeyA', 'a', 'a'],
    ['us', 'CapsLock+Digit1', '1', '1'],
    ['us', 'Control+KeyC', 'c', ''],
    ['us', 'Alt+KeyF', 'f', ''],
    ['us', 'Meta+KeyL', 'l', ''],
    ['us', 'Numpad4', 'ArrowLeft', ''],
    ['us', 'Numpad5', 'Clear', ''],
    ['us', 'NumpadDecimal', 'Delete', ''],
    ['us', 'NumpadEnter', 'Enter', ''],
    ['us', 'NumpadAdd', '+', '+'],
    ['us', 'NumLock+Numpad4', '4', '4'],
    ['us', 'NumLock+Shift+Numpad4', 'ArrowLeft', ''],
    ['us', '700', 'Unidentified', ''],
    ['de', 'NumLock+NumpadDecimal', ',', ','],
    ['de', 'KeyY', 'z', 'z'],
    ['de', 'CapsLock+Semicolon', 'Ö', 'Ö'],
    ['de', 'AltRight', 'AltGraph', ''],
    ['de', 'AltGraph+KeyQ', '@', '@'],
    ['de', 'AltGraph+KeyE', '€', '€'],
    ['ru', 'Shift+KeyA', 'Ф', 'Ф'],
  ])('under %s, %s is %j and types %j', (layout, chord, key, text) => {
    expect(open(layout).press(chord)).toMatchObject({ key, text, composing: false });
  });

  test.each([
    ['ru', 0, 'KeyC', 'c'],
    ['ru', 0, 'Shift+KeyZ', 'z'],
    ['ru', 0, 'BracketLeft', '['],
    ['ru', 0, 'Slash', '.'],
    ['ru', 0, 'Space', ' '],
    ['ru', 0, 'Home', 'Home'],
    ['gr', 0, 'KeyQ', 'q'],
    ['il', 0, 'KeyW', 'w'],
    ['us+ru:2', 1, 'KeyV', 'v'],
    ['ru+us:2', 0, 'KeyV', 'v'],
    ['us(dvorak)+ru:2', 1, 'KeyI', 'c'],
    ['fr', 0, 'KeyQ', 'a'],
    ['de', 0, 'Shift+Semicolon', 'ö'],
  ])('under %s with layout %i, Control+%s is the shortcut %j', (symbols, layout, chord, shortcutKey) => {
    expect(open(symbols, { layout }).press(`Control+${chord}`)).toMatchObject({ shortcutKey, text: '' });
  });

  test('letters and arrows repeat, and modifiers do not', () => {
    const { keyboard } = open('us');
    const repeats = (code) => keyboard.repeats(KEYCODES.get(code));
    expect(['KeyA', 'ArrowLeft', 'ShiftLeft', 'CapsLock'].map(repeats)).toEqual([true, true, false, false]);
  });
});

describe('keymaps', () => {
  const keyY = { keycode: 29, pressed: true, repeat: false, time: 0 };

  test('a new keymap keeps the locks', () => {
    const { keyboard } = open('us');
    keyboard.updateState({ depressed: 0, latched: 0, locked: MASKS.CapsLock, layout: 0 });
    keyboard.setKeymapText(keymap('de'));
    expect(keyboard.translate(keyY).text).toBe('Z');
    expect(keyboard.modifiers.capsLock).toBe(true);
  });

  test('a broken keymap is refused and the old one stays', () => {
    const { keyboard } = open('de');
    expect(() => keyboard.setKeymapText('xkb_keymap {')).toThrow(expect.objectContaining({ code: 'protocol' }));
    expect(keyboard.translate(keyY).text).toBe('z');
  });

  test('keys are unidentified before the first keymap and after closing', () => {
    const closed = open('us').keyboard;
    closed.close();
    for (const keyboard of [new Keyboard({}), closed]) {
      expect(keyboard.translate(keyY)).toMatchObject({ key: 'Unidentified', code: 'KeyY', text: '' });
    }
  });
});

describe('dead keys and Compose', () => {
  const GERMAN = 'de+compose(menu)';

  test('a sequence takes its keys, and ignores modifiers', () => {
    const { press } = open(GERMAN);
    expect(press('Equal')).toMatchObject({ key: 'Dead', text: '', composing: true });
    expect(press('ShiftLeft')).toMatchObject({ key: 'Shift', composing: false });
    expect(press('Shift+KeyE')).toMatchObject({ text: 'É', composing: true });
    expect(press('KeyE')).toMatchObject({ text: 'e', composing: false });
  });

  test.each([
    ['Backquote Space', '^'],
    ['ContextMenu KeyO KeyC', '©'],
    ['Backquote KeyX', '^x'],
    ['Backquote Escape KeyE', 'e'],
    ['Backquote Backspace KeyE', 'e'],
    ['Backquote Control+KeyA KeyE', 'e'],
    ['ContextMenu KeyQ KeyQ KeyE', 'qe'],
    ['ContextMenu KeyO KeyQ KeyE', 'e'],
  ])('%s types %j', (chords, text) => {
    expect(open(GERMAN).type(chords)).toBe(text);
  });

  test('Escape only cancels a sequence, while Tab also does its job', () => {
    const { press } = open(GERMAN);
    expect(['Equal', 'Escape', 'Equal', 'Tab'].map((code) => press(code).composing)).toEqual([true, true, true, false]);
  });

  test('resetCompose drops a pending accent', () => {
    const { keyboard, type } = open(GERMAN);
    type('Equal');
    keyboard.resetCompose();
    expect(type('KeyE')).toBe('e');
  });

  test('one Arabic key types two letters', () => {
    expect(open('ara').type('KeyB')).toBe('\u0644\u0627');
  });

  test.each([
    [{}, 'ć'],
    [{ LC_ALL: 'C', LANG: 'pt_BR.UTF-8' }, 'ć'],
    [{ LANG: 'de_DE.ISO-8859-1' }, 'ć'],
    [{ LANG: 'xx_YY.UTF-8' }, 'ć'],
    [{ LANG: 'pt_BR.UTF-8' }, 'ç'],
  ])('with %j, an acute and c type %j', (env, text) => {
    expect(open(GERMAN, { env }).type('Equal KeyC')).toBe(text);
  });

  test("the user's file adds sequences, which may start with any key", () => {
    const HOME = homeWith('.XCompose', 'include "%L"\n<q> <q> : "🙂 ok"\n');
    expect(open(GERMAN, { env: { HOME } }).type('KeyQ KeyQ Equal KeyE KeyQ KeyA')).toBe('🙂 okéqa');
  });

  test("a broken file gives way to the locale's table", () => {
    const XCOMPOSEFILE = join(homeWith('broken', 'include "/no/such/file"\n'), 'broken');
    expect(open(GERMAN, { env: { XCOMPOSEFILE } }).type('Equal KeyE')).toBe('é');
  });
});
