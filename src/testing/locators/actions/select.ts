import { choiceOf } from '../../../../a11y/format.js';
import { isComboBox } from '../../../../a11y/roles.js';
import type { PhysicalRect } from '../../../../core/geometry.js';
import { type Element, findById, inside } from '../driver.js';
import { giveFocus } from '../focus.js';
import { Query } from '../query.js';
import { reach } from '../reach.js';
import { type Attempts, happens, notYet } from '../retry.js';
import { byRole, byTestId, type Selector } from '../selectors.js';
import { click } from './click.js';
import { GRACE_MILLISECONDS, refuse } from './shared.js';

export async function selectOption(attempts: Attempts, query: Query, name: string | RegExp): Promise<void> {
  const option = byRole('option', { name });
  const { element: control, bounds } = await reach(attempts, query);
  const chosen = query.driver.hidesList?.(control)
    ? await chooseByKeys(attempts, query, option)
    : await click(attempts, (await listOf(attempts, query, control, bounds)).with(option));
  if (isComboBox(control)) return awaitChoice(attempts, query, control, chosen);
  await attempts.until(`${query.with(option)} to be selected`, (root) => {
    const now = query.with(option).again(root, chosen);
    // An option that is not selected need not say so.
    const isTold = now?.parent!.children.some(({ description }) => description.selected || description.checked);
    if (!(hasTakenClick(now, chosen) ?? !isTold)) notYet('a click did not select it.');
  });
}

/** Opens a combo box. An app may show its list in a window of its own, and Firefox in a combo box of its own. */
async function listOf(attempts: Attempts, query: Query, control: Element, bounds: PhysicalRect): Promise<Query> {
  if (!isComboBox(control)) return query;
  const { driver } = query;
  if (!control.description.expanded) {
    // The arrow, since the rest of an editable one is a text field.
    const width = bounds.width / driver.scaleOf(control);
    const height = bounds.height / driver.scaleOf(control);
    await click(attempts, query, { position: { x: width - Math.min(width / 2, 10), y: height / 2 } });
  }
  const anywhere = new Query(driver);
  const inFirefox = anywhere.with(byTestId('ContentSelectDropdown'));
  return attempts.until(`${query} to open`, (root) => {
    const now = query.one(root);
    if (showsOptions(now)) return query;
    if (now.description.expanded && showsOptions(root)) return anywhere;
    return now.inPage && inFirefox.all(root).some(showsOptions) ? inFirefox : notYet('it shows no options.');
  });
}

function showsOptions(element: Element): boolean {
  return inside(element).some(({ description, hidden }) => description.role === 'option' && !hidden);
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

async function awaitChoice(attempts: Attempts, query: Query, control: Element, chosen: Element): Promise<void> {
  await happens(query.driver, GRACE_MILLISECONDS, (root) => {
    const now = query.again(root, control);
    return !now || (choiceOf(now) === chosen.name && !now.description.expanded);
  });
  await attempts.until(`${query} to take the option`, (root) => {
    const now = query.again(root, control);
    if (!now) return;
    const choice = choiceOf(now) ?? '';
    if (choice === chosen.name) return;
    const hasChanged = choice !== (choiceOf(control) ?? '');
    // It may show a choice in other words than its list does, or allow several.
    const isOtherOption = chosen.parent!.children.some(({ name }) => name === choice);
    if ((hasChanged && !isOtherOption) || hasTakenClick(findById(root, chosen.id), chosen)) return;
    // A program's list of actions goes back to its prompt.
    if (!hasChanged && !now.inPage && !showsOptions(now) && !now.description.expanded) {
      return process.emitWarning(`${query} has closed, and still shows ${JSON.stringify(choice)}.`, 'MullionWarning');
    }
    notYet(`it ${hasChanged ? '' : 'still '}shows ${JSON.stringify(choice)}.`);
  });
}

/** In a list of several choices, a click may also take one back. Undefined if the option has gone or does not tell. */
function hasTakenClick(now: Element | undefined, option: Element): boolean | undefined {
  const selected = now?.description.checked ?? now?.description.selected;
  if (selected === undefined) return undefined;
  return selected === true || selected !== (option.description.checked ?? option.description.selected);
}
