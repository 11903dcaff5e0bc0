/** Judges what a toolkit shows at one place of its scroll bars. */
import type { Role } from '../../../a11y/node.js';
import { intersect, isEmpty, overlaps, type PhysicalRect, sameRect, subtract } from '../../../core/geometry.js';
import { type Element, inside, isInPopup } from '../locators/driver.js';
import { panesAround, viewportOf } from '../locators/scrolling.js';
import { barsOf } from '../locators/scrolling.js';
import { hasLetters, middleOf, type Patch, readPatches, REQUIRED, withoutBorder } from './contrast.js';
import { isControl } from './kinds.js';
import { checkNames } from './names.js';
import type { Survey } from './survey.js';
import { checkTargets, isTarget } from './targets.js';

interface Placed {
  readonly element: Element;
  readonly bounds: PhysicalRect;
  /** The part of the screen that it can show in. */
  readonly view: PhysicalRect;
}

/** The logical height of a line of 18-point text. */
const LARGE_LINE = 28;
const TEXTS: readonly Role[] = ['label', 'heading', 'cell', 'gridcell', 'columnheader', 'rowheader'];

/** Gives the elements that are really there. */
export async function checkView(survey: Survey, elements: readonly Element[]): Promise<Element[]> {
  const { driver, tally } = survey;
  const placed = await place(
    survey,
    elements.filter((each) => isControl(each) || showsText(each) || each.description.role === 'img'),
  );
  // GTK 4 says that what it has folded away shows, with no size.
  const folded = new Set(
    placed.filter(({ bounds }) => bounds.width <= 0 && bounds.height <= 0).map(({ element }) => element),
  );
  const present = elements.filter((element) => !folded.has(element));
  checkNames(tally, present);

  const sized = placed.filter(({ bounds }) => !isEmpty(bounds));
  const targets = sized.filter(({ element }) => isTarget(element));
  for (const { element } of targets) tally.skip('small-target', element, 'out-of-sight');
  const inSight = targets.filter(isInSight);
  checkTargets(
    driver,
    tally,
    inSight.map((target) => ({ ...target, layer: panesAround(target.element)[0] })),
  );

  if (tally.wants('low-contrast')) {
    const texts = sized.filter(({ element }) => showsText(element) && !tally.isJudged('low-contrast', element));
    for (const { element } of texts) tally.skip('low-contrast', element, 'out-of-sight');
    await checkContrast(survey, texts.filter(isInSight));
  }
  return present;
}

async function place(survey: Survey, elements: readonly Element[]): Promise<Placed[]> {
  const bounds = await survey.probe.boundsOf(elements);
  const views = new Map<Element | undefined, PhysicalRect | undefined>();
  const placed: Placed[] = [];
  for (const [index, element] of elements.entries()) {
    const clip = panesAround(element)[0] ?? (isInPopup(element) ? element.parent : undefined);
    if (!views.has(clip)) views.set(clip, await viewOf(survey, element));
    placed.push({ element, bounds: bounds[index]!, view: views.get(clip) ?? bounds[index]! });
  }
  return placed;
}

/** A scroll bar may lie over the content, and would pass for its text. */
async function viewOf({ driver, probe }: Survey, element: Element): Promise<PhysicalRect | undefined> {
  let view = await viewportOf(driver, element);
  for (const bar of await probe.boundsOf(panesAround(element).flatMap(barsOf))) {
    if (!view || !overlaps(view, bar)) continue;
    const isUpright = bar.height > bar.width;
    const strip = isUpright ? { ...bar, y: view.y, height: view.height } : { ...bar, x: view.x, width: view.width };
    const area = ({ width, height }: PhysicalRect): number => width * height;
    view = subtract(view, strip).toSorted((a, b) => area(b) - area(a))[0] ?? view;
  }
  return view;
}

function isInSight({ bounds, view }: Placed): boolean {
  return !isEmpty(intersect(bounds, view));
}

async function checkContrast(survey: Survey, texts: readonly Placed[]): Promise<void> {
  const { driver, probe, tally } = survey;
  const samples = await probe.samplesOf(texts.map(({ element }) => element));
  const patches = texts.flatMap((text, index) =>
    samples[index]!.flatMap(({ rect }) => patchOf(survey, text, rect) ?? []),
  );
  const spots = patches.map(({ element, rect }) => ({ element, point: middleOf(rect) }));
  const areCovered = await probe.areUnderWindows?.(spots);
  for (const [index, reading] of (await readPatches(survey, patches)).entries()) {
    const { element, point } = spots[index]!;
    if (areCovered?.[index]) tally.skip('low-contrast', element, 'covered');
    else if (reading.reason) tally.skip('low-contrast', element, reading.reason);
    else if (reading.problem && (await driver.mayMiss?.(element, point)))
      tally.skip('low-contrast', element, 'no-place');
    else tally.judge('low-contrast', element, reading.problem);
  }
}

function patchOf({ driver }: Survey, { element, bounds, view }: Placed, text: PhysicalRect): Patch | undefined {
  const scale = driver.scaleOf(element);
  const whole =
    isControl(element) && sameRect(text, bounds) ? withoutBorder(bounds, scale) : withoutLeading(text, scale);
  const rect = intersect(whole, view);
  // A sliver may have only the thin ends of letters, or none.
  const isCut =
    rect.height < Math.min(whole.height, view.height) * 0.8 || rect.width < Math.min(whole.width, view.width) * 0.8;
  if (isCut) return undefined;
  const { role, text: content } = element.description;
  const isLarge = role === 'heading' && text.height / scale >= LARGE_LINE;
  const isIcon = isControl(element) && !content?.content && text.width < text.height * 1.5;
  return { element, rect, required: isLarge || isIcon ? REQUIRED.large : REQUIRED.normal };
}

/** The focus ring of a neighbour may reach into the room above and below a line. */
function withoutLeading(text: PhysicalRect, scale: number): PhysicalRect {
  const leading = Math.min(3 * scale, Math.round(text.height / 6));
  return { ...text, y: text.y + leading, height: text.height - 2 * leading };
}

function showsText(element: Element): boolean {
  const { role, text, disabled } = element.description;
  if (disabled) return false;
  if (text?.editable || text?.content) return hasLetters(text.content);
  if (!element.name.trim() || inside(element).some(showsText)) return false;
  return TEXTS.includes(role) || (isControl(element) && !['slider', 'spinbutton', 'switch'].includes(role));
}
