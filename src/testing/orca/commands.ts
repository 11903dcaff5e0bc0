import { MullionError } from '../../../core/errors.js';

/** The keys of Orca's commands in its default, desktop layout. The `review` ones are its flat review. */
export const ORCA_COMMANDS = {
  'where-am-i': 'NumpadEnter',
  title: 'Insert+NumpadEnter',
  'say-all': 'NumpadAdd',
  'text-attributes': 'Insert+f',
  'review-line': 'Numpad8',
  'review-previous-line': 'Numpad7',
  'review-next-line': 'Numpad9',
  'review-first-line': 'Insert+Numpad7',
  'review-last-line': 'Insert+Numpad9',
  'review-word': 'Numpad5',
  'review-previous-word': 'Numpad4',
  'review-next-word': 'Numpad6',
  'review-character': 'Numpad2',
  'review-previous-character': 'Numpad1',
  'review-next-character': 'Numpad3',
  'toggle-review': 'NumpadSubtract',
} as const;

/** The commands that Orca has only in browse mode. Elsewhere their keys are the program's. */
export const BROWSE_COMMANDS = {
  'next-heading': 'h',
  'previous-heading': 'Shift+h',
  'next-heading-1': '1',
  'previous-heading-1': 'Shift+1',
  'next-heading-2': '2',
  'previous-heading-2': 'Shift+2',
  'next-heading-3': '3',
  'previous-heading-3': 'Shift+3',
  'next-heading-4': '4',
  'previous-heading-4': 'Shift+4',
  'next-heading-5': '5',
  'previous-heading-5': 'Shift+5',
  'next-heading-6': '6',
  'previous-heading-6': 'Shift+6',
  'next-link': 'k',
  'previous-link': 'Shift+k',
  'next-landmark': 'm',
  'previous-landmark': 'Shift+m',
  'next-form-field': 'f',
  'previous-form-field': 'Shift+f',
  'next-button': 'b',
  'previous-button': 'Shift+b',
  'next-checkbox': 'x',
  'previous-checkbox': 'Shift+x',
  'next-radio': 'r',
  'previous-radio': 'Shift+r',
  'next-combobox': 'c',
  'previous-combobox': 'Shift+c',
  'next-textbox': 'e',
  'previous-textbox': 'Shift+e',
  'next-list': 'l',
  'previous-list': 'Shift+l',
  'next-list-item': 'i',
  'previous-list-item': 'Shift+i',
  'next-table': 't',
  'previous-table': 'Shift+t',
  'next-image': 'g',
  'previous-image': 'Shift+g',
  'next-paragraph': 'p',
  'previous-paragraph': 'Shift+p',
  'cell-left': 'Alt+Shift+ArrowLeft',
  'cell-right': 'Alt+Shift+ArrowRight',
  'cell-up': 'Alt+Shift+ArrowUp',
  'cell-down': 'Alt+Shift+ArrowDown',
  'first-cell': 'Alt+Shift+Home',
  'last-cell': 'Alt+Shift+End',
  'next-line': 'ArrowDown',
  'previous-line': 'ArrowUp',
  'first-line': 'Control+Home',
  'last-line': 'Control+End',
} as const;

const FIRST_WITH_FORM_FIELD_LETTER = 45;
const FORMER_CHORDS: Partial<Record<OrcaCommand, string>> = {
  'next-form-field': 'Insert+Tab',
  'previous-form-field': 'Insert+Shift+Tab',
};

export const TOGGLE_MODE = 'Insert+a';

/** A command whose keys `orca.perform` knows. */
export type OrcaCommand = keyof typeof ORCA_COMMANDS | keyof typeof BROWSE_COMMANDS;

const CHORDS: Readonly<Record<OrcaCommand, string>> = { ...ORCA_COMMANDS, ...BROWSE_COMMANDS };

export function chordOf(command: OrcaCommand, release: number): string {
  if (!Object.hasOwn(CHORDS, command)) {
    const known = Object.keys(CHORDS).join(', ');
    throw new MullionError('invalid-argument', `Orca has no command "${command}" here. Use: ${known}.`);
  }
  const former = release < FIRST_WITH_FORM_FIELD_LETTER ? FORMER_CHORDS[command] : undefined;
  return former ?? CHORDS[command];
}

export function needsBrowseMode(command: OrcaCommand): boolean {
  return Object.hasOwn(BROWSE_COMMANDS, command);
}

export function searchesForward(command: OrcaCommand): boolean {
  return command.startsWith('next-') && command !== 'next-line';
}

const KEYSYMS: Partial<Record<string, string>> = {
  ArrowLeft: 'Left',
  ArrowRight: 'Right',
  ArrowUp: 'Up',
  ArrowDown: 'Down',
  NumpadEnter: 'KP_Enter',
  NumpadAdd: 'KP_Add',
  NumpadSubtract: 'KP_Subtract',
  Numpad1: 'KP_End',
  Numpad2: 'KP_Down',
  Numpad3: 'KP_Page_Down',
  Numpad4: 'KP_Left',
  Numpad5: 'KP_Begin',
  Numpad6: 'KP_Right',
  Numpad7: 'KP_Home',
  Numpad8: 'KP_Up',
  Numpad9: 'KP_Page_Up',
};

/** The keys of a chord by X's names, with Num Lock off. */
export function keysymsOf(chord: string): string[] {
  return chord.split('+').map((key) => KEYSYMS[key] ?? key);
}

const ECHOES: Partial<Record<string, readonly string[]>> = {
  Insert: ['insert'],
  NumpadEnter: ['enter'],
  NumpadAdd: ['+', 'plus'],
  NumpadSubtract: ['-', 'minus'],
};

/** Whether Orca echoes a command's keys before it answers depends on its release and on the display. */
export function withoutEcho(chord: string, speech: readonly string[]): string[] {
  const answer = [...speech];
  for (const key of chord.split('+')) {
    if (answer.length > 1 && ECHOES[key]?.includes(answer[0]!)) answer.shift();
  }
  return answer;
}

/** As `withoutEcho`, for keys that were handed to Orca. It may leave nothing. */
export function withoutHandedEcho(chord: string, speech: readonly string[]): string[] {
  const answer = [...speech];
  for (const key of chord.split('+')) {
    const echoes = ECHOES[key] ?? [key.toLowerCase()];
    if (echoes.includes(answer[0]?.toLowerCase() ?? '')) answer.shift();
  }
  return answer;
}
