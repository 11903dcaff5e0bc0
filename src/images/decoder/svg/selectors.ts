import { splitOutside } from './css.js';
import { elementsIn, type Element } from './tree.js';

type Test = (element: Element) => boolean;

export interface Selector {
  readonly matches: Test;
  readonly specificity: number;
  /** A `.class` or `#id` that whatever matches must have. */
  readonly key?: string;
}

const ID = 1_000_000;
const CLASS = 1000;
const TYPE = 1;
const NEVER: Selector = { matches: () => false, specificity: 0 };
const PART = new RegExp(
  [
    /\s*(?<combinator>[>+~]|\s)\s*/,
    /(?<mark>[#.]?)(?<name>(?:[\w\u0080-\uffff-]|\\.)+|\*)/,
    /\[\s*(?<attribute>[\w-]+)\s*(?:(?<operator>[~|^$*]?=)\s*(?<quote>["']?)(?<value>.*?)\k<quote>\s*)?\]/,
    /:(?<pseudo>[\w-]+)(?:\((?<argument>(?:[^()]|\([^()]*\))*)\))?/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gy',
);
const OPERATORS: Record<string, (actual: string, wanted: string) => boolean> = {
  '=': (actual, wanted) => actual === wanted,
  '~=': (actual, wanted) => actual.includes(wanted) && actual.split(/\s+/).includes(wanted),
  '|=': (actual, wanted) => `${actual}-`.startsWith(`${wanted}-`),
  '^=': (actual, wanted) => actual.startsWith(wanted),
  '$=': (actual, wanted) => actual.endsWith(wanted),
  '*=': (actual, wanted) => actual.includes(wanted),
};

/** What depends on a user, such as `:hover`, and what is not understood, matches nothing. */
export function parseSelector(text: string): Selector {
  let matches: Test = () => true;
  let specificity = 0;
  let length = 0;
  let key: string | undefined;
  for (const { 0: written, groups } of text.matchAll(PART)) {
    const before = matches;
    length += written.length;
    if (groups!.combinator) {
      matches = combined(groups!.combinator, before);
      key = undefined;
      continue;
    }
    const simple = simpleSelector(groups!);
    matches = (element) => simple.matches(element) && before(element);
    specificity += simple.specificity;
    key ??= simple.key;
  }
  return length > 0 && length === text.length ? { matches, specificity, key } : NEVER;
}

/** The keys of all the selectors that may match an element. */
export function keysOf({ attributes }: Element): Selector['key'][] {
  const classes = attributes.get('class')?.split(/\s+/) ?? [];
  return [undefined, `#${attributes.get('id') ?? ''}`, ...classes.map((name) => `.${name}`)];
}

function combined(combinator: string, before: Test): Test {
  const hasAncestor: Test = ({ parent }) => parent !== undefined && (before(parent) || hasAncestor(parent));
  if (combinator === '>') return ({ parent }) => parent !== undefined && before(parent);
  if (combinator !== '+' && combinator !== '~') return hasAncestor;
  return (element) => {
    const siblings = siblingsOf(element);
    const earlier = siblings.slice(0, siblings.indexOf(element));
    return earlier.slice(combinator === '+' ? -1 : 0).some(before);
  };
}

function simpleSelector(parts: Partial<Record<string, string>>): Selector {
  const { mark, attribute, operator, value, pseudo, argument = '' } = parts;
  if (pseudo) return pseudoClass(pseudo.toLowerCase(), argument);
  if (attribute) return { matches: hasAttribute(attribute, operator ?? '*=', value ?? ''), specificity: CLASS };
  const name = parts.name!.replace(/\\(.)/g, '$1');
  if (mark === '#') return { matches: hasAttribute('id', '=', name), specificity: ID, key: `#${name}` };
  if (mark === '.') return { matches: hasAttribute('class', '~=', name), specificity: CLASS, key: `.${name}` };
  if (name === '*') return { matches: () => true, specificity: 0 };
  return { matches: (element) => element.name === name, specificity: TYPE };
}

function hasAttribute(name: string, operator: string, wanted: string): Test {
  const compare = OPERATORS[operator]!;
  return ({ attributes }) => {
    const actual = attributes.get(name);
    return actual !== undefined && compare(actual, wanted);
  };
}

function pseudoClass(name: string, argument: string): Selector {
  if (name === 'root') return { matches: ({ parent }) => !parent, specificity: CLASS };
  if (name === 'not' || name === 'is' || name === 'where') {
    const list = splitOutside(argument, ',').map(parseSelector);
    const specificity = name === 'where' ? 0 : Math.max(...list.map((each) => each.specificity));
    return { matches: (element) => list.some((each) => each.matches(element)) !== (name === 'not'), specificity };
  }
  const [, place, kind] = /^(first|last|only|nth|nth-last)-(child|of-type)$/.exec(name) ?? [];
  if (!place) return NEVER;
  const holds = positionTest(place.startsWith('nth') ? argument : '1');
  const matches: Test = (element) => {
    const peers = siblingsOf(element).filter((each) => kind === 'child' || each.name === element.name);
    if (place === 'only') return peers.length === 1;
    const index = peers.indexOf(element);
    return holds(place.endsWith('last') ? peers.length - index : index + 1);
  };
  return { matches, specificity: CLASS };
}

/** For `an+b`, with positions from 1. */
function positionTest(formula: string): (position: number) => boolean {
  const plain = formula.replace(/\s/g, '').replace('odd', '2n+1').replace('even', '2n');
  if (!plain.includes('n')) return (position) => position === Number(plain);
  const [factor = '', offset] = plain.split('n');
  const step = Number(/\d/.test(factor) ? factor : `${factor}1`);
  return (position) => {
    const distance = position - Number(offset);
    return distance === 0 || (distance / step > 0 && distance % step === 0);
  };
}

function siblingsOf(element: Element): Element[] {
  return element.parent ? elementsIn(element.parent) : [element];
}
