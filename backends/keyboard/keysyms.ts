import { readXkbString, xkbcommon } from '../../native/xkbcommon.js';

// Keysym names, less any `KP_` or `XF86` before and `_L` or `_R` after, that the web spells the same way.
const SAME_ON_THE_WEB = new RegExp(
  '^(F\\d+|Tab|Enter|Escape|Delete|Insert|Home|End|Clear|Pause|Select|Execute|Undo|Redo|Find|Cancel|Help|Shift|' +
    'Control|Alt|Hyper|Copy|Cut|Paste|Open|Close|New|Save|Eject|PowerOff|WakeUp|ZoomIn|ZoomOut|Hiragana|Katakana)$',
);

const RENAMED: Record<string, string> = {
  BackSpace: 'Backspace',
  Return: 'Enter',
  ISO_Enter: 'Enter',
  ISO_Left_Tab: 'Tab',
  Left: 'ArrowLeft',
  Right: 'ArrowRight',
  Up: 'ArrowUp',
  Down: 'ArrowDown',
  Prior: 'PageUp',
  Next: 'PageDown',
  Begin: 'Clear',
  Menu: 'ContextMenu',
  Print: 'PrintScreen',
  Sys_Req: 'PrintScreen',
  Break: 'Pause',
  // X's Meta is Shift with the Alt key; the web's is the Super key.
  Meta: 'Alt',
  Super: 'Meta',
  Caps_Lock: 'CapsLock',
  Shift_Lock: 'CapsLock',
  Num_Lock: 'NumLock',
  Scroll_Lock: 'ScrollLock',
  ISO_Level3_Shift: 'AltGraph',
  ISO_Level3_Latch: 'AltGraph',
  ISO_Level3_Lock: 'AltGraph',
  Mode_switch: 'ModeChange',
  ISO_Next_Group: 'GroupNext',
  ISO_Prev_Group: 'GroupPrevious',
  ISO_First_Group: 'GroupFirst',
  ISO_Last_Group: 'GroupLast',
  Multi_key: 'Compose',
  Henkan_Mode: 'Convert',
  Muhenkan: 'NonConvert',
  Kanji: 'KanjiMode',
  Hiragana_Katakana: 'HiraganaKatakana',
  Zenkaku_Hankaku: 'ZenkakuHankaku',
  Eisu_toggle: 'Alphanumeric',
  Hangul: 'HangulMode',
  Hangul_Hanja: 'HanjaMode',
  AudioMute: 'AudioVolumeMute',
  AudioLowerVolume: 'AudioVolumeDown',
  AudioRaiseVolume: 'AudioVolumeUp',
  AudioPlay: 'MediaPlayPause',
  AudioPause: 'MediaPause',
  AudioStop: 'MediaStop',
  AudioPrev: 'MediaTrackPrevious',
  AudioNext: 'MediaTrackNext',
  Back: 'BrowserBack',
  Forward: 'BrowserForward',
  Refresh: 'BrowserRefresh',
  Reload: 'BrowserRefresh',
  Stop: 'BrowserStop',
  Search: 'BrowserSearch',
  HomePage: 'BrowserHome',
  Favorites: 'BrowserFavorites',
  Mail: 'LaunchMail',
  Sleep: 'Standby',
};

/** The character that a keysym types. Empty for control keys, dead keys and modifiers. */
export function characterOf(keysym: number): string {
  const character = String.fromCodePoint(xkbcommon().xkb_keysym_to_utf32(keysym));
  return /[\p{Cc}\p{Cs}]/u.test(character) ? '' : character;
}

/** The web's `key` for a keysym that types no character. */
export function keyNameOf(keysym: number): string {
  const keysymName = readXkbString((buffer, size) => xkbcommon().xkb_keysym_get_name(keysym, buffer, size));
  if (keysymName.startsWith('dead_')) return 'Dead';
  const name = keysymName.replace(/^(KP_|XF86)|_[LR]$/g, '');
  return RENAMED[name] ?? (SAME_ON_THE_WEB.test(name) ? name : 'Unidentified');
}
