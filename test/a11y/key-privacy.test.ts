import { expect, test } from 'vitest';
import { KeyPrivacy } from '../../a11y/atspi/key-privacy.js';
import { type KeyEvent, NO_MODIFIERS } from '../../core/input.js';

const event = (type: string, key: string, keycode: number) =>
  ({
    type,
    key,
    keycode,
    code: '',
    keysym: key.codePointAt(0),
    text: type === 'keydown' && key.length === 1 ? key : '',
    modifiers: NO_MODIFIERS,
    modifierMask: 1,
  }) as KeyEvent;

test("a password's keys all look alike, even when released after the focus has left", () => {
  const privacy = new KeyPrivacy();
  const pressed = privacy.disclose(event('keydown', 'Q', 24), true);
  expect(pressed.identity).toEqual({ keysym: 0x1002022, keycode: 1, modifiers: 0, text: '•' });
  expect(privacy.disclose(event('keydown', '7', 16), true)).toEqual(pressed);
  expect(privacy.disclose(event('keydown', 'Shift', 50), true).identity).toBeUndefined();
  expect(privacy.disclose(event('keydown', 'Tab', 23), true).identity!.keycode).toBe(23);
  expect(privacy.disclose(event('keyup', 'Q', 24), false)).toEqual(pressed);
  expect(privacy.disclose(event('keydown', 'Q', 24), false).identity!.text).toBe('Q');
});

test('a letter that is told to Orca as a command is kept out of the password', () => {
  const privacy = new KeyPrivacy();
  privacy.taken(event('keydown', 'Insert', 118));
  expect(privacy.disclose(event('keydown', 't', 28), true)).toMatchObject({ identity: { text: 't' }, swallow: true });
  privacy.disclose(event('keyup', 'Insert', 118), true);
  expect(privacy.disclose(event('keydown', 'u', 30), true).identity!.text).toBe('•');
});
