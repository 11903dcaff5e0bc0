const X_KEYCODE_OFFSET = 8;

const letters = (row: string): string => row.replace(/\w/g, 'Key$& ');
const functionKeys = (first: number, last: number): string =>
  Array.from({ length: last - first + 1 }, (_, index) => `F${first + index}`).join(' ');

// Runs of the web's `code` names, each under the evdev code of its first key.
const RUNS: Record<number, string> = {
  1: `Escape ${'1234567890'.replace(/\d/g, 'Digit$& ')} Minus Equal Backspace`,
  15: `Tab ${letters('QWERTYUIOP')} BracketLeft BracketRight Enter`,
  29: `ControlLeft ${letters('ASDFGHJKL')} Semicolon Quote Backquote`,
  42: `ShiftLeft Backslash ${letters('ZXCVBNM')} Comma Period Slash ShiftRight`,
  55: `NumpadMultiply AltLeft Space CapsLock ${functionKeys(1, 10)} NumLock ScrollLock`,
  71: 'Numpad7 Numpad8 Numpad9 NumpadSubtract Numpad4 Numpad5 Numpad6 NumpadAdd Numpad1 Numpad2 Numpad3 Numpad0',
  83: 'NumpadDecimal',
  85: 'Lang5 IntlBackslash F11 F12 IntlRo Lang3 Lang4 Convert KanaMode NonConvert',
  96: 'NumpadEnter ControlRight NumpadDivide PrintScreen AltRight',
  102: 'Home ArrowUp PageUp ArrowLeft ArrowRight End ArrowDown PageDown Insert Delete',
  113: 'AudioVolumeMute AudioVolumeDown AudioVolumeUp Power NumpadEqual',
  119: 'Pause',
  121: 'NumpadComma Lang1 Lang2 IntlYen MetaLeft MetaRight ContextMenu BrowserStop Again Props Undo Select',
  133: 'Copy Open Paste Find Cut Help',
  142: 'Sleep WakeUp',
  155: 'LaunchMail BrowserFavorites',
  158: 'BrowserBack BrowserForward',
  161: 'Eject',
  163: 'MediaTrackNext MediaPlayPause MediaTrackPrevious MediaStop',
  172: 'BrowserHome BrowserRefresh',
  179: 'NumpadParenLeft NumpadParenRight',
  183: functionKeys(13, 24),
  217: 'BrowserSearch',
};

/** The web's `code` for each X keycode. */
export const KEY_CODES: ReadonlyMap<number, string> = new Map(
  Object.entries(RUNS).flatMap(([first, names]) =>
    names.split(/ +/).map((name, index): [number, string] => [Number(first) + index + X_KEYCODE_OFFSET, name]),
  ),
);
