import type { Description } from '../node.js';

const MODIFIERS: Partial<Record<string, string>> = { ctrl: 'Control', meta: 'Super' };
const KEYSYM_NAMES: Partial<Record<string, string>> = {
  ' ': 'space',
  Space: 'space',
  '+': 'plus',
  '-': 'minus',
  '=': 'equal',
  ',': 'comma',
  '.': 'period',
  ';': 'semicolon',
  ':': 'colon',
  '/': 'slash',
  '?': 'question',
  '[': 'bracketleft',
  ']': 'bracketright',
  Enter: 'Return',
  Backspace: 'BackSpace',
  PageUp: 'Page_Up',
  PageDown: 'Page_Down',
  ContextMenu: 'Menu',
};

/** AT-SPI's `mnemonic;sequence;shortcut`, with keys as GTK writes them: `<Alt>s;;<Control>s`. */
export function keyBindingOf({ mnemonic, shortcut, role }: Description, inMenu: boolean): string {
  if (!mnemonic && !shortcut) return '';
  const letter = mnemonic ? toAccelerator(inMenu && role.startsWith('menuitem') ? mnemonic : `Alt+${mnemonic}`) : '';
  return [letter, '', shortcut ? toAccelerator(shortcut) : ''].join(';');
}

function toAccelerator(chord: string): string {
  const names = chord.split(/(?<=[^+])\+/);
  const key = names.pop()!;
  const keysym = KEYSYM_NAMES[key] ?? (key.length === 1 ? key.toLowerCase() : key.replace(/^Arrow/, ''));
  return names.map((name) => `<${MODIFIERS[name.toLowerCase()] ?? name}>`).join('') + keysym;
}
