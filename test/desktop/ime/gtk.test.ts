import { expect, test } from 'vitest';
import { launchForm, ownDesktop, whileStopped } from './harness.js';

const GTK = { MULLION_BACKEND: 'gtk' };

test.each([
  ['x11', 'ibus'],
  ['wayland', 'fcitx5'],
])('on %s with %s, a composition stays in its field after a click or another window', async (display, daemon) => {
  const desktop = await ownDesktop({ display, inputMethod: `${daemon}:hangul` });
  const { program, holds, waitForKorean } = await launchForm(desktop, { ...GTK, WAYLAND_DEBUG: 'client' });
  const compose = async (keys, text) => {
    await desktop.keyboard.type(keys);
    // On X11 the keys are ahead of whatever comes next in one queue.
    if (display === 'wayland') await program.waitForOutput(`preedit_string("${text}"`);
  };
  await compose('gks', '한');
  await program.getByRole('textbox', { name: 'First' }).click();
  await holds('한');
  await waitForKorean();
  await compose('rmf', '글');
  await desktop.launch(process.execPath, [`${import.meta.dirname}/form.mjs`]);
  await holds('글');
});

test('typing goes on while IBus hangs, dies and returns, and when the session bus dies', async () => {
  const desktop = await ownDesktop({ inputMethod: 'ibus:hangul' });
  const { keyboard } = desktop;
  const { program, holds, waitForKorean } = await launchForm(desktop, GTK);
  await keyboard.type('1gksr');
  await holds('1한');
  const pid = desktop.pidOf('input-method');
  await whileStopped(pid, async () => {
    await keyboard.type('mf');
    await holds('1한ㄱmf');
  });
  await program.waitForOutput(/no input method[^]*using gtk/);
  await keyboard.type('rk ');
  await holds('1한ㄱmf가 ');

  process.kill(pid, 'SIGKILL');
  await keyboard.type('b');
  await holds('1한ㄱmf가 b');

  await keyboard.press('Control+a', 'Delete');
  await holds('');
  await desktop.startInputMethod('ibus:hangul');
  await waitForKorean();

  process.kill(desktop.pidOf('session-bus'), 'SIGKILL');
  await keyboard.type('123');
  await holds('123');
  await keyboard.press('Alt+F4');
  expect(await program.waitForExit()).toEqual({ code: 0, signal: null });
});
