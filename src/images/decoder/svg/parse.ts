import { MullionError } from '../../../../core/errors.js';
import { Entities } from './entities.js';
import type { Element } from './tree.js';

const MAX_DEPTH = 512;
const MAX_ELEMENTS = 1_000_000;
const SVG = 'http://www.w3.org/2000/svg';
const XLINK = 'http://www.w3.org/1999/xlink';

const TOKEN = new RegExp(
  [
    /(?<text>[^<&]+|&#?[\w.:-]+;|&)/,
    /<!--.*?-->|<\?.*?\?>/,
    /<!\[CDATA\[(?<literal>.*?)\]\]>/,
    /(?<doctype><!(?:DOCTYPE|doctype)[^[>]*(?:\[(?:<!--.*?-->|"[^"]*"|'[^']*'|<(?!!--)|[^\]"'<])*\]\s*)?>)/,
    /<\/(?<end>[^\s<>]+)\s*>/,
    /<(?<start>[^\s<>/!?]+)(?<attributes>(?:\s*[^\s<>/=]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(?<empty>\/)?>/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gsy',
);
const ATTRIBUTE = /([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g;
const PLAIN_NAME = /^(xml:space|xml:lang|[a-z][\w-]*)$/i;

interface OpenTag {
  readonly tag: string;
  readonly namespaces: ReadonlyMap<string, string>;
  /** Undefined inside an element of another namespace, such as an editor's notes. */
  readonly element?: Element;
}

// An SVG that was copied from a page declares neither.
const OUTSIDE: OpenTag = { tag: '', namespaces: new Map(Object.entries({ '': SVG, xlink: XLINK })) };

/** Undefined if the text is some other markup. What follows the root element is ignored. */
export function parseSvg(text: string, maxBytes: number): Element | undefined {
  const tags = /<([\w.-]+:)?svg[\s/>]/.test(text);
  return tags ? new Parser(maxBytes).parse(text) : undefined;
}

class Parser {
  readonly #entities: Entities;
  readonly #open: OpenTag[] = [];
  #root: Element | undefined;
  #count = 0;

  constructor(maxBytes: number) {
    this.#entities = new Entities(maxBytes);
  }

  get #finished(): boolean {
    return this.#count > 0 && (this.#open.length === 0 || !this.#root);
  }

  parse(text: string): Element | undefined {
    const stop = this.#read(text, 0);
    if (this.#finished) return this.#root;
    if (!text.includes('>', stop)) throw new MullionError('damaged', 'it is a truncated SVG image.');
    const line = text.slice(0, stop).split('\n').length;
    throw new MullionError('damaged', `it is a damaged SVG image: line ${line} is not well-formed XML.`);
  }

  /** Gives how far the text is well-formed. */
  #read(text: string, depth: number): number {
    let stop = 0;
    for (const match of text.matchAll(TOKEN)) {
      const token = match.groups!;
      if (token.end && token.end !== this.#open.at(-1)?.tag) break;
      if (token.end) this.#open.pop();
      else if (token.start) this.#start(token.start, token.attributes!, Boolean(token.empty));
      else if (token.text) this.#text(token.text, depth);
      else if (token.literal) this.#open.at(-1)?.element?.children.push(token.literal);
      else if (token.doctype) this.#entities.declare(token.doctype);
      stop = match.index + match[0].length;
      if (this.#finished) break;
    }
    return stop;
  }

  #text(text: string, depth: number): void {
    const markup = text.startsWith('&') ? this.#entities.take(text.slice(1, -1), depth) : undefined;
    if (markup === undefined) this.#open.at(-1)?.element?.children.push(this.#entities.expand(text));
    else if (this.#read(markup, depth + 1) < markup.length) {
      throw new MullionError('damaged', `it is a damaged SVG image: ${text} is not well-formed XML.`);
    }
  }

  #start(tag: string, written: string, empty: boolean): void {
    this.#count++;
    if (this.#count > MAX_ELEMENTS) throw new MullionError('unsupported', `it has over ${MAX_ELEMENTS} elements.`);
    if (this.#open.length > MAX_DEPTH) throw new MullionError('unsupported', `it nests over ${MAX_DEPTH} elements.`);
    const outer = this.#open.at(-1) ?? OUTSIDE;
    const given = new Map<string, string>();
    for (const [, name, quoted] of written.matchAll(ATTRIBUTE)) {
      given.set(name!, this.#entities.expand(quoted!.slice(1, -1)));
    }
    const namespaces = namespacesOf(given, outer.namespaces);
    const [prefix, name] = splitName(tag);
    const belongs = outer === OUTSIDE ? name === 'svg' : outer.element && namespaces.get(prefix) === SVG;
    let element: Element | undefined;
    if (belongs && PLAIN_NAME.test(name)) {
      // Whatever namespace the root claims, such as one with "https", is taken for SVG's.
      if (outer === OUTSIDE) namespaces.set(prefix, SVG);
      element = { name, attributes: ownAttributes(given, namespaces), children: [], parent: outer.element };
      outer.element?.children.push(element);
      this.#root ??= element;
    }
    if (!empty) this.#open.push({ tag, namespaces, element });
  }
}

function splitName(name: string): [prefix: string, local: string] {
  const colon = name.indexOf(':');
  return [name.slice(0, Math.max(0, colon)), name.slice(colon + 1)];
}

function namespacesOf(given: Map<string, string>, outer: ReadonlyMap<string, string>): Map<string, string> {
  const namespaces = new Map(outer);
  for (const [name, value] of given) {
    if (/^xmlns(:|$)/.test(name)) namespaces.set(name.slice('xmlns:'.length), value || SVG);
  }
  return namespaces;
}

function ownAttributes(given: Map<string, string>, namespaces: Map<string, string>): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [name, value] of given) {
    const [prefix, local] = splitName(name);
    if (PLAIN_NAME.test(name) && name !== 'xmlns') attributes.set(name, value);
    else if (local === 'href' && namespaces.get(prefix) === XLINK && !given.has('href')) attributes.set(local, value);
  }
  return attributes;
}
