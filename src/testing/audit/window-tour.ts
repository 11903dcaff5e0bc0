/**
 * Brings all of a toolkit's window into sight:
 *
 * 1. Judge what lies in no pane that scrolls.
 * 2. Scroll each pane from its start to its end, and read the tree at each stop: a virtual list makes its items then.
 * 3. Do the same for a pane inside it, at the stop that shows the most of that pane.
 * 4. Scroll back.
 */
import { isLarge } from '../../../a11y/roles.js';
import { intersect } from '../../../core/geometry.js';
import { type Element, findById } from '../locators/driver.js';
import { notYet } from '../locators/retry.js';
import { viewportOf } from '../locators/scrolling.js';
import type { Axis } from './axis.js';
import { axesOf } from './panes.js';
import { reread } from './reread.js';
import type { Survey } from './survey.js';
import { keyOf } from './tally.js';
import { checkView } from './window-view.js';

interface InnerPane {
  /** The part of it that is in sight. */
  readonly part: number;
  readonly stop: readonly number[];
}

/** The part of a pane by which it is scrolled. */
const STEP = 0.7;
const MOST_STOPS = 40;

export class WindowTour {
  readonly #survey: Survey;
  readonly #met = new Map<string, Element>();

  constructor(survey: Survey) {
    this.#survey = survey;
  }

  /** Gives every element that showed. Web pages are left out. */
  async run(root: Element, top: Element): Promise<Element[]> {
    await this.#tour(root, top, await this.#axesOf(root, top));
    return [...this.#met.values()];
  }

  async #tour(start: Element, pane: Element, axes: readonly Axis[]): Promise<void> {
    const { tally, isPassive } = this.#survey;
    const home = axes.map(({ position }) => position.current);
    const inner = new Map<string, InnerPane>();
    let root = start;
    const goTo = async (stop: readonly number[]): Promise<void> => {
      for (const [index, axis] of axes.entries()) {
        const before = axis.root;
        await axis.moveTo(stop[index]!);
        if (axis.root !== before) root = axis.root;
      }
    };
    // The tour of an inner pane may have moved this one.
    const relocate = async (): Promise<void> => {
      root = await reread(this.#survey.driver);
      for (const axis of axes) await axis.locate(root);
    };
    const now = (id: string): Element => findById(root, id) ?? notYet('it changed while it was scrolled.');
    try {
      const canScroll = !isPassive && (axes.length === 0 || (await this.#partInSight(pane)) > 0);
      const moves = canScroll ? axes : [];
      const isWhole = await sweep(moves, goTo, async () => {
        const stop = axes.map(({ position }) => position.current);
        for (const each of await this.#look(root, now(pane.id))) {
          const part = await this.#partInSight(each);
          if (part > (inner.get(each.id)?.part ?? -1)) inner.set(each.id, { part, stop });
        }
      });
      if (axes.length > moves.length) tally.skipInside(pane, 'out-of-sight');
      else if (!isWhole) tally.skipInside(pane, 'too-many');
      for (const [id, { stop }] of inner) {
        await relocate();
        await goTo(stop);
        if (canScroll) await goTo(await Promise.all(axes.map((axis) => axis.positionFor(now(id)))));
        await this.#tour(root, now(id), await this.#axesOf(root, now(id)));
      }
    } finally {
      if (inner.size > 0) await relocate();
      await goTo(home);
    }
  }

  /** Gives the panes inside that scroll, whose content waits for its own tour. */
  async #look(root: Element, pane: Element): Promise<Element[]> {
    const own = [pane];
    const panes: Element[] = [];
    const visit = async (parent: Element): Promise<void> => {
      for (const child of parent.children.filter(({ hidden, inPage }) => !hidden && !inPage)) {
        const scrolls = (await this.#axesOf(root, child)).length > 0;
        (scrolls ? panes : own).push(child);
        if (!scrolls) await visit(child);
      }
    };
    await visit(pane);
    for (const element of await checkView(this.#survey, own)) {
      this.#met.set(keyOf(element), element);
      if (element.unread === 'too-many' || isLarge(element)) this.#survey.tally.skipInside(element, 'too-many');
    }
    return panes;
  }

  async #axesOf(root: Element, element: Element): Promise<Axis[]> {
    // An editor is one element, however long its text.
    const isText = element.children.some(
      ({ description, children }) => description.text?.multiline && description.text.editable && children.length === 0,
    );
    const content = element.children.filter(({ description }) => description.role !== 'scrollbar');
    return isText && content.length === 1 ? [] : axesOf(this.#survey, root, element);
  }

  async #partInSight(pane: Element): Promise<number> {
    const { driver } = this.#survey;
    const bounds = await driver.boundsOf(pane);
    const seen = intersect(bounds, (await viewportOf(driver, pane)) ?? bounds);
    return (seen.width * seen.height) / Math.max(1, bounds.width * bounds.height);
  }
}

/** Stops all over the pane, line by line. Gives whether it got to the end. */
async function sweep(
  axes: readonly Axis[],

  goTo: (stop: readonly number[]) => Promise<void>,
  look: () => Promise<void>,
): Promise<boolean> {
  const steps = await Promise.all(axes.map(async (axis) => Math.max(1, (await axis.length()) * STEP)));
  const stop = axes.map(() => 0);
  let stops = 0;
  const along = async (index: number): Promise<boolean> => {
    const axis = axes[index];
    if (!axis) {
      await look();
      return true;
    }
    stop[index] = 0;
    for (let last: number | undefined; ;) {
      await goTo(stop);
      const { current, end } = axis.position;
      if (current === last) return true;
      if (!(await along(index + 1))) return false;
      if (current >= end - 1) return true;
      if (++stops >= MOST_STOPS) return false;
      last = current;
      stop[index] = current + steps[index]!;
    }
  };
  return along(0);
}
