import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WaylandProxy } from '../../../backends/wayland/proxy.js';
import { decodeCompoundText } from '../../../backends/x11/xim/compound-text.js';
import { fcitxHasKeyboard, openForm, ownDesktop, shareDesktop } from './harness.js';

const XIM = { GTK_IM_MODULE: 'xim' };

async function startEngine(desktop) {
  const program = await desktop.launch('/usr/bin/python3', [`${import.meta.dirname}/engine.py`]);
  onTestFinished(() => program.close());
  await program.waitForOutput('["ready"]');
  const reports = () =>
    program.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  return (kind) => reports().flatMap(([name, ...values]) => (name === kind ? [values] : []));
}

describe.each([1, 2])('IBus at scale %i', (scale) => {
  const shared = shareDesktop({ inputMethod: 'ibus:xkb:us::eng', scale });

  test.each([
    ['ibus', {}],
    ['xim', XIM],
  ])('gets the caret in screen pixels through %s', async (client, env) => {
    const told = await startEngine(shared.desktop);
    const form = await openForm(shared.desktop, client, { env });
    await shared.desktop.keyboard.type('abc');
    await form.holds('abc');
    const { x, y, height } = form.caret();
    // XIM has only the point below the caret.
    const bottom = () =>
      told('caret')
        .map(([left, top, , tall]) => [left, top + tall])
        .at(-1);
    await expect.poll(bottom).toEqual(form.onScreen({ x, y: y + height }));
    if (client === 'ibus') expect(told('caret').at(-1)[3]).toBe(height * scale);
  });
});

describe('an IBus engine', () => {
  const shared = shareDesktop({ inputMethod: 'ibus:xkb:us::eng' });

  test('learns the purpose and the text around the caret, and can delete from it', async () => {
    const told = await startEngine(shared.desktop);
    const form = await openForm(shared.desktop, 'ibus', { first: { purpose: 'email' } });
    await expect.poll(() => told('purpose').at(-1)).toEqual(['email']);
    form.values[0].value = 'a😀b😀c';
    await shared.desktop.keyboard.press('End', 'ArrowLeft', 'ArrowLeft');
    await expect.poll(() => told('surrounding').at(-1)).toEqual(['a😀b😀c', 3, 3]);
    await shared.desktop.keyboard.press('F1');
    await form.holds('ac');
  });

  test.each([
    ['ibus', {}],
    ['xim', XIM],
  ])('can forward keys of its own through %s', async (client, env) => {
    await startEngine(shared.desktop);
    const form = await openForm(shared.desktop, client, { env });
    await shared.desktop.keyboard.press('a', 'b', 'F2', 'c');
    await form.holds('axc');
  });

  test('hears nothing of a password', async () => {
    const told = await startEngine(shared.desktop);
    const form = await openForm(shared.desktop, 'ibus');
    await shared.desktop.keyboard.type('\t\tqq\tz');
    await form.holds('z', '', 'qq');
    await expect.poll(() => told('surrounding').at(-1)).toEqual(['z', 1, 1]);
    expect(told('key').flat()).toEqual(['Tab', 'Tab', 'z']);
    expect(told('surrounding').join()).not.toContain('q');
  });

  test.each([
    ['ibus', {}],
    ['xim', XIM],
  ])('leaves dead keys and other layouts working through %s', async (client, env) => {
    const { keyboard } = shared.desktop;
    const told = await startEngine(shared.desktop);
    await keyboard.setLayout('de,ru', { options: 'grp:caps_toggle' });
    onTestFinished(() => keyboard.setLayout('us'));
    const form = await openForm(shared.desktop, client, { env });
    await keyboard.press('Equal', 'KeyE', 'CapsLock', 'KeyA');
    await form.holds('éф');
    await expect.poll(() => told('key').at(-1)).toEqual(['Cyrillic_ef']);
    await keyboard.press('Control+KeyA', 'KeyS', 'CapsLock');
    await form.holds('ы');
  });

  test("every character comes back from libX11's Compound Text", async () => {
    const script = `
import ctypes as c, locale, sys
locale.setlocale(locale.LC_ALL, "")
x = c.CDLL("libX11.so.6")
x.XOpenDisplay.restype = c.c_void_p
display, text, out = c.c_void_p(x.XOpenDisplay(None)), c.c_char_p(sys.stdin.buffer.read()), (c.c_size_t * 4)()
x.Xutf8TextListToTextProperty(display, c.byref(text), 1, 1, out)
print(c.string_at(out[0], out[3]).hex())`;
    const input = `a ${Array.from({ length: 0xd800 - 0xa0 }, (_, nth) => String.fromCharCode(0xa0 + nth)).join('')}ｶ😀`;
    const hex = await shared.desktop.run('/usr/bin/python3', ['-c', script], { input });
    expect(decodeCompoundText(Buffer.from(hex.trim(), 'hex')) === input).toBe(true);
  });
});

test('Fcitx5 gets the caret in screen pixels at scale 2, and never the same one twice', async () => {
  const desktop = await ownDesktop({ inputMethod: 'fcitx5:hangul', scale: 2 });
  const monitor = await desktop.launch('dbus-monitor', ['interface=org.fcitx.Fcitx.InputContext1']);
  await monitor.waitForOutput('NameLost');
  const form = await openForm(desktop, 'fcitx5', { first: { purpose: 'url' } });
  await desktop.keyboard.press('1', 'End', 'End', 'Shift', '2');
  await form.holds('12');
  const sent = () =>
    Array.from(monitor.stdout.matchAll(/SetCursorRect\n((?: +int32 \d+\n){4})/g), ([, values]) =>
      values.match(/(?<= )\d+/g).map(Number),
    );
  await expect.poll(() => sent().at(-1)).toEqual([...form.onScreen(form.caret()), 2, 2 * form.caret().height]);
  expect(new Set(sent().map(String)).size).toBe(sent().length);
  expect(monitor.stdout).toMatch(/SetSurroundingText\n +string "1"\n +uint32 1\n/);
  expect(Number(/SetCapability\n +uint64 (\d+)/.exec(monitor.stdout)[1]) & (1 << 12)).not.toBe(0);
});

test.each(['hide', 'close'])('on sway, Fcitx5 lets go of the keyboard after a window is told to %s', async (leave) => {
  const desktop = await ownDesktop({ display: 'wayland', inputMethod: 'fcitx5:hangul' });
  const form = await openForm(desktop, 'wayland');
  await expect.poll(() => fcitxHasKeyboard(desktop)).toBe(true);
  await desktop.keyboard.type('gks');
  await form.composes('한');
  form.window[leave]();
  await expect.poll(() => fcitxHasKeyboard(desktop)).toBe(false);
  await form.holds('한');
});

test('sway gets the caret in logical pixels at scale 2, and never the same one twice', async () => {
  const desktop = await ownDesktop({ display: 'wayland', inputMethod: 'fcitx5:hangul', scale: 2 });
  const requests = vi.spyOn(WaylandProxy.prototype, 'request');
  onTestFinished(() => requests.mockRestore());
  const sent = (name) => requests.mock.calls.flatMap(([message, values]) => (message.name === name ? [values] : []));
  const form = await openForm(desktop, 'wayland', { first: { purpose: 'url' } });
  await expect.poll(() => fcitxHasKeyboard(desktop)).toBe(true);
  form.values[0].value = 'é';
  await desktop.keyboard.press('End', 'End', '2');
  await form.holds('é2');
  const { x, y, width, height } = form.caret();
  await expect.poll(() => sent('set_cursor_rectangle').at(-1)).toEqual([x, y, width, height]);
  expect(new Set(sent('set_cursor_rectangle').map(String)).size).toBe(sent('set_cursor_rectangle').length);
  expect(sent('set_surrounding_text').at(-1)).toEqual(['é2', 3, 3]);
  expect(sent('set_content_type').at(-1)).toEqual([0, 5]);
});
