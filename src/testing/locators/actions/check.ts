import { MullionError } from '../../../../core/errors.js';
import type { Element } from '../driver.js';
import type { Query } from '../query.js';
import { reachOrFind } from '../reach.js';
import { type Attempts, notYet } from '../retry.js';
import { click } from './click.js';
import { refuse } from './shared.js';

export async function setChecked(attempts: Attempts, query: Query, checked: boolean): Promise<void> {
  const stateOf = ({ description }: Element): unknown =>
    description.checked ?? description.pressed ?? refuse(`${query} is a ${description.role}, which cannot be checked.`);
  const { element } = await reachOrFind(attempts, query);
  let state = stateOf(element);
  if (state === true && !checked && /radio/.test(element.description.role)) {
    refuse(`${query} is a radio button. Check another one of its group.`);
  }
  // From the mixed state it may take two clicks.
  for (let clicks = 0; state !== checked && clicks < 2; clicks++) {
    await click(attempts, query);
    state = await attempts.until(`${query} to change`, (root) => {
      const now = query.again(root, element);
      // A menu closes as its item is chosen.
      if (!now) return checked;
      return stateOf(now) === state ? notYet('a click did not change it.') : stateOf(now);
    });
  }
  if (state !== checked)
    throw new MullionError('invalid-state', `Clicks do not ${checked ? 'check' : 'uncheck'} ${query}.`);
}
