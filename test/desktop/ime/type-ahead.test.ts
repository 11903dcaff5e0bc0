import { describe, test } from 'vitest';
import { launchForm, shareDesktop, whileStopped } from './harness.js';

const GTK = { MULLION_BACKEND: 'gtk' };

describe.each([
  ['x11', 'ibus', { 'the GTK backend': GTK, 'D-Bus': {}, XIM: { GTK_IM_MODULE: 'xim' } }],
  ['x11', 'fcitx5', { 'the GTK backend': GTK }],
  ['wayland', 'fcitx5', { 'the GTK backend': GTK, 'text-input-v3': {} }],
])('keys that pile up on %s with %s', (display, daemon, routes) => {
  const shared = shareDesktop({ display, inputMethod: `${daemon}:hangul` });

  test.each(Object.entries(routes))('reach the field that they were typed for through %s', async (_, env) => {
    const { keyboard } = shared.desktop;
    const { program, holds, waitForKorean } = await launchForm(shared.desktop, env);
    await waitForKorean();
    await whileStopped(program.pid, () => keyboard.type('gks\trmf 1 r'));
    await holds('한', '글 1 ');
    await keyboard.type('k ');
    await holds('한', '글 1 가 ');
    // text-input-v3 gives the input method these letters before we can tell it of the password field.
    if (display === 'wayland') return;
    await whileStopped(program.pid, () => keyboard.type('rk\tgksrmf\tsk '));
    await holds('나 ', '글 1 가 가', 'gksrmf');
  });
});
