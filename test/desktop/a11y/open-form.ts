import { expect, onTestFinished } from 'vitest';
import { createAccessibility } from '../../../a11y/index.js';
import { createBackend } from '../../../backends/index.js';
import { Dispatcher } from '../../../core/dispatcher.js';
import type { KeyEvent } from '../../../core/input.js';
import type { Desktop } from '../../../src/testing/index.js';
import { createForm } from '../../a11y/form.js';

/** Describes the form to a desktop until the test ends. The test fails if `errors` is not empty by then. */
export function describeForm(env: NodeJS.ProcessEnv) {
  const errors: unknown[] = [];
  const dispatcher = new Dispatcher({ onError: (error) => errors.push(error) });
  const accessibility = createAccessibility({ name: 'Form', dispatcher, env });
  const form = createForm(accessibility);
  accessibility.addWindow(form.window);
  onTestFinished(() => {
    accessibility.close();
    expect(errors).toEqual([]);
  });
  return { accessibility, form, errors };
}

/** Gives the form a real window too. Keys are reported as they come, with no hint that any is secret. */
export async function openForm(desktop: Desktop) {
  const described = describeForm(desktop.env);
  const { accessibility, form } = described;
  const backend = await createBackend({ env: desktop.env });
  onTestFinished(() => backend.close());
  const window = backend.createWindow({ title: 'Sign-up form', size: { width: 300, height: 400 } });
  const handled: KeyEvent[] = [];
  window.on('frame', (frame) => frame.present());
  window.on('focus', form.setActive);
  window.on('input', async (event) => {
    if (!('key' in event) || (await accessibility.reportKey(event))) return;
    handled.push(event);
    form.handleKey(event);
  });
  window.show();
  await expect.poll(() => window.focused).toBe(true);
  return { ...described, handled };
}
