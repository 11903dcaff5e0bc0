import { formatLine } from '../../../a11y/format.js';
import { MullionError } from '../../../core/errors.js';
import { type Driver, type Element, findById } from './driver.js';
import { notYet } from './retry.js';
import type { Selector } from './selectors.js';

/** A way to find elements, which holds none: it is applied to each new reading of the tree. */
export class Query {
  readonly driver: Driver;
  readonly #selectors: readonly Selector[];

  constructor(driver: Driver, selectors: readonly Selector[] = []) {
    this.driver = driver;
    this.#selectors = selectors;
  }

  with(selector: Selector): Query {
    return new Query(this.driver, [...this.#selectors, selector]);
  }

  all(root: Element, counts = ({ hidden }: Element): boolean => !hidden): Element[] {
    return this.#selectors.reduce((found, selector) => selector.apply(found, counts), [root]);
  }

  /** For an assertion, which must not take a program that it cannot see for one that shows nothing. */
  count(root: Element): number {
    if (root.unread === 'not-on-bus') notYet('the program is not on the accessibility bus.');
    return this.all(root).length;
  }

  /** The match, if there is one. Several are a mistake in the test, which waiting would only hide. */
  atMostOne(root: Element): Element | undefined {
    const found = this.all(root);
    if (found.length <= 1) return found[0];
    const head = `${this} finds ${found.length} elements. Narrow it, or choose with first() or nth():`;
    throw new MullionError(
      'invalid-argument',
      [head, ...found.slice(0, 10).map((each) => formatLine(each))].join('\n  '),
    );
  }

  /** An earlier match in a new reading, or what a page has put in its place. Undefined if it has gone. */
  again(root: Element, { id }: Element): Element | undefined {
    const same = findById(root, id);
    if (same) return same;
    const found = this.all(root);
    return found.length === 1 ? found[0] : undefined;
  }

  one(root: Element): Element {
    return this.atMostOne(root) ?? notYet('nothing matches.');
  }

  toString(): string {
    return this.#selectors.map(({ source }) => source).join('.') || 'the program';
  }
}
