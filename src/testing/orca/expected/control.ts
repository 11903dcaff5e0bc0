/**
 * Finds a control in Orca's speech, whatever the release and the toolkit:
 *
 * 1. Take the name from the start of an utterance.
 * 2. Read on, through this utterance and the next ones, for as long as the words are a role, states and a value. They
 *    come in any order, and releases divide them differently.
 * 3. Stop at other words, at a second role and at a cancel, since those belong to something else.
 */
import { toPattern } from '../../waiting.js';
import { after, firstPhrase, type Phrase, type SpokenRole, startsWithWords, type States } from './phrases.js';

/** A control as Orca presents it. Orca must say each part that is given, and what is left out matches anything. */
export interface SpokenControl {
  readonly role?: SpokenRole;
  /** A string is the whole name. */
  readonly name?: string | RegExp;
  /** Of a check box, a switch or a radio button. */
  readonly checked?: boolean | 'mixed';
  readonly pressed?: boolean;
  /** Orca says it when a selection changes. On focus, it tells only of an item that is not selected. */
  readonly selected?: boolean;
  readonly expanded?: boolean;
  /** Orca says nothing of a control that is enabled. */
  readonly disabled?: true;
  /** Of a heading, or of a tree item where it differs from the last one's. */
  readonly level?: number;
  /** The whole value of a field, a slider or a combo box. */
  readonly value?: string | number;
}

const STATE_NAMES = ['checked', 'pressed', 'selected', 'expanded', 'disabled', 'level'] as const;

/** Before it, a switch outside a web page is a toggle button. */
const FIRST_WITH_SWITCHES = 48;
/** After these, an utterance may go on with a value or a message. */
const WITH_TEXT: readonly SpokenRole[] = ['textbox', 'combobox', 'spinbutton', 'slider', 'dialog', 'alert'];
const NUMBER = /^-?\d[\d.,]*$/;
const ON_OR_OFF = /^(?:on|off)$/;
export const MOST_UTTERANCES = 8;

/** Gives how many of `utterances`, from the first, present the control. */
export function findControl(wanted: SpokenControl, utterances: readonly string[], release: number): number | undefined {
  const [first = '', ...others] = utterances.map(withSingleSpaces);
  for (const name of possibleNames(first, wanted.name)) {
    const reading = new Reading(wanted, release, name !== '');
    for (const [index, text] of [name ? after(first, name) : first, ...others].entries()) {
      const outcome = reading.read(text);
      if (outcome !== 'foreign' && reading.isComplete) return index + 1;
      if (outcome !== 'open') break;
    }
  }
  return undefined;
}

function withSingleSpaces(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

function possibleNames(utterance: string, wanted: SpokenControl['name']): string[] {
  if (typeof wanted === 'string') {
    const name = withSingleSpaces(wanted);
    return startsWithWords(utterance, name) ? [name] : [];
  }
  const starts: string[] = [];
  for (let rest = utterance; rest;) {
    const { text } = firstPhrase(rest);
    starts.push(utterance.slice(0, utterance.length - rest.length + text.length));
    rest = after(rest, text);
  }
  if (!wanted) return ['', ...starts];
  const pattern = toPattern(wanted);
  return starts.filter((name) => pattern.test(name) || pattern.test(name.replace(/\.$/, '')));
}

/** Whether Orca says these words between a name and such a role. If not, they are the end of a longer name. */
function mayPrecede({ text, states }: Phrase, roles: readonly SpokenRole[]): boolean {
  if (!states) return roles.includes('spinbutton') || roles.includes('combobox');
  if (ON_OR_OFF.test(text)) return roles.includes('switch');
  if (states.selected !== undefined) return roles.includes('radio') || roles.includes('menuitemradio');
  return states.checked === undefined && states.pressed === undefined && !/^\d/.test(text);
}

/** What has been heard after a name. */
class Reading {
  readonly #wanted: SpokenControl;
  readonly #release: number;
  readonly #isNamed: boolean;
  #roles: readonly SpokenRole[] | undefined;
  #states: States = {};
  #hasValue = false;
  readonly #beforeRole: Phrase[] = [];

  constructor(wanted: SpokenControl, release: number, isNamed: boolean) {
    this.#wanted = wanted;
    this.#release = release;
    this.#isNamed = isNamed;
  }

  get isComplete(): boolean {
    const { role, name, value } = this.#wanted;
    if (role && !this.#roles?.includes(role)) return false;
    // With no role, the end of a sentence such as "Have you checked" would pass for a control.
    if (this.#isNamed && name === undefined && !this.#roles) return false;
    // "Item 12" is not "Item".
    if (!this.#roles && this.#beforeRole.some(({ states }) => !states)) return false;
    if (value !== undefined && !this.#hasValue) return false;
    const states = { ...this.#states, checked: this.#checked };
    return STATE_NAMES.every((state) => this.#wanted[state] === undefined || this.#wanted[state] === states[state]);
  }

  /** It is `open` if the next utterance may add to it, and `closed` if it ends in the control's own text. */
  read(utterance: string): 'open' | 'closed' | 'foreign' {
    for (let rest = utterance; rest;) {
      const value = this.#valueAt(rest);
      if (value) {
        this.#hasValue = true;
        rest = after(rest, value);
        continue;
      }
      const { text, roles, states } = firstPhrase(rest);
      const isForeign = roles ? this.#roles !== undefined : !states && !NUMBER.test(text);
      if (isForeign) return this.#roles?.some((role) => WITH_TEXT.includes(role)) ? 'closed' : 'foreign';
      if (roles && !this.#beforeRole.every((phrase) => mayPrecede(phrase, roles))) return 'foreign';
      if (states && this.#contradicts(states)) return 'foreign';
      if (roles) this.#roles = this.#mayBeSwitch(text) ? [...roles, 'switch'] : roles;
      else if (!this.#roles) this.#beforeRole.push({ text, states });
      this.#states = { ...states, ...this.#states };
      rest = after(rest, text);
    }
    return 'open';
  }

  /** A radio button is "selected" and a switch may be "pressed". When one changes, that word is all that Orca says. */
  get #checked(): States['checked'] {
    const { checked, selected, pressed } = this.#states;
    const isChange = !this.#isNamed && !this.#roles;
    if (checked !== undefined) return checked;
    if (isChange) return selected ?? pressed;
    if (this.#roles?.includes('radio') || this.#roles?.includes('menuitemradio')) return selected;
    return this.#roles?.includes('switch') ? pressed : undefined;
  }

  /** A switch that is "on" and then "not pressed" has the first word in its name. */
  #contradicts({ checked, pressed }: States): boolean {
    const wasOnOrOff = this.#beforeRole.some(({ text }) => ON_OR_OFF.test(text));
    return wasOnOrOff && (checked ?? pressed) !== undefined;
  }

  #mayBeSwitch(roleWords: string): boolean {
    return roleWords === 'toggle button' && this.#release < FIRST_WITH_SWITCHES;
  }

  /** The wanted value, if `text` starts with it and it is not the start of a longer one. */
  #valueAt(text: string): string | undefined {
    if (this.#wanted.value === undefined) return undefined;
    const value = withSingleSpaces(String(this.#wanted.value));
    if (!startsWithWords(text, value)) return undefined;
    const rest = after(text, value);
    const { roles, states } = firstPhrase(rest);
    return !rest || roles || states ? value : undefined;
  }
}
