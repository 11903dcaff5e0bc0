import { MullionError } from '../../../core/errors.js';
import { type Element, inside, windowOf } from '../locators/driver.js';
import type { Query } from '../locators/query.js';
import { Attempts, notYet } from '../locators/retry.js';
import { type Selector, textOf } from '../locators/selectors.js';

function isShowingPage({ inPage, parent, hidden }: Element): boolean {
  return Boolean(inPage) && !parent?.inPage && !hidden;
}

/** The document of the tab in front. */
export const THE_PAGE: Selector = {
  source: 'page',
  apply: (found) => {
    const pages = found.flatMap(inside).filter(isShowingPage);
    const front = pages.find((page) => windowOf(page).description.active) ?? pages[0];
    // Between two pages nothing can be said to be absent.
    return [front ?? notYet('the browser shows no page. If a dialog is in its way, answer that through page.browser.')];
  },
};

/** The ids that mark the page which a browser shows in place of one that it could not load. */
const ERROR_PAGES = [
  ['main-frame-error'],
  ['main-message', 'error-code'],
  ['error-title', 'error-intro'],
  ['errorShortDesc'],
];

function isErrorPage(page: Element): boolean {
  const ids = inside(page).map(({ description }) => description.automationId);
  return ERROR_PAGES.some((marks) => marks.every((id) => ids.includes(id)));
}

export async function waitUntilLoaded(browser: Query, url: string, timeout: number): Promise<void> {
  const href = url.replace(/\/\/[^/]*@/, '//').slice(0, 200);
  await new Attempts(browser.driver, { timeout }).until(`${href} to load`, (root) => {
    const page = browser.with(THE_PAGE).one(root);
    if (page.description.busy) notYet('it is still loading.');
    // A browser starts with a blank page.
    const isBlank = page.children.length === 0 && !page.wholeText && ['', 'about:blank'].includes(page.name);
    if (isBlank && href !== 'about:blank') notYet('the page is blank.');
    if (isErrorPage(page)) throw new MullionError('unavailable', `The browser cannot load ${href}: ${textOf(page)}`);
  });
}
