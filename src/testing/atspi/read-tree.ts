import { CACHE_ITEM, CACHE_PATH } from '../../../a11y/atspi/cache.js';
import { NULL_REFERENCE, type Reference } from '../../../a11y/atspi/references.js';
import { ROLE_NUMBERS } from '../../../a11y/atspi/vocabulary.js';
import type { Description, RangeValue, Role, TextContent } from '../../../a11y/node.js';
import { BusError } from '../../../core/dbus/errors.js';
import { around, type Element, inside } from '../locators/driver.js';
import type { AtspiClient } from './client.js';
import { hasState, translate } from './translate.js';

export interface Application {
  readonly reference: Reference;
  readonly pid: number;
  readonly toolkit: string;
  /** The path that last said it took the focus. In a GTK 3 combo box, that is a button which no one lists as a child. */
  lastFocused?: string;
}

export interface BusElement extends Element {
  readonly reference: Reference;
  readonly application: Application;
}

/** What a toolkit's cache tells of an object in one call for all of them. */
interface Basics {
  readonly name: string;
  readonly help: string;
  readonly role: number;
  readonly states: readonly number[];
  readonly interfaces: readonly string[];
  readonly childCount: number;
}

/** A GTK or Qt table has a child for each cell, seen or not. */
const MOST_CHILDREN = 400;
const LABELLED_BY = 2;
const UNLABELLED: readonly Role[] = ['generic', 'label', 'option', 'menuitem', 'cell', 'row', 'listitem', 'treeitem'];

/** Reads the windows of one application. */
export class TreeReader {
  readonly #client: AtspiClient;
  readonly #application: Application;
  readonly #aroundFocus: string[] = [];
  readonly #cached = new Map<string, Basics>();

  constructor(client: AtspiClient, application: Application) {
    this.#client = client;
    this.#application = application;
  }

  async windows(root: Element): Promise<BusElement[]> {
    const { reference, lastFocused } = this.#application;
    const [items] = await optional(this.#client.call([reference[0], CACHE_PATH], 'Cache.GetItems', `a${CACHE_ITEM}`), [
      [],
    ]);
    for (const [object, , , , childCount, interfaces, name, role, help, states] of items) {
      this.#cached.set(object.join(''), { name, help, role, states, interfaces, childCount });
    }
    for (let path = lastFocused; path && this.#aroundFocus.length < 4;) {
      this.#aroundFocus.push(path);
      path = ((await optional(this.#client.get([reference[0], path], 'Accessible.Parent'), [])) as string[])[1];
    }
    const windows = await this.#children(reference, -1, root, []);
    // GTK lists an open menu under what opened it, and again as a window.
    const seen = new Set<string>();
    return windows.filter((window) => {
      const isRepeat = seen.has(window.id) || (!window.name && inside(window).some(({ id }) => seen.has(id)));
      for (const { id } of inside(window)) seen.add(id);
      return !isRepeat;
    });
  }

  async #children(of: Reference, known: number, parent: Element, outer: readonly Role[]): Promise<BusElement[]> {
    const client = this.#client;
    const count = known < 0 ? Number(await client.get(of, 'Accessible.ChildCount')) : known;
    if (count <= 0) return [];
    const at = async (_: unknown, index: number): Promise<Reference> =>
      (await client.call(of, 'Accessible.GetChildAtIndex', '(so)', 'i', [index]))[0];
    const references =
      count > MOST_CHILDREN && this.#application.toolkit !== 'Mullion'
        ? await Promise.all(Array.from({ length: MOST_CHILDREN }, at))
        : (await client.call(of, 'Accessible.GetChildren', 'a(so)'))[0];
    const outerIds = [parent, ...around(parent)].map(({ id }) => id);
    const fresh = references.filter((each) => each[1] !== NULL_REFERENCE[1] && !outerIds.includes(each.join('')));
    return (await Promise.all(fresh.map((each) => this.#element(each, parent, outer)))).flat();
  }

  async #element(reference: Reference, parent: Element, outer: readonly Role[]): Promise<BusElement[]> {
    const id = reference.join('');
    const [basics, [attributes]] = await Promise.all([
      this.#cached.get(id) ?? this.#basics(reference),
      optional(this.#client.call(reference, 'Accessible.GetAttributes', 'a{ss}'), [{}]),
    ]);
    const { states } = basics;
    const inComboBox = outer.includes('combobox');
    // What is only scrolled away is still "visible". A closed combo box is read for its choice.
    if (!hasState(states, 'visible') && !inComboBox && !hasState(states, 'transient')) return [];

    const base = translate({ ...basics, attributes, outer });
    const [label, details] = await Promise.all([
      this.#label(reference, base, basics),
      this.#details(reference, base, basics, attributes),
    ]);
    // GTK and Qt name a combo box by its choice.
    const namedByChoice = base.role === 'combobox' && !attributes['xml-roles'];
    // GTK takes a box for hidden once its corner is scrolled away.
    const hidden = parent.hidden || (base.role !== 'generic' && !hasState(states, 'showing'));
    // In Qt 6.8 the choice of a closed combo box claims the focus for good.
    const isClosedChoice = inComboBox && hidden && base.role === 'option';
    const claimsFocus = hasState(states, 'focused') && !isClosedChoice;
    const children: BusElement[] = [];
    const element: BusElement = {
      id,
      reference,
      application: this.#application,
      parent,
      children,
      name: namedByChoice ? (label ?? basics.name) : basics.name || (label ?? ''),
      help: basics.help,
      hidden,
      focused: claimsFocus || (base.role === 'combobox' && this.#aroundFocus.includes(reference[1])),
      description: {
        ...base,
        ...details,
        ...(namedByChoice && label && !details.text && { text: { content: basics.name } }),
      },
    };
    children.push(...(await this.#children(reference, basics.childCount, element, [base.role, ...outer])));
    // Qt's scroll area has no role, and keeps each scroll bar in a box.
    const isBox = (box: Element): boolean =>
      box.description.role === 'generic' &&
      box.children.length === 1 &&
      box.children[0]!.description.role === 'scrollbar';
    const scrolls = this.#application.toolkit === 'Qt' && base.role === 'generic' && children.some(isBox);
    return [
      scrolls ? Object.assign(element, { description: { ...element.description, role: 'scrollpane' } }) : element,
    ];
  }

  async #basics(reference: Reference): Promise<Basics> {
    const client = this.#client;
    const [name, help, [role], [states], [interfaces]] = await Promise.all([
      client.get(reference, 'Accessible.Name'),
      client.get(reference, 'Accessible.Description'),
      client.call(reference, 'Accessible.GetRole', 'u'),
      client.call(reference, 'Accessible.GetState', 'au'),
      client.call(reference, 'Accessible.GetInterfaces', 'as'),
    ]);
    return { name: String(name), help: String(help), role, states, interfaces, childCount: -1 };
  }

  async #label(reference: Reference, { role }: Description, { name }: Basics): Promise<string | undefined> {
    if (this.#application.toolkit === 'Mullion' || UNLABELLED.includes(role) || (name && role !== 'combobox'))
      return undefined;
    const [relations] = await optional(this.#client.call(reference, 'Accessible.GetRelationSet', 'a(ua(so))'), [[]]);
    const label = relations.find(([type]) => type === LABELLED_BY)?.[1][0];
    return label && String(await this.#client.get(label, 'Accessible.Name'));
  }

  async #details(
    reference: Reference,
    { role }: Description,
    basics: Basics,
    attributes: Readonly<Record<string, string>>,
  ): Promise<Partial<Description>> {
    const offers = (name: string): boolean => basics.interfaces.includes(`org.a11y.atspi.${name}`);
    const asksForId = !attributes.id && this.#application.toolkit !== 'Mullion';
    const [text, value, id] = await Promise.all([
      offers('Text') ? this.#text(reference, role, basics) : undefined,
      offers('Value') ? this.#value(reference) : undefined,
      asksForId ? optional(this.#client.get(reference, 'Accessible.AccessibleId'), '') : attributes.id,
    ]);
    return { text, value, automationId: id ? String(id) : undefined };
  }

  async #text(reference: Reference, role: Role, basics: Basics): Promise<TextContent> {
    const [content] = await this.#client.call(reference, 'Text.GetText', 's', 'ii', [0, -1]);
    // A stepper has the state for Orca's sake, and takes no text.
    const isStepper = role === 'spinbutton' && !basics.interfaces.includes('org.a11y.atspi.EditableText');
    return {
      content,
      editable: hasState(basics.states, 'editable') && role !== 'label' && !isStepper,
      multiline: hasState(basics.states, 'multi-line'),
      password: basics.role === ROLE_NUMBERS['password text'],
    };
  }

  async #value(reference: Reference): Promise<RangeValue> {
    const names = ['CurrentValue', 'MinimumValue', 'MaximumValue', 'MinimumIncrement'];
    const numbers = await Promise.all(names.map((name) => optional(this.#client.get(reference, `Value.${name}`), 0)));
    const [current = 0, min = 0, max = 0, step = 0] = numbers.map(Number);
    return { current, min, max, step };
  }
}

/** For what some toolkits answer with an error, or in an older form. */
export function optional<T>(answer: Promise<T>, fallback: NoInfer<T>): Promise<T> {
  return answer.catch((error: { code?: string }) => {
    if (error instanceof BusError || error.code === 'protocol') return fallback;
    throw error;
  });
}
