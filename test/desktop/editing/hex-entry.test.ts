import { expect, test } from 'vitest';
import { monitorBus } from '../a11y/client.js';
import { launchForm, ownDesktop } from '../ime/harness.js';

const BEGIN = 'Control+Shift+KeyU';
const FORM = `${import.meta.dirname}/../ime/form.mjs`;

async function typeWithModifiersHeld({ keyboard }, ...keys) {
  await keyboard.down('Control+Shift');
  await keyboard.press('KeyU', ...keys);
  await keyboard.up('Control+Shift');
}

async function launch(desktop, env) {
  const program = await desktop.launch(process.execPath, [FORM], { env });
  await program.getByRole('textbox', { name: 'First' }).focus();
  const values = () => JSON.parse(program.stdout.split('\n').at(-2));
  return { program, values };
}

test.each([
  ['x11', 'x11'],
  ['x11', 'gtk'],
  ['wayland', 'wayland'],
  ['wayland', 'gtk'],
])('on %s with the %s backend and no input method, both styles enter a character', async (display, backend) => {
  const desktop = await ownDesktop({ display });
  const { values } = await launch(desktop, { MULLION_BACKEND: backend });
  for (const nth of [0, 1, 2]) {
    await desktop.keyboard.press(BEGIN, 'e', '8', 'Backspace', '9', 'Space');
    await typeWithModifiersHeld(desktop, 'Digit2', 'Digit0', 'KeyA', 'KeyC');
    await expect.poll(() => values()[nth]).toBe('é€');
    await desktop.keyboard.press('Tab');
  }
});

test.each([
  ['x11', 'ibus', 'x11'],
  ['x11', 'ibus', 'gtk'],
  ['x11', 'fcitx5', 'x11'],
  ['wayland', 'fcitx5', 'wayland'],
])('on %s with %s and the %s backend, one character comes and Korean goes on', async (display, daemon, backend) => {
  const desktop = await ownDesktop({ display, inputMethod: `${daemon}:hangul` });
  // On text-input-v3 Fcitx5 would answer the chord before it reached us.
  const route = display === 'wayland' && { GTK_IM_MODULE: 'fcitx' };
  const { holds, waitForKorean } = await launchForm(desktop, { MULLION_BACKEND: backend, ...route });
  await waitForKorean();
  await desktop.keyboard.press(BEGIN, 'e', '9', 'Space');
  await holds('é');
  await waitForKorean();
});

test("a password's digits are not reported to Orca", async () => {
  const desktop = await ownDesktop({ display: 'wayland', orca: true });
  const { program, values } = await launch(desktop, {});
  await program.getByRole('textbox', { name: 'Secret' }).focus();
  await desktop.orca.waitForSpeech(/Secret/);
  const monitor = await monitorBus(desktop);
  await typeWithModifiersHeld(desktop, 'KeyE', 'Digit9');
  await desktop.keyboard.press(BEGIN, 'e', '9', 'Space', 'F9');
  await expect.poll(() => values()[2]).toBe('éé');
  const keycodes = () =>
    Array.from(monitor.stdout.matchAll(/member=NotifyListenersSync\n.*\n.*\n.*\n\s*int32 (\d+)/g), ([, code]) => +code);
  const [KEY_E, DIGIT_9, F9] = [26, 18, 75];
  await expect.poll(keycodes).toContain(F9);
  expect(keycodes()).not.toContain(KEY_E);
  expect(keycodes()).not.toContain(DIGIT_9);
  expect(monitor.stdout).not.toMatch(/string "(•*u?e9?|.*é.*)"/i);
});
