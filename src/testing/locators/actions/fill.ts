import { MullionError } from '../../../../core/errors.js';
import { type Element, holdsFocus, inside } from '../driver.js';
import type { Query } from '../query.js';
import { reachOrFind } from '../reach.js';
import { type Attempts, happens, notYet } from '../retry.js';
import { click } from './click.js';
import { GRACE_MILLISECONDS, refuse } from './shared.js';

export async function fill(attempts: Attempts, query: Query, text: string): Promise<void> {
  const { driver } = query;
  const { element: control } = await reachOrFind(attempts, query);
  const field = fieldIn(control);
  if (!field || field.description.readOnly)
    refuse(`${query} takes no text: it is a ${control.description.role} that cannot be edited.`);
  const { content: before, multiline, password } = field.description.text!;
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
  const contentIn = (root: Element): string | undefined =>
    fieldIn(query.again(root, control))?.description.text?.content;
  // One password looks like another of its length.
  if (password && before !== '' && hasLengthOf(before, text)) {
    await driver.keyboard.press('Backspace');
    if (!(await happens(driver, GRACE_MILLISECONDS, (root) => !contentIn(root)))) fail(query, 'is as it was');
  }
  await (text ? driver.keyboard.type(text) : driver.keyboard.press('Backspace'));

  let content = before;
  const holdsText = (root: Element): boolean => {
    // A field may go once it is complete, as that for a code does.
    content = contentIn(root) ?? text;
    return password ? hasLengthOf(content, text) : content === text;
  };
  if (await happens(driver, GRACE_MILLISECONDS, holdsText)) return;
  if (!(await attempts.until(`${query} to be read`, holdsText))) judge(query, field, text, content);
}

/** A field may change what is typed, as into capitals or groups of digits. Any text may be a secret, so none is quoted. */
function judge(query: Query, field: Element, text: string, content: string): void {
  const { content: before, password } = field.description.text!;
  // Qt does not tell even the length of a password.
  if (password && before + content === '' && !field.inPage) return;
  if (content === '') fail(query, 'is empty');
  const typed = password ? text : lettersOf(text);
  const held = password ? content : lettersOf(content);
  const hasSameLetters = !password && typed === held && (typed !== '' || content !== before);
  if (hasSameLetters && marksOf(text).every((mark) => content.includes(mark))) return;
  if (content === before && !hasSameLetters) fail(query, 'is as it was');
  if (before !== '' && [before + text, text + before].includes(content) && field.inPage)
    fail(query, 'has its old text too');
  // A browser or a screen reader may have taken keys from a page. In a program, only its own limits can have.
  const hasLostMarks = marksOf(content).length < marksOf(text).length && content.length < text.length;
  if (field.inPage && (held.length < typed.length || (hasLostMarks && !password))) fail(query, 'has lost some of it');
  process.emitWarning(`${query} holds other text than was typed.`, 'MullionWarning');
}

function fail(query: Query, state: string): never {
  const remedy = 'To test a field that refuses text, use keyboard.type().';
  throw new MullionError('invalid-state', `${query} did not take what was typed: it ${state}. ${remedy}`);
}

function fieldIn(control: Element | undefined): Element | undefined {
  return control && [control, ...inside(control)].find(({ description }) => description.text?.editable);
}

function hasLengthOf(bullets: string, text: string): boolean {
  return [text.length, [...text].length].includes(bullets.length);
}

function lettersOf(text: string): string {
  return text
    .normalize()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase();
}

function marksOf(text: string): string[] {
  return text.match(/[\p{P}\p{S}]/gu) ?? [];
}
