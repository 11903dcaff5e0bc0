/** Works out the cascade, since resvg knows no `!important`, variables, shorthands or newer selectors. */
import { parseDeclarations, parseSheet, type Declaration } from './css.js';
import { keysOf, parseSelector, type Selector } from './selectors.js';
import { allElements, elementsIn, type Element } from './tree.js';
import { plainValue, withVariables } from './values.js';

/** Those that are attributes too. */
const PROPERTIES = new Set(
  `alignment-baseline baseline-shift clip-path clip-rule color color-interpolation-filters direction display
  dominant-baseline fill fill-opacity fill-rule filter flood-color flood-opacity font-family font-kerning font-size
  font-stretch font-style font-variant font-weight image-rendering isolation letter-spacing lighting-color marker-end
  marker-mid marker-start mask mask-type mix-blend-mode opacity overflow paint-order shape-rendering stop-color
  stop-opacity stroke stroke-dasharray stroke-dashoffset stroke-linecap stroke-linejoin stroke-miterlimit
  stroke-opacity stroke-width text-anchor text-decoration text-rendering transform transform-box transform-origin
  visibility word-spacing writing-mode`.split(/\s+/),
);
const ONLY_IN_STYLES = ['font-kerning', 'isolation', 'mix-blend-mode'];
const FONT = /^(.*?)((?:[\d.]+(?:[a-z]+|%))|(?:x+-)?(?:small|large)|medium)(?:\s*\/\s*\S+)?\s+(.+)$/is;

interface SheetRule extends Selector {
  readonly declarations: readonly Declaration[];
  readonly order: number;
}

type RulesByKey = Map<Selector['key'], SheetRule[]>;

/** Leaves each element's properties in its attributes, and no style sheet. */
export function applyStyles(root: Element): void {
  const sheets = allElements(root).filter(({ name }) => name === 'style');
  const rules = rulesOf(sheets);
  for (const sheet of sheets) sheet.children = [];
  // Selectors must see the attributes as they were written.
  const cascades = new Map(allElements(root).map((element) => [element, declarationsFor(element, rules)]));
  assign(root, cascades, new Map());
}

function rulesOf(sheets: readonly Element[]): RulesByKey {
  const written = sheets
    .filter(({ attributes }) => /^(text\/css)?$/i.test(attributes.get('type') ?? ''))
    .flatMap(({ children }) => parseSheet(children.filter((child) => typeof child === 'string').join('')));
  const rules: RulesByKey = new Map();
  for (const [order, { selector, declarations }] of written.entries()) {
    const rule = { ...parseSelector(selector), declarations, order };
    if (!rules.has(rule.key)) rules.set(rule.key, []);
    rules.get(rule.key)!.push(rule);
  }
  return rules;
}

/** The strongest comes last. */
function declarationsFor(element: Element, rules: RulesByKey): Declaration[] {
  const { attributes } = element;
  const presented = [...attributes]
    .filter(([property]) => PROPERTIES.has(property) && !ONLY_IN_STYLES.includes(property))
    .map(([property, value]) => ({ property, value, important: false }));
  const matched = keysOf(element)
    .flatMap((key) => rules.get(key) ?? [])
    .filter(({ matches }) => matches(element))
    .sort((a, b) => a.specificity - b.specificity || a.order - b.order)
    .flatMap(({ declarations }) => declarations);
  const all = [...presented, ...matched, ...parseDeclarations(attributes.get('style') ?? '')];
  return all.sort((a, b) => Number(a.important) - Number(b.important));
}

function assign(element: Element, cascades: Map<Element, Declaration[]>, outer: ReadonlyMap<string, string>): void {
  const declarations = cascades.get(element)!;
  const own = declarations.filter(({ property }) => property.startsWith('--'));
  const variables =
    own.length > 0 ? new Map([...outer, ...own.map((each) => [each.property, each.value] as const)]) : outer;
  const properties = new Map<string, string>();
  for (const declaration of declarations) {
    for (const [property, written] of longhands(declaration.property, withVariables(declaration.value, variables))) {
      const value = PROPERTIES.has(property) ? plainValue(property, written) : undefined;
      if (value !== undefined) properties.set(property, value);
    }
  }
  const { attributes } = element;
  for (const name of attributes.keys()) if (PROPERTIES.has(name) || name === 'style') attributes.delete(name);
  for (const [property, value] of properties) attributes.set(property, value);
  const styled = ONLY_IN_STYLES.filter((property) => /^[a-z-]+$/.test(properties.get(property) ?? ''));
  if (styled.length > 0) attributes.set('style', styled.map((name) => `${name}:${properties.get(name)}`).join(';'));
  for (const child of elementsIn(element)) assign(child, cascades, variables);
}

function longhands(property: string, value: string): [property: string, value: string][] {
  if (property === 'marker') return ['start', 'mid', 'end'].map((place) => [`marker-${place}`, value]);
  if (property !== 'font') return [[property, value]];
  const [, keywords = '', size, family] = FONT.exec(value.replace('small-caps', 'caps')) ?? [];
  if (!size || !family) return [];
  return [
    ['font-style', /italic|oblique/.exec(keywords)?.[0] ?? 'normal'],
    ['font-variant', keywords.includes('caps') ? 'small-caps' : 'normal'],
    ['font-weight', /bold(er)?|lighter|\d+/.exec(keywords)?.[0] ?? 'normal'],
    ['font-size', size],
    ['font-family', family],
  ];
}
