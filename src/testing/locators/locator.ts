import { listLines } from '../../../a11y/format.js';
import type { Role } from '../../../a11y/node.js';
import { MullionError } from '../../../core/errors.js';
import type { PhysicalRect } from '../../../core/geometry.js';
import type { Screenshot } from '../screenshot.js';
import { type Action, logOfDriver } from '../trace/actions.js';
import type { WaitOptions } from '../waiting.js';
import { setChecked } from './actions/check.js';
import { click, hover, type LocatorClickOptions, type PointOptions } from './actions/click.js';
import { drag, type DragToOptions } from './actions/drag.js';
import { fill } from './actions/fill.js';
import { selectOption } from './actions/select.js';
import { type Element, holdsFocus } from './driver.js';
import { giveFocus } from './focus.js';
import type { Query } from './query.js';
import { reach } from './reach.js';
import { Attempts, notYet } from './retry.js';
import {
  byLabel,
  byPlace,
  byRole,
  byTestId,
  byText,
  type RoleOptions,
  textOf,
  type TextOptions,
  withText,
} from './selectors.js';

/** What an element says of itself at one moment. A state is `undefined` where it cannot apply. */
export interface ElementState {
  readonly role: Role;
  readonly name: string;
  /** With the error message of an invalid field. */
  readonly description: string;
  /** What a field holds, what a combo box shows, or all the words in anything else. */
  readonly text: string;
  /** Of a slider, spin button or progress bar. */
  readonly value: number | undefined;
  readonly checked: boolean | 'mixed' | undefined;
  readonly pressed: boolean | undefined;
  readonly selected: boolean | undefined;
  readonly expanded: boolean | undefined;
  readonly level: number | undefined;
  /** It, or something in it, has the keyboard. */
  readonly focused: boolean;
  readonly disabled: boolean;
  readonly required: boolean;
  readonly invalid: boolean;
  readonly readOnly: boolean;
}

/** Whether `locator.waitFor` waits for the element to show or to go. */
export interface WaitForOptions extends WaitOptions {
  /** Default: `visible`. */
  readonly state?: 'visible' | 'hidden';
}

/** Somewhere to look for elements: a desktop, a program, an app in this process, or a locator. */
export interface Scope {
  /** @internal */
  readonly query: Query;
  getByRole(role: Role, options?: RoleOptions): Locator;
  /** A field or other control, by its label. */
  getByLabel(label: string | RegExp, options?: TextOptions): Locator;
  /** The innermost element that shows the text. */
  getByText(text: string | RegExp, options?: TextOptions): Locator;
  /** By `automationId`, which is the accessible id in GTK and Qt. */
  getByTestId(id: string): Locator;
  /** The tree as text: one line an element, with its role, name, states and value. Waits for a window. */
  snapshot(options?: WaitOptions): Promise<string>;
}

/** The base of each kind of scope. */
export class Finder implements Scope {
  /** @internal */
  readonly query: Query;

  /** @internal */
  constructor(query: Query) {
    this.query = query;
  }

  getByRole(role: Role, options?: RoleOptions): Locator {
    return new Locator(this.query.with(byRole(role, options)));
  }

  getByLabel(label: string | RegExp, options?: TextOptions): Locator {
    return new Locator(this.query.with(byLabel(label, options)));
  }

  getByText(text: string | RegExp, options?: TextOptions): Locator {
    return new Locator(this.query.with(byText(text, options)));
  }

  getByTestId(id: string): Locator {
    return new Locator(this.query.with(byTestId(id)));
  }

  async snapshot(options?: WaitOptions): Promise<string> {
    const { query } = this;
    return new Attempts(query.driver, options).until(`${query} to show`, (root) => snapshotOf(query.one(root)));
  }
}

/** Finds its element anew for each use, and waits until the element is there and ready. */
export class Locator extends Finder {
  first(): Locator {
    return this.nth(0);
  }

  last(): Locator {
    return this.nth(-1);
  }

  /** From 0, or from the end if negative. */
  nth(index: number): Locator {
    return new Locator(this.query.with(byPlace(index)));
  }

  /** Keeps the matches that have the text somewhere in them. */
  filter({ hasText }: { readonly hasText: string | RegExp }): Locator {
    return new Locator(this.query.with(withText(hasText)));
  }

  async click(options: LocatorClickOptions = {}): Promise<void> {
    await this.#act({ call: 'click', args: [options] }, () => click(this.#attempts(options), this.query, options));
  }

  async hover(options: PointOptions = {}): Promise<void> {
    await this.#act({ call: 'hover', args: [options] }, () => hover(this.#attempts(options), this.query, options));
  }

  /** Clicks the field, selects all and types. */
  async fill(text: string, options?: WaitOptions): Promise<void> {
    await this.#act({ call: 'fill', args: [text], typing: 'fill' }, () =>
      fill(this.#attempts(options), this.query, text),
    );
  }

  /** Moves the focus as assistive technology does, with no click. */
  async focus(options?: WaitOptions): Promise<void> {
    await this.#act({ call: 'focus', args: [] }, () => giveFocus(this.#attempts(options), this.query));
  }

  /** Focuses the element, then presses a key or chord. */
  async press(chord: string, options?: WaitOptions): Promise<void> {
    await this.#act({ call: 'press', args: [chord], typing: 'keys' }, async () => {
      await this.focus(options);
      await this.query.driver.keyboard.press(chord);
    });
  }

  async check(options?: WaitOptions): Promise<void> {
    await this.#act({ call: 'check', args: [] }, () => setChecked(this.#attempts(options), this.query, true));
  }

  async uncheck(options?: WaitOptions): Promise<void> {
    await this.#act({ call: 'uncheck', args: [] }, () => setChecked(this.#attempts(options), this.query, false));
  }

  /** Clicks an option of a list box, or opens a combo box and clicks one. */
  async selectOption(name: string | RegExp, options?: WaitOptions): Promise<void> {
    await this.#act({ call: 'selectOption', args: [name] }, () =>
      selectOption(this.#attempts(options), this.query, name),
    );
  }

  async dragTo(target: Locator, options: DragToOptions = {}): Promise<void> {
    if (!(target instanceof Locator)) throw new MullionError('invalid-argument', 'Drag to a locator.');
    await this.#act({ call: 'dragTo', args: [target, options] }, () =>
      drag(this.#attempts(options), this.query, target.query, options),
    );
  }

  async scrollIntoView(options?: WaitOptions): Promise<void> {
    await this.#act({ call: 'scrollIntoView', args: [] }, () => this.bounds(options));
  }

  async waitFor({ state = 'visible', ...options }: WaitForOptions = {}): Promise<void> {
    if (state !== 'visible' && state !== 'hidden') {
      throw new MullionError('invalid-argument', `Wait for the state "visible" or "hidden", not "${state}".`);
    }
    await this.#attempts(options).until(`${this} to be ${state}`, (root) => {
      const shows = this.query.count(root) > 0;
      if (shows !== (state === 'visible')) notYet(shows ? 'it still shows.' : 'nothing matches.');
    });
  }

  /** How many elements match now. It does not wait for any. */
  async count(): Promise<number> {
    return this.#attempts().until('the tree', (root) => this.query.all(root).length);
  }

  async state(options?: WaitOptions): Promise<ElementState> {
    return this.#attempts(options).until(String(this), (root) => stateOf(this.query.one(root)));
  }

  /** In pixels of the screen, once the element is in sight and at rest. */
  async bounds(options?: WaitOptions): Promise<PhysicalRect> {
    return (await reach(this.#attempts(options), this.query, { passive: true })).bounds;
  }

  /** The part of the screen that the element covers. */
  async screenshot(options?: WaitOptions): Promise<Screenshot> {
    const { element, bounds } = await reach(this.#attempts(options), this.query, { passive: true });
    return (await this.query.driver.screenshotOf(element)).crop(bounds);
  }

  override toString(): string {
    return String(this.query);
  }

  #act(action: Action, body: () => Promise<unknown>): Promise<unknown> {
    return logOfDriver(this.query.driver).act({ ...action, call: `${this}.${action.call}` }, body);
  }

  #attempts(options?: WaitOptions): Attempts {
    return new Attempts(this.query.driver, options);
  }
}

export function snapshotOf(element: Element): string {
  const lines = (element.parent ? [element] : element.children).flatMap((top) => listLines(top, { focus: false }));
  return lines.join('\n') || (element.parent ? '' : notYet('it shows no window.'));
}

export function stateOf(element: Element): ElementState {
  const { role, value, checked, pressed, selected, expanded, level, disabled, required, invalid, readOnly } =
    element.description;
  return {
    role,
    name: element.name,
    description: element.help,
    text: textOf(element),
    value: value?.current,
    checked,
    pressed,
    selected,
    expanded,
    level,
    focused: holdsFocus(element),
    disabled: Boolean(disabled),
    required: Boolean(required),
    invalid: Boolean(invalid),
    readOnly: Boolean(readOnly),
  };
}

/** Gives an object of another class the methods of a scope. */
export function withScope<Base extends object>(base: Base, query: Query): Base & Scope {
  const finder = new Finder(query);
  const scope: Scope = {
    query,
    getByRole: (role, options) => finder.getByRole(role, options),
    getByLabel: (label, options) => finder.getByLabel(label, options),
    getByText: (text, options) => finder.getByText(text, options),
    getByTestId: (id) => finder.getByTestId(id),
    snapshot: (options) => finder.snapshot(options),
  };
  return Object.assign(base, scope);
}
