/** Makes the trees of Firefox, Chromium and WebKit say the same of one web page. */
import { choiceOf } from '../../../a11y/format.js';
import type { Role } from '../../../a11y/node.js';
import { isComboBox } from '../../../a11y/roles.js';
import { around, inside } from '../locators/driver.js';
import type { Draft } from './bus-element.js';

/** Where a child stands in its parent's text. */
const EMBEDDED = /\uFFFC/g;
/** Firefox puts this after each character outside the BMP, so that its offsets count alike. */
const PADDING = /(?<=[\u{10000}-\u{10FFFF}])\uFEFF/gu;
/** What these hold is their value, and no part of the sentence around them. */
const FIELDS: readonly Role[] = ['textbox', 'searchbox', 'combobox', 'listbox', 'spinbutton', 'slider', 'img'];
const INLINE: readonly Role[] = ['link', 'label', 'code'];
/** These are a run of text, even where all of it lies in their children. */
const TEXT_RUNS: readonly Role[] = ['paragraph', 'heading', 'link', 'button'];

/** Puts the words of its children where its text has placeholders. The children are finished. */
export function finishText(element: Draft): void {
  const { rawText, description } = element;
  const { text, ...rest } = description;
  if (element.attributes.tag === 'select' && isComboBox(element)) return finishSelect(element);
  if (rawText === undefined) return;
  if (text?.editable) {
    if (['input', 'textarea'].includes(element.attributes.tag ?? '')) {
      element.description = { ...rest, text: { ...text, content: rawText.replace(PADDING, '').replace(EMBEDDED, '') } };
      return;
    }
    const lines = expand(element, '\n', true).split('\n');
    element.description = { ...rest, text: { ...text, content: lines.filter(Boolean).join('\n') } };
    return;
  }
  // Firefox names a label by all that it holds, a field's value too.
  if (description.role === 'label') element.name = '';
  element.wholeText = tidy(expand(element, ' ', true));
  const hasOwnText = tidy(rawText.replace(EMBEDDED, '')) !== '' || TEXT_RUNS.includes(description.role);
  const content = hasOwnText ? tidy(expand(element, ' ', false)) : '';
  element.description = content ? { ...rest, text: { ...text, content } } : rest;
}

/** A browser's own controls have placeholders too, and names that say it all. */
export function dropPlaceholders(element: Draft): void {
  const { text, ...rest } = element.description;
  if (!text?.content.includes('\uFFFC') || text.editable) return;
  const content = tidy(text.content.replace(EMBEDDED, ''));
  element.description = content ? { ...rest, text: { ...text, content } } : rest;
}

/** Chromium's page says that it has the focus while the toolbar has it, and its closed popups that they show. */
export function mendChromium(windows: Draft[]): Draft[] {
  const shown = windows.filter((window) => window.name || inside(window).some(({ name, hidden }) => name && !hidden));
  const focused = shown.flatMap(inside).filter((element) => element.focused) as Draft[];
  const isInToolbar = focused.some(({ inPage }) => !inPage);
  for (const element of focused) {
    const hasPassedItOn = focused.some((other) => around(other).includes(element));
    if (element.inPage && (isInToolbar || hasPassedItOn)) element.focused = false;
  }
  return shown;
}

function finishSelect(element: Draft): void {
  element.description = { ...element.description, text: undefined };
  // WebKit takes the choice for a part of the label around it. The others mark the name as the author's.
  const choice = ` ${choiceOf(element)}`;
  if (element.attributes['explicit-name'] || !element.name.endsWith(choice)) return;
  element.name = element.name.slice(0, -choice.length);
}

function expand(element: Draft, gap: string, withBlocks: boolean): string {
  const children = element.children.values();
  return element.rawText!.replace(PADDING, '').replace(EMBEDDED, () => {
    const child = children.next().value as Draft | undefined;
    if (!child) return '';
    if (isInline(child)) return wordsOf(child);
    return withBlocks ? gap + wordsOf(child) + gap : gap;
  });
}

function wordsOf({ description: { role, text }, wholeText, hidden, name, children }: Draft): string {
  if (hidden || FIELDS.includes(role)) return '';
  const inner = wholeText ?? text?.content ?? children.map(wordsOf).join(' ');
  return inner || (role === 'button' ? name : '');
}

/** WebKit does not tell the style. */
function isInline({ attributes, description }: Draft): boolean {
  return attributes.display ? attributes.display === 'inline' : INLINE.includes(description.role);
}

function tidy(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}
