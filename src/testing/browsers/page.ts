import { type Element, inside, windowOf } from '../locators/driver.js';
import type { Query } from '../locators/query.js';
import { Attempts, notYet } from '../locators/retry.js';
import type { Selector } from '../locators/selectors.js';

function isShowingPage({ inPage, parent, hidden }: Element): boolean {
  return Boolean(inPage) && !parent?.inPage && !hidden;
}

/** The document of the tab in front. */
export const THE_PAGE: Selector = {
  source: 'page',
  apply: (found) => {
    const pages = found.flatMap(inside).filter(isShowingPage);
    const front = pages.find((page) => windowOf(page).description.active) ?? pages[0];
    return front ? [front] : [];
  },
};

export async function waitUntilLoaded(browser: Query, href: string, timeout: number): Promise<void> {
  await new Attempts(browser.driver, { timeout }).until(`${href} to load`, (root) => {
    const page = browser.with(THE_PAGE).one(root);
    if (page.description.busy || page.children.length === 0) notYet('it is still loading.');
  });
}
