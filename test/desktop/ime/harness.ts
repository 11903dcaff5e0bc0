import { startDesktop } from 'mullion/testing';
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';
import { column, createApp, passwordField, signal, textField } from '../../../src/index.js';

/** One desktop for the tests of a suite. It is set before the first of them. */
export function shareDesktop(options) {
  const shared = { desktop: undefined };
  beforeAll(async () => void (shared.desktop = await startDesktop(options)));
  afterAll(() => shared.desktop?.close());
  return shared;
}

export async function ownDesktop(options) {
  const desktop = await startDesktop(options);
  onTestFinished(() => desktop.close());
  return desktop;
}

/** Two text fields and a password field, with the focus in the first. It waits until `client` is in use. */
export async function openForm(desktop, client, { env = {}, first = {}, ...options } = {}) {
  const errors = [];
  const app = await createApp({
    id: 'org.example.Typing',
    name: 'Typing',
    env: { ...desktop.env, ...env },
    onError: (error) => errors.push(error),
    ...options,
  });
  onTestFinished(async () => {
    await app.close();
    expect(errors).toEqual([]);
  });
  const values = [signal(''), signal(''), signal('')];
  const fields = [
    textField({ label: 'First', value: values[0], ...first }),
    textField({ label: 'Second', value: values[1] }),
    passwordField({ label: 'Secret', value: values[2] }),
  ];
  const window = await app.openWindow({
    title: 'Typing',
    width: 320,
    content: column({ padding: 16, spacing: 8 }, fields),
  });
  const input = window.focus.current;
  const target = input.spec.textTarget();
  const [preedits, pages] = [vi.spyOn(target, 'showPreedit'), vi.spyOn(target, 'showCandidates')];
  const uses = (name) => expect.poll(() => window.inputMethod.name).toBe(name);
  await expect.poll(() => window.active.value).toBe(true);
  await uses(client);

  /** The pixel of the screen at a point of the window. sway gives a lone window all of the screen. */
  const onScreen = ({ x, y }) => {
    const { screenPosition: origin = { x: 0, y: 0 }, scale } = window.platform;
    return [Math.round((origin.x + x) * scale), Math.round((origin.y + y) * scale)];
  };
  const preedit = () => preedits.mock.lastCall?.[0] ?? { text: '' };
  return {
    app,
    window,
    input,
    fields,
    values,
    uses,
    onScreen,
    preedit,
    caret: () => target.describe().caret,
    candidates: () => pages.mock.lastCall?.[0],
    /** Waits for these values, and then nothing in the other fields. */
    holds: (...texts) => expect.poll(() => values.map(({ value }) => value)).toEqual([...texts, '', ''].slice(0, 3)),
    composes: (text) => expect.poll(() => preedit().text).toBe(text),
    /** An engine may take longer to load its dictionary than a key may wait. */
    async warmUp() {
      const before = values[0].value;
      await expect.poll(async () => preedit().text || void (await desktop.keyboard.type('a'))).toBeTruthy();
      await desktop.keyboard.press('Escape');
      await expect.poll(() => preedit().text).toBe('');
      values[0].value = before;
    },
    /** Near the end of a view's last line. */
    async click(view) {
      const spot = () => {
        const { x, y, width, height } = view.bounds;
        return { x: x + width - 12, y: y + height - 12 };
      };
      // sway gives a new window the keyboard before it shows it at its full size.
      let [reached, step] = [false, 0];
      const stop = window.platform.on('pointermove', ({ position }) => {
        reached = Math.hypot(position.x - spot().x, position.y - spot().y) < 3;
      });
      const approach = ([x, y] = onScreen(spot())) => desktop.pointer.move(x - (step++ % 2), y);
      await expect.poll(async () => reached || (await approach(), reached)).toBe(true);
      stop();
      await desktop.pointer.click(...onScreen(spot()));
    },
  };
}

/** The same form in a process of its own. */
export async function launchForm(desktop, env) {
  const { keyboard } = desktop;
  const program = await desktop.launch(process.execPath, [`${import.meta.dirname}/form.mjs`], {
    env: { MULLION_DEBUG: 'ime', ...env },
  });
  onTestFinished(() => program.close());
  const values = () => JSON.parse(program.stdout.split('\n').at(-2) ?? '[""]');
  const holds = (...texts) => expect.poll(values).toEqual([...texts, '', ''].slice(0, 3));
  /** GTK and sway do not say when keys begin to reach the input method. */
  const waitForKorean = async () => {
    await expect.poll(async () => (await keyboard.type('g '), values()[0]), { interval: 100 }).toMatch(/ㅎ/);
    await keyboard.press('Control+a', 'Delete');
    await holds('');
  };
  await program.waitForOutput(/using (?!no )/);
  return { program, holds, waitForKorean };
}

/** Whether a compositor takes the keys to Fcitx5. */
export async function fcitxHasKeyboard(desktop) {
  const ask = ['--print-reply', '--dest=org.fcitx.Fcitx5', '/controller', 'org.fcitx.Fcitx.Controller1.DebugInfo'];
  return /frontend:wayland.* focus:1/.test(await desktop.run('dbus-send', ask));
}

/** Runs `action` while a process is stopped. */
export async function whileStopped(pid, action) {
  process.kill(pid, 'SIGSTOP');
  try {
    await action();
  } finally {
    process.kill(pid, 'SIGCONT');
  }
}
