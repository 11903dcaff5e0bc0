import type { KeyEvent } from '../../../core/input.js';
import { LruCache } from '../../../core/lru-cache.js';
import { demand } from './props.js';
import type { ViewKeyEvent } from './view.js';

const MODIFIERS = {
  Control: 'control',
  Ctrl: 'control',
  Alt: 'alt',
  Shift: 'shift',
  Meta: 'meta',
  Super: 'meta',
} as const;
const SHOWN: Record<string, string> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  ' ': 'Space',
  Escape: 'Esc',
};

export interface Chord {
  readonly key: string;
  readonly modifiers: ReadonlySet<'control' | 'alt' | 'shift' | 'meta'>;
}

const parsed = new LruCache<Chord>(256);

/** `Control+Shift+S`, `F5` or `Control++`. */
export function parseChord(chord: string): Chord {
  return parsed.obtain(chord, () => readChord(chord));
}

function readChord(chord: string): Chord {
  const rule = 'A shortcut must be modifiers and a key, such as "Control+Shift+S"';
  demand(typeof chord === 'string', rule, chord);
  const names = chord.split(/\+(?!$)/);
  const key = names.pop()!;
  const isKey = [...key].length === 1 || /^[A-Z][A-Za-z\d]+$/.test(key);
  demand(isKey && names.every((name) => Object.hasOwn(MODIFIERS, name)), rule, chord);
  return {
    key: key === 'Space' ? ' ' : [...key].length === 1 ? key.toLowerCase() : key,
    modifiers: new Set(names.map((name) => MODIFIERS[name as keyof typeof MODIFIERS])),
  };
}

export function matchesChord({ shortcutKey, modifiers: held }: KeyEvent, chord: string): boolean {
  const { key, modifiers } = parseChord(chord);
  // Which symbols need Shift depends on the layout.
  const anyShift = /^[^\p{L}\s]$/u.test(key) && !modifiers.has('shift');
  const agrees = (name: 'control' | 'alt' | 'shift' | 'meta'): boolean => held[name] === modifiers.has(name);
  return shortcutKey === key && agrees('control') && agrees('alt') && agrees('meta') && (anyShift || agrees('shift'));
}

/** As a menu shows it. */
export function chordLabel(chord: string): string {
  const { key, modifiers } = parseChord(chord);
  const names = { shift: 'Shift', control: 'Ctrl', alt: 'Alt', meta: 'Super' } as const;
  const held = Object.entries(names).filter(([name]) => modifiers.has(name as keyof typeof names));
  return [...held.map(([, shown]) => shown), SHOWN[key] ?? (key.length === 1 ? key.toUpperCase() : key)].join('+');
}

/** No Control, Alt or Super. */
export function isPlain({ modifiers }: KeyEvent): boolean {
  return !modifiers.control && !modifiers.alt && !modifiers.meta;
}

/** A key as the app's handlers see it. */
export function viewKeyEvent(event: KeyEvent): Omit<ViewKeyEvent, 'preventDefault'> {
  const { key, code, text, modifiers, repeat } = event;
  return { key, code, text, modifiers, repeat, matches: (chord) => matchesChord(event, chord) };
}
