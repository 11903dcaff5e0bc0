/**
 * Finds what a keyboard cannot reach or leave:
 *
 * 1. Press Tab until the focus comes to a stop for the second time. Past an editor, go on from what lies beyond it.
 * 2. If that loop leaves controls behind, it is a trap, unless it is that of a dialog.
 * 3. A control that was never a stop is unreachable, unless arrow keys or a shortcut lead to it.
 * 4. Put the focus and the carets back.
 */
import { around, type Element, inside, windowOf } from '../locators/driver.js';
import { isControl, isEditor } from './kinds.js';
import { Reach, sharesItsStop } from './reach.js';
import type { UncheckedReason } from './report.js';
import type { Survey } from './survey.js';
import { type Ending, TabWalk } from './tab-walk.js';

/** `elements` are those to report on, and `front` holds all that shares the keyboard with them. */
export async function checkKeyboard(
  survey: Survey,
  root: Element,
  front: Element,
  elements: readonly Element[],
): Promise<void> {
  if (!elements.some((element) => isControl(element) || element.description.focusable)) return;
  const walk = new TabWalk(survey, root);
  const start = walk.current;
  // In a page, setting the caret moves the focus.
  const fields = inside(front).filter((each) => each.description.text?.editable && (!each.inPage || each === start));
  const restoreCarets = await survey.probe.saveCarets?.(fields);
  try {
    await check(survey, walk, front, elements);
  } finally {
    if (start) await putBack(survey, walk, start);
    await restoreCarets?.();
  }
}

async function check(
  { tally, probe }: Survey,
  walk: TabWalk,
  front: Element,
  elements: readonly Element[],
): Promise<void> {
  const shared = new Set([front, ...inside(front)].map(({ id }) => id));
  const isShared = (element: Element): boolean => [element, ...around(element)].some(({ id }) => shared.has(id));
  const controls = elements.filter(needsKeyboard);
  const reach = new Reach(walk);
  const isOfPage = elements.every(({ inPage }) => inPage);
  const doubts = new Map<Element, UncheckedReason>();

  let ending = await walk.forward();
  let trap = trapIn(ending, walk, reach, front, isOfPage);
  for (const control of ending.kind === 'editor' ? controls.filter(isShared) : []) {
    if (trap || ending.kind === 'too-many') break;
    if (!control.description.focusable || reach.includes(control)) continue;
    const resumed = isEditor(control) ? undefined : await walk.resumeAt(control);
    if (!resumed) doubts.set(control, 'editor');
    ending = resumed ?? ending;
    trap = trapIn(ending, walk, reach, front, isOfPage);
  }
  // A page may take up where the focus last was in it, so one round proves nothing.
  const isPassedOver = (control: Element): boolean =>
    Boolean(control.inPage && control.description.focusable) && !reach.includes(control);
  if (!trap && ending.kind === 'loop' && controls.some(isPassedOver)) await walk.again();
  if (!trap) await reach.followArrows();

  const missed = controls.filter((control) => !control.inPage && !reach.includes(control));
  const withOtherWay = new Set(await probe.withOtherWay?.(missed));
  const dialog = ending.kind === 'loop' ? dialogAround(ending.loop) : undefined;
  const doubtAbout = (control: Element): UncheckedReason | undefined => {
    if (trap) return 'beyond-trap';
    if (!isShared(control) || (dialog && !around(control).some(({ id }) => id === dialog.id))) return 'covered';
    if (ending.kind === 'too-many') return 'too-many';
    return reach.mayBeByArrows(control) ? 'arrow-keys' : doubts.get(control);
  };
  for (const control of controls) {
    const doubt = doubtAbout(control);
    if (reach.includes(control) || withOtherWay.has(control)) tally.judge('unreachable', control);
    else if (doubt) tally.skip('unreachable', control, doubt);
    else tally.judge('unreachable', control, 'is never reached by Tab. Make it focusable.');
  }

  const audited = new Set(elements.map(({ id }) => id));
  for (const stop of walk.stops.filter(({ id }) => audited.has(id))) {
    if (walk.editors.includes(stop)) tally.skip('keyboard-trap', stop, 'editor');
    else if (isControl(stop) || stop.description.role !== 'document') tally.judge('keyboard-trap', stop);
  }
  if (!trap) return;
  // Where the walk entered the loop depends on where it began.
  const order = inside(front).map(({ id }) => id);
  const [first] = trap[0]!.inPage ? trap.toSorted((a, b) => order.indexOf(a.id) - order.indexOf(b.id)) : trap;
  const others = trap.length > 1 ? ` with ${trap.length - 1} more` : '';
  const keys = first!.inPage ? 'Tab' : 'Tab or Control+Tab';
  tally.judge('keyboard-trap', first!, `keeps the focus${others}. Let ${keys} leave it.`);
}

function needsKeyboard(element: Element): boolean {
  const { role, disabled, readOnly } = element.description;
  const isOnlyTab =
    role === 'tab' && element.parent!.children.filter((each) => each.description.role === 'tab').length === 1;
  const isDisplay = role === 'textbox' && readOnly;
  return isControl(element) && !disabled && !isOnlyTab && !isDisplay;
}

function trapIn(
  ending: Ending,
  walk: TabWalk,
  reach: Reach,
  front: Element,
  isOfPage: boolean,
): readonly Element[] | undefined {
  if (ending.kind !== 'loop' || ending.loop.length === 0) return undefined;
  const { loop } = ending;
  const dialog = dialogAround(loop);
  const isOutside = (stop: Element): boolean =>
    dialog !== undefined && !around(stop).some(({ id }) => id === dialog.id);
  // A browser's own toolbar may have other stops in each round.
  const counts = (stop: Element): boolean => !isOutside(stop) && (!isOfPage || Boolean(stop.inPage));
  const before = walk.stops.slice(0, walk.stops.indexOf(loop[0]!)).filter(counts);
  // Tab may never come back to the first stop for a good reason, as when that is a container or a row.
  if (before.some((stop) => isControl(stop) && !around(stop).some(sharesItsStop))) return loop;
  const keepsToPage = loop.every(({ inPage }) => inPage);
  if (loop.length > 1 && !keepsToPage) return undefined;
  const neighbours = inside(keepsToPage && !front.inPage ? windowOf(front) : front).filter(
    (each) => !each.hidden && !isOutside(each),
  );
  const isMissed = (each: Element): boolean =>
    isControl(each) && Boolean(each.description.focusable) && !each.description.disabled && !reach.includes(each);
  // A page that is all of its window has nowhere else to send the focus.
  const rest = loop.length > 1 ? neighbours.filter(({ inPage }) => !inPage) : neighbours;
  return rest.some(isMissed) ? loop : undefined;
}

/** A page's dialog need not say that it is modal. */
function dialogAround(loop: readonly Element[]): Element | undefined {
  const dialogOf = (stop: Element): Element | undefined =>
    [stop, ...around(stop)].find(({ description, inPage }) => inPage && /dialog/.test(description.role));
  const dialogs = loop.map(dialogOf);
  return dialogs.every((dialog) => dialog?.id === dialogs[0]?.id) ? dialogs[0] : undefined;
}

async function putBack({ driver }: Survey, walk: TabWalk, start: Element): Promise<void> {
  if (walk.current?.id === start.id) return;
  if (start.inPage && start.description.role === 'document') await driver.focus(start);
  else await walk.put(start);
}
