import { expect, test } from 'vitest';
import { KeyReporter } from '../../a11y/atspi/keys.js';
import { type KeyEvent, NO_MODIFIERS } from '../../core/input.js';

const down = (key: string, keycode: number) =>
  ({
    type: 'keydown',
    key,
    keycode,
    code: key,
    text: key.length === 1 ? key : '',
    modifiers: NO_MODIFIERS,
  }) as KeyEvent;

test('an Insert that still waits when the keyboard goes is not held afterwards', async () => {
  const reported: string[] = [];
  // Orca 48 on sway, which takes no key. No real desktop can be made to lose the focus at this moment.
  const connection = { call: async ({ body }) => (reported.push(body[0][5]), [false]) };
  const reporter = new KeyReporter(connection as never, {
    hasListener: () => true,
    leavesCommandKeys: () => true,
    recheck: () => Promise.resolve(),
    catchUp: () => false,
  });
  const insert = reporter.report(down('Insert', 118), true);
  reporter.forgetCommandKeys();
  expect(await insert).toBe(true);
  expect(await reporter.report(down('a', 38), true)).toBe(false);
  expect(reported).toEqual(['', '•']);
});
