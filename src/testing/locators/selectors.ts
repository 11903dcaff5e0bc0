import { inspect } from 'node:util';
import { ROLES } from '../../../a11y/atspi/vocabulary.js';
import { choiceOf } from '../../../a11y/format.js';
import type { Role } from '../../../a11y/node.js';
import { isComboBox, isTextField } from '../../../a11y/roles.js';
import { MullionError } from '../../../core/errors.js';
import { toPattern } from '../waiting.js';
import { type Element, inside } from './driver.js';

/** How strictly a locator matches a string. */
export interface TextOptions {
  /** A string matches the whole text. Unless `exact`, when nothing has that text, it matches a part in any case. */
  readonly exact?: boolean;
}

/** Narrows `getByRole` by name and state. What is left out matches anything. */
export interface RoleOptions extends TextOptions {
  readonly name?: string | RegExp;
  readonly checked?: boolean | 'mixed';
  readonly pressed?: boolean;
  readonly selected?: boolean;
  readonly expanded?: boolean;
  readonly disabled?: boolean;
  readonly focused?: boolean;
  readonly level?: number;
}

/** One link of a locator's chain. */
export interface Selector {
  /** As it was written. */
  readonly source: string;
  /** Gives what it finds from `found`. Elements that fail `counts` are passed over. */
  apply(found: readonly Element[], counts: (element: Element) => boolean): Element[];
}

const STATES = ['checked', 'pressed', 'selected', 'expanded', 'disabled', 'focused', 'level'] as const;
const LABELLED: readonly Role[] = [
  'checkbox',
  'switch',
  'radio',
  'radiogroup',
  'slider',
  'spinbutton',
  'combobox',
  'textbox',
  'searchbox',
  'listbox',
  'tree',
  'grid',
  'treegrid',
  'table',
  'progressbar',
  'meter',
];

const NAMED_BY_TEXT: readonly Role[] = ['button', 'option', 'checkbox', 'radio'];

export function byRole(role: Role, options: RoleOptions = {}): Selector {
  if (!Object.hasOwn(ROLES, role)) refuse(`There is no role ${inspect(role)}. Use: ${Object.keys(ROLES).join(', ')}.`);
  const known = ['name', 'exact', ...STATES];
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown) refuse(`getByRole has no option "${unknown}". Use: ${known.join(', ')}.`);
  const named = options.name === undefined ? undefined : textFilter(options.name, options, nameOf);
  const fits = ({ description, focused }: Element): boolean => {
    const has = { ...description, focused };
    return STATES.every((state) => options[state] === undefined || options[state] === (has[state] ?? false));
  };
  return search(call('getByRole', role, options), (elements) => {
    const ofRole = elements.filter(({ description }) => sameRole(description.role, role));
    return (named?.(ofRole) ?? ofRole).filter(fits);
  });
}

export function byLabel(label: string | RegExp, options: TextOptions = {}): Selector {
  // A label's colon is typography, which toolkits keep in the name.
  const named = textFilter(label, options, ({ name }) =>
    String(label).includes(':') ? name : name.replace(/\s*:$/, ''),
  );
  return search(call('getByLabel', label, options), (elements) => named(elements.filter(hasLabel)));
}

export function byText(text: string | RegExp, options: TextOptions = {}): Selector {
  const shown = textFilter(text, options, (element) => (showsItsName(element) ? ownTextOf(element) : ''));
  return search(call('getByText', text, options), (elements) => {
    const found = shown(elements);
    const innermost = found.filter((element) => !inside(element).some((inner) => found.includes(inner)));
    // In a page, the name of a check box is drawn by a label beside it.
    const drawn = innermost.filter(({ inPage, description }) => !inPage || description.text?.content);
    return drawn.length > 0 ? drawn : innermost;
  });
}

export function byTestId(id: string): Selector {
  if (typeof id !== 'string') refuse(`A test id is a string, not ${inspect(id)}.`);
  return search(call('getByTestId', id), (all) => all.filter(({ description }) => description.automationId === id));
}

export function withText(hasText: string | RegExp): Selector {
  const filter = textFilter(hasText, {}, textOf);
  return { source: call('filter', { hasText }), apply: (found) => found.filter((each) => filter([each]).length > 0) };
}

export function byPlace(index: number): Selector {
  if (!Number.isInteger(index)) refuse(`A place is a whole number, not ${inspect(index)}.`);
  return { source: call('nth', index), apply: (found) => found.slice(index).slice(0, 1) };
}

/** What a field holds, what a combo box shows, or all the words in anything else. */
export function textOf(element: Element): string {
  if (isComboBox(element)) return choiceOf(element) ?? '';
  if (element.wholeText) return element.wholeText;
  const { text } = element.description;
  if (text && (text.content || text.editable)) return text.content;
  const words = element.children.filter(({ hidden }) => !hidden).map(textOf);
  return words.filter(Boolean).join(' ') || (showsItsName(element) ? element.name : '');
}

/** In a page, a button or link may have a label in place of text. */
function hasLabel({ description: { role, text }, inPage, name }: Element): boolean {
  if (inPage && (role === 'button' || role === 'link')) return text?.content !== name;
  return LABELLED.includes(role);
}

/** A row is known by its cells. */
function nameOf(element: Element): string {
  return element.name || (element.description.role === 'row' ? textOf(element) : '');
}

function ownTextOf({ description, name }: Element): string {
  return description.text?.content || name;
}

/** The name of a field is drawn by its label, and that of a window by the window manager. */
function showsItsName(element: Element): boolean {
  const { role, text } = element.description;
  // A page gives names that it does not show to landmarks, groups and much else.
  if (element.inPage && !text?.content) return NAMED_BY_TEXT.includes(role);
  const labelled = LABELLED.includes(role) && !['checkbox', 'switch', 'radio'].includes(role);
  return !labelled && !isTextField(element) && role !== 'img' && element.parent?.parent !== undefined;
}

/** Other toolkits do not tell a grid from a table, so a test need not either. */
function sameRole(actual: Role, wanted: Role): boolean {
  const plain = (role: Role): Role => (role === 'grid' ? 'table' : role === 'gridcell' ? 'cell' : role);
  return plain(actual) === plain(wanted);
}

function search(source: string, filter: (elements: Element[]) => Element[]): Selector {
  return { source, apply: (found, counts) => filter([...new Set(found.flatMap(inside))].filter(counts)) };
}

function textFilter(
  wanted: string | RegExp,
  { exact }: TextOptions,
  read: (element: Element) => string,
): (elements: Element[]) => Element[] {
  const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim();
  const where = (elements: Element[], test: (text: string) => boolean): Element[] =>
    elements.filter((element) => test(tidy(read(element))));
  if (wanted instanceof RegExp) return (elements) => where(elements, (text) => toPattern(wanted).test(text));
  if (typeof wanted !== 'string') refuse(`Match text with a string or a RegExp, not ${inspect(wanted)}.`);
  const whole = tidy(wanted);
  return (elements) => {
    const equal = where(elements, (text) => text === whole);
    if (exact || equal.length > 0 || whole === '') return equal;
    return where(elements, (text) => text.toLowerCase().includes(whole.toLowerCase()));
  };
}

function call(name: string, ...values: unknown[]): string {
  const written = values.map((value) => inspect(value, { breakLength: Infinity })).filter((text) => text !== '{}');
  return `${name}(${written.join(', ')})`;
}

function refuse(message: string): never {
  throw new MullionError('invalid-argument', message);
}
