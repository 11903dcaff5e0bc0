import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import {
  audit,
  compareScreenshots,
  type Desktop,
  loadScreenshot,
  matchers,
  startDesktop,
} from '../../../src/testing/index.js';
import { mullionError } from '../../support.js';

expect.extend(matchers);

let desktop: Desktop;
beforeAll(async () => {
  desktop = await startDesktop();
});
afterAll(() => desktop?.close());

async function launch(name: string, ...args: string[]) {
  const program = await desktop.launch('/usr/bin/python3', [fileURLToPath(new URL(name, import.meta.url)), ...args]);
  onTestFinished(() => program.close());
  await program.getByRole('window').waitFor();
  return program;
}

test('the audit finds each fault of a bad program, and nothing else', async () => {
  const findings = await audit(await launch('faulty.py'));
  expect(findings.map(({ rule, role, name }) => [rule, role, name])).toEqual([
    ['missing-name', 'textbox', ''],
    ['small-target', 'button', 'Tiny'],
    ['low-contrast', 'label', 'Faint text'],
    ['unreachable', 'button', 'Mouse only'],
  ]);
});

test('the audit finds a keyboard trap', async () => {
  const program = await launch('faulty.py', 'trap');
  await expect(expect(program).toPassAudit({ rules: ['keyboard-trap'] })).rejects.toThrow(
    'keyboard-trap: button "Sticky" in window "Faulty" keeps the focus',
  );
});

test.each(['gtk-form.py', 'qt-form.py'])('%s passes the audit', async (name) => {
  const program = await launch(name);
  // GTK selects the text of the first field, and its theme shows a selection at 3.8 to 1.
  await program.getByLabel('Name').fill('Ada');
  await expect(program).toPassAudit();
});

test('each matcher fails when it should, and says what it saw', async () => {
  const program = await launch('gtk-form.py');
  const name = program.getByTestId('customer');
  const now = { timeout: 0 };
  await expect(name).toBeFocused();
  await expect(program.getByRole('radio')).toHaveCount(2);
  await expect(program.getByRole('radio', { checked: false })).toHaveText('Pro');
  await expect(program.getByRole('radio').last()).not.toBeChecked();
  await expect(program.getByRole('button').filter({ hasText: /^Ref/ })).toBeDisabled();
  await expect(expect(name).toHaveText('ol', now)).rejects.toThrow('it has "old"');
  await expect(expect(name).not.toBeVisible(now)).rejects.toThrow("getByTestId('customer') not to be visible");
  await expect(expect(name).toBeDisabled(now)).rejects.toThrow('it has { disabled: false }');
  await expect(expect(name).toHaveCount(2, now)).rejects.toThrow('it finds 1');
  await expect(expect(name).toMatchTree('textbox "Name": "new"', now)).rejects.toMatchObject({
    actual: 'textbox "Name": "old"',
  });
  await expect(expect(program.getByText('Nowhere')).not.toBeChecked(now)).rejects.toThrow('nothing matches');
  await expect(expect('text').toBeVisible()).rejects.toThrow('Pass a locator');
  expect(() => program.getByRole('push button' as never)).toThrow(
    mullionError('invalid-argument', /no role 'push button'/),
  );
});

test('a screenshot is recorded, matched, and on a change leaves a difference image', async () => {
  const program = await launch('gtk-form.py');
  const box = program.getByRole('checkbox');
  const path = join(desktop.env.TMPDIR!, 'shots/box.png');
  const match = (snapshotUpdateState: string, options = {}) =>
    matchers.toMatchScreenshot.call({ snapshotState: { snapshotUpdateState } }, box, path, options);
  await expect.poll(async () => new Set((await box.screenshot()).data).size).toBeGreaterThan(10);
  expect([(await match('none')).pass, existsSync(path)]).toEqual([false, false]);
  expect([(await match('new')).pass, existsSync(path)]).toEqual([false, true]);
  await expect(box).toMatchScreenshot(path);

  await box.check();
  await expect(box).not.toMatchScreenshot(path);
  expect((await match('new', { timeout: 0 })).message()).toMatch(/^\d+ pixels differ.*box\.diff\.png/);
  const [expected, actual, shown] = await Promise.all(
    ['png', 'actual.png', 'diff.png'].map((end) => loadScreenshot(path.replace(/png$/, end))),
  );
  const red = Array.from({ length: shown.width * shown.height }, (_, at) => shown.data[at * 4 + 1]).filter(
    (green) => green === 0,
  );
  expect(red.length).toBe(compareScreenshots(actual, expected).differentPixels);
  expect(
    compareScreenshots(expected.crop({ x: 0, y: 0, width: expected.width - 1, height: 99 }), expected).differentPixels,
  ).toBe(expected.height);
});
