import { expect, onTestFinished, test } from 'vitest';
import { mullionError, turns } from '../../support.js';
import { openForm, ownDesktop, whileStopped } from './harness.js';

test.each([
  ['ibus', 'ibus', {}],
  ['ibus', 'ibus', { IBUS_USE_PORTAL: '1' }],
  ['fcitx5', 'fcitx5', {}],
  ['xim', 'fcitx5', { XMODIFIERS: '@im=fcitx' }],
])('typing through %s goes on while %s starts late, hangs, dies and returns (%o)', async (client, daemon, env) => {
  const desktop = await ownDesktop();
  const { keyboard } = desktop;
  const form = await openForm(desktop, undefined, { env: { ...env, MULLION_INPUT_METHOD: client } });
  await keyboard.type('a');
  await form.holds('a');

  await desktop.startInputMethod(`${daemon}:hangul`);
  await form.uses(client);
  await keyboard.type('gks');
  await form.composes('한');

  const pid = desktop.pidOf('input-method');
  let stopped = process.kill(pid, 'SIGSTOP');
  onTestFinished(() => void (stopped && process.kill(pid, 'SIGCONT')));
  await keyboard.type('rmf');
  await form.holds('a한rmf');
  stopped = !process.kill(pid, 'SIGCONT');
  await form.uses(client);
  await keyboard.type('rk');
  await form.composes('가');
  await form.holds('a한rmf');

  process.kill(pid, 'SIGKILL');
  await form.uses(undefined);
  await keyboard.type('b');
  await form.holds('a한rmf가b');

  await desktop.startInputMethod(`${daemon}:hangul`);
  await form.uses(client);
  await keyboard.type('rmf ');
  await form.holds('a한rmf가b글 ');
});

test('an app that is busy for longer than a key may wait does not blame the input method', async () => {
  const desktop = await ownDesktop({ inputMethod: 'ibus:hangul' });
  const form = await openForm(desktop, 'xim', { env: { GTK_IM_MODULE: 'xim' } });
  const stop = form.values[0].subscribe((text) => {
    if (text === '한') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2100);
  });
  onTestFinished(stop);
  await desktop.keyboard.type('gksrmf ');
  await form.holds('한글 ');
});

test('on sway, a composition outlasts an input method that dies', async () => {
  const desktop = await ownDesktop({ display: 'wayland' });
  const form = await openForm(desktop, undefined, { env: { MULLION_INPUT_METHOD: 'wayland' } });
  await desktop.startInputMethod('fcitx5:hangul');
  await form.uses('wayland');
  // Until Fcitx5 has taken the keyboard, a key comes through as a letter.
  const composed = async () => {
    const before = form.values[0].value;
    await desktop.keyboard.press('g');
    await expect.poll(() => form.preedit().text || form.values[0].value).not.toBe(before);
    return form.preedit().text;
  };
  await expect.poll(composed).toBe('ㅎ');
  process.kill(desktop.pidOf('input-method'), 'SIGKILL');
  await form.composes('');
  await desktop.keyboard.type('b');
  await expect.poll(() => form.values[0].value).toMatch(/^g*ㅎb$/);
});

test('startDesktop names an engine that is missing, and refuses a name that is malformed', async () => {
  const desktop = await ownDesktop();
  await expect(desktop.startInputMethod('ibus:absent')).rejects.toThrow(mullionError('missing-program', /ibus-absent/));
  await expect(desktop.startInputMethod('hangul')).rejects.toThrow(mullionError('invalid-argument', /ibus:ENGINE/));
});

test('IBus outlives windows that close just as a field of another purpose takes the focus', async () => {
  const desktop = await ownDesktop({ inputMethod: 'ibus:hangul' });
  for (let round = 0; round < 8; round++) {
    const form = await openForm(desktop, 'ibus', { first: { purpose: 'email' } });
    await whileStopped(desktop.pidOf('input-method'), async () => {
      form.fields[1].focus();
      await turns();
      form.window.close();
      await turns();
    });
    await form.app.close();
  }
  const form = await openForm(desktop, 'ibus');
  await desktop.keyboard.type('gks ');
  await form.holds('한 ');
});
