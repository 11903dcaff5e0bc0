import { type Listed, listLines } from '../../../a11y/format.js';
import type { Role } from '../../../a11y/node.js';
import { type Element, inside, windowOf } from '../locators/driver.js';
import { isSecretName, MASK, type Secrets } from './secrets.js';

/** What a trace keeps of the tree at one moment. */
export interface Reading {
  readonly lines: readonly string[];
  /** The names and texts of what shows, to look for secrets in. */
  readonly words: string;
  /** What each field that is not for a password holds, by id. */
  readonly fields: ReadonlyMap<string, string>;
  /** Undefined when nothing tells what kind of thing takes the keys. */
  readonly focus: Focus | undefined;
  readonly hasPasswordField: boolean;
  /** Whether a password field shows its text. */
  readonly showsPassword: boolean;
}

export interface Focus {
  readonly id: string;
  readonly kind: 'password' | 'field' | 'control';
}

/** These may draw a password prompt of their own, as a terminal does. */
const OPAQUE_ROLES: readonly Role[] = ['generic', 'window', 'dialog', 'alertdialog', 'group', 'img'];
const ONLY_BULLETS = /^[\s*•●∙·⚫\uFFFC]*$/u;
const MOST_LINES = 400;

/** Knows the password fields of a desktop, also after "show password" has made them plain ones. */
export class PasswordFields {
  /** Whether one has been seen with something in it. */
  wereFilled = false;
  readonly #secrets: Secrets;
  readonly #ids = new Set<string>();
  /** A browser makes a new object for a field whose type changes. */
  readonly #names = new Set<string>();
  /** In Firefox that object may have no name. */
  readonly #parentIds = new Set<string | undefined>();

  constructor(secrets: Secrets) {
    this.#secrets = secrets;
  }

  read(root: Element): Reading {
    const all = inside(root);
    for (const element of all) this.#learn(element);
    const passwords = all.filter((element) => this.#includes(element));
    const legible = passwords.filter((element) => !ONLY_BULLETS.test(contentOf(element)));
    for (const element of legible) this.#secrets.add(contentOf(element));
    this.wereFilled ||= passwords.some((element) => contentOf(element) !== '');

    const others = all.filter((element) => !passwords.includes(element));
    const fields = others.filter(({ description }) => description.text?.editable);
    const lines = root.children.flatMap((window) => listLines(masked(window, passwords), { focus: true }));
    const more = lines.length > MOST_LINES ? [`… ${lines.length - MOST_LINES} more`] : [];
    return {
      lines: [...lines.slice(0, MOST_LINES), ...more],
      words: others.map((element) => `${element.name}\n${contentOf(element)}`).join('\n'),
      fields: new Map(fields.map((element) => [element.id, contentOf(element)])),
      focus: focusAmong(all, passwords),
      hasPasswordField: passwords.length > 0,
      showsPassword: legible.some(({ description }) => !description.text?.password),
    };
  }

  #learn({ id, name, description, parent }: Element): void {
    if (!description.text?.password) return;
    this.#ids.add(id);
    this.#parentIds.add(parent?.id);
    if (name) this.#names.add(name);
  }

  #includes({ id, name, description, parent, inPage }: Element): boolean {
    if (this.#ids.has(id)) return true;
    if (!description.text?.editable) return false;
    if (!name) return Boolean(inPage) && this.#parentIds.has(parent?.id);
    return this.#names.has(name) || isSecretName(name);
  }
}

function contentOf({ description }: Element): string {
  return description.text?.content ?? '';
}

function masked(element: Element, passwords: readonly Element[]): Listed {
  const { description, children } = element;
  if (!passwords.includes(element)) return { ...element, children: children.map((child) => masked(child, passwords)) };
  const text = { ...description.text, content: contentOf(element) && MASK };
  return { ...element, description: { ...description, text, value: undefined }, children: [] };
}

function focusAmong(all: readonly Element[], passwords: readonly Element[]): Focus | undefined {
  const focused = all.filter((element) => element.focused && windowOf(element).description.active);
  const password = focused.find((element) => passwords.includes(element));
  if (password) return { id: password.id, kind: 'password' };
  const innermost = focused.at(-1);
  if (!innermost || OPAQUE_ROLES.includes(innermost.description.role)) return undefined;
  return { id: innermost.id, kind: innermost.description.text?.editable ? 'field' : 'control' };
}
