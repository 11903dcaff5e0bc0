/** What a user does to a control, by real pointer and key events. */
import { choiceOf, formatLine } from '../../../a11y/format.js';
import { isComboBox } from '../../../a11y/roles.js';
import { MullionError } from '../../../core/errors.js';
import type { Point } from '../../../core/geometry.js';
import type { ClickOptions, Pointer } from '../input/pointer.js';
import type { WaitOptions } from '../waiting.js';
import { around, type Element, findById, focusIn, holdsFocus, inside, rootOf } from './driver.js';
import { giveFocus } from './focus.js';
import { Query } from './query.js';
import { type ElementPoint, reach } from './reach.js';
import { type Attempts, happens, notYet } from './retry.js';
import { byRole, byTestId, type Selector } from './selectors.js';

/** Where on an element the pointer goes. */
export interface PointOptions extends WaitOptions {
  /** Default: the middle of what is in sight. */
  readonly position?: ElementPoint;
}

/** For `locator.click`: the button, the place and the keys to hold. */
export interface LocatorClickOptions extends PointOptions, ClickOptions {
  /** Held during the click: `['Control']`. */
  readonly modifiers?: readonly string[];
}

/** For `locator.dragTo`: where to press, and where to let go. */
export interface DragToOptions extends PointOptions {
  /** Where on the target to let go. */
  readonly targetPosition?: ElementPoint;
}

/** How long a field that changes what is typed, or a list that stays open, is given to do otherwise. */
const GRACE_MILLISECONDS = 2000;
/** Less than a long press. */
const PRESS_MILLISECONDS = 200;
/** These act when the button goes up, and have an action that does the same. */
const PRESSED_ROLES = ['button', 'switch', 'tab', 'menuitem', 'menuitemcheckbox', 'menuitemradio'];
const DRAG_STEPS = 8;
/** Logical pixels: more than any toolkit needs to tell a drag from a click. */
const DRAG_THRESHOLD = 16;

const lastClicks = new WeakMap<Pointer, ElementPoint & { readonly time: number }>();

export async function click(attempts: Attempts, query: Query, options: LocatorClickOptions = {}): Promise<Element> {
  const { element, point } = await reach(attempts, query, options);
  const { keyboard } = query.driver;
  const pointer = query.driver.pointerOf(element);
  const last = lastClicks.get(pointer);
  const isSameSpot = last && Math.hypot(last.x - point.x, last.y - point.y) < 10 * query.driver.scaleOf(element);
  const tooSoon = isSameSpot ? last.time + query.driver.doubleClickTime - performance.now() : 0;
  if (tooSoon > 0) await query.driver.pause(tooSoon);
  const chord = options.modifiers?.join('+');
  if (chord) await keyboard.down(chord);
  try {
    const isPlain = !chord && (options.button ?? 'primary') === 'primary' && (options.count ?? 1) === 1;
    const isUnsure = isPlain && !options.position && (await isUnsureOf(attempts, element, point));
    await (isUnsure ? clickWarily(attempts, query, element, point) : pointer.click(point.x, point.y, options));
    lastClicks.set(pointer, { ...point, time: performance.now() });
  } finally {
    if (chord) await keyboard.up(chord);
  }
  return element;
}

function isUnsureOf(attempts: Attempts, element: Element, point: Point<'physical'>): Promise<boolean> {
  return attempts.driver.mayMiss?.(element, point).catch(() => true) ?? Promise.resolve(false);
}

/** Presses, and lets go there only if the focus shows that the press has hit. */
async function clickWarily(
  attempts: Attempts,
  query: Query,
  element: Element,
  point: Point<'physical'>,
): Promise<void> {
  const { driver } = query;
  const pointer = driver.pointerOf(element);
  const before = focusIn(rootOf(element));
  const chain = [element, ...around(element)];
  const own = [...chain, ...inside(element)].map(({ id }) => id);
  const pressed = chain.find(({ description }) => PRESSED_ROLES.includes(description.role));
  let taker: Element | undefined;
  await pointer.move(point.x, point.y);
  await pointer.down();
  try {
    await happens(driver, PRESS_MILLISECONDS, (root) => {
      const focus = focusIn(root);
      taker = focus?.id === before?.id ? undefined : focus;
      return taker !== undefined;
    });
    if (taker ? own.includes(taker.id) : !pressed) return;
    // To let go elsewhere is no click.
    await pointer.move(0, 0);
  } finally {
    await pointer.up();
  }
  if (pressed && (await attempts.until(`${query} to be pressed`, () => driver.activate!(pressed)))) return;
  const hit = taker ? `reached ${formatLine(taker)}` : 'had no effect';
  throw new MullionError('invalid-state', `A click on ${query} ${hit}. The program misreports its place.`);
}

export async function hover(attempts: Attempts, query: Query, { position }: PointOptions): Promise<void> {
  const { element, point } = await reach(attempts, query, { position, passive: true, uncovered: true });
  await query.driver.pointerOf(element).move(point.x, point.y);
}

export async function fill(attempts: Attempts, query: Query, text: string): Promise<void> {
  const { driver } = query;
  const { element: control } = await reach(attempts, query);
  const field = [control, ...inside(control)].find(({ description }) => description.text?.editable);
  if (!field || field.description.readOnly)
    refuse(`${query} takes no text: it is a ${control.description.role} that cannot be edited.`);
  const { multiline } = field.description.text!;
  // These keys would leave the field or submit its form, and the rest of the text would go elsewhere.
  if (typeof text !== 'string' || text.includes('\t') || (text.includes('\n') && !multiline)) {
    refuse(`Fill ${query} with a string that has no tab${multiline ? '' : ' or line feed'}. Use press() for keys.`);
  }
  if (!holdsFocus(control)) {
    await click(attempts, query);
    await attempts.until(
      `${query} to have the focus`,
      (root) => holdsFocus(query.one(root)) || notYet('a click did not give it.'),
    );
  }
  await driver.prepareToType?.(field);
  // A layout with no Latin letters has its shortcuts where the US layout does.
  await driver.keyboard.press('Control+a').catch(() => driver.keyboard.press('Control+KeyA'));
  await (text ? driver.keyboard.type(text) : driver.keyboard.press('Backspace'));
  await checkFilled(attempts, query, field, text);
}

/** A field may change what is typed, as into capitals or groups of digits. The messages leave out a password. */
async function checkFilled(attempts: Attempts, query: Query, field: Element, text: string): Promise<void> {
  const { content: before, password } = field.description.text!;
  let content = before;
  const holdsText = (root: Element): boolean => {
    // A field may go once it is complete, as that for a code does.
    content = findById(root, field.id)?.description.text?.content ?? text;
    return password ? [text.length, [...text].length].includes(content.length) : content === text;
  };
  if (await happens(query.driver, GRACE_MILLISECONDS, holdsText)) return;
  if (await attempts.until(`${query} to be read`, holdsText)) return;
  // Qt does not tell even the length of a password.
  if (password && before + content === '' && !field.inPage) return;
  const typed = lettersOf(text);
  const held = lettersOf(content);
  if (!password && typed === held && (content !== before || typed !== '')) return;
  const problem = password
    ? `${query} did not take all that was typed.`
    : `${query} holds ${JSON.stringify(content)}, and not the ${JSON.stringify(text)} that was typed.`;
  if (content !== before && content !== '') return process.emitWarning(problem, 'MullionWarning');
  throw new MullionError('invalid-state', `${problem} To test a field that refuses text, use keyboard.type().`);
}

function lettersOf(text: string): string {
  return text
    .normalize()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase();
}

export async function setChecked(attempts: Attempts, query: Query, checked: boolean): Promise<void> {
  const stateOf = ({ description }: Element): unknown =>
    description.checked ?? description.pressed ?? refuse(`${query} is a ${description.role}, which cannot be checked.`);
  const { element } = await reach(attempts, query);
  let state = stateOf(element);
  if (state === true && !checked && /radio/.test(element.description.role)) {
    refuse(`${query} is a radio button. Check another one of its group.`);
  }
  // From the mixed state it may take two clicks.
  for (let clicks = 0; state !== checked && clicks < 2; clicks++) {
    await click(attempts, query);
    state = await attempts.until(`${query} to change`, (root) => {
      const now = findById(root, element.id);
      // A menu closes as its item is chosen.
      if (!now) return checked;
      return stateOf(now) === state ? notYet('a click did not change it.') : stateOf(now);
    });
  }
  if (state !== checked)
    throw new MullionError('invalid-state', `Clicks do not ${checked ? 'check' : 'uncheck'} ${query}.`);
}

export async function selectOption(attempts: Attempts, query: Query, name: string | RegExp): Promise<void> {
  const option = byRole('option', { name });
  const { element: control, bounds } = await reach(attempts, query);
  if (!isComboBox(control)) {
    const byKeys = query.driver.hidesList?.(control);
    return awaitSelected(
      attempts,
      query.with(option),
      await (byKeys ? chooseByKeys(attempts, query, option) : click(attempts, query.with(option))),
    );
  }

  const { driver } = query;
  const open = async (): Promise<void> => {
    // The arrow, since the rest of an editable one is a text field.
    const width = bounds.width / driver.scaleOf(control);
    const height = bounds.height / driver.scaleOf(control);
    await click(attempts, query, { position: { x: width - Math.min(width / 2, 10), y: height / 2 } });
  };
  let chosen: Element;
  if (driver.hidesList?.(control)) chosen = await chooseByKeys(attempts, query, option);
  else {
    if (!control.description.expanded) await open();
    chosen = await click(attempts, (await openListOf(attempts, query)).with(option));
  }
  await happens(driver, GRACE_MILLISECONDS, (root) => {
    const now = findById(root, control.id);
    return !now || (choiceOf(now) === chosen.name && !now.description.expanded);
  });
  await attempts.until(`${query} to take the option`, (root) => {
    const now = findById(root, control.id);
    // It may show a choice in other words than its list does, or allow several.
    if (!now || choiceOf(now)?.includes(chosen.name) || choiceOf(now) !== choiceOf(control)) return;
    if (!hasTakenClick(root, chosen, false)) notYet(`it still shows ${JSON.stringify(choiceOf(now) ?? '')}.`);
  });
}

/** An app may show the list in a window of its own, and Firefox shows a page's in a combo box of its own. */
function openListOf(attempts: Attempts, query: Query): Promise<Query> {
  const showsOptions = (element: Element): boolean =>
    inside(element).some(({ description, hidden }) => description.role === 'option' && !hidden);
  const anywhere = new Query(query.driver);
  return attempts.until(`${query} to open`, (root) => {
    const control = query.one(root);
    if (showsOptions(control)) return query;
    if (control.description.expanded && showsOptions(root)) return anywhere;
    const browsers = anywhere.with(byTestId('ContentSelectDropdown'));
    return control.inPage && browsers.all(root).some(showsOptions) ? browsers : notYet('it shows no options.');
  });
}

/** Arrow keys change the choice of a closed <select>. */
async function chooseByKeys(attempts: Attempts, query: Query, option: Selector): Promise<Element> {
  const { driver } = query;
  await giveFocus(attempts, query);
  const { control, chosen } = await attempts.until(`${query.with(option)}`, (root) => {
    const [match, ...others] = query.with(option).all(root, () => true);
    if (others.length > 0) refuse(`${query.with(option)} finds ${others.length + 1} options. Narrow it.`);
    if (match?.description.disabled) notYet('it is disabled.');
    return { control: query.one(root), chosen: match ?? notYet('nothing matches.') };
  });
  const options = inside(control).filter(({ description }) => description.role === 'option' && !description.disabled);
  const steps = options.indexOf(chosen) - options.findIndex(({ description }) => description.selected);
  await driver.prepareToType?.(control);
  await driver.keyboard.press(...Array<string>(Math.abs(steps)).fill(steps > 0 ? 'ArrowDown' : 'ArrowUp'));
  return chosen;
}

async function awaitSelected(attempts: Attempts, option: Query, chosen: Element): Promise<void> {
  await attempts.until(`${option} to be selected`, (root) => {
    if (!hasTakenClick(root, chosen, true)) notYet('a click did not select it.');
  });
}

/** In a list of several choices, a click may also take one back. */
function hasTakenClick(root: Element, option: Element, ifUntold: boolean): boolean {
  const now = findById(root, option.id)?.description;
  const selected = now?.checked ?? now?.selected;
  if (selected === undefined) return ifUntold;
  return selected === true || selected !== (option.description.checked ?? option.description.selected);
}

export async function drag(attempts: Attempts, source: Query, target: Query, options: DragToOptions): Promise<void> {
  const { driver } = source;
  const aim = { position: options.targetPosition, passive: true };
  const { point: goal } = await reach(attempts, target, aim);
  const { element, point: grip } = await reach(attempts, source, options);
  const pointer = driver.pointerOf(element);
  const between = (from: ElementPoint, to: ElementPoint, part: number): ElementPoint => ({
    x: from.x + (to.x - from.x) * Math.min(1, part),
    y: from.y + (to.y - from.y) * Math.min(1, part),
  });
  const distance = Math.hypot(goal.x - grip.x, goal.y - grip.y);
  const start = between(grip, goal, (DRAG_THRESHOLD * driver.scaleOf(element)) / distance);
  await pointer.move(grip.x, grip.y);
  await pointer.down();
  try {
    // At once, since a press that rests is a long press, which puts a GTK slider into its fine mode.
    await pointer.move(start.x, start.y);
    // Bringing the source into sight, or starting the drag, may have moved the target.
    const { point: end } = await reach(attempts, target, aim);
    // A target answers each move before it takes a drop, so the last is made twice.
    for (let step = 1; step <= DRAG_STEPS + 1; step++) {
      const { x, y } = between(start, end, step / DRAG_STEPS);
      await pointer.move(x, y);
      await driver.pause(20);
      await attempts.until('the program to follow the drag', () => true);
    }
  } finally {
    await pointer.up();
  }
}

function refuse(message: string): never {
  throw new MullionError('invalid-argument', message);
}
