import { clamp, intersect, isEmpty, type PhysicalRect } from '../../../core/geometry.js';
import { type Element, findById } from '../locators/driver.js';
import { notYet } from '../locators/retry.js';
import { viewportOf } from '../locators/scrolling.js';
import type { Axis, Position } from './axis.js';
import { reread } from './reread.js';
import type { Survey } from './survey.js';

const REST_MILLISECONDS = 30;
const MOST = { rests: 30, turns: 6, notches: 300 };

/** Counts in logical pixels. It sets the scroll bar's value, or else turns the wheel. */
export class PixelAxis implements Axis {
  readonly #survey: Survey;
  readonly #pane: Element;
  readonly #direction: 'x' | 'y';
  readonly #bar: Element | undefined;
  #perNotch: number | undefined;
  root: Element;
  position: Position = { current: 0, end: 0 };

  constructor(survey: Survey, root: Element, pane: Element, direction: 'x' | 'y', bar?: Element) {
    this.#survey = survey;
    this.root = root;
    this.#pane = pane;
    this.#direction = direction;
    this.#bar = bar;
  }

  async length(): Promise<number> {
    const { width, height } = await this.#view();
    return (this.#direction === 'x' ? width : height) / this.#survey.driver.scaleOf(this.#pane);
  }

  async positionFor(element: Element): Promise<number> {
    const { driver } = this.#survey;
    const view = await this.#view();
    const bounds = await driver.boundsOf(element);
    const direction = this.#direction;
    const size = direction === 'x' ? 'width' : 'height';
    const before = bounds[direction] - view[direction];
    const after = before + bounds[size] - view[size];
    const way = before < 0 ? before : clamp(after, 0, before);
    return this.position.current + (isEmpty(bounds) ? 0 : way / driver.scaleOf(element));
  }

  async locate(root: Element): Promise<void> {
    this.root = root;
    this.position = await this.#locate();
  }

  /** The wheel gets only to the nearest notch. */
  async moveTo(wanted: number): Promise<void> {
    const { probe } = this.#survey;
    const goal = clamp(wanted, 0, this.position.end);
    if (goal === this.position.current) return;
    const bar = this.#bar;
    if (bar && (await probe.setValue?.(bar, goal + bar.description.value!.min))) {
      if (await this.#comeToRest()) return;
    }
    for (let turns = 0; turns < MOST.turns; turns++) {
      const from = this.position.current;
      const notches = this.#notchesFor(goal - from, goal === 0 || goal === this.position.end);
      if (notches === 0) return;
      await this.#turnWheel(notches);
      if (!(await this.#comeToRest())) return;
      this.#perNotch = Math.max(this.#perNotch ?? 0, Math.abs((this.position.current - from) / notches));
    }
  }

  #notchesFor(way: number, isToEnd: boolean): number {
    if (Math.abs(way) < 1) return 0;
    const exact = this.#perNotch ? Math.abs(way) / this.#perNotch : 1;
    return Math.sign(way) * Math.min(MOST.notches, isToEnd ? Math.ceil(exact) : Math.round(exact));
  }

  async #turnWheel(notches: number): Promise<void> {
    const { driver, probe } = this.#survey;
    const view = await this.#view();
    if (isEmpty(view)) return;
    const [bar] = this.#bar ? await probe.boundsOf([this.#bar]) : [];
    const onBar = bar && intersect(bar, view);
    const pointer = driver.pointerOf(this.#pane);
    // Elsewhere, the wheel might change a slider or a combo box.
    if (onBar && !isEmpty(onBar)) await pointer.move(onBar.x + onBar.width / 2, onBar.y + onBar.height / 2);
    else await pointer.move(view.x + 3 * driver.scaleOf(this.#pane), view.y + view.height / 2);
    await (this.#direction === 'x' ? pointer.wheel(notches, 0) : pointer.wheel(0, notches));
    await probe.parkPointer?.();
  }

  /** Gives whether it has moved. */
  async #comeToRest(): Promise<boolean> {
    const { driver, camera } = this.#survey;
    const from = this.position.current;
    for (let rests = 0; rests < MOST.rests; rests++) {
      const before = this.position.current;
      await driver.pause(REST_MILLISECONDS);
      await this.locate(await reread(driver));
      const { current } = this.position;
      if (current === before && (current !== from || rests >= MOST.rests / 3)) break;
    }
    camera.noteScroll();
    return this.position.current !== from;
  }

  async #locate(): Promise<Position> {
    const pane = findById(this.root, this.#pane.id) ?? notYet('it changed while it was scrolled.');
    if (this.#bar) {
      const { current = 0, min = 0, max = 0 } = findById(pane, this.#bar.id)?.description.value ?? {};
      return { current: current - min, end: max - min };
    }
    const { driver, probe } = this.#survey;
    const content = await probe.contentOf?.(pane);
    if (!content) return { current: 0, end: 0 };
    const direction = this.#direction;
    const size = direction === 'x' ? 'width' : 'height';
    const headerRole = direction === 'x' ? 'rowheader' : 'columnheader';
    const headers = pane.children.filter(({ description }) => description.role === headerRole).slice(0, 1);
    const [frame, header] = await probe.boundsOf([pane, ...headers]);
    const before = frame![direction] + (header?.[size] ?? 0) - content[direction];
    const after = content[direction] + content[size] - frame![direction] - frame![size];
    const scale = driver.scaleOf(pane);
    const current = Math.max(0, before) / scale;
    return { current, end: current + Math.max(0, after) / scale };
  }

  async #view(): Promise<PhysicalRect> {
    const { driver } = this.#survey;
    const bounds = await driver.boundsOf(this.#pane);
    return intersect(bounds, (await viewportOf(driver, this.#pane)) ?? bounds);
  }
}
