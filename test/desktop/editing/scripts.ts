import type { Script } from './editors.js';

export interface NamedScript extends Script {
  readonly name: string;
  /** Where GTK 3 and 4 differ, the one that we follow. */
  readonly only?: 3 | 4;
}

type Extra = Partial<NamedScript>;

const times = (count: number, keys: string) => Array(count).fill(keys).join(' ');
const inKind =
  (kind: Script['kind']) =>
  (name: string, start: string, keys?: string, extra?: Extra): NamedScript[] => [{ name, kind, start, keys, ...extra }];
const entry = inKind('entry');
const view = inKind('view');
const password = inKind('password');
const both: typeof entry = (...script) => [...entry(...script), ...view(...script)];

const WORDS = {
  'a file name and an address': ['report.final.pdf kim@mail.example.org', 7],
  'a URL': ['https://a.org/b?c=1&d=e%20f#g', 9],
  numbers: ['192.0.2.20 1,250.75 x2y 3rd ½', 10],
  'apostrophes and underscores': ["it's l’été snake_case well-known", 8],
  'emoji and marks': ['ne\u0301e 👍🏽 a👨‍👩‍👧b so\u00ADft 𝐀𝐁', 5],
  'Korean, Hindi and Russian': ['한글 입력.abc किताब।घर да-нет', 7],
  'Hebrew and Arabic': ['שלום, עו.לם مرحبا،بك', 5],
  'punctuation at the end': ['one)  two... ', 3],
} as const;
const WRAPPED = 'The quick brown fox jumps over a lazy dog.\n\nab\nsecond paragraph is long too\nend';
const LINES = Array.from({ length: 14 }, (_, nth) => `l${nth}`).join('\n');
const at = (text: string, offset: number) => `${text.slice(0, offset)}|${text.slice(offset)}`;

const MOVES = ['ArrowLeft', 'ArrowRight', 'Control+ArrowLeft', 'Control+ArrowRight', 'Home', 'End'];
const VERTICAL_MOVES = ['ArrowUp', 'ArrowDown', 'Control+ArrowUp', 'Control+ArrowDown'];

export const SCRIPTS: NamedScript[] = [
  ...Object.entries(WORDS).flatMap(([name, [text, count]]) => {
    const rtl = name.startsWith('Hebrew');
    const [on, back] = rtl ? ['Left', 'Right'] : ['Right', 'Left'];
    const walk = `${times(count, `Control+Arrow${on}`)} ${times(count, `Control+Shift+Arrow${back}`)}`;
    return [
      // The entries of GTK 3.24.49 and 4.18 move against the arrow in right-to-left text.
      ...(rtl ? view : both)(`moves by word in ${name}`, `|${text}`, walk),
      ...both(`erases words back in ${name}`, `${text}|`, times(count, 'Control+Backspace')),
      ...both(`erases words ahead in ${name}`, `|${text}`, times(count, 'Control+Delete')),
    ];
  }),
  ...view(
    'moves by word over blank lines',
    '|a.\n\n  b\n-\n',
    `${times(4, 'Control+ArrowRight')} ${times(4, 'Control+ArrowLeft')}`,
  ),
  ...entry(
    'moves and erases before the first word',
    '  (|one',
    'Control+ArrowLeft End Control+Backspace Control+Backspace',
  ),
  ...view('erases words over blank lines', 'a.\n\n  b\n|\n c', 'Control+Delete Control+Backspace Control+Backspace'),
  ...Object.entries({
    'Latin marks and emoji': 'ée\u0301👍🏽👨‍👩‍👧🇩🇪1️⃣',
    Hangul: '한글\u1112\u1161\u11AB',
    'Devanagari and Tamil': 'किताक़ो கொ',
    Thai: 'น้ำที่',
    'Arabic and Hebrew': 'بَّآا\u0653 שָׁ',
    'kana and Han': 'がか\u3099漢葛\u{E0100}',
    'marks on symbols': '→\u0301 \u0301',
  }).flatMap(([name, text]) => [
    ...both(`Backspace in ${name}`, `${text}|`, times(8, 'Backspace')),
    ...entry(`Delete in ${name}`, `|${text}`, times(5, 'Delete')),
  ]),
  ...MOVES.flatMap((key) => [
    ...both(`${key} leaves a selection`, 'one t^wo thr|ee four', key),
    ...both(`${key} leaves a backward selection`, 'one t|wo thr^ee four', key),
  ]),
  ...[...VERTICAL_MOVES, 'Home', 'End'].flatMap((key) => [
    ...view(`${key} leaves a selection of lines`, 'one\ntw^o\nthree\nf|our\nfive', key),
    ...view(`${key} leaves a backward selection of lines`, 'one\ntw|o\nthree\nf^our\nfive', key),
  ]),
  ...both(
    'Shift extends',
    'one tw|o three',
    [...MOVES, 'Control+Home', 'Control+End'].map((key) => `Shift+${key}`).join(' '),
  ),
  ...both(
    'arrows in right-to-left text',
    '|שלום עולם',
    'ArrowLeft ArrowLeft ArrowRight End ArrowRight Home Shift+ArrowLeft Shift+ArrowLeft ArrowLeft',
  ),
  ...both('arrows in mixed text', '|ab אבג cd', `${times(9, 'ArrowRight')} ${times(9, 'ArrowLeft')}`),
  ...both('words in mixed text', '|ab אבג דה cd', `${times(4, 'Control+ArrowRight')} ${times(4, 'Control+ArrowLeft')}`),
  ...view('Up and Down keep their column', at(WRAPPED, 7), `${times(9, 'ArrowDown')} ${times(9, 'ArrowUp')}`, {
    only: 4,
  }),
  ...view(
    'Up and Down past the ends',
    'ab|cd\nefgh',
    'ArrowUp ArrowDown ArrowDown ArrowUp Shift+ArrowDown Shift+ArrowDown Shift+ArrowUp',
  ),
  ...view(
    'Home and End in wrapped lines',
    at(WRAPPED, 25),
    'End End Home Home ArrowUp End ArrowRight Shift+End Shift+Home',
  ),
  ...view('Down from the end of a line', 'aaaaaaaaaaaaaaaaaaa|\nsome words that do wrap around', 'ArrowDown ArrowDown'),
  ...view(
    'arrows over a wrap and a blank line',
    at(WRAPPED, 18),
    `${times(3, 'ArrowRight')} ${times(3, 'ArrowLeft')} Control+ArrowDown ${times(3, 'ArrowRight')}`,
  ),
  ...view('moves by paragraph', at(WRAPPED, 25), `${times(6, 'Control+ArrowDown')} ${times(6, 'Control+ArrowUp')}`),
  ...view(
    'selects by paragraph',
    at(WRAPPED, 25),
    `${times(3, 'Control+Shift+ArrowDown')} ${times(4, 'Control+Shift+ArrowUp')}`,
  ),
  ...view('moves by page', at(LINES, 4), `${times(4, 'PageDown')} ${times(4, 'Shift+PageUp')}`, { only: 3 }),
  ...view('moves by page in a short text', 'ab\nc|d\nef', 'PageDown PageUp'),
  ...view('moves by page sideways', at(WRAPPED, 25), 'Control+PageDown Control+PageDown Control+Shift+PageUp'),
  ...both(
    'selects all and nothing',
    'one t|wo',
    'Control+/ Control+\\ Home Control+a Control+Shift+KeyA End Shift+ArrowLeft Control+\\',
  ),
  ...both('Shift+Backspace', 'one t|wo', 'Shift+Backspace Shift+ArrowRight Shift+Backspace'),
  ...entry('erasing a word takes a selection', 'one t^w|o th', 'Control+Backspace Shift+ArrowRight Control+Delete'),
  ...view('erases to the end of a paragraph', at(WRAPPED, 10), times(5, 'Control+Shift+Delete')),
  ...view('erases to the start of a paragraph', at(WRAPPED, 50), times(3, 'Control+Shift+Backspace')),
  ...entry(
    'Control+Shift with Backspace and Delete',
    'one tw|o three four',
    'Control+Shift+Backspace Control+Shift+Delete',
  ),
  ...both('Control+U', 'one t^w|o three', 'Control+u ArrowRight Control+u'),
  ...both('overwrites', 'a|b👍🏽e\u0301', 'Insert 1 2 3 4 Home Shift+ArrowRight 5 6 Insert 7'),
  ...view('overwrites up to the end of a line', 'a|b\ncd', 'Insert 1 2 Enter 3 Home Enter'),
  ...['Control+c', 'Control+Insert', 'Control+x', 'Shift+Delete'].flatMap((key) => [
    ...both(`${key} with a selection`, 'one ^two| three', key),
    ...password(`${key} with a selection`, 'one ^two| three', key),
  ]),
  ...both('cut and copy with no selection', 'one t|wo', 'Control+c Control+x Shift+Delete'),
  ...['Control+v', 'Shift+Insert', 'Shift+Numpad0'].flatMap((key) =>
    both(`${key} pastes`, 'one ^two| three', key, { pastes: true }),
  ),
  ...both('pastes while overwriting', 'one |two', 'Insert Control+v', { pastes: true }),
  ...view('pastes lines', 'a|b', 'Control+v', { pastes: true, clipboard: '1\n2' }),
  ...both(
    'the keypad',
    'one tw|o three',
    'Numpad4 Numpad6 Control+Numpad4 Control+Numpad6 Numpad7 Numpad1 Control+Numpad7 NumpadDecimal Control+NumpadDecimal Numpad0 x Numpad0 Control+Shift+Numpad6 Control+Numpad0 Shift+Numpad4 Shift+NumpadDecimal',
  ),
  ...both(
    'the keypad with Num Lock',
    'one tw|o',
    'NumLock Numpad4 Shift+Numpad4 Control+Numpad4 NumpadDecimal Shift+Numpad7 NumLock',
  ),
  ...view(
    'the keypad in lines',
    'one\nt|wo\nthree',
    'Numpad8 Numpad2 Control+Numpad2 Control+Numpad8 NumpadEnter Shift+Enter Numpad3 Numpad9',
  ),
  ...view('undo and redo of typing', 'x|', 'a b Control+z Control+y Control+z Control+Shift+KeyZ Control+y', {
    only: 4,
  }),
  ...view('undo of erasing', 'one two| three', 'Backspace Backspace Control+z Delete Delete Control+z', { only: 4 }),
  ...entry('undo of an erased word', 'one two| three', 'Control+Backspace Control+z Control+y', { only: 4 }),
  ...password(
    'is one word',
    'one t|wo.three',
    'Control+ArrowLeft Control+ArrowRight ArrowLeft ArrowLeft Control+Backspace Control+Delete',
  ),
  ...password('has no undo', 'one|', 'Backspace Control+z Insert Home x Control+/'),
  ...both(
    'read-only',
    'one t|wo',
    'x Backspace Delete Control+Backspace Control+Shift+Delete Control+u Insert y Control+v Control+Shift+ArrowLeft Control+c Control+Shift+KeyU 4 1 Space',
    { readOnly: true },
  ),
  ...both('cut when read-only', 'one ^two|', 'Control+x', { readOnly: true }),
  ...[
    ['e 9 Space', 'ends with Space'],
    ['1 f 6 0 0 Enter x', 'ends with Enter'],
    ['Numpad4 Numpad1 NumpadEnter', 'takes the keypad'],
    ['e 8 Backspace 9 Space', 'takes Backspace'],
    ['Backspace e', 'ends when the u is erased'],
    ['e 9 Escape a', 'ends with Escape'],
    ['e x ArrowLeft 9 Space', 'ignores other keys'],
    ['d 8 0 0 Space a', 'refuses a surrogate'],
    ['1 1 0 0 0 0 Space a', 'refuses too high a number'],
    ['0 Space a', 'refuses zero'],
    ['Space 4 1 Space', 'waits for a digit'],
    ['4 1 Control+Shift+KeyU 4 2 Space', 'starts again'],
  ].flatMap(([keys, name]) => entry(`hex entry ${name}`, 'a|b', `Control+Shift+KeyU ${keys}`, { only: 3 })),
  ...[
    ['KeyE Digit9', 'ends as they are let go'],
    ['Digit2 Digit0 KeyA KeyD Backspace KeyC', 'takes Backspace'],
    ['KeyE Digit9 Escape', 'ends with Escape'],
    ['Digit4 Digit1 Space', 'ends with Space'],
    ['Digit4 Digit1 KeyU Digit4 Digit2', 'starts again'],
  ].flatMap(([keys, name]) =>
    both(`hex entry with the modifiers held ${name}`, 'a|b', `KeyU ${keys}`, { hold: 'Control+Shift' }),
  ),
  ...both('hex entry over a selection', 'a^b|c', 'Control+Shift+KeyU 4 1 Space', { only: 3 }),
  ...both('hex entry while overwriting', 'a|bc', 'Insert Control+Shift+KeyU 4 1 Space'),
  ...password('hex entry', 'a|b', 'Control+Shift+KeyU e 9 Space'),
  ...[1, 6, 10, 13].flatMap((doubleClick) =>
    both(`a double click at ${doubleClick}`, "|file.txt -- don't", undefined, { doubleClick }),
  ),
  ...password('a double click', '|one two', undefined, { doubleClick: 1 }),
];
