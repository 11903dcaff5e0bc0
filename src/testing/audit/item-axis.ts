import type { Role } from '../../../a11y/node.js';
import { clamp } from '../../../core/geometry.js';
import { type Element, findById, inside } from '../locators/driver.js';
import { notYet } from '../locators/retry.js';
import type { Axis, Position } from './axis.js';
import { reread } from './reread.js';
import type { Survey } from './survey.js';

const ITEMS: readonly Role[] = ['option', 'treeitem', 'row', 'listitem'];
const REST_MILLISECONDS = 30;
const MOST_RESTS = 3;

/** Counts the items of a Mullion collection, which lists no scroll bar, and asks for them to be scrolled to. */
export class ItemAxis implements Axis {
  readonly #survey: Survey;
  readonly #pane: Element;
  #items: Element[] = [];
  #inSight = 0;
  root: Element;
  position: Position = { current: 0, end: 0 };

  constructor(survey: Survey, root: Element, pane: Element) {
    this.#survey = survey;
    this.root = root;
    this.#pane = pane;
  }

  async locate(root: Element): Promise<void> {
    const { driver, probe } = this.#survey;
    const paneIn = (tree: Element): Element =>
      findById(tree, this.#pane.id) ?? notYet('it changed while it was scrolled.');
    const pane = paneIn(root).unread ? paneIn(await reread(driver, { whole: true })) : paneIn(root);
    this.root = root;
    this.#items = inside(pane).filter(({ description }) => ITEMS.includes(description.role));
    const header = this.#items.find(isHeader);
    this.#items = this.#items.filter((item) => item !== header);
    const made = this.#items.filter(({ hidden }) => !hidden);
    const [frame, top] = await probe.boundsOf(header ? [pane, header] : [pane]);
    const start = top ? top.y + top.height : frame!.y;
    const bounds = await probe.boundsOf(made);
    const shown = made.filter((_, index) => {
      const { y, height } = bounds[index]!;
      return height > 0 && y >= start - 1 && y + height <= frame!.y + frame!.height + 1;
    });
    this.#inSight = Math.max(1, shown.length);
    const current = Math.max(0, this.#items.indexOf((shown[0] ?? made[0])!));
    this.position = { current, end: Math.max(0, this.#items.length - this.#inSight) };
  }

  async length(): Promise<number> {
    return this.#inSight;
  }

  async moveTo(position: number): Promise<void> {
    const { driver, camera } = this.#survey;
    const from = this.position.current;
    const goal = clamp(Math.round(position), 0, this.position.end);
    if (goal === from) return;
    // It scrolls no further than it must.
    const item = this.#items[goal < from ? goal : goal + this.#inSight - 1]!;
    if (!(await driver.scrollIntoView(item))) return;
    for (let rests = 0; rests < MOST_RESTS; rests++) {
      const before = this.position.current;
      await driver.pause(REST_MILLISECONDS);
      await this.locate(await reread(driver));
      const { current } = this.position;
      if (current === goal || (current === before && current !== from)) break;
    }
    camera.noteScroll();
  }

  async positionFor(): Promise<number> {
    return this.position.current;
  }
}

function isHeader({ children }: Element): boolean {
  return children.some(({ description }) => description.role === 'columnheader');
}
