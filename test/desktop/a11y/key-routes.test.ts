// Orca gets keys from the app, from the X server or from the compositor, by its release and the display.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { startHeadlessMutter } from '../devices/mutter.js';
import { startForTest } from '../testing/probe.js';
import { byRelease, hear } from '../wording.js';
import { monitorBus } from './client.js';

const EXAMPLE = fileURLToPath(new URL('../../../dist/examples/sign-up.js', import.meta.url));
const EVDEV = {
  q: 16,
  t: 20,
  z: 44,
  Shift: 42,
  Tab: 15,
  Enter: 28,
  Insert: 110,
  NumLock: 69,
  NumpadEnter: 96,
  Numpad4: 75,
};

/** Gives the desktop, and a way to press a chord there. */
async function start(display: string) {
  const desktop = await startForTest({ display: display === 'sway' ? 'wayland' : 'x11' });
  if (display !== 'mutter') return { desktop, press: (chord: string) => desktop.keyboard.press(chord) };
  const { env, send } = await startHeadlessMutter(desktop);
  Object.assign(desktop.env, { WAYLAND_DISPLAY: env.WAYLAND_DISPLAY });
  const press = async (chord: string) => {
    const codes = chord.split('+').map((name) => EVDEV[name]);
    for (const code of codes) await send('NotifyKeyboardKeycode', 'ub', code, true);
    await send('NotifyKeyboardKeycode', 'ub', codes.pop(), false);
    // As the kit's own keyboard does.
    if (codes.length > 0) await desktop.orca.waitUntilQuiet({});
    for (const code of codes) await send('NotifyKeyboardKeycode', 'ub', code, false);
  };
  // The seat has no keyboard until its first key.
  await press('Shift');
  return { desktop, press };
}

describe.each(['x11', 'sway', 'mutter'])('on %s', (display) => {
  async function openAtPassword() {
    const { desktop, press } = await start(display);
    const orca = await desktop.startOrca();
    const program = await desktop.launch(process.execPath, [EXAMPLE]);
    await hear(orca, /^Name/);
    // Where Orca does not get keys from the app, it may hear of a character before its key, and then echoes nothing.
    const after = async (chord: string) => {
      await orca.waitUntilQuiet({});
      const start = orca.transcript.length;
      await press(chord);
      await orca.waitUntilQuiet({});
      return orca.transcript.slice(start);
    };
    await after('Tab');
    await hear(orca, /^Password/);
    const submit = async () => {
      await press('Enter');
      return JSON.parse((await program.waitForOutput(/^{.*}$/m))[0]);
    };
    return { desktop, orca, program, press, after, submit };
  }

  test('a password is neither spoken nor on the accessibility bus', async () => {
    const { desktop, orca, after, submit } = await openAtPassword();
    const monitor = await monitorBus(desktop);
    const appReports = byRelease(orca, { 43: true, 46: display !== 'x11', 48: display === 'sway' });
    const echoes = [...(await after('q')), ...(await after('Shift+z'))];
    if (appReports) expect(echoes).toEqual(['•', '•']);
    expect(await submit()).toMatchObject({ password: 'qZ' });
    await orca.waitUntilQuiet({});

    expect(orca.transcript.filter((said) => /^[qz]+$/i.test(said))).toEqual([]);
    expect(monitor.stdout).toContain('string "•"');
    expect(monitor.stdout).not.toMatch(/string "[qz•]*[qz][qz•]*"/i);
    const reports = [...monitor.stdout.matchAll(/member=NotifyListenersSync\n.*\n.*\n\s*int32 (\d+)\n\s*int32 (\d+)/g)];
    const keys = new Set(reports.map(([, keysym, keycode]) => `${Number(keysym).toString(16)} ${keycode}`));
    // The bullet, and Return.
    expect([...keys]).toEqual(appReports ? ['1002022 1', 'ff0d 36'] : []);
  });

  test("Orca's commands run, and neither type nor submit", async () => {
    const { orca, program, press, after, submit } = await openAtPassword();
    await after('q');
    await after('Insert+t');
    await hear(orca, /^\d\d:\d\d/);
    await after('NumpadEnter');
    await hear(orca, 'Password password text');
    expect(program.stdout).toBe('');

    await after('Shift+Tab');
    await after('q');
    await after('Insert+t');
    // Flat review's previous word, and to the app a step left.
    await after('Numpad4');
    await press('z');
    await hear(orca, /^z$/);
    expect(await submit()).toMatchObject({ name: 'qz', password: 'q' });
  });

  test("with Num Lock on, the keypad is the app's", async () => {
    const { program, press, after } = await openAtPassword();
    await after('NumLock');
    await after('Numpad4');
    await press('NumpadEnter');
    expect(JSON.parse((await program.waitForOutput(/^{.*}$/m))[0])).toMatchObject({ password: '4' });
  });
});

/** Before 50 the modifier is a setting of its own, and a list, which `settings` does not take. */
function useCapsLock(desktop) {
  const folder = join(desktop.env.XDG_DATA_HOME, 'orca');
  const lines = [
    'try: from orca import settings',
    'except ImportError: pass',
    'else: settings.orcaModifierKeys = ["Caps_Lock"]',
  ];
  mkdirSync(folder);
  writeFileSync(join(folder, 'orca-customizations.py'), lines.join('\n'));
}

describe('on sway, where-am-I does not submit the form', () => {
  test.each([
    ['after learn mode', {}, ['Insert+h', 'Escape', 'NumpadEnter']],
    ['in the laptop layout', { keyboardLayout: 2 }, ['CapsLock+Enter']],
  ])('%s', async (_when, settings, chords) => {
    const desktop = await startForTest({ display: 'wayland' });
    if ('keyboardLayout' in settings) useCapsLock(desktop);
    const orca = await desktop.startOrca({ settings });
    const program = await desktop.launch(process.execPath, [EXAMPLE]);
    await hear(orca, /^Name/);
    for (const chord of [...chords, '7', 'Enter']) {
      await desktop.keyboard.press(chord);
      await orca.waitUntilQuiet({});
    }
    const [first] = await program.waitForOutput(/^{.*}$/m);
    expect(JSON.parse(first)).toMatchObject({ name: '7' });
  });
});
