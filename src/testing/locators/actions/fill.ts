import { MullionError } from '../../../../core/errors.js';
import { type Element, findById, holdsFocus, inside } from '../driver.js';
import type { Query } from '../query.js';
import { reachOrFind } from '../reach.js';
import { type Attempts, happens, notYet } from '../retry.js';
import { click } from './click.js';
import { GRACE_MILLISECONDS, refuse } from './shared.js';

export async function fill(attempts: Attempts, query: Query, text: string): Promise<void> {
  const { driver } = query;
  const { element: control } = await reachOrFind(attempts, query);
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

/** A field may change what is typed, as into capitals or groups of digits. Any text may be a secret, so no message has it. */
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
  const typed = password ? text : lettersOf(text);
  const held = password ? content : lettersOf(content);
  if (!password && typed === held && (content !== before || typed !== '')) return;
  const state = content === '' ? 'is empty' : content === before ? 'is as it was' : 'holds other text';
  const problem = `${query} did not take what was typed: it ${state}.`;
  // A browser or a screen reader may have taken keys from a page. In a program, only its own limits can have.
  const isLost = content === before || content === '' || (field.inPage && held.length < typed.length);
  if (!isLost) return process.emitWarning(problem, 'MullionWarning');
  throw new MullionError('invalid-state', `${problem} To test a field that refuses text, use keyboard.type().`);
}

function lettersOf(text: string): string {
  return text
    .normalize()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase();
}
