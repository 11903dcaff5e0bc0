/** The words in which Orca 43 to 51 tell a control's role and state, in English. */

/** The ARIA roles that Orca says. It gives an option, a menu item, a tree item and a cell by their names alone. */
const ROLE_WORDS = {
  alert: 'alert',
  button: '(?:push |toggle |menu )?button',
  checkbox: 'check box',
  columnheader: 'column header',
  combobox: '(?:editable )?combo box',
  dialog: 'dialog',
  group: 'panel',
  heading: 'heading(?: level)?(?: (\\d))?',
  img: 'image|icon',
  link: '(?:visited )?link',
  list: 'List with \\d+ items?',
  listbox: 'List with \\d+ items?|list box',
  menu: 'menu',
  menuitemcheckbox: 'check menu item',
  menuitemradio: 'radio menu item',
  progressbar: 'progress bar',
  radio: 'radio button',
  rowheader: 'row header',
  slider: '(?:horizontal |vertical )?slider',
  spinbutton: 'spin button',
  switch: 'switch',
  tab: 'page tab',
  table: 'table with \\d+ rows? \\d+ columns?',
  textbox: 'entry|(?:password )?text',
  toolbar: 'tool bar',
} as const;

/** A role that Orca says. */
export type SpokenRole = keyof typeof ROLE_WORDS;

export const SPOKEN_ROLES = Object.keys(ROLE_WORDS) as SpokenRole[];

/** They are listed so that no part of one is taken for a role above. */
const OTHER_ROLES = 'menu item|menu bar|page tab list|tree item|list item|table cell|tree table|tree|scroll bar|form';

export interface States {
  readonly checked?: boolean | 'mixed';
  readonly pressed?: boolean;
  readonly selected?: boolean;
  readonly expanded?: boolean;
  readonly disabled?: true;
  readonly level?: number;
}

const STATE_WORDS: Readonly<Record<string, States>> = {
  'checked|on': { checked: true },
  'not checked|off': { checked: false },
  'partially checked': { checked: 'mixed' },
  pressed: { pressed: true },
  'not pressed': { pressed: false },
  selected: { selected: true },
  'not selected|unselected': { selected: false },
  expanded: { expanded: true },
  collapsed: { expanded: false },
  grayed: { disabled: true },
  'tree level (\\d+)': {},
  'required|read only|invalid entry|multi-select|clickable|opens \\w+|\\d+ percent|\\d+ of \\d+|\\d+ items?': {},
};

/** Some words of an utterance. With neither `roles` nor `states`, it is one word of a name, a value or other text. */
export interface Phrase {
  readonly text: string;
  /** The roles that these words can mean. */
  readonly roles?: readonly SpokenRole[];
  readonly states?: States;
}

interface Entry extends Omit<Phrase, 'text'> {
  readonly pattern: RegExp;
}

const atStart = (words: string): RegExp => new RegExp(`^(?:${words})(?=\\.?(?: |$))`);

const ENTRIES: readonly Entry[] = [
  ...SPOKEN_ROLES.map((role) => ({ pattern: atStart(ROLE_WORDS[role]), roles: [role] })),
  { pattern: atStart(OTHER_ROLES), roles: [] },
  ...Object.entries(STATE_WORDS).map(([words, states]) => ({ pattern: atStart(words), states })),
];

/** The longest phrase that `text` starts with, so that "not checked" and "radio button" stay whole. */
export function firstPhrase(text: string): Phrase {
  const lengths = ENTRIES.map(({ pattern }) => pattern.exec(text)?.[0].length ?? 0);
  const longest = Math.max(...lengths);
  if (longest === 0) return { text: text.split(' ', 1)[0]! };
  const entries = ENTRIES.filter((_entry, index) => lengths[index] === longest);
  const { pattern, roles, states } = entries[0]!;
  const level = pattern.exec(text)![1];
  return {
    text: text.slice(0, longest),
    roles: roles && entries.flatMap((entry) => entry.roles ?? []),
    states: level ? { level: Number(level) } : states,
  };
}

/** What follows `start` in `text`, without the full stop that Orca may put between them. */
export function after(text: string, start: string): string {
  return text.slice(start.length).replace(/^\.?(?: |$)/, '');
}

export function startsWithWords(text: string, words: string): boolean {
  return text.startsWith(words) && /^\.?(?: |$)/.test(text.slice(words.length));
}
