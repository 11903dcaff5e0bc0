import { CACHE_ITEM, CACHE_PATH } from '../../../a11y/atspi/cache.js';
import { NULL_REFERENCE, type Reference } from '../../../a11y/atspi/references.js';
import { ROLE_NUMBERS } from '../../../a11y/atspi/vocabulary.js';
import type { Description, Role } from '../../../a11y/node.js';
import { around, type Element, inside, type ReadOptions } from '../locators/driver.js';
import { type Application, type BusElement, type Draft, isEarlyGtk4, isGtk4 } from './bus-element.js';
import { type AtspiClient, optional } from './client.js';
import { finishGtk4 } from './gtk4.js';
import { dropPlaceholders, finishText, mendChromium } from './page-content.js';
import { type Basics, offers, readAttributes, readBasics, readLabel, readText, readValue } from './read-object.js';
import { hasState, translate, WEB_DOCUMENT } from './translate.js';

/** A GTK or Qt table has a child for each cell, seen or not. */
const MOST_CHILDREN = 400;
const UNLABELLED: readonly Role[] = ['generic', 'label', 'option', 'menuitem', 'cell', 'row', 'listitem', 'treeitem'];
const BROWSERS = ['Gecko', 'Chromium'];

type Parent = Element & Pick<Draft, 'unread'>;

/** Reads the windows of one application. */
export class TreeReader {
  readonly #client: AtspiClient;
  readonly #application: Application;
  readonly #isWhole: boolean;
  readonly #isMullion: boolean;
  readonly #aroundFocus: string[] = [];
  readonly #cached = new Map<string, Basics>();

  constructor(client: AtspiClient, application: Application, { whole = false }: ReadOptions = {}) {
    this.#client = client;
    this.#application = application;
    this.#isWhole = whole;
    this.#isMullion = application.toolkit === 'Mullion';
  }

  async windows(root: Element): Promise<BusElement[]> {
    const { reference, lastFocused, toolkit } = this.#application;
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
    const distinct = windows.filter((window) => {
      const isRepeat = seen.has(window.id) || (!window.name && inside(window).some(({ id }) => seen.has(id)));
      for (const { id } of inside(window)) seen.add(id);
      return !isRepeat;
    });
    return toolkit === 'Chromium' ? mendChromium(distinct) : distinct;
  }

  async #children(of: Reference, known: number, parent: Parent, outer: readonly Role[]): Promise<Draft[]> {
    const references = await this.#childrenOf(of, known, parent);
    const outerIds = [parent, ...around(parent)].map(({ id }) => id);
    let fresh = references.filter((each) => each[1] !== NULL_REFERENCE[1] && !outerIds.includes(each.join('')));
    // Mullion's cache has all that exists. The rest are items out of sight, which it would make up for each call.
    if (this.#isMullion && !this.#isWhole && this.#cached.size > 0 && !outer.includes('combobox')) {
      const existing = fresh.filter((each) => each[0] !== this.#application.reference[0] || this.#isCached(each));
      if (existing.length < fresh.length) parent.unread = 'out-of-sight';
      fresh = existing;
    }
    return (await Promise.all(fresh.map((each) => this.#element(each, parent, outer)))).flat();
  }

  #isCached(reference: Reference): boolean {
    return this.#cached.has(reference.join(''));
  }

  async #childrenOf(of: Reference, known: number, parent: Parent): Promise<readonly Reference[]> {
    const client = this.#client;
    const all = async (): Promise<readonly Reference[]> =>
      (await client.call(of, 'Accessible.GetChildren', 'a(so)'))[0];
    if (parent.inPage) return all();
    const count = known < 0 ? Number(await client.get(of, 'Accessible.ChildCount')) : known;
    if (count <= 0) return [];
    // An early GTK 4 leaves a stack's pages out of the whole list.
    if (this.#isMullion || (count <= MOST_CHILDREN && !isEarlyGtk4(this.#application))) return all();
    if (count > MOST_CHILDREN) parent.unread = 'too-many';
    const at = async (_: unknown, index: number): Promise<Reference> =>
      (await client.call(of, 'Accessible.GetChildAtIndex', '(so)', 'i', [index]))[0];
    return Promise.all(Array.from({ length: Math.min(count, MOST_CHILDREN) }, at));
  }

  async #element(reference: Reference, parent: Element, outer: readonly Role[]): Promise<Draft[]> {
    const { toolkit } = this.#application;
    const id = reference.join('');
    const attributes = await readAttributes(this.#client, reference);
    // Chromium has a child for each run of its parent's text.
    if (parent.inPage && toolkit === 'Chromium' && (await this.#isTextRun(reference, attributes))) return [];
    const basics = this.#cached.get(id) ?? (await readBasics(this.#client, reference));
    const { states } = basics;
    const inComboBox = outer.includes('combobox');
    const isEmbedded = reference[0] !== this.#application.reference[0];
    // WebKit gives no states to the boxes around a page or a frame.
    const isAroundFrame = basics.role === ROLE_NUMBERS['scroll pane'] && !attributes.tag;
    const isPlug = isEmbedded && (parent.inPage ? isAroundFrame : basics.role !== WEB_DOCUMENT);
    // What is only scrolled away is still "visible". A closed combo box is read for its choice.
    const exists = hasState(states, 'visible') || hasState(states, 'transient') || inComboBox || isPlug;
    if (!exists) return [];

    const inPage = Boolean(parent.inPage) || basics.role === WEB_DOCUMENT;
    const base: Description = isPlug ? { role: 'generic' } : translate({ ...basics, attributes, outer, inPage });
    const isNative = !inPage && !this.#isMullion;
    const needsLabel = isNative && !UNLABELLED.includes(base.role) && (!basics.name || base.role === 'combobox');
    const [label, text, value, accessibleId] = await Promise.all([
      needsLabel ? readLabel(this.#client, reference) : undefined,
      offers(basics, 'Text')
        ? readText(this.#client, { reference, application: this.#application, inPage }, base.role, basics)
        : undefined,
      offers(basics, 'Value') ? readValue(this.#client, reference) : undefined,
      isNative && !attributes.id ? optional(this.#client.get(reference, 'Accessible.AccessibleId'), '') : attributes.id,
    ]);
    // GTK and Qt name a combo box by its choice.
    const namedByChoice = isNative && base.role === 'combobox' && !attributes['xml-roles'];
    // Chromium offers to describe an image that has no name, in the name.
    const isOffer = inPage && toolkit === 'Chromium' && base.role === 'img' && !attributes['name-from'];
    const ownName = isOffer ? '' : basics.name;
    const hidden = parent.hidden || this.#isHidden(base, basics, parent, isEmbedded);
    // In Qt 6.8 the choice of a closed combo box claims the focus for good.
    const isClosedChoice = inComboBox && hidden && base.role === 'option';
    // WebKit's page keeps its focus when the web view loses it.
    const isLeft = isEmbedded && this.#isMullion && !around(parent).some(({ focused }) => focused);
    const claimsFocus = hasState(states, 'focused') && !isClosedChoice && !isLeft && !isPlug;
    const element: Draft = {
      id,
      reference,
      application: this.#application,
      attributes,
      rawText: text?.content,
      inPage,
      parent,
      children: [],
      name: namedByChoice ? (label ?? ownName) : ownName || (label ?? ''),
      help: basics.help,
      hidden,
      focused: claimsFocus || (base.role === 'combobox' && this.#aroundFocus.includes(reference[1])),
      description: {
        ...base,
        // GTK 4 tells it only of the box that was made insensitive.
        ...(parent.description.disabled && isGtk4(this.#application) && { disabled: true }),
        text: text ?? (namedByChoice && label ? { content: ownName } : undefined),
        value,
        automationId: accessibleId ? String(accessibleId) : undefined,
      },
    };
    element.children = await this.#children(reference, basics.childCount, element, [base.role, ...outer]);
    await this.#finish(element);
    return [element];
  }

  async #isTextRun(reference: Reference, attributes: Readonly<Record<string, string>>): Promise<boolean> {
    if (attributes['xml-roles'] || (attributes.tag && !['br', '::marker'].includes(attributes.tag))) return false;
    const [role] = await this.#client.call(reference, 'Accessible.GetRole', 'u');
    return role === ROLE_NUMBERS.static;
  }

  #isHidden({ role }: Description, { states }: Basics, parent: Element, isEmbedded: boolean): boolean {
    // What a page has scrolled away is there for the user, as it is in Mullion and GTK 4.
    if (parent.inPage) {
      const { description } = parent;
      return role === 'listbox' && description.role === 'combobox' && !description.expanded;
    }
    // GTK 3 takes a box for hidden once its corner is scrolled away, and WebKit its page.
    if (role === 'generic' || isEmbedded || (parent.parent && isEarlyGtk4(this.#application))) return false;
    return !hasState(states, 'showing');
  }

  async #finish(element: Draft): Promise<void> {
    const { toolkit } = this.#application;
    if (element.inPage) finishText(element);
    else if (BROWSERS.includes(toolkit)) dropPlaceholders(element);
    else if (isGtk4(this.#application)) await finishGtk4(this.#client, element);
    else if (toolkit === 'Qt' && isQtScrollArea(element)) {
      element.description = { ...element.description, role: 'scrollpane' };
    }
  }
}

/** It has no role, and keeps each scroll bar in a box. */
function isQtScrollArea({ description, children }: Element): boolean {
  const isBox = (box: Element): boolean =>
    box.description.role === 'generic' &&
    box.children.length === 1 &&
    box.children[0]!.description.role === 'scrollbar';
  return description.role === 'generic' && children.some(isBox);
}
