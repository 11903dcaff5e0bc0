import type { BrowserContext } from '@playwright/test';
import type { Trace } from '../trace/contract.js';
import { SECRET_NAME } from '../trace/secrets.js';

const BINDING = '__mullionPassword';
const REPORT_PASSWORDS = `{
  const fields = new WeakSet();
  const noteRevealed = (changes) => {
    for (const { target, oldValue } of changes) if (oldValue === 'password') fields.add(target);
  };
  const watched = { subtree: true, attributeFilter: ['type'], attributeOldValue: true };
  new MutationObserver(noteRevealed).observe(document, watched);
  addEventListener('input', (event) => {
    const [field] = event.composedPath();
    if (typeof field.value !== 'string' || ['checkbox', 'radio'].includes(field.type)) return;
    const labels = Array.from(field.labels ?? [], (label) => label.textContent);
    const names = [field.type, field.autocomplete, field.name, field.id, field.placeholder, field.ariaLabel, ...labels];
    if (${SECRET_NAME}.test(names.join(' '))) fields.add(field);
    if (fields.has(field)) globalThis.${BINDING}?.(field.value).catch(() => {});
  }, true);
}`;

/** Playwright fills a field with no key, so the page has to tell the trace. Call the result when the test is over. */
export async function concealPasswords(context: BrowserContext, trace: Trace): Promise<() => void> {
  let last = '';
  await context.exposeFunction(BINDING, (value: unknown) => {
    const password = String(value);
    trace.notePasswordInput();
    // Its first letters alone are no secret, and would be found all over the trace.
    if (!password.startsWith(last)) trace.conceal(last);
    last = password;
  });
  await context.addInitScript(REPORT_PASSWORDS);
  return () => {
    if (last) trace.conceal(last);
  };
}
