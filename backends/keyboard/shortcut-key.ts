import { characterOf } from './keysyms.js';

// The US layout, plain and shifted, in rows under the X keycode of their first key.
const US_ROWS: readonly (readonly [number, string, string])[] = [
  [10, '1234567890-=', '!@#$%^&*()_+'],
  [24, 'qwertyuiop[]', 'QWERTYUIOP{}'],
  [38, "asdfghjkl;'`", 'ASDFGHJKL:"~'],
  [51, '\\zxcvbnm,./', '|ZXCVBNM<>?'],
];
const HOME_ROW = [38, 39, 40, 41, 42, 43, 44, 45, 46];

export interface Layouts {
  readonly count: number;
  keysymAt(keycode: number, layout: number, level: 0 | 1): number;
}

export interface TypedKey {
  readonly character: string;
  readonly keycode: number;
  readonly layout: number;
  readonly shift: boolean;
}

/** What a character key counts as in a shortcut, so that Ctrl+C copies under a Russian, Greek or Hebrew layout too. */
export function shortcutKeyOf(keymap: Layouts, { character, keycode, layout, shift }: TypedKey): string {
  if (isLatin(keymap, layout)) return character.toLowerCase();
  const latin = latinCharacter(keymap, keycode, shift ? 1 : 0);
  // ASCII punctuation keeps its meaning, unless it sits on a letter's key, as the Greek `;` does on Q.
  const keepsMeaning = /^[ -~]$/.test(character) && !/^[a-z]$/i.test(latin);
  return (keepsMeaning || !latin ? character : latin).toLowerCase();
}

function isLatin(keymap: Layouts, layout: number): boolean {
  for (const keycode of HOME_ROW) {
    const character = characterOf(keymap.keysymAt(keycode, layout, 0));
    if (/\p{L}/u.test(character)) return /\p{Script=Latin}/u.test(character);
  }
  return true;
}

/** From the user's first Latin layout, which may be Dvorak or AZERTY, or else from the US one. */
function latinCharacter(keymap: Layouts, keycode: number, level: 0 | 1): string {
  for (let layout = 0; layout < keymap.count; layout++) {
    if (isLatin(keymap, layout)) return characterOf(keymap.keysymAt(keycode, layout, level));
  }
  return US_ROWS.map(([first, ...levels]) => levels[level].charAt(keycode - first)).join('');
}
