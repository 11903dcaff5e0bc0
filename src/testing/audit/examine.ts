/** Applies the rules to one element and all that is in it. */
import { around, type Element, inside } from '../locators/driver.js';
import { modalIn } from '../locators/reach.js';
import { notYet } from '../locators/retry.js';
import { savePanes } from './panes.js';
import { checkKeyboard } from './keyboard.js';
import { type Layout, scrollBack, wholeLayoutOf } from './page-scroll.js';
import { tourPage } from './page-tour.js';
import type { Survey } from './survey.js';
import { WindowTour } from './window-tour.js';

export async function examine(survey: Survey, root: Element, top: Element): Promise<void> {
  const { tally, isPassive } = survey;
  const showing = [top, ...inside(top)].filter(({ hidden }) => !hidden);
  const pages = [...around(top), ...showing].filter(({ inPage, parent }) => inPage && !parent?.inPage);
  if (pages.some(({ description }) => description.busy)) notYet('its page is still loading.');
  if (pages.length > 0) await survey.probe.hush?.();
  const homes = new Map<Element, Layout>();
  for (const page of pages) homes.set(page, await wholeLayoutOf(survey, page));

  const elements = top.inPage ? [] : await new WindowTour(survey).run(root, top);
  try {
    for (const [page, home] of homes) {
      const own = showing.filter((element) => home.has(element));
      await tourPage(survey, page, own, home);
      elements.push(...own);
    }
    if (tally.wants('keyboard-trap') || tally.wants('unreachable')) {
      const front = frontOf(root);
      const scrollPanesBack = await savePanes(survey, root, front);
      await checkKeyboard(survey, root, front, elements).finally(scrollPanesBack);
    }
  } finally {
    for (const [page, home] of isPassive ? [] : homes) await scrollBack(survey, page, home);
  }
}

/** What has the keyboard. */
export function frontOf(root: Element): Element {
  const active = root.children.find(({ description, hidden }) => description.active && !hidden);
  return modalIn(root) ?? active ?? notYet('none of its windows is active.');
}
