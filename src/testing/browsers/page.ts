import { around, type Element, inside } from '../locators/driver.js';
import type { Query } from '../locators/query.js';
import { Attempts, notYet } from '../locators/retry.js';
import type { Selector } from '../locators/selectors.js';

function isDocument({ description }: Element): boolean {
  return description.role === 'document';
}

/** The document of the tab in front. */
export const THE_PAGE: Selector = {
  source: 'page',
  apply: (found) =>
    found
      .flatMap(inside)
      .filter((element) => isDocument(element) && !element.hidden && !around(element).some(isDocument))
      .slice(0, 1),
};

export async function waitUntilLoaded(browser: Query, href: string, timeout: number): Promise<void> {
  await new Attempts(browser.driver, { timeout }).until(`${href} to load`, (root) => {
    const page = browser.with(THE_PAGE).one(root);
    if (page.description.busy || page.children.length === 0) notYet('it is still loading.');
  });
}
