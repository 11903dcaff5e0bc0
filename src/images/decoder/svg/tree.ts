/** An element of SVG's namespace. Names have no prefix, apart from `xml:space` and `xml:lang`. */
export interface Element {
  readonly name: string;
  readonly attributes: Map<string, string>;
  children: (Element | string)[];
  readonly parent?: Element;
}

export function elementsIn({ children }: Element): Element[] {
  return children.filter((child) => typeof child !== 'string');
}

/** In document order, `root` first. */
export function allElements(root: Element, found: Element[] = []): Element[] {
  found.push(root);
  for (const child of elementsIn(root)) allElements(child, found);
  return found;
}

export function elementsById(root: Element): Map<string | undefined, Element> {
  const named = allElements(root).filter(({ attributes }) => attributes.has('id'));
  return new Map(named.reverse().map((element) => [element.attributes.get('id'), element]));
}

export function inherited(element: Element | undefined, property: string): string | undefined {
  for (let each = element; each; each = each.parent) {
    const value = each.attributes.get(property);
    if (value !== undefined && value !== 'inherit') return value;
  }
  return undefined;
}

export function copyOf({ name, attributes, children }: Element, parent: Element | undefined): Element {
  const copy: Element = { name, attributes: new Map(attributes), children: [], parent };
  copy.children = children.map((child) => (typeof child === 'string' ? child : copyOf(child, copy)));
  return copy;
}

export function writeXml({ name, attributes, children, parent }: Element): string {
  let tag = parent ? name : `${name} xmlns="http://www.w3.org/2000/svg"`;
  for (const [key, value] of attributes) tag += ` ${key}="${escape(value)}"`;
  const content = children.map((child) => (typeof child === 'string' ? escape(child) : writeXml(child)));
  return `<${tag}>${content.join('')}</${name}>`;
}

function escape(text: string): string {
  // XML has no way to write the other control characters.
  const allowed = text.replace(/[^\t\n\r -\ufffd]/g, '');
  return allowed.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
