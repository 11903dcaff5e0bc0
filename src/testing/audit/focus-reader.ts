/** Tells where the keyboard is, in spite of toolkits that give the focus to several elements at once. */
import type { Role } from '../../../a11y/node.js';
import { around, type Element, inside, windowOf } from '../locators/driver.js';
import { happens } from '../locators/retry.js';
import { holdsPage, isCollection, isControl } from './kinds.js';
import { reread } from './reread.js';
import type { Survey } from './survey.js';

/** Qt says of the current one of these that it has the focus, wherever the keyboard is. */
const ITEMS: readonly Role[] = ['tab', 'cell', 'gridcell', 'option', 'listitem', 'treeitem'];
const MOVE_MILLISECONDS = 1500;
/** Milliseconds before each look at the likely elements, and at all that can have the focus. */
const PAUSES = { likely: [0, 5, 10, 20], all: [0, 50, 100, 200] };
const HANDOVER_MILLISECONDS = 150;
const LIKELY = 12;

export function stopIn(root: Element): Element | undefined {
  const claims = inside(root).filter(({ focused }) => focused);
  const inFront = claims.filter((claim) => windowOf(claim).description.active);
  return stopAmong(inFront.length > 0 ? inFront : claims);
}

export class FocusReader {
  readonly #survey: Survey;
  /** Empty unless there is a web page, which takes too long to read after each key. */
  #candidates: Element[] = [];

  constructor(survey: Survey, root: Element) {
    this.#survey = survey;
    this.#learn(root);
  }

  /** Gives where the focus has gone from `from`, if it goes to an element that says so. */
  async after(from: Element | undefined): Promise<Element | undefined> {
    const quick = await this.#askCandidates(from);
    if (quick) return quick;
    let to: Element | undefined;
    const timeout = this.#candidates.length > 0 ? MOVE_MILLISECONDS / 2 : MOVE_MILLISECONDS;
    const hasMoved = await happens(this.#survey.driver, timeout, (root) => {
      this.#learn(root);
      to = stopIn(root);
      return to !== undefined && to.id !== from?.id;
    });
    if (!hasMoved) return undefined;
    if (!holdsPage(to!)) return to;
    // A web view may be about to hand the focus on, to an editor for all that is known.
    await this.#survey.driver.pause(HANDOVER_MILLISECONDS);
    return stopIn(await reread(this.#survey.driver)) ?? to;
  }

  #learn(root: Element): void {
    const all = inside(root);
    if (!all.some(({ inPage }) => inPage)) return;
    // Chromium's page keeps its claim while the toolbar has the focus, and a web view while its page has it.
    const pages = all.filter(({ description, inPage }) => inPage && description.role === 'document');
    const hosts = new Set(pages.flatMap((page) => [page, ...around(page)]));
    this.#candidates = all.filter(
      (each) => !each.hidden && !hosts.has(each) && (each.description.focusable || isControl(each)),
    );
  }

  async #askCandidates(from: Element | undefined): Promise<Element | undefined> {
    const { driver, probe } = this.#survey;
    const all = this.#candidates;
    if (all.length === 0 || !probe.focusedAmong) return undefined;
    const at = Math.max(
      0,
      all.findIndex(({ id }) => id === from?.id),
    );
    const likely = all.slice(Math.max(0, at - 2), at + LIKELY);
    const looks = [
      ...PAUSES.likely.map((pause) => ({ pause, among: likely })),
      ...PAUSES.all.map((pause) => ({ pause, among: all })),
    ];
    for (const { pause, among } of looks) {
      if (pause > 0) await driver.pause(pause);
      const claimants = await probe.focusedAmong(among);
      // In Chromium, the page's last stop keeps its claim while the toolbar has the focus.
      const claims = claimants.some(({ inPage }) => !inPage) ? claimants.filter(({ inPage }) => !inPage) : claimants;
      const to = stopAmong(claims.filter(({ id }) => id !== from?.id));
      const isStillThere = claims.some(({ id }) => id === from?.id);
      if (to?.inPage && from && !from.inPage) return undefined;
      if (to && (!isStillThere || around(to).some(({ id }) => id === from?.id) || !to.inPage)) return to;
    }
    return undefined;
  }
}

function stopAmong(claims: readonly Element[]): Element | undefined {
  const isItem = ({ description, inPage }: Element): boolean => !inPage && ITEMS.includes(description.role);
  const isBox = ({ description }: Element): boolean => description.role === 'generic' && !description.focusable;
  const holder = claims.findLast((claim) => !isItem(claim) && !isBox(claim));
  if (!holder) return claims.at(-1);
  const hasItems = isCollection(holder) || isControl(holder) || holder.description.role === 'tablist';
  const item = claims.findLast((claim) => isItem(claim) && around(claim).includes(holder));
  return hasItems && item ? item : holder;
}
