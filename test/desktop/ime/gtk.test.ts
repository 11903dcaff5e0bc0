import { expect, test } from 'vitest';
import { launchForm, ownDesktop, whileStopped } from './harness.js';

const GTK = { MULLION_BACKEND: 'gtk' };

test.each([
  ['x11', 'ibus'],
  ['wayland', 'fcitx5'],
])('on %s with %s, a composition stays in its field after a click or another window', async (display, daemon) => {
  const desktop = await ownDesktop({ display, inputMethod: `${daemon}:hangul` });
  const { program, holds, waitForKorean } = await launchForm(desktop, { ...GTK, WAYLAND_DEBUG: 'client' });
  await waitForKorean();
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
  await waitForKorean();
  await keyboard.type('gks1');
  await holds('한1');
  const pid = desktop.pidOf('input-method');
  await whileStopped(pid, async () => {
    await keyboard.type('mf');
    await holds('한1mf');
  });
  await program.waitForOutput(/no input method[^]*using gtk/);
  await keyboard.type('rk ');
  await holds('한1mf가 ');

  process.kill(pid, 'SIGKILL');
  await keyboard.type('b');
  await holds('한1mf가 b');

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

test('with no input method, dead keys compose and typing is undone by the word', async () => {
  const desktop = await ownDesktop();
  const { keyboard } = desktop;
  await keyboard.setLayout('de');
  const { holds } = await launchForm(desktop, { ...GTK, GTK_IM_MODULE: 'gtk-im-context-simple' });
  await keyboard.press('Equal', 'KeyE');
  await keyboard.type(' one two');
  await holds('é one two');
  await keyboard.press('Control+z');
  await holds('é one ');
});
