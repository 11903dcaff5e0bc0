/** Does what a click would, for a control whose place the program does not tell, or tells wrongly. */
import type { Role } from '../../../../a11y/node.js';
import { MullionError } from '../../../../core/errors.js';
import { around, type Element, findById, focusIn } from '../driver.js';
import { giveFocus } from '../focus.js';
import { Query } from '../query.js';
import { type Attempts, notYet } from '../retry.js';

/** Their first action is the click. */
const BY_ACTION: readonly Role[] = ['button', 'switch', 'tab', 'menuitem', 'menuitemcheckbox', 'menuitemradio'];
const BY_SPACE: readonly Role[] = ['checkbox', 'radio'];
const BY_FOCUS: readonly Role[] = ['textbox', 'searchbox', 'spinbutton'];

/** The control that a click on the element would operate. */
export function operatedBy(element: Element): Element | undefined {
  const roles = [...BY_ACTION, ...BY_SPACE, ...BY_FOCUS];
  return [element, ...around(element)].find(({ description }) => roles.includes(description.role));
}

export async function clickWithoutPointer(attempts: Attempts, query: Query, element: Element): Promise<void> {
  const { driver } = query;
  const option = [element, ...around(element)].find(({ description }) => description.role === 'option');
  const control = operatedBy(element);
  if (!control && option?.unplaced) return chooseInOpenList(attempts, option);
  if (control && (control.inPage || !BY_ACTION.includes(control.description.role))) {
    await giveFocus(
      attempts,
      new Query(driver).with({ source: String(query), apply: ([root]) => sameIn(root!, control) }),
    );
    if (!BY_FOCUS.includes(control.description.role)) await driver.keyboard.press('Space');
    return;
  }
  if (control && (await attempts.until(`${query} to be pressed`, () => driver.activate?.(control)))) return;
  const reason = 'Its program does not tell rightly where it is. Use the keyboard.';
  throw new MullionError('invalid-state', `Cannot click ${query}. ${reason}`);
}

function sameIn(root: Element, { id }: Element): Element[] {
  const element = findById(root, id);
  return element ? [element] : [];
}

async function chooseInOpenList(attempts: Attempts, option: Element): Promise<void> {
  const { keyboard } = attempts.driver;
  await attempts.until(`the option ${JSON.stringify(option.name)} to have the focus`, async (root) => {
    const now = findById(root, option.id) ?? notYet('its list has closed.');
    const options = now.parent!.children;
    const focus = focusIn(root);
    const steps = options.indexOf(now) - options.findIndex((each) => each === focus);
    if (steps === 0) return;
    await keyboard.press(steps > 0 ? 'ArrowDown' : 'ArrowUp');
    notYet('arrow keys do not reach it.');
  });
  await keyboard.press('Enter');
}
