/** Splits what an action types into the pieces that may each have gone to another field. */
import type { Action } from './actions.js';

export interface Piece {
  /** The chords, or the part of the text, as the test gave them. */
  readonly written: string[];
  /** The characters that it types. Undefined for such as Tab or Control+a, which are never secret. */
  text: string | undefined;
  /** Until it is known to be no password, it is taken for one. */
  isHidden: boolean;
}

const COMMAND_MODIFIER = /^(?:Control|Meta|Super|Insert|Alt$|AltLeft)/;
const NO_CHARACTER =
  /^(?:(?:Numpad)?Enter|Tab|Escape|Backspace|Delete|Insert|Home|End|Page(?:Up|Down)|Arrow(?:Up|Down|Left|Right)|F\d\d?|ContextMenu|Compose|AltGraph|(?:Caps|Num|Scroll)Lock|(?:Shift|Control|Alt|Meta|Super)(?:Left|Right)?)$/;
/** Of the US layout, without and with Shift. Under another layout a key is hidden all the same. */
const BY_CODE: Partial<Record<string, string>> = {
  Space: '  ',
  Backquote: '`~',
  Minus: '-_',
  Equal: '=+',
  BracketLeft: '[{',
  BracketRight: ']}',
  Backslash: '\\|',
  Semicolon: ';:',
  Quote: `'"`,
  Comma: ',<',
  Period: '.>',
  Slash: '/?',
};
const SHIFTED_DIGITS = ')!@#$%^&*(';

export function piecesOf({ typing, args }: Action): Piece[] {
  if (!typing) return [];
  const written = args.map((arg) => (typeof arg === 'object' ? '' : String(arg)));
  if (typing === 'keys' || typing === 'release') return piecesOfKeys(written);
  const text = written.join('');
  const parts = typing === 'fill' ? [text] : text.split(/([\t\n])/);
  return parts.filter(Boolean).map((part) => piece(part, /^[\t\n]$/.test(part) ? undefined : part));
}

function piecesOfKeys(chords: readonly string[]): Piece[] {
  const pieces: Piece[] = [];
  for (const chord of chords) {
    const text = textOfChord(chord);
    const last = pieces.at(-1);
    if (text === undefined || last?.text === undefined) {
      pieces.push(piece(chord, text));
      continue;
    }
    last.written.push(chord);
    last.text += text;
  }
  return pieces;
}

function piece(written: string, text: string | undefined): Piece {
  return { written: [written], text, isHidden: text !== undefined };
}

/** A name that is no key's counts as text, since it may be a password that was given to `press` by mistake. */
function textOfChord(chord: string): string | undefined {
  const modifiers = chord.split(/(?<=[^+])\+/);
  const key = modifiers.pop()!;
  if (!modifiers.every((name) => NO_CHARACTER.test(name))) return chord;
  if (NO_CHARACTER.test(key) || modifiers.some((name) => COMMAND_MODIFIER.test(name))) return undefined;
  const isShifted = modifiers.some((name) => name.startsWith('Shift'));
  const plain = /^(?:Key|Digit|Numpad)(.)$/.exec(key)?.[1]?.toLowerCase() ?? key;
  if (Object.hasOwn(BY_CODE, plain)) return BY_CODE[plain]![Number(isShifted)];
  if (!isShifted) return plain;
  return /^\d$/.test(plain) ? SHIFTED_DIGITS[Number(plain)] : plain.toUpperCase();
}
