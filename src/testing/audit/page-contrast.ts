/** Scrolls through a web page, and measures each style of each element's text once. */
import { inflate, intersect, isEmpty, type PhysicalRect, sameRect } from '../../../core/geometry.js';
import { type BusElement, isEmbedded } from '../atspi/bus-element.js';
import { around, type Element, inside } from '../locators/driver.js';
import { hasLetters, middleOf, type Patch, type Reading, readPatches, REQUIRED, withoutBorder } from './contrast.js';
import { isControl, isPart, tagOf } from './kinds.js';
import { boxAround, type Layout, layoutOf, reachesOut, scrollWith } from './page-scroll.js';
import type { TextSample, TextStyle } from './probe.js';
import type { UncheckedReason } from './report.js';
import type { Survey } from './survey.js';

interface Progress {
  /** The offsets of the samples that are measured. */
  readonly done: Set<number>;
  /** That of the first sample that is not. */
  next?: number;
  reason: UncheckedReason;
}

/** How many elements are asked for their place at a time. */
const BATCH = 60;
const WARM_UP = { tries: 20, pause: 100 };
const MOST_SCROLLS = 400;
/** WCAG's large text. Firefox rounds a size down to whole points. */
const LARGE_POINTS = { plain: 18, bold: 14 };
/** The offset that stands for a control's whole face. */
const FACE = -1;

export class PageContrast {
  readonly #survey: Survey;
  readonly #page: Element;
  readonly #left = new Map<Element, Progress>();

  constructor(survey: Survey, page: Element, elements: readonly Element[]) {
    this.#survey = survey;
    this.#page = page;
    const labels = new Set(elements.filter(hasOwnText).map(({ description }) => description.text?.content));
    for (const element of elements.filter((each) => !isDisabled(each))) {
      if (hasOwnText(element) || hasFace(element)) this.#left.set(element, { done: new Set(), reason: 'out-of-sight' });
      // Chromium leaves the label of a check box out of the tree.
      else if (isLabelledBox(element) && !labels.has(element.name))
        survey.tally.skip('low-contrast', element, 'no-place');
    }
  }

  async run(): Promise<void> {
    const { tally } = this.#survey;
    await this.#awaitStyles();
    await this.#look();
    let scrolls = 0;
    for (const [goal, progress] of this.#left) {
      if (scrolls++ < MOST_SCROLLS) await this.#pursue(goal, progress);
      else progress.reason = 'too-many';
      if (this.#left.delete(goal)) tally.skip('low-contrast', goal, progress.reason);
    }
  }

  /** Firefox gathers the places and styles of text only after it is first asked for one. */
  async #awaitStyles(): Promise<void> {
    const { driver, probe } = this.#survey;
    const texts = [...this.#left.keys()].filter(hasOwnText);
    const ends = [...texts.slice(0, 1), ...texts.slice(-1)];
    const isTold = ({ rect, style }: TextSample): boolean => !isEmpty(rect) && style?.points !== undefined;
    for (let tries = 0; tries < WARM_UP.tries; tries++) {
      if ((await probe.samplesOf(ends)).every((samples) => samples.some(isTold))) return;
      await driver.pause(WARM_UP.pause);
    }
  }

  async #pursue(goal: Element, progress: Progress): Promise<void> {
    const { driver, probe } = this.#survey;
    const attempt = async (scroll: () => Promise<unknown>, isFirst = false): Promise<void> => {
      if (!this.#left.has(goal)) return;
      const hasMoved = await scrollWith(this.#survey, goal, scroll);
      if (hasMoved || isFirst) await this.#look(goal);
    };
    if (isEmpty((await probe.boundsOf([goal]))[0]!)) {
      progress.reason = 'no-place';
      return;
    }
    await attempt(() => this.#scrollToTop(goal), true);
    if (progress.reason !== 'out-of-sight' || progress.next === undefined) {
      // Out from under a bar that stays at the top.
      const { height } = await driver.boundsOf(this.#page);
      await attempt(async () => probe.shift?.(goal, { x: 0, y: height / 4 }));
    }
    await attempt(() => driver.scrollIntoView(goal, 'bottom'));
    // It may be taller than the window, or scroll its own text.
    for (let tried: number | undefined; progress.next !== tried && progress.next !== FACE;) {
      const offset = (tried = progress.next!);
      await attempt(async () => probe.scrollToText?.(goal, offset), true);
    }
  }

  /** WebKit scrolls no further than it must, which would take one step for each line. */
  async #scrollToTop(goal: Element): Promise<void> {
    const { driver, probe } = this.#survey;
    await driver.scrollIntoView(goal, 'top');
    if (!isEmbedded(goal as BusElement)) return;
    const frame = await driver.boundsOf(this.#page);
    const { y } = await driver.boundsOf(goal);
    if (y > frame.y + frame.height / 2) await probe.shift?.(goal, { x: 0, y: frame.y + frame.height / 4 - y });
  }

  /** `goal` has just been scrolled to, so that no box hides it. */
  async #look(goal?: Element): Promise<void> {
    const { driver, probe, tally } = this.#survey;
    const { layout, near } = await this.#findNear();
    const samples = await probe.samplesOf(near);
    const wanted = new Map(
      near.map((element, at) => [element, patchesOf(element, samples[at]!, layout, driver.scaleOf(element))]),
    );
    const patches = [...wanted.values()].flat().filter((patch) => {
      return !this.#left.get(patch.element)!.done.has(offsetOf(patch)) && this.#isInSight(patch, layout, goal);
    });
    const readings = await readPatches(this.#survey, patches);
    // The page, or a screen reader, may have scrolled meanwhile.
    const after = await layoutOf(this.#survey, near);
    for (const [index, patch] of patches.entries()) {
      const progress = this.#left.get(patch.element);
      if (!progress || !sameRect(after.get(patch.element)!, layout.get(patch.element)!)) continue;
      const { problem, reason } = await this.#confirm(patch, readings[index]!);
      if (reason) progress.reason = reason;
      else progress.done.add(offsetOf(patch));
      if (!problem) continue;
      tally.judge('low-contrast', patch.element, problem);
      this.#left.delete(patch.element);
    }
    for (const [element, all] of wanted) {
      const progress = this.#left.get(element);
      if (!progress) continue;
      progress.next = all.map(offsetOf).find((offset) => !progress.done.has(offset));
      if (progress.next !== undefined) continue;
      if (all.length > 0) tally.judge('low-contrast', element);
      else tally.skip('low-contrast', element, 'no-place');
      this.#left.delete(element);
    }
  }

  /** Those that are left and in the window. Pages mostly run in the order of their tree, so it stops at a gap. */
  async #findNear(): Promise<{ layout: Layout; near: Element[] }> {
    const frame = await this.#survey.driver.boundsOf(this.#page);
    const left = [...this.#left.keys()];
    const near: Element[] = [];
    for (let start = 0; start < left.length; start += BATCH) {
      const batch = await layoutOf(this.#survey, left.slice(start, start + BATCH));
      const seen = [...batch].filter(([, bounds]) => !isEmpty(intersect(bounds, frame)));
      if (seen.length === 0) break;
      near.push(...seen.map(([element]) => element));
    }
    const chains = near.flatMap((element) => [element, ...around(element).filter(({ inPage }) => inPage)]);
    return { layout: await layoutOf(this.#survey, [...new Set(chains)]), near };
  }

  #isInSight({ element, rect }: Patch, layout: Layout, goal: Element | undefined): boolean {
    const documents = [element, ...around(element)].filter(
      (each) => each.inPage && each.description.role === 'document',
    );
    if (documents.some((each) => reachesOut(rect, layout.get(each)!))) return false;
    if (reachesOut(inflate(rect, -rect.height / 4), layout.get(element)!) && element !== goal) return false;
    // A box that the goal reaches out of, after it was scrolled to, does not clip.
    const box = boxAround(element, new Map([...layout, [element, rect]]));
    return !box || element === goal || (goal !== undefined && layout.has(goal) && box === boxAround(goal, layout));
  }

  async #confirm({ element, rect }: Patch, reading: Reading): Promise<Reading> {
    if (reading.isSure || reading.reason) return reading;
    const { y, x } = middleOf(rect);
    // A bar may cover half of the line.
    for (const point of [
      { x, y: y - rect.height / 4 },
      { x, y: y + rect.height / 4 },
    ]) {
      if (await this.#survey.driver.coverAt?.(element, point)) return { reason: 'covered' };
    }
    return reading;
  }
}

function patchesOf(element: Element, samples: readonly TextSample[], layout: Layout, scale: number): Patch[] {
  const bounds = layout.get(element)!;
  // A field shows only a part of a long text.
  const clip = (sample: TextSample): TextSample =>
    element.description.text?.editable ? { ...sample, rect: intersect(sample.rect, bounds) } : sample;
  const sized = samples.map(clip).filter(({ rect }) => !isEmpty(rect));
  // Chromium gives a button the text that is for screen readers alone, which does not fit in it.
  const isIcon =
    element.description.role === 'button' &&
    sized.every(({ rect }) => rect.x + rect.width > bounds.x + bounds.width + 2);
  if (isIcon || (sized.length === 0 && hasFace(element))) {
    const required = isIcon && bounds.width < bounds.height * 2 ? REQUIRED.large : REQUIRED.normal;
    return [{ element, rect: withoutBorder(bounds, scale), required }];
  }
  return sized.map(({ rect, style }) => ({
    element,
    rect: withoutNeighbours(rect),
    style,
    required: requiredFor(style),
  }));
}

/** The letters beside it may reach a pixel into its box. */
function withoutNeighbours(rect: PhysicalRect): PhysicalRect {
  return rect.width > 12 ? { ...rect, x: rect.x + 2, width: rect.width - 4 } : rect;
}

function requiredFor(style: TextStyle | undefined): number {
  const isLarge = (style?.points ?? 0) >= (style?.isBold ? LARGE_POINTS.bold : LARGE_POINTS.plain);
  return isLarge ? REQUIRED.large : REQUIRED.normal;
}

function offsetOf({ style }: Patch): number {
  return style?.start ?? FACE;
}

function hasOwnText(element: Element): boolean {
  const isBulleted = element.description.role === 'listitem';
  const text = (element as BusElement).rawText ?? '';
  return hasLetters(isBulleted ? text.replace(/^\w+\. /, '') : text) && !isPart(element) && tagOf(element) !== 'option';
}

/** It shows an icon, or text that it does not tell the place of. */
function hasFace(element: Element): boolean {
  const { role, text } = element.description;
  if (!isControl(element) || !element.name.trim()) return false;
  if (role === 'combobox') return !text?.editable;
  return role === 'button' && !inside(element).some(hasOwnText);
}

function isLabelledBox({ description: { role }, name }: Element): boolean {
  return (role === 'checkbox' || role === 'radio') && name !== '';
}

function isDisabled(element: Element): boolean {
  return [element, ...around(element)].some((each) => each.description.disabled && isControl(each));
}
